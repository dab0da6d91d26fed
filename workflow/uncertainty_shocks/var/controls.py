"""The regressors besides the lags and the constant: trends, seasonals, dummies and exogenous series."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.data.windows import excluded, periods_in_a_year, window_bounds

Label = tuple[str, int | None]  # a regressor's name, and its lag
POWERS = {"linear": ["trend"], "quadratic": ["trend", "trend²"]}
CONTINUATION_LAGS = 4


def deterministic(dates: pd.PeriodIndex, options: Mapping[str, Any]) -> dict[Label, Floats]:
    """Columns (periods,). The trend is 1 in the first period."""
    trend, year = options.get("trend", "constant"), periods_in_a_year(dates)
    time = np.arange(1.0, len(dates) + 1)
    columns = {name: time**power for power, name in enumerate(POWERS.get(trend, []), start=1)}
    if options.get("seasonal"):
        word, seasons = ("month", dates.month) if year == 12 else ("quarter", dates.quarter)
        # The constant stands for the first season.
        for season in range(1 if trend == "none" else 2, year + 1):
            columns[f"{word} {season}"] = np.asarray(seasons == season, dtype=float)
    for date in dummy_dates(dates, options):
        columns[f"dummy {date}"] = np.asarray(dates == date, dtype=float)
    return {(name, None): column for name, column in columns.items()}


def dummy_dates(dates: pd.PeriodIndex, options: Mapping[str, Any]) -> list[pd.Period]:
    found: list[pd.Period] = []
    for entry in options.get("dummies", []):
        for date in pd.period_range(*window_bounds([entry[0], entry[-1]], dates.freqstr[0], "dummies")):
            if not dates[0] <= date <= dates[-1]:
                raise InputError(f"dummies: {date} is outside the sample, {dates[0]} to {dates[-1]}.")
            if date in found:
                raise InputError(f"dummies names {date} twice, and the two would be collinear.")
            found.append(date)
    return found


def exogenous(external: pd.DataFrame, options: Mapping[str, Any], steps: int = 0) -> dict[Label, Floats]:
    """Columns (periods + steps,), NaN before their first lag. An autoregression gives the `steps` to come."""
    columns: dict[Label, Floats] = {}
    for name in options.get("exogenous", []):
        if name not in external:
            raise InputError(f"exogenous: there is no external series '{name}'. {suggest(name, external)}")
        series = external[name]
        values = pd.Series(np.append(series, _continued(series, options, steps)))
        for lag in range(options.get("exogenous_lags", 0) + 1):
            columns[name, lag] = values.shift(lag).to_numpy()
    return columns


def _continued(series: pd.Series, options: Mapping[str, Any], steps: int) -> Floats:
    if not steps:
        return np.empty(0)
    calm = series.mask(excluded(series.index, options.get("exclude", [])))
    rows = pd.concat([calm.shift(lag) for lag in range(CONTINUATION_LAGS + 1)], axis=1).dropna().to_numpy()
    weights = np.linalg.lstsq(np.column_stack([np.ones(len(rows)), rows[:, 1:]]), rows[:, 0])[0]
    path = list(series.iloc[-CONTINUATION_LAGS:])
    if not np.isfinite(path).all():
        raise InputError(f"forecast: {series.name} needs a value in each of its last {len(path)} periods.")
    for _ in range(steps):
        path.append(weights[0] + weights[1:] @ path[: -CONTINUATION_LAGS - 1 : -1])
    return np.array(path[CONTINUATION_LAGS:])
