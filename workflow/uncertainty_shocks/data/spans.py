"""The span of a ragged panel that keeps the most data."""

import numpy as np

from uncertainty_shocks.core.arrays import Flags

FEWEST_PERIODS = 60
# The share of the kept series that must have a value in the last period.
SHARE_AT_END = 0.2
CLOSE_TO_MOST = 0.97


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
