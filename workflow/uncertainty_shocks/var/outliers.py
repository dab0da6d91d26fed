"""Shocks so large that a few periods decide the estimates, and the `exclude` that would leave them out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.windows import PANDEMIC, Window, exclude_line, periods_in_a_year, window_bounds
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample

# A shock is absurd if it holds a tenth of its series' sum of squares, with that limit kept between 5 and 8
# standard deviations. Next to a window 5 is enough, since there it is likely to belong to the episode.
ABSURD_SHARE, LOWEST_LIMIT, HIGHEST_LIMIT = 0.1, 5.0, 8.0


def outlier_notes(
    sample: Sample, exclude: Sequence[Sequence[str]], shocks: Floats | None = None
) -> list[str]:
    """One warning for all absurd `shocks` (T, n). By default they are the standardised innovations."""
    kind = "The shock to" if shocks is not None else "The innovation of"
    if shocks is None:
        var = fit(sample)
        shocks = var.residuals / np.sqrt(np.diag(var.covariance))
    dates = sample.dates
    windows = [window_bounds(window, dates.freqstr[0], "exclude") for window in exclude]
    limit = np.full(len(dates), np.clip(np.sqrt(ABSURD_SHARE * len(dates)), LOWEST_LIMIT, HIGHEST_LIMIT))
    year = periods_in_a_year(dates)
    for first, last in windows:
        limit[(dates >= first - year) & (dates <= last + year)] = LOWEST_LIMIT
    size = np.abs(shocks).max(axis=1)
    absurd = [t for t in np.argsort(-size) if size[t] > limit[t]]
    if not absurd:
        return []
    variable = int(np.abs(shocks[absurd[0]]).argmax())
    others = f", and others are as absurd in {listed(dates[absurd[1:]], 4)}" if absurd[1:] else ""
    needed = [_window_around(dates[t], windows, year) for t in absurd]
    return [
        Warn(
            f"{kind} {sample.names[variable]} in {dates[absurd[0]]} is {shocks[absurd[0], variable]:+.1f} "
            f"standard deviations{others}. A few such periods can decide the estimates. Check the data "
            f"there, and if they are right, compare with `{exclude_line([*windows, *needed])}`."
        )
    ]


def _window_around(date: pd.Period, windows: list[Window], year: int) -> Window:
    for first, last in windows:
        if first - year <= date < first:
            # A smoothed index climbs for about half a year before an episode.
            return min(date, first - year // 2), last
        if last < date <= last + year:
            return first, date
    pandemic = window_bounds(PANDEMIC, date.freqstr[0], "exclude")
    return pandemic if pandemic[0] <= date <= pandemic[1] else (date, date)
