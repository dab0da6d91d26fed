"""The periods that an index covers."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.spans import FEWEST_PERIODS, fullest_span
from uncertainty_shocks.data.transforms import periods_lost
from uncertainty_shocks.data.windows import closed, window_bounds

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
