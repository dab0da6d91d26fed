"""Columns of numbers that only repeat the date, such as its year."""

import datetime
from collections.abc import Sequence

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.data.dates import EXCEL_EPOCH

FEWEST_ROWS = 6
MATLAB_EPOCH = 693960  # Excel's day 0, as MATLAB counts


def repeat_the_date(matrix: Floats, dates: Sequence[datetime.date]) -> Flags:
    """For each column of (row, series). It must do so across a change of year, so that chance is excluded."""
    parts = [(d.year, d.month, d.day, (d - EXCEL_EPOCH).days) for d in dates]
    year, month, day, serial = np.array(parts, dtype=float).T
    found = np.zeros(matrix.shape[1], dtype=bool)
    if len(dates) < FEWEST_ROWS or np.ptp(year) == 0:
        return found
    quarter, stamp = (month + 2) // 3, 100 * year + month
    exact = [year, quarter, 10 * year + quarter, year + quarter / 10]
    for own in month, 3 * quarter - 2, 3 * quarter:  # a quarter goes by its first month or its last
        exact += [own, 100 * year + own, year + own / 100]
    # Each form, and how far another day of the same period can move it.
    forms = [(form, 1e-3) for form in exact] + [(year + (month - 1) / 12, 0.26), (100 * stamp, 231)]
    forms += [(serial, 92), (serial + MATLAB_EPOCH, 92)]
    for form, slack in [*forms, *[(day, 0)] * bool(len(np.unique(day)) > 4)]:
        # A year may be written once only, in a merged cell.
        for i in np.flatnonzero(~(np.abs(matrix[0] - form[0]) > slack)):
            gaps = np.abs(matrix[:, i] - form)[~np.isnan(matrix[:, i])]
            found[i] |= (
                len(gaps) >= max(3, len(form) / 13) and gaps.max() <= slack and np.nanstd(matrix[:, i]) > 0
            )
    return found
