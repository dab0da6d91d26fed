"""The search for shocks that meet an identification's restrictions (Algorithm 2).

Each posterior draw gets the same number of directions, and all that pass are pooled. Searching until one
passes would give more weight to the draws under which few do.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags, Floats, Integers
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.wishart.responses import Economy
from uncertainty_shocks.wishart.restrictions import DEFINITE, JOINT, Restriction

# Beyond this many shocks, or numbers in their responses, a random share of those that pass is kept.
MOST_SHOCKS, MOST_NUMBERS = 20_000, 40_000_000


@dataclass(frozen=True)
class Found:
    first: Floats  # (shock, horizon, k)
    second: Floats  # (shock, horizon, m)
    draws: Integers  # (shock,): the posterior draw of each
    rates: pd.DataFrame


def _passes(economy: Economy, restrictions: Sequence[Restriction], directions: int) -> Flags:
    """(1 + restriction, direction). A shock that leaves Σ indefinite has no responses, and fails them all."""
    shocks = economy.shocks(directions)
    flags = np.zeros((1 + len(restrictions), directions), dtype=bool)
    flags[0] = economy.admissible(shocks)
    for on_mean, respond in (True, economy.first_moments), (False, economy.second_moments):
        if own := {i: r for i, r in enumerate(restrictions, start=1) if r.on_mean == on_mean}:
            responses = respond(shocks[flags[0]], max(max(r.horizons) for r in own.values()))
            for i, restriction in own.items():
                flags[i, flags[0]] = restriction.holds(responses)
    return flags


def search(
    name: str,
    restrictions: dict[str, Restriction],
    economies: Sequence[Economy],
    directions: int,
    horizon: int,
) -> Found:
    passed, counts = np.empty((len(economies), directions), dtype=bool), np.zeros((2, 1 + len(restrictions)))
    for i, economy in enumerate(economies):
        flags = _passes(economy, list(restrictions.values()), directions)
        failures = (~flags).sum(axis=0)
        passed[i] = failures == 0
        counts += flags.sum(axis=1), (failures == ~flags).sum(axis=1)
    counts[1, 0] = np.nan
    rates = pd.DataFrame(
        {
            "shock": name,
            "restriction": [DEFINITE, *restrictions, JOINT],
            "passed": np.append(counts[0], passed.sum()).astype(int),
            "tried": passed.size,
            "pass_rate": np.append(counts[0], passed.sum()) / passed.size,
            "others_pass_rate": np.append(counts[1], np.nan) / passed.size,
        }
    )
    if not passed.any():
        raise InputError(_failure(name, rates))
    k = economies[0].form.k
    share = min(MOST_SHOCKS, MOST_NUMBERS / ((horizon + 1) * k * (k + 3) / 2)) / passed.sum()
    first, second = [], []
    for economy, kept in zip(economies, passed):
        if share < 1:
            kept &= economy.stream("thinning").random(directions) < share
        if kept.any():
            shocks = economy.shocks(directions)[kept]
            first.append(economy.first_moments(shocks, horizon).astype(np.float32))
            second.append(economy.second_moments(shocks, horizon).astype(np.float32))
    return Found(np.concatenate(first), np.concatenate(second), np.nonzero(passed)[0], rates)


def _failure(name: str, rates: pd.DataFrame) -> str:
    own = rates.iloc[1:-1]
    if never := list(own.loc[own["passed"] == 0, "restriction"]):
        cause = f"None meets {listed(never)}."
    elif culprits := list(own.loc[own["others_pass_rate"] > 0, "restriction"]):
        cause = f"The restrictions conflict: some would pass without {' or without '.join(culprits)}."
    else:
        cause = "The restrictions conflict, and leaving out any one is not enough."
    shares = ", ".join(f"{row.restriction} {100 * row.pass_rate:.3g}%" for row in rates[:-1].itertuples())
    return (
        f"identifications.{name}: none of {rates['tried'][0]:,} shocks meets all the restrictions. {cause} "
        f"Pass rates: {shares}. Relax a restriction, or raise `directions`."
    )
