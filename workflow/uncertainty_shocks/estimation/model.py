"""The input of a method's steps.

A method's steps.py has `summarise(model) -> Result`, `warm_up()`, and for each kind of work in its
schema.yaml a function `(model, numbers: range) -> Arrays` whose arrays stack along their first axis.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.windows import exclusion_notes
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.var.bands import Levels
from uncertainty_shocks.var.forecast import Forecaster
from uncertainty_shocks.var.sample import Sample
from uncertainty_shocks.var.specification import lag_selection, specified_sample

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

    def __post_init__(self) -> None:
        """In `options`, `lags` becomes a number and `level` the widest."""
        self.given, self.options = self.options, dict(self.options)
        self.lag_table: pd.DataFrame | None = None
        for name in set(self.options.get("exogenous", [])) & set(self.unavailable):
            raise InputError(f"exogenous: {self.unavailable[name]}.")
        if isinstance(lags := self.options.get("lags"), str) or "most_lags" in self.options:
            self.lag_table = table = lag_selection(self.data, self.external, self.options)
            self.options["lags"] = int(table["lags"][table[lags].idxmin()]) if isinstance(lags, str) else lags
        if isinstance(self.options.get("level"), list):
            self.options["level"] = max(self.options["level"])
        shocks = [self.shock_name] if "shock" in self.options else self.names
        for name in set(self.options.get("shock_size", {})) - {*shocks, self.options.get("shock")}:
            raise InputError(f"shock_size: the model has no shock '{name}'. {suggest(name, shocks)}")

    @property
    def shock_name(self) -> str:
        """Of a method that identifies the one shock under `shock`: the variable, or the series' column."""
        shock: str = self.options["shock"]
        return shock if shock in self.names else shock.split(".", 1)[-1]

    def series(self, key: str) -> Floats:
        """(periods,): the variable or outside series that an option names, with NaN where it has no value."""
        name, known = self.options[key], self.data if self.options[key] in self.data else self.external
        if name in self.unavailable:
            raise InputError(f"{key}: {self.unavailable[name]}.")
        if name not in known:
            choices = suggest(name, [*self.names, *self.external])
            raise InputError(f"{key}: no variable or external series is named '{name}'. {choices}")
        return known[name].to_numpy(dtype=float)

    @property
    def levels(self) -> Levels:
        """`level` as it was given: one number, or several."""
        return cast(Levels, self.given["level"])

    def sample(self) -> Sample:
        return specified_sample(self.data, self.external, self.options)

    def forecaster(self, sample: Sample) -> Forecaster:
        levels = np.atleast_1d(self.levels).tolist()
        return Forecaster(sample, self.data.index[-1], self.options["forecast"], levels)

    def sizes(self, impact: Floats, shocks: Sequence[str] | None = None) -> Floats:
        """The factors (..., 1, shock) that give `impact` (..., variable, shock) each `shock_size`."""
        factors = np.ones_like(impact[..., :1, :])
        for j, name in enumerate(shocks or self.names):
            if name in self.options.get("shock_size", {}):
                factors[..., 0, j] = self.options["shock_size"][name] / impact[..., self.names.index(name), j]
        return factors

    def sized(self, responses: Floats, shocks: Sequence[str] | None = None) -> Floats:
        """Responses (..., horizon, variable, shock), with each draw scaled to `shock_size`."""
        if not self.options.get("shock_size"):
            return responses
        return responses * self.sizes(responses[..., :1, :, :], shocks)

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
