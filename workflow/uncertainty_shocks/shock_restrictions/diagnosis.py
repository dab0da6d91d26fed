"""Which constraints do the work, and why a set is empty."""

from dataclasses import dataclass
from itertools import combinations
from math import ceil, comb

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.shock_restrictions.constraints import Condition, capped, names_of
from uncertainty_shocks.shock_restrictions.curved import evaluated
from uncertainty_shocks.shock_restrictions.rotations import count_maxima, uniform_draws
from uncertainty_shocks.shock_restrictions.search import exact_set, is_walked
from uncertainty_shocks.shock_restrictions.system import THINNEST, Caps, ReducedForm, System, make_system

BATCH = 100_000
MOST_GROUPS_TRIED = 400
SMALLEST_DISTANCE = 1e-3


@dataclass
class Survey:
    """Shares of uniform rotations."""

    passing: dict[str, float]  # that pass each constraint
    passing_others: dict[str, float]  # that pass all the other constraints
    passing_all: float
    maxima: Floats  # (T, shock): in which the shock is largest at that date


def survey(
    conditions: list[Condition], reduced: ReducedForm, rotations: int, rng: np.random.Generator
) -> Survey:
    """An equality, which no random rotation meets, is passed over and has no rate."""
    names, system, free = names_of(conditions), make_system(conditions, reduced), make_system([], reduced)
    caps, equalities = system.caps, _on_equalities(system)
    each, others, everything = np.zeros(len(names)), np.zeros(len(names)), 0
    maxima = np.zeros(reduced.whitened.shape, dtype=np.int64)
    by_size = np.argsort(-(reduced.whitened**2).sum(axis=1))
    for start in range(0, rotations, BATCH):
        draws = uniform_draws(free, min(BATCH, rotations - start), BATCH, rng)[0]
        count_maxima(draws, reduced.whitened, by_size, maxima)
        alternatives: dict[tuple[str, int], np.ndarray] = {}
        slacks = [
            draws[:, c.shock] @ normal - level
            for c, normal, level in zip(conditions, caps.normal, caps.level)
        ]
        for cap, slack in zip(
            system.curved_caps, evaluated(system.curved, draws)[1].T if system.curved else ()
        ):
            slacks[cap] = slack
        for c, slack, is_equality in zip(conditions, slacks, equalities):
            key = c.constraint, c.alternative
            alternatives[key] = alternatives.get(key, True) & ((slack >= 0) | is_equality)
        passed = np.zeros((len(names), len(draws)), dtype=bool)
        for (name, _), flags in alternatives.items():
            passed[names.index(name)] |= flags
        failures = (~passed).sum(axis=0)
        each += passed.sum(axis=1)
        others += (failures == ~passed).sum(axis=1)
        everything += int((failures == 0).sum())
    each[~np.isin(names, [c.constraint for c, skipped in zip(conditions, equalities) if not skipped])] = (
        np.nan
    )
    rates = (dict(zip(names, counts / rotations)) for counts in (each, others))
    return Survey(next(rates), next(rates), everything / rotations, maxima / rotations)


def _on_equalities(system: System) -> Flags:
    """For each cap, whether its rim is an equality's."""
    caps, found = system.caps, np.zeros(len(system.caps.level), dtype=bool)
    for part in system.parts():
        for column, normal, level in zip(*part.split()[1]):
            cosines = caps.normal @ normal
            parallel = (caps.column == column) & (np.abs(cosines) > 1 - 1e-12)
            found |= parallel & (np.abs(cosines * level - caps.level) < THINNEST)
    return found


def _exists(conditions: list[Condition], reduced: ReducedForm, rng: np.random.Generator) -> bool:
    system = make_system(conditions, reduced)
    return bool(exact_set(system, rng, precise=not is_walked(system)))


