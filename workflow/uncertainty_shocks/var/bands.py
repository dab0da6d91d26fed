"""Pointwise bands from replications."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.notes import Warn

DRAWS_PER_TAIL = 5


def percentile_band(lowest: Floats, highest: Floats, level: float) -> dict[str, Floats]:
    """The lower tail's quantile of `lowest` and the upper tail's of `highest`, both (replication, ...)."""
    tail = (1 - level) / 2
    return {"lower": np.quantile(lowest, tail, axis=0), "upper": np.quantile(highest, 1 - tail, axis=0)}


def thin_band_notes(count: int, level: float, what: str = "replications") -> list[str]:
    enough = count * (1 - level) / 2 >= DRAWS_PER_TAIL - 1e-9
    note = f"The {100 * level:g}% bands rest on only {count} {what}, too few to trust. Raise their number."
    return [] if enough else [Warn(note)]
