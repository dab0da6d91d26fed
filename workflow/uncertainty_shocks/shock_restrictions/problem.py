"""A model's reduced form and conditions, and what becomes of an empty set."""

from dataclasses import dataclass

import numpy as np

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.shock_restrictions.constraints import Condition, capped, read_constraints
from uncertainty_shocks.shock_restrictions.diagnosis import emptiness_report, highest_percentile
from uncertainty_shocks.shock_restrictions.identified_set import IdentifiedSet, Range
from uncertainty_shocks.shock_restrictions.search import exact_set, is_walked, sampled_set
from uncertainty_shocks.shock_restrictions.system import ReducedForm, System, make_system
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.sample import Sample

FEWEST_VARIABLES, MOST_VARIABLES = 2, 8
SMALLEST_OWN_IMPACT = 0.005  # in standard deviations of the innovation


@dataclass
class Solution:
    conditions: list[Condition]  # as used: a fallback may have lowered their percentiles
    system: System
    found: IdentifiedSet
    lowered_to: int | None = None
    note: str | None = None


class Problem:
    def __init__(self, model: Model) -> None:
        options, n = model.options, len(model.names)
        if not FEWEST_VARIABLES <= n <= MOST_VARIABLES:
            raise InputError(
                f"shock_restrictions takes {FEWEST_VARIABLES} to {MOST_VARIABLES} variables, not {n}."
            )
        self.model, self.options = model, options
        self.sample: Sample = model.sample()
        self.conditions, self.notes = read_constraints(model, self.sample)
        used = dict.fromkeys(c.series for c in self.conditions if c.series)
        external = {name: model.external[name].reindex(self.sample.dates).to_numpy() for name in used}
        self.reduced = ReducedForm.of(fit(self.sample, rows_lost=1), external, self.sample.rows)
        self.sizes = {model.names.index(name): size for name, size in options.get("shock_size", {}).items()}
        self.notes += model.data_notes()
        self.notes += outlier_notes(self.sample, options["exclude"])

    def search(self, system: System, rng: np.random.Generator, precise: bool = True) -> IdentifiedSet:
        if self.options["search"] == "rotations":
            return sampled_set(system, self.options["rotations"], rng)
        return exact_set(system, rng, precise)

    def response_ranges(self, found: IdentifiedSet, reduced: ReducedForm) -> Range:
        """(horizon, variable, shock), cumulated and scaled as the options say."""
        return found.sized_ranges(
            self.model.cumulated(reduced.responses(self.options["horizon"])), self.sizes
        )

    def solve(self, conditions: list[Condition], when_empty: str, variant: str | None = None) -> Solution:
        rng, system = self.model.stream(f"set/{variant}"), make_system(conditions, self.reduced)
        solution = Solution(conditions, system, self.search(system, rng))
        if solution.found:
            return solution
        if self.options["search"] == "rotations" and exact_set(system, rng):
            fault = (
                f"none of {self.options['rotations']:,} rotations passes, but `search: exact` finds a set."
            )
        elif when_empty == "lower_percentile" and (cap := highest_percentile(conditions, self.reduced, rng)):
            solution = self.solve(capped(conditions, cap), "report", variant)
            strictest, solution.lowered_to = max(c.strictness for c in conditions), cap
            finding = "the set is empty" if is_walked(system) else "the search finds no set"
            fault = f"{finding} at percentile {strictest:g}. Shown is {cap}, the highest with a set."
            fault += f" {solution.note}" if solution.note else ""
        else:
            fault = emptiness_report(conditions, self.reduced, self.options["rotations"], rng)
        fault = f"in the variant {variant}, {fault}" if variant else fault
        if when_empty == "error":
            raise InputError(fault)
        note = fault[0].upper() + fault[1:]
        # A variant is an experiment, and an empty set is one of its outcomes.
        solution.note = note if variant else Warn(note)
        return solution

    def solve_main(self) -> Solution:
        solution = self.solve(self.conditions, self.options["when_empty"])
        for shock in self.sizes if solution.found else ():
            if (
                solution.found.linear_range(shock, self.reduced.diagonal()[[shock]])[0][0]
                < SMALLEST_OWN_IMPACT
            ):
                name = self.model.names[shock]
                raise InputError(
                    f"shock_size.{name}: the set holds shocks that hardly move {name} on impact, so the "
                    f"scaled responses have no bound. Add a constraint {{shock: {name}, response: {name}, "
                    "at_least: ...}."
                )
        return solution