def conflicting_group(
    conditions: list[Condition], reduced: ReducedForm, rng: np.random.Generator
) -> list[str]:
    """The smallest group of constraints that no rotation meets. Where there are too many groups to try, one
    from which none can be dropped."""

    def conflicts(group: list[str]) -> bool:
        return not _exists([c for c in conditions if c.constraint in group], reduced, rng)

    group = names = names_of(conditions)
    for name in names:
        if conflicts(rest := [other for other in group if other != name]):
            group = rest
    budget = MOST_GROUPS_TRIED
    for size in range(1, len(group)):
        if (budget := budget - comb(len(names), size)) < 0:
            break
        if smaller := next(filter(conflicts, map(list, combinations(names, size))), None):
            return smaller
    return group


def highest_percentile(
    conditions: list[Condition], reduced: ReducedForm, rng: np.random.Generator
) -> int | None:
    """The highest whole cap on the percentile thresholds that leaves a set, given that none is left now."""
    works, fails = 0, ceil(max((c.strictness for c in conditions), default=0))
    while fails - works > 1:
        middle = (works + fails) // 2
        works, fails = (
            (middle, fails) if _exists(capped(conditions, middle), reduced, rng) else (works, middle)
        )
    return works or None


def _surely_empty(caps: Caps) -> bool:
    if caps.normal.shape[1] > 2:
        return caps.split()[0].surely_disjoint()
    # With two variables the set is made of arcs, each of which ends on some cap's rim.
    centres, radii = np.arctan2(*caps.normal.T[::-1]), np.arccos(np.clip(caps.level, -1, 1))
    rims = np.concatenate([centres - radii, centres + radii])
    first = (rims[:, None] + np.pi / 2 * np.arange(4)).ravel()
    for turn in np.pi / 2, -np.pi / 2:
        heights = np.cos(first[:, None] + turn * caps.column - centres)
        if (heights >= caps.level - THINNEST).all(axis=1).any():
            return False
    return True


def emptiness_report(
    conditions: list[Condition], reduced: ReducedForm, rotations: int, rng: np.random.Generator
) -> str:
    rates = survey(conditions, reduced, min(rotations, BATCH), rng).passing
    group, percentile = (
        conflicting_group(conditions, reduced, rng),
        highest_percentile(conditions, reduced, rng),
    )
    passing = ", ".join(f"{name} {100 * rate:.3g}%" for name, rate in rates.items() if np.isfinite(rate))
    advice = f" Percentile thresholds of at most {percentile} leave a set." if percentile else ""
    details = f" Rotations that pass each constraint: {passing}." * bool(passing) + advice
    smallest = make_system([c for c in conditions if c.constraint in group], reduced)
    if is_walked(smallest) or all(map(_surely_empty, smallest.parts())):
        conflict = (
            f"{' and '.join(group)} conflict" if len(group) > 1 else f"{group[0]} cannot hold even alone"
        )
        return f"the identified set is empty: {conflict}.{details}"
    return (
        f"the search found no solution, not even for {' and '.join(group)} alone. It may miss a very small "
        f"set, so this is no proof that there is none.{details}"
    )


def distance_from_zeros(
    system: System, reduced: ReducedForm, entries: list[tuple[int, int]], rng: np.random.Generator
) -> float:
    """The least, over the set, of the largest |B[variable, shock]| among `entries`, in standard deviations
    of the variable's innovation. Zero if it is under 0.001."""
    rows = reduced.diagonal()[[variable for variable, _ in entries]]
    columns = np.array([shock for _, shock in entries] * 2, dtype=np.int64)

    def within(distance: float) -> bool:
        band = Caps(columns, np.vstack([rows, -rows]), np.full(len(columns), -distance))
        return bool(exact_set(system.with_caps(band), rng, precise=system.n != 3))

    low, high = SMALLEST_DISTANCE, 1.0
    if within(low):
        return 0.0
    while high - low > SMALLEST_DISTANCE / 4:
        middle = (low + high) / 2
        low, high = (low, middle) if within(middle) else (middle, high)
    return high
