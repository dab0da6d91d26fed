"""The input of a method's steps.

A method's steps.py has `summarise(model) -> Result`, `warm_up()`, and for each kind of work in its
schema.yaml a function `(model, numbers: range) -> Arrays` whose arrays stack along their first axis.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.mcmc.streams import stream


@dataclass
class Model:
    name: str
    seed: int
    options: dict[str, Any]
    data: pd.DataFrame  # variables by period, lags included
    external: pd.DataFrame = field(default_factory=pd.DataFrame)  # other series that the options name
    unavailable: Mapping[str, str] = field(
        default_factory=dict
    )  # external series that the dataset lacks: why
    finished: Callable[[str], Arrays] = lambda work: {}  # the stacked chunks of some work; {} if none ran
    progress: Callable[[float], None] = lambda share: None

    @property
    def names(self) -> list[str]:
        return list(self.data.columns)

    def stream(self, purpose: str, number: int = 0) -> np.random.Generator:
        return stream(self.seed, f"{self.name}/{purpose}", number)

    def streams(self, purpose: str, numbers: range) -> Iterator[np.random.Generator]:
        """The stream of each replication, with progress reported between them."""
        for done, number in enumerate(numbers):
            self.progress(done / len(numbers))
            yield self.stream(purpose, number)
