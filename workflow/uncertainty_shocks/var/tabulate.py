"""Arrays in the order (horizon or date, variable, shock) as the long tables that are stored."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.results import conform, long_table


def by_horizon(name: str, variables: Sequence[str], shocks: Sequence[str], **columns: Floats) -> pd.DataFrame:
    """The table `responses` or `variance_shares`, from arrays (horizon, variable, shock)."""
    horizons = range(len(next(iter(columns.values()))))
    axes = {"shock": shocks, "variable": variables, "horizon": horizons}
    frame = long_table(axes, **{key: array.T for key, array in columns.items()})
    return conform(name, frame.assign(moment="mean") if name == "responses" else frame)


def shocks_table(dates: pd.PeriodIndex, shocks: Sequence[str], **columns: Floats) -> pd.DataFrame:
    """From arrays (date, shock)."""
    return conform("shocks", long_table({"date": dates.to_timestamp(), "shock": shocks}, **columns))


def history_table(dates: pd.PeriodIndex, names: Sequence[str], **columns: Floats) -> pd.DataFrame:
    """From arrays (date, variable, shock)."""
    axes = {"date": dates.to_timestamp(), "variable": names, "shock": names}
    return conform("history", long_table(axes, **columns))


def impact_table(names: Sequence[str], **columns: Floats) -> pd.DataFrame:
    """The table `parameters`, from arrays (variable, shock)."""
    labels = [f"impact[{variable},{shock}]" for variable in names for shock in names]
    values = {key: np.ravel(array) for key, array in columns.items()}
    return conform("parameters", pd.DataFrame({"parameter": labels, **values}))
