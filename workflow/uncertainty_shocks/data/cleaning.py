"""Outliers and holes in a large panel, treated as by McCracken and Ng (2016)."""

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.data.factors import count_factors, principal_components

OUTLIER_RANGES = 10
EM_TOLERANCE = 1e-6
MOST_EM_STEPS = 500


def outliers(panel: Floats) -> Flags:
    """Cells of a (T, N) panel with |x − median| > 10 × the interquartile range of their column."""
    low, median, high = np.nanpercentile(panel, [25, 50, 75], axis=0)
    # A series that mostly stands still has no range to measure by.
    return (np.abs(panel - median) > OUTLIER_RANGES * (high - low)) & (high > low)


def fill_holes(panel: Floats, most_factors: int = 8) -> tuple[Floats, bool]:
    """Replace the NaNs of a (T, N) panel by its common component, and say whether the EM steps converged."""
    holes = np.isnan(panel)
    filled = np.where(holes, np.nanmean(panel, axis=0), panel)
    if not holes.any():
        return filled, True
    n_factors = count_factors((filled - filled.mean(axis=0)) / filled.std(axis=0), most_factors)
    for _ in range(MOST_EM_STEPS):
        mean, deviation = filled.mean(axis=0), filled.std(axis=0)
        scaled = (filled - mean) / deviation
        factors, loadings = principal_components(scaled, n_factors)
        common = factors @ loadings.T
        filled[holes] = (mean + deviation * common)[holes]
        if np.mean((common - scaled)[holes] ** 2) < EM_TOLERANCE:
            return filled, True
    return filled, False
