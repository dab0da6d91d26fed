"""Windows of dates, as the keys `sample` and `exclude` give them."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags
from uncertainty_shocks.core.errors import InputError

Window = tuple[pd.Period, pd.Period]
PANDEMIC = ("2020-03", "2020-12")


def periods_in_a_year(dates: pd.PeriodIndex) -> int:
    return 12 if dates.freqstr[0] == "M" else 4


def joined(windows: Iterable[Window]) -> list[Window]:
    """In order, with those that overlap or touch as one."""
    found: list[Window] = []
    for first, last in sorted(windows):
        if found and first <= found[-1][1] + 1:
            found[-1] = (found[-1][0], max(last, found[-1][1]))
        else:
            found.append((first, last))
    return found


def exclude_line(windows: Iterable[Window]) -> str:
    """The line of a config that leaves these windows out."""
    return f"exclude: [{', '.join(f'[{first}, {last}]' for first, last in joined(windows))}]"


def window_bounds(window: Sequence[str], frequency: str, key: str) -> Window:
    first, last = (
        pd.Period(window[0]).asfreq(frequency, "start"),
        pd.Period(window[1]).asfreq(frequency, "end"),
    )
    if first > last:
        raise InputError(f"{key} ends at {last}, before it starts at {first}.")
    return first, last


def closed(window: Sequence[str | None] | None, span: tuple[pd.Period, pd.Period]) -> list[str]:
    """A window whose null ends are those of `span`."""
    return [end or str(default) for end, default in zip(window or (None, None), span)]


def excluded(dates: pd.PeriodIndex, windows: Sequence[Sequence[str]], key: str = "exclude") -> Flags:
    """Which of `dates` lie in any of the windows."""
    inside = np.zeros(len(dates), dtype=bool)
    for window in windows:
        first, last = window_bounds(window, dates.freqstr[0], key)
        inside |= (dates >= first) & (dates <= last)
    return inside


def exclusion_notes(dates: pd.PeriodIndex, windows: Sequence[Sequence[str]]) -> list[str]:
    used = [f"{first} to {last}" for first, last in windows if excluded(dates, [[first, last]]).any()]
    return [f"Left out of the estimation: {', '.join(used)}."] if used else []
