"""The transformation that makes a series stationary: the file's own code, or else by a unit-root test."""

import re
import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from statsmodels.tsa.stattools import adfuller

from uncertainty_shocks.data.transforms import CODES
from uncertainty_shocks.data.windows import PANDEMIC, periods_in_a_year

SIGNIFICANCE, FEWEST_PERIODS = 0.05, 20
NAMED_AS_LOG = re.compile(r"(?i:(^|[\W_])(log(?!i[sc])|ln))|(?i:(log|ln)($|[\W_]))|^l_|^l[A-Z]")
# The logarithm of an economic series is under 20, and so 100 times it is under 2,000.
LARGEST_LOG, HUNDRED_LOGS = 20, (200, 2000)
CLEAR_GAIN, TRENDING = 10, 0.85


class Choice(NamedTuple):
    code: str
    reason: str
    in_logs: bool = False  # as the file has it, and not times 100


def transformation(series: pd.Series, code: int | str | None = None) -> Choice:
    if code is not None:
        return Choice(CODES[code] if isinstance(code, int) else code, "the file's code")
    values = series.dropna()
    # The swings of 2020 make any series look as if it returned to its mean.
    calm = before_the_pandemic(values)
    if len(calm) < FEWEST_PERIODS or calm.nunique() < 3:
        return Choice("level", "too few values for a unit-root test")
    trending = abs(np.corrcoef(calm, np.arange(len(calm)))[0, 1]) > TRENDING
    if not trending and _p_value(calm) < SIGNIFICANCE:
        return Choice("level", "a unit root is rejected")
    why = "trends" if trending else "a unit root is not rejected"
    if values.min() <= 0:
        return Choice("diff", f"{why}, and it is not always positive")
    if NAMED_AS_LOG.search(str(series.name)):
        return Choice("diff", f"{why}, and its name says that it is in logs", values.max() < LARGEST_LOG)
    small = values.max() < LARGEST_LOG
    may_be_logs = small or (
        HUNDRED_LOGS[0] < values.min() and values.max() < min(HUNDRED_LOGS[1], 3 * values.min())
    )
    if may_be_logs and not (_gain_from_logs(calm) > CLEAR_GAIN and (not small or _grows(calm))):
        return Choice("diff", f"{why}, and it may be a rate or in logs already", small and _grows(calm))
    return Choice("dlog", f"{why}, and it is a positive level")


def before_the_pandemic(values: pd.Series) -> pd.Series:
    """Or all of them, if too few came before."""
    calm = values[values.index.end_time < pd.Period(PANDEMIC[0]).start_time]
    return calm if len(calm) >= 2 * FEWEST_PERIODS else values


def _p_value(values: pd.Series) -> float:
    """Of the augmented Dickey-Fuller test with a constant, and up to a year of lags by AIC."""
    with warnings.catch_warnings(action="ignore"):
        lags = min(periods_in_a_year(values.index), len(values) // 5)
        return float(adfuller(values.to_numpy(), maxlag=lags)[1])


def _grows(values: pd.Series) -> bool:
    return bool(np.corrcoef(np.log(values), np.arange(len(values)))[0, 1] > TRENDING)


def _gain_from_logs(values: pd.Series) -> float:
    """The log likelihood of normal changes in ln x, less that of changes in x. A level's grow with it."""
    logs = np.log(values)
    return float((len(values) - 1) * (np.log(values.diff().std() / logs.diff().std()) - logs.iloc[1:].mean()))
