"""Recursive identification, with a residual bootstrap or the flat-prior posterior for its bands."""

import numpy as np

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.results import Result, conform
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import percentile_band, thin_band_notes
from uncertainty_shocks.var.least_squares import Var, fit
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.posterior import FlatPosterior
from uncertainty_shocks.var.sample import Sample, var_sample
from uncertainty_shocks.var.stability import root_if_checked, stability
from uncertainty_shocks.var.tabulate import by_horizon, history_table, impact_table, shocks_table

warm_up = dynamics.warm_up


def _sample(model: Model) -> Sample:
    return var_sample(model.data, model.options["lags"], model.options["exclude"])


def replicate(model: Model, numbers: range) -> Arrays:
    """`responses` (replication, horizon, variable, shock), and the largest `roots` (replication,)."""
    sample = _sample(model)
    estimate = fit(sample)

    def resampled(rng: np.random.Generator) -> Var:
        # Residuals vary less than innovations do, by the degrees of freedom that the fit took.
        n_rows = len(sample.rows)
        scale = np.sqrt(n_rows / (n_rows - len(estimate.coefficients)))
        innovations = scale * estimate.residuals[rng.integers(n_rows, size=n_rows)]
        return fit(sample, dynamics.simulate(estimate.coefficients, sample.values, sample.rows, innovations))

    draw = resampled if model.options["bands"] == "bootstrap" else FlatPosterior(sample).draw
    draws, roots = [], []
    for number, var in zip(numbers, map(draw, model.streams("replicate", numbers))):
        impact = np.linalg.cholesky(var.covariance)
        draws.append(dynamics.responses(var.coefficients, impact, model.options["horizon"]))
        roots.append(root_if_checked(var.coefficients, number))
    return {"responses": model.cumulated(np.array(draws, dtype=np.float32)), "roots": np.array(roots)}


def summarise(model: Model) -> Result:
    sample, options, names = _sample(model), model.options, model.names
    var = fit(sample)
    impact, shocks = var.whitened()
    theta = dynamics.responses(var.coefficients, impact, options["horizon"])
    finished = model.finished("replicate")
    roots, notes = stability(var.coefficients, finished.get("roots", ()))
    notes += outlier_notes(sample, options["exclude"], shocks) + model.data_notes()
    band, errors = {}, {}
    if (draws := finished.get("responses")) is not None:
        band, errors = percentile_band(draws, draws, options["level"]), {"se": draws[:, 0].std(axis=0)}
        notes += thin_band_notes(len(draws), options["level"])
    history = [dynamics.contribution(sample, var.coefficients, b, e) for b, e in zip(impact.T, shocks.T)]
    tables = {
        "responses": by_horizon("responses", names, names, estimate=model.cumulated(theta), **band),
        "parameters": impact_table(names, estimate=impact, **errors, **{k: v[0] for k, v in band.items()}),
        "tests": conform("tests"),
        "stability": roots,
        "variance_shares": by_horizon(
            "variance_shares", names, names, estimate=dynamics.variance_shares(theta)
        ),
        "shocks": shocks_table(sample.dates, names, estimate=shocks),
        "history": history_table(sample.dates, names, estimate=np.stack(history, axis=-1)),
    }
    return Result(tables, notes)
