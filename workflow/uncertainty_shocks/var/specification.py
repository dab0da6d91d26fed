"""From a model's keys to its sample, and the choice of its lags by an information criterion."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.windows import periods_in_a_year
from uncertainty_shocks.var.controls import deterministic, dummy_dates, exogenous
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample, require_full_rank, unchecked_sample

CRITERIA = ("aic", "bic", "hq")
USUAL_MOST_LAGS = {12: 12, 4: 8}
ROWS_PER_REGRESSOR = 2  # with fewer, a criterion prefers the longest VAR, which fits by chance
Options = Mapping[str, Any]


def specified_sample(data: pd.DataFrame, external: pd.DataFrame, options: Options) -> Sample:
    """`external` is on the dates of `data`, and options["lags"] is a number."""
    sample = _with_controls(data, external, options, options["lags"])
    require_full_rank(sample)
    return sample


def _with_controls(data: pd.DataFrame, external: pd.DataFrame, options: Options, lags: int) -> Sample:
    steps, reach = options.get("forecast", 0), max(lags, options.get("exogenous_lags", 0))
    sample = unchecked_sample(data, reach, options.get("exclude", []))
    dummy_dates(data.index, options)
    dates = pd.period_range(data.index[0], periods=len(data) + steps)
    outside = exogenous(external, options, steps)
    for (name, lag), column in outside.items():
        if (gaps := ~np.isfinite(column[sample.rows])).any():
            date = sample.dates[gaps.argmax()] - (lag or 0)
            raise InputError(f"exogenous: {name} has no value at {date}. Change `sample`, or fill the gap.")
        if len(sample.rows) and not column[sample.rows].any():
            raise InputError(f"exogenous: {name} is zero throughout the sample. Drop it.")
    controls = deterministic(dates, options) | outside
    return replace(sample, lags=lags, constant=options.get("trend") != "none", controls=controls).part(
        slice(None)
    )


def control_notes(sample: Sample, dates: pd.PeriodIndex, options: Options) -> list[str]:
    idle = [date for date in dummy_dates(dates, options) if date not in sample.dates]
    note = f"The dummies of {listed(idle, 4)} are dropped: those rows are excluded, or serve only as lags."
    return [note] * bool(idle)


def lag_selection(data: pd.DataFrame, external: pd.DataFrame, options: Options) -> pd.DataFrame:
    """ln |η′η / T| + c k n / T by lags, with c = 2, ln T and 2 ln ln T, on the rows that all of them have."""
    most = options.get("most_lags", USUAL_MOST_LAGS[periods_in_a_year(data.index)])
    common = _with_controls(data, external, options, most)
    while (
        "most_lags" not in options
        and most > 1
        and len(common.rows) < ROWS_PER_REGRESSOR * common.n_regressors
    ):
        most -= 1
        common = _with_controls(data, external, options, most)
    try:
        require_full_rank(common)
    except InputError as error:
        raise InputError(str(error).replace("`lags`", "`most_lags`")) from None
    size, rows = len(common.rows), []
    for lags in range(1, most + 1):
        sample = replace(common, lags=lags)
        misfit = np.linalg.slogdet(fit(sample, rows_lost=0).covariance).logabsdet
        penalties = np.array([2, np.log(size), 2 * np.log(np.log(size))])
        rows.append((lags, *(misfit + penalties * sample.n_regressors * len(sample.names) / size)))
    return pd.DataFrame(rows, columns=["lags", *CRITERIA])


def selection_notes(table: pd.DataFrame, criterion: str) -> list[str]:
    best = {name: int(table["lags"][table[name].idxmin()]) for name in CRITERIA}
    others = " and ".join(f"{name.upper()} {lags}" for name, lags in best.items() if name != criterion)
    note = f"{criterion.upper()} chooses {best[criterion]} of up to {len(table)} lags ({others})."
    longest = " That is the most allowed, so try a higher `most_lags`." * (best[criterion] == len(table))
    return [f"{note} The bands take that number as known.{longest}"]
