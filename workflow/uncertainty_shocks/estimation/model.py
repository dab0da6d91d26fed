"""The input of a method's steps.

A method's steps.py has `summarise(model) -> Result`, `warm_up()`, and for each kind of work in its
schema.yaml a function `(model, numbers: range) -> Arrays` whose arrays stack along their first axis.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.windows import exclusion_notes
from uncertainty_shocks.mcmc.streams import stream

# Monthly and quarterly growth rates are far less persistent; levels and annual rates are more so.
PERSISTENCE_OF_A_LEVEL = 0.9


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

    def cumulated(self, responses: Floats) -> Floats:
        """Responses (..., horizon, variable, shock), with running sums for the variables under `cumulate`."""
        if not self.options["cumulate"]:
            return responses
        for name in set(self.options["cumulate"]) - set(self.names):
            raise InputError(f"cumulate: the model has no variable '{name}'. {suggest(name, self.names)}")
        summed = np.array([[name in self.options["cumulate"]] for name in self.names])
        return np.where(summed, responses.cumsum(axis=-3), responses)

    def data_notes(self) -> list[str]:
        """What `exclude` leaves out, and where `cumulate` seems to be a mistake."""
        return exclusion_notes(self.data.index, self.options["exclude"]) + [
            Warn(
                f"The responses of {name} are cumulated, but it looks like a level, not one period's change: "
                f"its autocorrelation is {persistence:.2f}. Take it out of `cumulate`, or difference it."
            )
            for name in self.data.columns.intersection(self.options["cumulate"])
            if (persistence := self.data[name].autocorr()) > PERSISTENCE_OF_A_LEVEL
        ]

    def stream(self, purpose: str, number: int = 0) -> np.random.Generator:
        return stream(self.seed, f"{self.name}/{purpose}", number)

    def streams(self, purpose: str, numbers: range) -> Iterator[np.random.Generator]:
        """The stream of each replication, with progress reported between them."""
        for done, number in enumerate(numbers):
            self.progress(done / len(numbers))
            yield self.stream(purpose, number)
