"""Check a DataFrame that comes from a notebook."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.dates import parse_dates, regular_periods


def by_period(frame: pd.DataFrame) -> pd.DataFrame:
    """A copy with columns of floats and a gapless index of months or quarters, oldest first."""
    if "date" in frame:
        frame = frame.set_index("date")
    if frame.empty or isinstance(frame.index, pd.RangeIndex):
        raise InputError("The data need rows, and dates in their index or in a column named 'date'.")
    if frame.columns.has_duplicates:
        raise InputError(f"Two columns are named '{frame.columns[frame.columns.duplicated()][0]}'.")
    for name in frame:
        if not pd.api.types.is_numeric_dtype(frame[name]):
            raise InputError(f"The column '{name}' does not hold numbers.")
    cells = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
    periods = regular_periods(parse_dates(list(cells), day_first=None, daily=False))
    frame = frame.astype(float).rename(columns=str).set_axis(periods).sort_index()
    for name, infinite in np.isinf(frame).items():
        if infinite.any():
            raise InputError(f"The column '{name}' is infinite at {infinite.idxmax()}.")
    return frame
