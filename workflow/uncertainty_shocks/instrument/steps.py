"""An instrument's responses with one of three bands, and its shock's series, variance share and history."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.core.results import Result, conform, long_table
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.instrument.proxy import (
    Proxy,
    centred_weights,
    first_stage,
    proxy_of,
    reliabilities,
    unit_responses,
)
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import normal_band, percentile_band, thin_band_notes
from uncertainty_shocks.var.bootstrap import Bootstrap
from uncertainty_shocks.var.bootstrap import warm_up as warm_up
from uncertainty_shocks.var.coefficients import reduced_form_tables
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.ratios import Ratio, strength_notes, unbounded_notes
from uncertainty_shocks.var.refits import many_responses
from uncertainty_shocks.var.resampling import MovingBlocks
from uncertainty_shocks.var.stability import largest_roots, stability
from uncertainty_shocks.var.tabulate import by_horizon, shocks_table

FEW_MOVES = 30
ESTIMATES_ALONE = ["variance_shares", "shocks", "history", "parameters"]
ASSUMPTION = (
    "The shock's series, share and history assume that it is a combination of the VAR's current residuals, "
    "and that the instrument is strong. They have no bands."
)


def replicate(model: Model, numbers: range) -> Arrays:
    """Jentsch and Lunsford's bootstrap, which draws the residuals and the instrument in the same blocks.

    `responses` (replication, horizon, variable, 1) are to a unit move of the shock's variable.
    """
    proxy = proxy_of(model)
    bootstrap, basis = Bootstrap(proxy.sample, "block", model.options.get("block_length")), proxy.sample.basis
    blocks, refitted, parts, done = bootstrap.draw, bootstrap.refitter(), [], 0
    assert isinstance(blocks, MovingBlocks)
    for rows in bootstrap.batches(map(blocks.rows, model.streams("replicate", numbers))):
        # A sample in which the instrument never moves gives NaN.
        with np.errstate(invalid="ignore", divide="ignore"):
            weights = centred_weights(proxy.values[rows], proxy.covered[rows])
            weights -= np.matvec(basis, np.vecmat(weights, basis))
            slopes, _, gamma = refitted(blocks.pool.take(rows, axis=0) - blocks.means, weights)
            impacts = (gamma / gamma[:, [proxy.own]])[..., None]
        responses = model.cumulated(many_responses(slopes, impacts, model.options["horizon"]))
        parts.append((responses, largest_roots(slopes, numbers[done : done + len(rows)])))
        done += len(rows)
    return dict(zip(("responses", "roots"), map(np.concatenate, zip(*parts))))


def summarise(model: Model) -> Result:
    proxy, options, shock = proxy_of(model), model.options, [model.options["shock"]]
    sample, var, unit = proxy.sample, proxy.var, unit_responses(model, proxy)
    size = options.get("shock_size", {}).get(shock[0], proxy.impact[proxy.own])
    responses, tests = unit.times(size), list(first_stage(proxy, unit))
    bands, band_notes = _bands(model, responses, size)
    roots, notes = stability(var.coefficients, model.finished("replicate").get("roots", ()))
    usual, robust, _ = (test.statistic for test in tests)
    notes += strength_notes(usual, robust, options["bands"] == "anderson_rubin") + _coverage_notes(proxy)
    notes += unbounded_notes(responses.sets(options["level"])["lower"], options["level"])
    notes += outlier_notes(sample, options["exclude"]) + model.data_notes()
    labels = [f"impact[{name},{shock[0]}]" for name in model.names]
    parameters = dict(zip(labels, proxy.impact)) | reliabilities(proxy)
    tables = (
        {
            "responses": by_horizon(
                "responses", model.names, shock, estimate=responses.estimate, se=responses.error, **bands
            ),
            "parameters": conform(
                "parameters", pd.DataFrame(parameters.items(), columns=["parameter", "estimate"])
            ),
            "tests": conform("tests", pd.DataFrame(tests)),
            "stability": roots,
        }
        | _tables_of_the_shock(model, proxy)
        | reduced_form_tables(sample, var)
    )
    if options.get("forecast"):
        tables["forecasts"] = model.forecaster(sample).normal(var)
    only_on = {ASSUMPTION: ESTIMATES_ALONE} | {note: ["responses"] for note in band_notes}
    return Result(tables, [*notes, *band_notes, ASSUMPTION], only_on)


def _bands(model: Model, responses: Ratio, size: float) -> tuple[Arrays, list[str]]:
    if model.options["bands"] == "anderson_rubin":
        return responses.sets(model.levels), []
    if model.options["bands"] == "delta":
        return normal_band(responses.estimate, responses.error, model.levels), []
    draws: Floats = size * model.finished("replicate")["responses"]
    sound = np.isfinite(draws).all(axis=(1, 2, 3))
    notes = thin_band_notes(int(sound.sum()), model.options["level"])
    if lost := (~sound).sum():
        note = f"{lost:,} of {len(draws):,} replications drew no move of the instrument, and are left out."
        notes.append(Warn(f"{note} Use `bands: anderson_rubin`."))
    draws = draws[sound]
    return percentile_band(draws, draws, model.levels) if len(draws) else {}, notes


def _coverage_notes(proxy: Proxy) -> list[str]:
    dates, moves = proxy.sample.dates[proxy.covered], np.count_nonzero(proxy.values)
    if proxy.covered.all() and moves == len(dates):
        return []
    span = f"{len(dates)} periods from {dates[0]} to {dates[-1]}"
    note = f"The instrument covers {span}, and is not zero in {moves}."
    return [Warn(f"{note} With so few, every band may be too narrow.") if moves < FEW_MOVES else note]


def _tables_of_the_shock(model: Model, proxy: Proxy) -> dict[str, pd.DataFrame]:
    sample, var, shock, horizon = proxy.sample, proxy.var, [model.options["shock"]], model.options["horizon"]
    own, every = (
        (dynamics.responses(var.coefficients, impact, horizon) ** 2).cumsum(axis=0)
        for impact in (proxy.impact[:, None].copy(), np.linalg.cholesky(var.covariance))
    )
    history = long_table(
        {"date": sample.dates.to_timestamp(), "variable": model.names, "shock": shock},
        estimate=dynamics.contribution(sample, var.coefficients, proxy.impact, proxy.shock)[..., None],
        baseline=dynamics.baseline(sample, var.coefficients, var.drift(sample))[..., None],
    )
    return {
        "variance_shares": by_horizon(
            "variance_shares", model.names, shock, estimate=own / every.sum(axis=-1, keepdims=True)
        ),
        "shocks": shocks_table(sample.dates, shock, estimate=proxy.shock[:, None]),
        "history": conform("history", history),
    }
