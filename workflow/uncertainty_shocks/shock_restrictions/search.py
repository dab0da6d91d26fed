"""The two searches that the option `search` names."""

import numpy as np

from uncertainty_shocks.shock_restrictions.identified_set import IdentifiedSet, WalkedSet
from uncertainty_shocks.shock_restrictions.polished_set import PolishedSet
from uncertainty_shocks.shock_restrictions.rotations import uniform_draws
from uncertainty_shocks.shock_restrictions.system import System


def exact_set(system: System, rng: np.random.Generator, precise: bool = True) -> IdentifiedSet:
    return WalkedSet(system, precise) if is_walked(system) else PolishedSet(system, precise, rng)


def is_walked(system: System) -> bool:
    """Whether the search is exhaustive, so that finding no solution shows that there is none."""
    return system.n == 3 and system.curved is None and not system.equalities()


def sampled_set(system: System, rotations: int, rng: np.random.Generator) -> IdentifiedSet:
    """Those of so many uniform rotations that pass, up to 100,000."""
    return IdentifiedSet(uniform_draws(system, min(rotations, 100_000), rotations, rng)[0])
