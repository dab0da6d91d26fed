"""What an index shows inside its `exclude` windows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.data.windows import joined, window_bounds


def episode_weights(dates: pd.PeriodIndex, windows: Sequence[Sequence[str]]) -> Floats:
    """(T,): the weight, in logs, of the fit to all periods. The rest goes to the fit without the windows.

    It is 0 outside a window, so nothing there depends on the episode. At the share x of a window it is 1 up
    to x = ½, and then cos²(π (x − ½)), which meets the periods after the window without a step.
    """
    weights = np.zeros(len(dates))
    for first, last in joined(window_bounds(window, dates.freqstr[0], "exclude") for window in windows):
        share = (dates.asi8 - first.ordinal) / (last.ordinal - first.ordinal + 1)
        inside = (dates >= first) & (dates <= last)
        weights[inside] = np.cos(np.pi * np.maximum(share[inside] - 0.5, 0)) ** 2
    return weights
