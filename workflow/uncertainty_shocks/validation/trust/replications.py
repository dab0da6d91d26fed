"""Simulate each world with and without feedback, and estimate each sample by every method."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.validation.trust.estimators import ESTIMATORS, PARAMETERS
from uncertainty_shocks.validation.trust.worlds import simulate

COLUMNS = [
    "world",
    "feedback",
    "replication",
    "method",
    "parameter",
    "truth",
    "estimate",
    "lower",
    "upper",
    "warned",
]


def replicate(
    design: Mapping[str, Any], numbers: range, progress: Callable[[float], None] = lambda share: None
) -> pd.DataFrame:
    """COLUMNS. Where a method refuses a sample, as for an empty set, its rows are empty."""
    rows = []
    for done, number in enumerate(numbers):
        progress(done / len(numbers))
        for (name, world), feedback in product(design["worlds"].items(), (False, True)):
            rng = stream(design["seed"], f"trust/{name}", number)
            sample, seed = simulate(design, world, feedback, rng), int(rng.integers(2**32))
            for method, estimator in ESTIMATORS.items():
                warnings: list[str] = []
                try:
                    found = estimator(sample, seed, design["draws"], warnings=warnings)
                except InputError:
                    found = np.full((3, 3, 3), np.nan)
                rows += [
                    (
                        name,
                        feedback,
                        number,
                        method,
                        parameter,
                        sample.impact[place],
                        *found[:, *place],
                        bool(warnings),
                    )
                    for parameter, place in PARAMETERS.items()
                ]
    return pd.DataFrame(rows, columns=COLUMNS)
