"""Tables on the constraints themselves: what each asks, removes and adds."""

from itertools import permutations

import numpy as np
import pandas as pd

from uncertainty_shocks.core.results import long_table
from uncertainty_shocks.shock_restrictions.constraints import names_of, position
from uncertainty_shocks.shock_restrictions.curved import evaluated
from uncertainty_shocks.shock_restrictions.diagnosis import distance_from_zeros, survey
from uncertainty_shocks.shock_restrictions.percentiles import quantiles
from uncertainty_shocks.shock_restrictions.problem import Problem, Solution
from uncertainty_shocks.shock_restrictions.system import make_system, unit_rows

PERCENTILES = np.arange(1, 100)
# Beyond this many variables the recursive orderings are too many to list.
MOST_VARIABLES_FOR_ORDERINGS = 3


def survey_tables(problem: Problem, solution: Solution) -> dict[str, pd.DataFrame]:
    """`constraints` and `maxima`."""
    model, reduced, conditions = problem.model, problem.reduced, solution.conditions
    rates = survey(conditions, reduced, model.options["rotations"], model.stream("survey"))
    theta = model.cumulated(reduced.responses(model.options["horizon"]))
    width = np.subtract(*solution.found.ranges(theta)).sum(axis=0)
    rows = []
    for name in names_of(conditions):
        others = make_system([c for c in conditions if c.constraint != name], reduced)
        wider = problem.search(others, model.stream(f"without/{name}"), precise=others.n == 3)
        ratio = np.nan
        if (wide := width < -1e-9 * np.abs(theta).sum(axis=(0, 2))[:, None]).any():  # zeros may fix some
            ratio = np.mean(np.subtract(*wider.ranges(theta)).sum(axis=0)[wide] / width[wide])
        # An inexact search may fall a hair short, but leaving a constraint out cannot narrow the set.
        rows.append((name, rates.passing[name], rates.passing_others[name], np.maximum(ratio, 1)))
    rows.append(("all together", rates.passing_all, np.nan, np.nan))
    axes = {"date": problem.sample.dates.to_timestamp(), "shock": model.names}
    return {
        "constraints": pd.DataFrame(
            rows, columns=["constraint", "pass_rate", "pass_rate_without", "width_without"]
        ),
        "maxima": long_table(axes, share=rates.maxima).query("share > 0"),
    }


def condition_tables(problem: Problem, solution: Solution) -> dict[str, pd.DataFrame]:
    """`conditions`, with each quantity's range over the set, and `distributions`, over all rotations."""
    names, system = problem.model.names, solution.system
    units, lengths = unit_rows(system.vectors)
    rows, distributions = [], {}
    for i, c in enumerate(solution.conditions):
        side = "at_least" if c.side > 0 else "at_most"
        percentile, own_percentile = (None, c.percentile) if c.own else (c.percentile, None)
        limits = system.thresholds[i], percentile, *_range_of(solution, i), own_percentile
        rows.append((c.constraint, names[c.shock], c.quantity, side, *limits))
        if c.share_of is not None:
            continue
        cosines = np.full(len(PERCENTILES), units[i] @ problem.reduced.diagonal()[c.shock])
        distributions[names[c.shock], c.quantity] = lengths[i] * quantiles(
            cosines, PERCENTILES / 100, len(names)
        )
    numbers = ["threshold", "percentile", "set_lower", "set_upper", "own_percentile"]
    conditions = pd.DataFrame(rows, columns=["constraint", "shock", "quantity", "side", *numbers])
    spread = [
        (*key, p, value) for key, values in distributions.items() for p, value in zip(PERCENTILES, values)
    ]
    return {
        "conditions": conditions.astype(dict.fromkeys(numbers, float)),
        "distributions": pd.DataFrame(spread, columns=["shock", "quantity", "percentile", "value"]),
    }


def _range_of(solution: Solution, i: int) -> tuple[float, float]:
    """Of a condition's quantity over the set. That of a share is over the points that are known."""
    system, found, condition = solution.system, solution.found, solution.conditions[i]
    if not found:
        return np.nan, np.nan
    if condition.share_of is not None and system.curved is not None:
        shares = evaluated(system.curved, found.points)[0, :, system.curved_caps.index(i)]
        return shares.min(), shares.max()
    low, high = found.linear_range(condition.shock, system.vectors[[i]])
    return low[0], high[0]


def zero_patterns(names: list[str], declared: dict[str, list[list[str]]]) -> dict[str, list[tuple[int, int]]]:
    """Entries (variable, shock) of B: the declared patterns, and those of each recursive ordering."""
    patterns = {
        label: [
            (position(v, names, f"zeros.{label}"), position(s, names, f"zeros.{label}")) for v, s in entries
        ]
        for label, entries in declared.items()
    }
    for order in permutations(range(len(names))) if len(names) <= MOST_VARIABLES_FOR_ORDERINGS else ():
        label = f"recursive: {', '.join(names[i] for i in order)}"
        patterns[label] = [(early, late) for i, early in enumerate(order) for late in order[i + 1 :]]
    return patterns


def zeros_table(
    problem: Problem, solution: Solution, patterns: dict[str, list[tuple[int, int]]]
) -> pd.DataFrame:
    rng = problem.model.stream("zeros")
    rows = [
        (label, distance_from_zeros(solution.system, problem.reduced, entries, rng))
        for label, entries in (patterns.items() if solution.found else ())
    ]
    table = pd.DataFrame(rows, columns=["pattern", "distance"])
    return table.assign(in_the_set=table["distance"] == 0)
