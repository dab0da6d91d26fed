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
            _refuse_zero(series.iloc[:-1])
            return (series / series.shift()).diff()
        case "log_return":
            _refuse_at_most(series, -100)
            return 100 * np.log(1 + series / 100)
    raise InputError(
        f"{series.name} has the unknown transformation '{code}'. {suggest(code, CODES.values())}"
    )


def periods_lost(code: int | str) -> int:
    name = CODES.get(code, code) if isinstance(code, int) else code
    return {"diff": 1, "dlog": 1, "diff2": 2, "dlog2": 2, "dpct": 2}.get(str(name), 0)


def _log(series: pd.Series) -> pd.Series:
    _refuse_at_most(series, 0)
    return np.log(series)


def _refuse_at_most(series: pd.Series, bound: float) -> None:
    if (series <= bound).any():
        date = (series <= bound).idxmax()
        raise InputError(
            f"{series.name} is {series[date]:g} at {date}, so its logarithm cannot be taken. "
            "Change the transformation or `sample`."
        )


def _refuse_zero(denominator: pd.Series) -> None:
    if (denominator == 0).any():
        raise InputError(f"dividing by {denominator.name} meets a zero at {(denominator == 0).idxmax()}.")


def divide(numerator: pd.Series, denominator: pd.Series) -> pd.Series:
    _refuse_zero(denominator)
    return numerator / denominator


def every_third_month(series: pd.Series) -> bool:
    """Whether a column of a monthly table is quarterly: filled in one and the same month of each quarter."""
    if series.index.freqstr[0] != "M":
        return False
    steps = np.diff(series.dropna().index.asi8)
    return len(steps) >= 2 and not (steps % 3).any() and bool(np.median(steps) == 3)


def to_quarterly(monthly: pd.Series) -> pd.Series:
    """The mean of each quarter's three months. A quarter that lacks a month is missing.

    A series that is filled every third month keeps its values.
    """
    quarters = monthly.groupby(monthly.index.asfreq("Q"))
    return quarters.mean().where(quarters.count() == (1 if every_third_month(monthly) else 3))
