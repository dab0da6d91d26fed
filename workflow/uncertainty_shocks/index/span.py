"""The periods that an index covers."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.transforms import periods_lost
from uncertainty_shocks.data.windows import closed, window_bounds

FEWEST_PERIODS = 60
# The share of the kept series that must have a value in the last period.
SHARE_AT_END = 0.2
CLOSE_TO_MOST = 0.97
# Predictors enter with a lag, so the newest values need not wait for a slower publisher.
PREDICTORS_MAY_LAG = {"M": 3, "Q": 1}
Codes = Mapping[str, int | str]


def published(source: pd.DataFrame, codes: Codes, dates: pd.PeriodIndex) -> Flags:
    """(T, series): where all that a transformed value needs was published, and not interpolated."""
    present = source[list(codes)].notna()
    for month, names in source.attrs.get("interpolated", {}).items():
        present.loc[present.index == pd.Period(month), present.columns.intersection(names)] = False
    lost = np.array([periods_lost(code) for code in codes.values()])
    flags = np.ones((len(dates), len(codes)), dtype=bool)
    for lag in range(lost.max(initial=0) + 1):
        flags &= present.reindex(dates - lag, fill_value=False).to_numpy(bool) | (lost < lag)
    return flags


def index_dates(
    sources: Mapping[str, pd.DataFrame],
    codes: Mapping[str, Codes],
    sample: Sequence[str | None] | None,
    most_missing: float,
) -> tuple[pd.PeriodIndex, list[str]]:
    """The `sample`, with its open ends chosen to keep the most data, and a note if that cuts the panel."""
    name, panel = next(iter(sources.items()))
    possible = _possible_dates(sources, codes, sample)
    start_is_open, end_is_open = (end is None for end in sample or (None, None))
    first, last = fullest_span(
        published(panel, codes[name], possible), most_missing, start_is_open, end_is_open
    )
    dates = possible[first : last + 1]
    if len(dates) == len(possible):
        return dates, []
    return dates, [
        f"The index runs from {dates[0]} to {dates[-1]}, the span within {possible[0]} to {possible[-1]} "
        "that keeps the most data. Set `sample` for another span."
    ]


def fullest_span(observed: Flags, most_missing: float, move_start: bool, move_end: bool) -> tuple[int, int]:
    """The first and last row that give the most observed cells (T, N) in series that miss few enough.

    Of the spans that come close to the most, one with the latest end is taken.
    """
    rows, used = len(observed), observed[:, observed.any(axis=0)]
    if not used.size:
        return 0, rows - 1
    begins = used.argmax(axis=0)
    starts = np.unique(begins) if move_start else np.array([0])
    ends = np.unique(rows - 1 - used[::-1].argmax(axis=0)) if move_end else np.array([rows - 1])
    before = np.vstack([np.zeros(used.shape[1], dtype=int), used.cumsum(axis=0)])
    cells = np.zeros((len(starts), len(ends)), dtype=int)
    for i, start in enumerate(starts):
        lengths, counts = ends - start + 1, before[ends + 1] - before[start]
        kept = lengths[:, None] - counts <= most_missing * lengths[:, None]
        sound = lengths >= FEWEST_PERIODS
        if move_start:
            sound &= (kept & (begins <= start)).sum(axis=1) >= (1 - most_missing) * kept.sum(axis=1)
        if move_end:
            sound &= (kept & used[ends]).sum(axis=1) >= SHARE_AT_END * kept.sum(axis=1)
        cells[i] = (counts * kept).sum(axis=1) * sound
    if not cells.any():
        return 0, rows - 1
    end = np.flatnonzero(cells.max(axis=0) >= CLOSE_TO_MOST * cells.max())[-1]
    return int(starts[cells[:, end].argmax()]), int(ends[end])


def _possible_dates(
    sources: Mapping[str, pd.DataFrame], codes: Mapping[str, Codes], sample: Sequence[str | None] | None
) -> pd.PeriodIndex:
    frequencies = {source.index.freqstr[0] for source in sources.values()}
    if len(frequencies) > 1:
        raise InputError(f"{listed(sources)} mix monthly and quarterly data.")
    frequency, (panel, *predictors) = frequencies.pop(), sources.values()
    first = max(s.index[0] + max(map(periods_lost, codes[n].values()), default=0) for n, s in sources.items())
    last = min([panel.index[-1], *(other.index[-1] + PREDICTORS_MAY_LAG[frequency] for other in predictors)])
    if sample:
        wanted = window_bounds(closed(sample, (first, last)), frequency, "sample")
        if wanted[0] < first or wanted[1] > last:
            raise InputError(f"sample must lie within {first} to {last}, which {listed(sources)} can cover.")
        first, last = wanted
    dates = pd.period_range(first, last, name="date")
    if len(dates) < FEWEST_PERIODS:
        raise InputError(f"an index needs at least {FEWEST_PERIODS} periods, and has {len(dates)}.")
    return dates
