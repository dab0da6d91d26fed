"""Series that would distort an index."""

import numpy as np
import pandas as pd

from uncertainty_shocks.data.drafting.stationarity import before_the_pandemic
from uncertainty_shocks.data.windows import periods_in_a_year

STILL_YEARS = 2
SEASONAL_SHARE, FEWEST_YEARS = 0.5, 8


def unfit_series(panel: pd.DataFrame) -> dict[str, list[str]]:
    """Their names, under the reason."""
    still = [name for name in panel if _stands_still(panel[name])]
    seasonal = [name for name in panel if name not in still and _is_seasonal(panel[name])]
    found = {
        f"These stand still for {STILL_YEARS} years or more, which would swamp the index.": still,
        "These are not seasonally adjusted, so the index would count their seasons as surprises.": seasonal,
    }
    return {reason: names for reason, names in found.items() if names}


def _stands_still(series: pd.Series) -> bool:
    lengths = np.bincount((series.diff() != 0).cumsum())
    return bool(lengths.max() > STILL_YEARS * periods_in_a_year(series.index))


def _is_seasonal(series: pd.Series) -> bool:
    """Whether the time of year explains most of the variance of its changes."""
    changes = before_the_pandemic(series.diff().dropna())
    if len(changes) < FEWEST_YEARS * periods_in_a_year(series.index):
        return False
    seasons = changes.groupby(changes.index.month).transform("mean")
    return bool(seasons.var() > SEASONAL_SHARE * changes.var())
