"""Factor-augmented forecasts and their errors, as in Jurado, Ludvigson and Ng (2015), section 3."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.factors import count_factors, principal_components, standardise
from uncertainty_shocks.index.panel import FEWEST_SERIES, LARGE_LOSS, Panel

PREDICTOR_OWN_LAGS = 4
PREDICTOR_PREFIX = "predictor:"
EXACT_FIT = 1e-8
FEWEST_ROWS_PER_REGRESSOR = 1.5
SHARE_BEHIND_A_FACTOR = 0.5


@dataclass
class Forecasts:
    """Both tables cover the targets and then the predictors, whose names start with PREDICTOR_PREFIX."""

    errors: pd.DataFrame  # by period, a column for each series
    coefficients: pd.DataFrame  # series, regressor, lag, coefficient: the terms that were kept


def predictors(pooled: Floats, usable: Flags, most_factors: int) -> pd.DataFrame:
    """W = (F_1, …, F_k, F_1², G_1): Bai-Ng factors, and the first factor of the squared panel."""

    def factors(panel: Floats, count: int | None) -> Floats:
        scaled = standardise(panel, usable)
        count = count or count_factors(scaled[usable], most_factors)
        return scaled @ principal_components(scaled[usable], count)[1] / panel.shape[1]

    level, squares = factors(pooled, None), pooled**2
    names = [*(f"F{i + 1}" for i in range(level.shape[1])), "F1^2", "G1"]
    columns = [level, level[:, :1] ** 2, factors(squares[:, squares[usable].std(axis=0) > 0], 1)]
    return pd.DataFrame(np.hstack(columns), columns=[PREDICTOR_PREFIX + name for name in names])


def forecast(panel: Panel, options: Mapping[str, Any]) -> Forecasts:
    """y_t = c + Σ φ_l y_{t−l} + Σ γ_l′ W_{t−l} + v_t, keeping the γ whose |t| passes the threshold.

    The error v_t is NaN where y_t or one of its own lags is unobserved.
    """
    w = predictors(panel.pooled.to_numpy(), panel.usable, options["most_factors"])
    start = max(options["own_lags"], options["predictor_lags"], PREDICTOR_OWN_LAGS)
    outside = sliding_window_view(panel.usable, start + 1).all(axis=1)
    own_lags, predictor_lags = range(1, options["own_lags"] + 1), range(1, options["predictor_lags"] + 1)
    candidates = [(name, lag) for lag in predictor_lags for name in w]
    if outside.sum() < 2 * (size := 1 + len(own_lags) + len(candidates)):
        raise InputError(
            f"{outside.sum()} periods are too few for forecasts with {size} regressors, "
            f"which need {2 * size}. Lower `most_factors`, or use more data."
        )

    def lagged(values: Floats, lags: range) -> Floats:
        return np.column_stack([values[start - lag : len(values) - lag] for lag in lags])

    constant, shared = np.ones((len(w) - start, 1)), lagged(w.to_numpy(), predictor_lags)
    bandwidth = int(4 * (len(w) / 100) ** (2 / 9))
    errors, terms, broken = {}, [], []
    for name, y, observed in _equations(panel, w):
        is_target = name not in w
        lags = own_lags if is_target else range(1, PREDICTOR_OWN_LAGS + 1)
        known = sliding_window_view(observed, start + 1)[:, -1 - len(lags) :].all(axis=1)
        fitted, x = known & outside, np.hstack([constant, lagged(y, lags)])
        if is_target and fitted.sum() < FEWEST_ROWS_PER_REGRESSOR * size:
            broken.append(name)
            continue
        _require_surprises(name, x[fitted], y[start:][fitted])
        labels = [("constant", 0), *((name, lag) for lag in lags)]
        if is_target:
            t = newey_west_t(np.hstack([x, shared])[fitted], y[start:][fitted], bandwidth)
            kept = np.flatnonzero(np.abs(t[len(labels) :]) > options["threshold"])
            x, labels = np.hstack([x, shared[:, kept]]), labels + [candidates[i] for i in kept]
        beta = np.linalg.lstsq(x[fitted], y[start:][fitted])[0]
        errors[name] = np.where(known, y[start:] - x @ beta, np.nan)
        terms += [(name, *label, value) for label, value in zip(labels, beta)]
    frame = pd.DataFrame(errors, index=panel.targets.index[start:])
    frame.attrs = {
        "groups": {name: group for name, group in panel.groups.items() if name not in broken},
        "left_out": panel.left_out + broken,
        "notes": panel.notes + _broken_notes(broken, panel.targets.shape[1]),
        "factors": w.shape[1] - 2,
        "excluded_rows": np.flatnonzero(~outside).tolist(),
        "windows": panel.windows,
    }
    return Forecasts(frame, pd.DataFrame(terms, columns=["series", "regressor", "lag", "coefficient"]))


def _equations(panel: Panel, w: pd.DataFrame) -> Iterator[tuple[str, Floats, Flags]]:
    """Name, values (T,) and where they are observed: first the standardised targets, then the predictors."""
    observed = np.ones(panel.pooled.shape, dtype=bool) if panel.observed is None else panel.observed
    for (name, column), seen in zip(panel.targets.items(), observed.T):
        yield str(name), standardise(column.to_numpy(), panel.usable & seen), seen
    # The factors of a row that is mostly filled in move too little. Only the newest rows can be such.
    share = observed.mean(axis=1)
    ragged = np.maximum.accumulate(share[::-1])[::-1] < SHARE_BEHIND_A_FACTOR * share.max()
    for name, column in w.items():
        yield str(name), column.to_numpy(), ~ragged


def _broken_notes(broken: list[str], offered: int) -> list[str]:
    if not broken:
        return []
    note = (
        f"Series left out because their holes leave too few periods with all their lags: {listed(broken, 6)}."
    )
    if offered - len(broken) < FEWEST_SERIES:
        raise InputError(f"an index needs at least {FEWEST_SERIES} series. {note} Lower `own_lags`.")
    return [Warn(f"{note} Lower `own_lags`.") if len(broken) > LARGE_LOSS * offered else note]


def _require_surprises(name: str, x: Floats, y: Floats) -> None:
    if np.std(y - x @ np.linalg.lstsq(x, y)[0]) < EXACT_FIT * np.std(y):
        raise InputError(f"{name} is an exact function of its own lags, so it has no uncertainty. `drop` it.")


def newey_west_t(x: Floats, y: Floats, bandwidth: int) -> Floats:
    """Least-squares t ratios, (k,), with Bartlett weights and no correction for degrees of freedom."""
    projector = np.linalg.pinv(x)
    beta = projector @ y
    influence = projector * (y - x @ beta)
    variance = (influence**2).sum(axis=1)
    for lag in range(1, bandwidth + 1):
        variance += 2 * (1 - lag / (bandwidth + 1)) * (influence[:, lag:] * influence[:, :-lag]).sum(axis=1)
    return beta / np.sqrt(variance)
