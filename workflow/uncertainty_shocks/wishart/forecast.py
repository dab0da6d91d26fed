"""The predictive distribution: each draw's covariance runs on from the sample's last."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.var.forecast import PREDICTIVE_DRAWS, Forecaster
from uncertainty_shocks.wishart.chains import PATHS_PER_CHAIN, evenly
from uncertainty_shocks.wishart.problem import Form, process_of, regressor_units
from uncertainty_shocks.wishart.process import linked, lower


def forecasts(ahead: Forecaster, form: Form, chains: Arrays, rng: np.random.Generator) -> pd.DataFrame:
    draws = chains["draws"][:, evenly(chains["draws"].shape[1], PATHS_PER_CHAIN)]
    draws, last = draws.reshape(-1, draws.shape[-1]), lower(chains["roots"][:, :, -1].astype(float))
    picks = np.resize(np.arange(len(draws)), max(PREDICTIVE_DRAWS, len(draws)))
    a, c, nu = (np.array(part)[picks] for part in zip(*(process_of(form, draw) for draw in draws)))
    root, roots = last.reshape(len(draws), form.k, form.k)[picks], []
    # Periods that `exclude` takes off the end of the sample are passed through.
    for _ in range(ahead.idle_periods + ahead.steps):
        roots.append(root := _next_root(root, a, c, nu, rng))
    future = np.stack(roots[-ahead.steps :], axis=1)
    noise, links = np.matvec(future, rng.standard_normal(future.shape[:-1])), linked(form.link, future)
    controls = ahead.controls / regressor_units(ahead.sample)[1 + form.k * ahead.sample.lags :]
    paths = []
    for pick, own_links, own_noise in zip(picks, links, noise):
        b, coefficients, gamma = form.mean_parts(draws[pick])
        paths.append(ahead.path(coefficients, own_links @ b + controls @ gamma + own_noise))
    return ahead.of_paths(np.array(paths))


def _next_root(root: Floats, a: Floats, c: Floats, nu: Floats, rng: np.random.Generator) -> Floats:
    """The Cholesky factors (draw, k, k) of Σ_t ~ IW(ν, (ν − k − 1)(C + A Σ_{t−1} A′))."""
    k = root.shape[-1]
    scale = np.linalg.cholesky((nu - k - 1)[:, None, None] * (c + a @ root @ root.mT @ a.mT))
    bartlett = np.tril(rng.standard_normal(root.shape), -1)
    bartlett[:, range(k), range(k)] = np.sqrt(rng.chisquare(nu[:, None] - np.arange(k)))
    factor = scale @ np.linalg.inv(bartlett).mT
    return np.linalg.cholesky(factor @ factor.mT)
