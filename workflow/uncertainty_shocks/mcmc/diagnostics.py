"""Convergence diagnostics (Vehtari et al. 2021), by arviz-stats."""

import numpy as np
from arviz_stats.base import array_stats

from uncertainty_shocks.core.arrays import Floats

FEWEST_DRAWS = 8


def rhat_and_ess(draws: Floats) -> tuple[Floats, Floats]:
    """Rank-normalised split R-hat and bulk ESS of draws (..., chain, draw); NaN where there are too few."""
    missing = np.full(draws.shape[:-2], np.nan)
    if draws.shape[-1] < FEWEST_DRAWS:
        return missing, missing
    axes = {"chain_axis": -2, "draw_axis": -1}
    rhat = array_stats.rhat(draws, **axes) if draws.shape[-2] > 1 else missing
    return np.asarray(rhat), np.asarray(array_stats.ess(draws, **axes))
