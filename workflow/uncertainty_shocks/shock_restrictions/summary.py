"""A model's tables."""

from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.core.results import Result, conform, long_table
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.shock_restrictions.bands import response_bands
from uncertainty_shocks.shock_restrictions.constraint_tables import (
    condition_tables,
    survey_tables,
    zero_patterns,
    zeros_table,
)
from uncertainty_shocks.shock_restrictions.constraints import varied
from uncertainty_shocks.shock_restrictions.identified_set import IdentifiedSet, Range
from uncertainty_shocks.shock_restrictions.problem import Problem, Solution
from uncertainty_shocks.shock_restrictions.ranges import (
    history_forms,
    largest_shares,
    max_g_shocks,
    share_forms,
)
from uncertainty_shocks.shock_restrictions.rotations import uniform_draws
from uncertainty_shocks.shock_restrictions.search import is_walked
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.coefficients import reduced_form_tables
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.minnesota import MinnesotaPosterior
from uncertainty_shocks.var.stability import stability
from uncertainty_shocks.var.tabulate import by_horizon, history_table, impact_table, shocks_table

MAIN = "main"
MOST_TRIES = 30_000_000


def summarise(model: Model) -> Result:
    problem, options, names = Problem(model), model.options, model.names
    _check_variants(options)
    patterns = zero_patterns(names, options["zeros"])
    main, reduced, dates = problem.solve_main(), problem.reduced, problem.sample.dates
    solutions = {MAIN: main} | {
        label: problem.solve(varied(problem.conditions, variant), variant["when_empty"], label)
        for label, variant in options["variants"].items()
    }
    draws = {label: _uniform(problem, solution, label) for label, solution in solutions.items()}
    bounds = _bounds_with_errors(problem, main, draws[MAIN][0])
    plain = options["search"] == "rotations"
    shape, exhaustive = bounds["responses"]["set_lower"].shape, is_walked(main.system) and not plain
    bands, band_table, band_notes = response_bands(model, shape, exhaustive)
    on_impact = {key: array[0] for key, array in (bounds["responses"] | bands).items()}
    tables = {
        "responses": by_horizon("responses", names, names, **bounds["responses"], **bands),
        "parameters": impact_table(names, **on_impact),
        "tests": conform("tests"),
        "variance_shares": by_horizon("variance_shares", names, names, **bounds["variance_shares"]),
        "largest_shares": long_table({"variable": names, "shock": names}, **bounds["largest_shares"]),
        "shocks": shocks_table(dates, names, **_named(main.found.ranges(reduced.whitened))),
    }
    model.progress(0.3)
    history = main.found.ranges(history_forms(problem.sample, reduced), quadratic=True)
    baseline = dynamics.baseline(problem.sample, reduced.var.coefficients, reduced.var.drift(problem.sample))
    tables["history"] = history_table(dates, names, **_named(history), baseline=baseline[..., None])
    model.progress(0.7)
    points = np.concatenate([main.found.points, draws[MAIN][0]])
    tables["shocks"]["max_g"] = max_g_shocks(main.conditions, main.system, reduced, points).ravel()
    tables |= survey_tables(problem, main) | condition_tables(problem, main)
    tables |= _variant_tables(problem, solutions, draws)
    tables |= {"zeros": zeros_table(problem, main, patterns), "bands": band_table}
    roots = [model.finished(kind).get("roots", np.empty(0)) for kind in ("bootstrap", "posterior")]
    tables["stability"], notes = stability(reduced.var.coefficients, np.concatenate(roots))
    notes += [solution.note for solution in solutions.values() if solution.note]
    notes += _add_reduced_form(tables, problem)
    if main.system.equalities():
        notes.append(
            "No random rotation meets an equality, so pass rates pass over those, and `solutions` is empty."
        )
    if plain and main.found:
        notes.append(
            Warn(
                f"The bounds come from {len(main.found.points):,} random rotations, and understate the set. "
                "`search: exact` gives all of it."
            )
        )
    # A variant's note stands in its row of the table `sets`.
    only_on: dict[str, list[str]] = {s.note: [] for s in solutions.values() if s.note and s is not main}
    only_on |= {note: ["responses", "parameters"] for note in band_notes}
    return Result(tables, problem.notes + notes + band_notes, only_on)


