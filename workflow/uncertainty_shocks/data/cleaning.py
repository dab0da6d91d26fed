"""Outliers and holes in a large panel, treated as by McCracken and Ng (2016)."""

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.data.factors import count_factors, principal_components

OUTLIER_RANGES = 10
EM_TOLERANCE = 1e-6
MOST_EM_STEPS = 500


def outliers(panel: Floats, rows: Flags | slice = slice(None)) -> Flags:
    """Cells of a (T, N) panel with |x − median| > 10 × the interquartile range of their column in `rows`."""
    low, median, high = np.nanpercentile(panel[rows], [25, 50, 75], axis=0)
    # A series that mostly stands still has no range to measure by.
    return (np.abs(panel - median) > OUTLIER_RANGES * (high - low)) & (high > low)


def fill_holes(
    panel: Floats, most_factors: int = 8, rows: Flags | slice = slice(None)
) -> tuple[Floats, bool]:
    """Replace the NaNs of a (T, N) panel by its common component, and say whether the EM steps converged.

    Means, scales and loadings come from `rows` alone.
    """
    holes = np.isnan(panel)
    filled = np.where(holes, np.nanmean(panel[rows], axis=0), panel)
    if not holes.any():
        return filled, True
    known = filled[rows]
    n_factors = count_factors((known - known.mean(axis=0)) / known.std(axis=0), most_factors)
    steering = np.zeros_like(holes)
    steering[rows] = holes[rows]
    if steering.any() and (holes & ~steering).any():
        # First to convergence on their own, so that no other row can move the point at which they stop.
        filled[rows], converged = fill_holes(panel[rows], most_factors)
        rest, also_converged = _em_steps(filled, holes & ~steering, n_factors, rows)
        return rest, converged and also_converged
    return _em_steps(filled, holes, n_factors, rows)


def _em_steps(filled: Floats, holes: Flags, n_factors: int, rows: Flags | slice) -> tuple[Floats, bool]:
    for _ in range(MOST_EM_STEPS):
        mean, deviation = filled[rows].mean(axis=0), filled[rows].std(axis=0)
        scaled = (filled - mean) / deviation
        loadings = principal_components(scaled[rows], n_factors)[1]
        common = scaled @ loadings / len(loadings) @ loadings.T
        filled[holes] = (mean + deviation * common)[holes]
        if np.mean((common - scaled)[holes] ** 2) < EM_TOLERANCE:
            return filled, True
    return filled, False
