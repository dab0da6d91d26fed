"""The reduced form in the data's own units, and the predictive distribution."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.endogenous_sv.design import mapped, means_of
from uncertainty_shocks.endogenous_sv.parameters import Parameters
from uncertainty_shocks.endogenous_sv.problem import Problem
from uncertainty_shocks.var.forecast import PREDICTIVE_DRAWS, Forecaster


def reduced_forms(problem: Problem, flat: Floats) -> Floats:
    """(draw, k, n + 1): the coefficients on `sample.regressors()`, before the demeaning."""
    sample, slopes = problem.sample, Parameters.from_flat(flat, *problem.sizes).reduced_form().mT
    lagged, others = np.split(slopes, [slopes.shape[1] - problem.n_controls], axis=1)
    fixed, means = problem.control_map @ others, means_of(sample.values, sample.lags, sample.rows)
    constant = fixed[:, :1] + (means - np.tile(means, sample.lags) @ lagged)[:, None]
    return np.concatenate([constant, lagged, fixed[:, 1:]], axis=1)


def forecasts(ahead: Forecaster, problem: Problem, stored: Arrays, rng: np.random.Generator) -> pd.DataFrame:
    """Each draw runs on from its own last volatilities, in the order h, m, λ, y."""
    sample, flat = problem.sample, stored["path_parameters"].reshape(-1, stored["path_parameters"].shape[-1])
    picks = np.resize(np.arange(len(flat)), max(PREDICTIVE_DRAWS, len(flat)))
    p, g = (
        Parameters.from_flat(flat[picks], *problem.sizes),
        stored["paths"][..., -1].reshape(len(flat), -1)[picks],
    )
    means, paths = means_of(sample.values, sample.lags, sample.rows), []
    lagged = np.tile((ahead.start - means)[::-1].ravel(), (len(picks), 1))
    for _ in range(ahead.idle_periods):
        g = _next_volatility(p, g, rng)
    for controls in mapped(ahead.controls, problem.control_map):
        g, shocks = _next_volatility(p, g, rng), rng.standard_normal(g.shape)
        if np.isfinite(p.nu).all():
            shocks *= np.sqrt((p.nu - 2) / rng.chisquare(p.nu))
        x = np.hstack([lagged, np.tile(controls, (len(picks), 1))])
        own = np.sqrt(p.sigma2_u) * rng.standard_normal(len(picks))
        m = (np.vecdot(p.delta, x) + np.vecdot(p.psi, shocks) + own)[:, None]
        y = (
            np.matvec(p.Pi, x)
            + p.phi * m
            + np.matvec(np.linalg.inv(p.A), np.exp((p.beta * m + g) / 2) * shocks)
        )
        paths.append(np.hstack([y, m]))
        lagged = np.hstack([paths[-1], lagged[:, : -len(means)]])
    return ahead.of_paths(np.stack(paths, axis=1) + means)


def _next_volatility(p: Parameters, g: Floats, rng: np.random.Generator) -> Floats:
    return p.alpha + p.rho * g + np.sqrt(p.sigma2_eta) * rng.standard_normal(g.shape)
