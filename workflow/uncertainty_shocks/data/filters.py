"""A series' cycle, by Hodrick and Prescott's filter or by Hamilton's."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.windows import periods_in_a_year


def periods_needed(keys: Mapping[str, float], year: int) -> int:
    """How many periods before the sample a filter reads."""
    return int(keys["hamilton"]) + year - 1 if "hamilton" in keys else 0


def cycle(series: pd.Series, keys: Mapping[str, float], left_out: Flags) -> pd.Series:
    """Periods that are `left_out` or missing have no say in the trend."""
    if "hp" in keys:
        return hodrick_prescott(series, keys["hp"], left_out)
    return hamilton(series, int(keys["hamilton"]), left_out)


def hodrick_prescott(series: pd.Series, smoothing: float, left_out: Flags) -> pd.Series:
    """y − τ, where τ minimises Σ w_t (y_t − τ_t)² + λ Σ (Δ²τ_t)², and w_t is 1 or 0."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    weights = (series.notna().to_numpy() & ~left_out).astype(float)
    if weights.sum() < 4:
        raise InputError(f"{series.name} has too few values for the HP filter.")
    second = sparse.diags_array([1.0, -2.0, 1.0], offsets=[0, 1, 2], shape=(len(series) - 2, len(series)))
    system = sparse.diags_array(weights) + smoothing * second.T @ second
    centred = series - series.mean()
    return centred - spsolve(system.tocsc(), weights * centred.fillna(0).to_numpy())


def hamilton(series: pd.Series, horizon: int, left_out: Flags) -> pd.Series:
    """The residual of y_t on a constant and a year of values from y_{t−h} back.

    As a regressor an excluded episode is bridged by a straight line, or it would echo h periods later.
    """
    year, calm = periods_in_a_year(series.index), series.mask(left_out)
    bridged = calm.interpolate(limit_direction="both").where(series.notna())
    lags = range(horizon, horizon + year)
    regressors = np.column_stack([np.ones(len(series)), *(bridged.shift(lag) for lag in lags)])
    fitted = pd.concat([calm, *(calm.shift(lag) for lag in lags)], axis=1).notna().all(axis=1).to_numpy()
    if fitted.sum() <= 2 * (year + 1):
        raise InputError(f"{series.name} has too few values for Hamilton's filter at horizon {horizon}.")
    return series - regressors @ np.linalg.lstsq(regressors[fitted], series[fitted])[0]
