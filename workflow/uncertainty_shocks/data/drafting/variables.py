"""The variables of a first model."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.drafting.roles import candidates
from uncertainty_shocks.data.drafting.stationarity import LARGEST_LOG, Choice
from uncertainty_shocks.data.transforms import transform

MOST_VARIABLES, LONGEST_NAME = 4, 12
SHARE_OF_LONGEST = 0.6
# Each place goes to the first of its roles that the file has.
PLACES = [
    ["uncertainty", "financial stress"],
    ["activity"],
    ["employment", "unemployment"],
    ["prices"],
    ["interest rate"],
]
QUANTITIES = ("activity", "employment", "prices")


class Variable(NamedTuple):
    name: str
    role: str | None
    choice: Choice

    @property
    def shown_name(self) -> str:
        """Long names would run into each other in the figures' titles."""
        return self.role.split()[-1] if self.role and len(self.name) > LONGEST_NAME else self.name

    @property
    def in_percent(self) -> bool:
        return "log" in self.choice.code or (self.choice.in_logs and self.role in QUANTITIES)


def longest_run(complete: pd.Series) -> pd.Index:
    runs = (~complete).cumsum()[complete]
    return runs.index[runs == runs.mode().min()]


def chosen_variables(
    table: pd.DataFrame, choices: Mapping[str, Choice], beside_index: bool
) -> tuple[list[Variable], pd.Index]:
    """Series that move independently and cost little of the sample, and their longest complete run."""
    longest = max(len(longest_run(table[name].notna())) for name in table)
    chosen: list[Variable] = []
    block = table[[]]

    def take(name: str, role: str | None) -> bool:
        nonlocal block
        choice = choices[name]
        if role in PLACES[0]:
            choice = Choice("level", "in levels, as such measures return to their mean")
        elif role in QUANTITIES and choice.code == "level" and table[name].min() > LARGEST_LOG:
            choice = Choice("log", f"{choice.reason}, and logs put it in percent")
        elif choice.code == "dlog2":
            choice = Choice("dlog", "the file's code, less its second difference")
        if name in block or ("log" in choice.code and table[name].min() <= 0):
            return False
        wider = block.assign(**{name: transform(table[name], choice.code)})
        complete = wider.loc[longest_run(wider.notna().all(axis=1))]
        # Changes are checked as well, which leaves out trends and counters.
        changes, enough = complete.diff().dropna(), 0.2 if role in PLACES[0] else SHARE_OF_LONGEST
        if len(complete) <= max(2, enough * min(longest, len(block.dropna()))):
            return False
        if (
            not (changes.std() > 1e-9 * complete.abs().max()).all()
            or np.linalg.eigvalsh(changes.corr())[0] < 1e-6
        ):
            return False
        block = wider
        chosen.append(Variable(name, role, choice))
        return True

    for place in PLACES[1:3] if beside_index else PLACES:
        if len(chosen) < MOST_VARIABLES:
            any(take(name, role) for role in place for name in candidates(role, table))
    if not any(variable.role in PLACES[1] + PLACES[2] for variable in chosen):
        for name in table:
            if len(chosen) < MOST_VARIABLES - 2 * beside_index:
                take(name, None)
    if not chosen:
        raise InputError("none of its series moves enough for a VAR.")
    return chosen, longest_run(block.notna().all(axis=1))
