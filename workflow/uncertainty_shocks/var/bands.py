"""Pointwise bands from replications."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.notes import Warn

DRAWS_PER_TAIL = 5


def percentile_band(lowest: Floats, highest: Floats, level: float) -> dict[str, Floats]:
    """The lower tail's quantile of `lowest` and the upper tail's of `highest`, both (replication, ...).

    Quantile p of N draws is the one of rank (N + 1) p, below which a new draw falls with probability p. With
    numpy's default, a 90% band from 100 draws would hold 88.2%.
    """
    tail = (1 - level) / 2
    return {
        "lower": np.quantile(lowest, tail, axis=0, method="weibull"),
        "upper": np.quantile(highest, 1 - tail, axis=0, method="weibull"),
    }


def thin_band_notes(count: int, level: float, what: str = "replications") -> list[str]:
    enough = count * (1 - level) / 2 >= DRAWS_PER_TAIL - 1e-9
    note = f"The {100 * level:g}% bands rest on only {count} {what}, too few to trust. Raise their number."
    return [] if enough else [Warn(note)]
