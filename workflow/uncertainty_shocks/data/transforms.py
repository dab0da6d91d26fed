"""FRED-MD's transformation codes, and monthly to quarterly."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, suggest

CODES = dict(enumerate(["level", "diff", "diff2", "log", "dlog", "dlog2", "dpct"], start=1))


def transform(series: pd.Series, code: int | str) -> pd.Series:
    """Apply a code, by number or name. Periods lost to differencing stay, as missing values.

    1 level: x; 2 diff: Δx; 3 diff2: Δ²x; 4 log: ln x; 5 dlog: Δ ln x; 6 dlog2: Δ² ln x;
    7 dpct: Δ(x_t / x_{t−1} − 1); log_return: 100 ln(1 + x / 100), for returns in percent.
    """
    match CODES.get(code, code) if isinstance(code, int) else code:
        case "level":
            return series
        case "diff":
            return series.diff()
        case "diff2":
            return series.diff().diff()
        case "log":
            return _log(series)
        case "dlog":
            return _log(series).diff()
        case "dlog2":
            return _log(series).diff().diff()
        case "dpct":
            return divide(series, series.shift()).diff()
        case "log_return":
            return 100 * _log(1 + series / 100)
    raise InputError(
        f"{series.name} has the unknown transformation '{code}'. {suggest(code, CODES.values())}"
    )


def periods_lost(code: int | str) -> int:
    name = CODES.get(code, code) if isinstance(code, int) else code
    return {"diff": 1, "dlog": 1, "diff2": 2, "dlog2": 2, "dpct": 2}.get(str(name), 0)


def _log(series: pd.Series) -> pd.Series:
    if (series <= 0).any():
        date = (series <= 0).idxmax()
        raise InputError(f"{series.name} is {series[date]:g} at {date}, so its logarithm cannot be taken.")
    return np.log(series)


def divide(numerator: pd.Series, denominator: pd.Series) -> pd.Series:
    if (denominator == 0).any():
        raise InputError(f"dividing by {denominator.name} meets a zero at {(denominator == 0).idxmax()}.")
    return numerator / denominator


def to_quarterly(monthly: pd.Series) -> pd.Series:
    """The mean of each quarter's three months. A quarter that lacks a month is missing."""
    quarters = monthly.groupby(monthly.index.asfreq("Q"))
    return quarters.mean().where(quarters.count() == 3)
