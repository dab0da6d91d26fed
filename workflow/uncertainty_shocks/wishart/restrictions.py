"""The config's identifications, checked against the model's variables and dates."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.var.sample import Sample
from uncertainty_shocks.wishart.process import packed_size

QUANTITIES = ("mean", "variance", "covariance")
DEFINITE, JOINT = "(positive definite)", "(all)"


@dataclass(frozen=True)
class Restriction:
    on_mean: bool
    columns: list[int]  # of y, or else of the packed Σ
    horizons: list[int]
    at_least: float
    at_most: float

    def holds(self, responses: Floats) -> Flags:
        """For each shock of responses (shock, horizon, column)."""
        values = responses[:, self.horizons][:, :, self.columns]
        return np.asarray(((values >= self.at_least) & (values <= self.at_most)).all(axis=(1, 2)))


@dataclass(frozen=True)
class Identification:
    restrictions: dict[str, Restriction]
    start: int | None  # the t of the Σ_t that precedes the shock


def volatility_dates(sample: Sample) -> pd.PeriodIndex:
    """Those of Σ_1 to Σ_T."""
    return pd.period_range(sample.dates[0], sample.dates[-1])


def identifications(given: Mapping[str, Any], sample: Sample) -> dict[str, Identification]:
    if not given:
        raise InputError("identifications is empty. Name at least one, with its restrictions.")
    found = {}
    for name, entry in given.items():
        where = f"identifications.{name}"
        if not entry["restrictions"]:
            raise InputError(f"{where}.restrictions is empty, so it identifies nothing.")
        if taken := {DEFINITE, JOINT} & set(entry["restrictions"]):
            raise InputError(f"{where}.restrictions: the name {listed(taken)} is taken.")
        restrictions = {
            label: _restriction(keys, sample.names, f"{where}.restrictions.{label}")
            for label, keys in entry["restrictions"].items()
        }
        start = _start(entry["start"], volatility_dates(sample), where) if "start" in entry else None
        found[name] = Identification(restrictions, start)
    return found


def _start(text: str, dates: pd.PeriodIndex, where: str) -> int:
    period = pd.Period(text)
    if period.freqstr[0] == "Q" and dates.freqstr[0] == "M":
        raise InputError(f"{where}.start is the quarter {text}, but the data are monthly. Name a month.")
    if (period := period.asfreq(dates.freq)) not in dates:
        raise InputError(f"{where}.start is {text}, but the volatility runs from {dates[0]} to {dates[-1]}.")
    return int(dates.get_loc(period)) + 1


def _restriction(keys: Mapping[str, Any], names: list[str], where: str) -> Restriction:
    quantities = [quantity for quantity in QUANTITIES if quantity in keys]
    if len(quantities) != 1:
        raise InputError(f"{where} needs exactly one of the keys {listed(QUANTITIES)}.")
    if "at_least" not in keys and "at_most" not in keys:
        raise InputError(f"{where} needs the key at_least or at_most.")
    at_least, at_most = keys.get("at_least", -math.inf), keys.get("at_most", math.inf)
    if at_least >= at_most:
        raise InputError(f"{where}: at_least ({at_least}) must be below at_most ({at_most}).")
    (quantity,) = quantities
    for name in keys[quantity]:
        if name not in names:
            raise InputError(f"{where}.{quantity}: no variable is named '{name}'. {suggest(name, names)}")
    columns = [names.index(name) for name in keys[quantity]]
    if quantity == "variance":
        columns = [packed_size(i) + i for i in columns]
    elif quantity == "covariance":
        columns = [packed_size(max(columns)) + min(columns)]
    return Restriction(quantity == "mean", columns, keys["horizons"], at_least, at_most)