def _add_reduced_form(tables: dict[str, pd.DataFrame], problem: Problem) -> list[str]:
    """Returns the notes on the prior."""
    sample, options, var = problem.sample, problem.options, fit(problem.sample)
    tables |= reduced_form_tables(sample, var) | {"prior": conform("prior")}
    if options.get("forecast"):
        tables["forecasts"] = problem.model.forecaster(sample).normal(var)
    if options.get("prior") != "minnesota":
        return []
    if not options["posterior_draws"]:
        raise InputError(
            "`prior` shapes the robust-Bayes band alone, and does nothing without `posterior_draws`."
        )
    prior = MinnesotaPosterior(sample, options.get("minnesota", {}))
    tables["prior"] = prior.table()
    return [
        *prior.notes(),
        "The prior shapes the robust-Bayes band. The set itself is that of least squares.",
    ]


def _check_variants(options: dict[str, Any]) -> None:
    known = options["constraints"]
    for label, variant in options["variants"].items():
        if label == MAIN:
            raise InputError(f"variants.{MAIN}: that name is taken. Choose another.")
        for name in (*variant["without"], *variant["percentiles"]):
            if name not in known and options["strict_variants"]:
                raise InputError(f"variants.{label}: no constraint is named '{name}'. {suggest(name, known)}")


def _named(bounds: Range, prefix: str = "set") -> dict[str, Floats]:
    return {f"{prefix}_lower": bounds[0], f"{prefix}_upper": bounds[1]}


def _uniform(problem: Problem, solution: Solution, label: str) -> tuple[Floats, int]:
    """Uniform draws from the set, and the number of rotations that they took."""
    wanted = problem.options["solutions"] if solution.found and not solution.system.equalities() else 0
    return uniform_draws(solution.system, wanted, MOST_TRIES, problem.model.stream(f"solutions/{label}"))


def _bounds_with_errors(problem: Problem, main: Solution, uniform: Floats) -> dict[str, dict[str, Floats]]:
    """Bounds by table. Those from plain rotations get the standard deviation of `repeats` more searches."""
    options, reduced = problem.options, problem.reduced
    forms = share_forms(reduced, options.get("variance_horizon", options["horizon"]))
    plain = options["search"] == "rotations"

    def bounds(found: IdentifiedSet) -> dict[str, Range]:
        responses, shares = problem.response_ranges(found, reduced), found.ranges(forms, quadratic=True)
        largest = largest_shares(found, forms, shares[1], uniform[:0] if plain else uniform)
        return {"responses": responses, "variance_shares": shares, "largest_shares": largest}

    columns = {table: _named(pair) for table, pair in bounds(main.found).items()}
    streams = problem.model.streams("repeats", range(options["repeats"] if plain else 0))
    repeats = [bounds(found) for rng in streams if (found := problem.search(main.system, rng))]
    for table in columns if len(repeats) > 1 else ():
        columns[table] |= _named(
            tuple(np.std([repeat[table] for repeat in repeats], axis=0, ddof=1)), "error"
        )
    return columns


def _variant_tables(
    problem: Problem, solutions: dict[str, Solution], draws: dict[str, tuple[Floats, int]]
) -> dict[str, pd.DataFrame]:
    names = problem.model.names
    sets, responses, impacts = [], [], []
    for label, solution in solutions.items():
        rotations, tried = draws[label]
        sets.append((label, not solution.found, solution.lowered_to, len(rotations), tried, solution.note))
        bounds = by_horizon(
            "responses", names, names, **_named(problem.response_ranges(solution.found, problem.reduced))
        )
        responses.append(
            bounds[["shock", "variable", "horizon", "set_lower", "set_upper"]].assign(variant=label)
        )
        axes = {"draw": range(len(rotations)), "variable": names, "shock": names}
        impacts.append(
            long_table(axes, impact=problem.reduced.factor @ rotations.swapaxes(1, 2)).assign(variant=label)
        )
    columns = ["variant", "empty", "lowered_to", "solutions", "rotations_tried", "note"]
    return {
        "sets": pd.DataFrame(sets, columns=columns).astype({"lowered_to": "Int64", "note": "str"}),
        "variants": pd.concat(responses, ignore_index=True),
        "solutions": pd.concat(impacts, ignore_index=True),
    }
