"""The break dates: checked if they are given, and estimated if only their count is."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.periods import normalise_period
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample

SHORTEST_SHARE = 0.1


def is_count(breaks: Any) -> bool:
    """YAML reads the dates 198403 and 1984:03 as whole numbers too."""
    return isinstance(breaks, int) and normalise_period(breaks) is None


def regime_edges(sample: Sample, options: Mapping[str, Any]) -> Integers:
    """Regime i holds the sample's rows edges[i] to edges[i + 1] − 1."""
    breaks = options["breaks"]
    if is_count(breaks):
        return _estimated(sample, breaks, shortest_regime(sample, options), options["slopes"] != "by_regime")
    if "shortest_regime" in options:
        raise InputError("`shortest_regime` applies only where `breaks` is a count. Remove it.")
    dates = sample.dates
    periods: list[pd.Period] = []
    for text in breaks if isinstance(breaks, list) else [breaks]:
        if (spelt := normalise_period(text)) is None:
            raise InputError(
                f"breaks: '{text}' is not a date. Write a month as 1999-01, a quarter as 1999Q1."
            )
        period = pd.Period(spelt).asfreq(dates.freqstr, "end")
        if not dates[0] <= period < dates[-1]:
            raise InputError(
                f"breaks: {text} is outside the sample. A break is the last period of a regime, and the "
                f"residuals run from {dates[0]} to {dates[-1]}."
            )
        if periods and period <= periods[-1]:
            raise InputError(f"breaks must be in order, each once: {period} follows {periods[-1]}.")
        periods.append(period)
    return np.array([0, *(int((dates <= period).sum()) for period in periods), len(dates)])


def shortest_regime(sample: Sample, options: Mapping[str, Any]) -> int:
    """A regime with few more rows than regressors fits too well by chance, and would always be chosen."""
    n = len(sample.names)
    regressors = 1 if options["slopes"] == "common" else sample.n_regressors
    share = options.get("shortest_regime", SHORTEST_SHARE)
    return max(int(np.ceil(share * len(sample.rows))), 2 * (regressors + n))


def running_products(columns: Floats) -> Floats:
    """Σ_{s<t} z_s z_s′ for t = 0 … T, so that any stretch's cross products are one difference."""
    products = np.zeros((len(columns) + 1, columns.shape[1], columns.shape[1]))
    np.cumsum(columns[:, :, None] * columns[:, None, :], axis=0, out=products[1:])
    return products


def net_columns(sample: Sample) -> Floats:
    """(y, constant, lags) by row, with y net of the controls at their coefficients in the whole sample."""
    targets, regressors = sample.design()
    return np.hstack([targets - fit(sample).drift(sample), regressors[:, 1 - sample.constant :]])


def _estimated(sample: Sample, count: int, shortest: int, common: bool) -> Integers:
    """The edges that minimise Σ T_i ln|S_i|, by dynamic programming (Qu and Perron 2007)."""
    n, total = len(sample.names), len(sample.rows)
    if count < 1:
        raise InputError(f"breaks must be a list of dates or a count of at least 1, not {count}.")
    if (count + 1) * shortest > total:
        raise InputError(
            f"breaks: {count + 1} regimes of at least {shortest} rows do not fit in {total}. Lower the "
            "count, `shortest_regime` or `lags`. To give dates, write them as [1984-03]."
        )
    products = running_products(fit(sample).residuals if common else net_columns(sample))

    def cost(firsts: Integers, end: int) -> Floats:
        cross, sizes = products[end] - products[firsts], end - firsts
        whole, part = np.linalg.slogdet(cross), np.linalg.slogdet(cross[:, n:, n:])
        with np.errstate(invalid="ignore"):
            costs = sizes * (whole.logabsdet - part.logabsdet - n * np.log(sizes))
        return np.where((whole.sign > 0) & (part.sign > 0), costs, np.inf)

    # best[i, end] is the least cost of i regimes that cover the rows before `end`.
    best, came_from = np.full((count + 2, total + 1), np.inf), np.zeros((count + 2, total + 1), dtype=int)
    best[0, 0] = 0
    for end in [*range(shortest, total - shortest + 1), total]:
        before = slice(count + 1) if end == total else slice(count)
        firsts = np.flatnonzero(np.isfinite(best[before, : end - shortest + 1]).any(axis=0))
        costs = best[before, firsts] + cost(firsts, end)
        best[1 : 1 + len(costs), end] = costs.min(axis=1)
        came_from[1 : 1 + len(costs), end] = firsts[costs.argmin(axis=1)]
    if not np.isfinite(best[-1, total]):
        raise InputError(f"breaks: every split into {count + 1} regimes leaves a series constant in one.")
    edges = [total]
    for regime in range(count + 1, 0, -1):
        edges.insert(0, int(came_from[regime, edges[0]]))
    return np.array(edges)
