"""All the tables of a model, and the notes that qualify them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn, prefixed
from uncertainty_shocks.core.results import Result, conform, long_table
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes import diagnostics, effects
from uncertainty_shocks.regimes.breaks import is_count, shortest_regime
from uncertainty_shocks.regimes.confidence import (
    MOST_VARIABLES_BY_DEFAULT,
    confidence_sets,
    fat_tail_notes,
    robust_band,
)
from uncertainty_shocks.regimes.own_units import own_unit_tables
from uncertainty_shocks.regimes.pattern import entry_names
from uncertainty_shocks.regimes.reduced_form import ReducedForm
from uncertainty_shocks.regimes.solutions import SAME_FIT, Estimate
from uncertainty_shocks.regimes.stability import break_sensitivity, rolling_covariances
from uncertainty_shocks.regimes.sufficiency import sufficiency_tests
from uncertainty_shocks.regimes.variants import estimate_variants, restriction_tests
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import thin_band_notes
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.stability import roots_of_draws, stability
from uncertainty_shocks.var.tabulate import shocks_table

FEWEST_HITS = 3
STRUCTURAL = [
    "responses",
    "parameters",
    "tests",
    "variance_shares",
    "shocks",
    "multipliers",
    "solutions",
    "confidence_sets",
]
BANDED = ["responses", "parameters", "multipliers", "bands"]


def summary(model: Model, estimate: Estimate) -> Result:
    options, form, level = model.options, estimate.form, model.options["level"]
    result = Result({}, model.data_notes() + _regime_notes(form, options))

    def note(notes: list[str], tables: list[str]) -> None:
        result.notes += notes
        result.only_on |= dict.fromkeys(notes, tables)

    note(_estimate_notes(estimate, options["starts"]), [*STRUCTURAL, "break_sensitivity"])
    draws, result.tables["bands"], notes = _usable(model.finished("bootstrap"), options)
    note(notes, BANDED)
    result.tables["stability"], notes = _stability(form, draws)
    shocks = form.shocks(estimate.chosen.impact)
    result.notes += notes + outlier_notes(form.sample, options["exclude"], shocks)
    result.tables["multipliers"], notes = effects.multiplier_table(estimate, draws, level)
    note(notes, ["multipliers"])
    result.tables["rolling_covariances"], notes = rolling_covariances(form, options.get("rolling_years"))
    note(notes, ["rolling_covariances"])

    variants = estimate_variants(form, options)
    for name, variant in variants.items():
        notes = [prefixed(f"Variant {name}", text) for text in _estimate_notes(variant, options["starts"])]
        note(notes, ["variant_parameters"])
    tests, notes = restriction_tests(estimate, variants)
    note(notes, ["tests"])
    breaks = diagnostics.break_tests(form)
    if is_count(options["breaks"]):  # dates chosen to fit make the usual distributions wrong
        breaks = [test._replace(p_value=np.nan) for test in breaks]
    outside, notes = sufficiency_tests(model, estimate)
    note(notes, ["tests"])
    responses, shares = effects.response_tables(model, estimate, draws)
    parameters = effects.parameter_table(estimate, draws, level)
    result.tables |= {
        "responses": responses,
        "parameters": parameters,
        "tests": conform("tests", pd.DataFrame(tests + breaks + diagnostics.residual_tests(form) + outside)),
        "variance_shares": shares,
        "shocks": shocks_table(form.sample.dates, model.names, estimate=shocks),
        "regimes": _regime_table(form.unrestricted),
        "covariances": _covariance_table(form),
        "solutions": _solution_table(estimate),
        "break_sensitivity": break_sensitivity(estimate, options["move_breaks"]),
        "variants": _stacked(
            {k: effects.response_tables(model, v, {})[0] for k, v in variants.items()},
            responses,
        ),
        "variant_parameters": _stacked(
            {name: effects.parameter_table(variant, {}, level) for name, variant in variants.items()},
            parameters,
        ),
    }
    result.tables |= own_unit_tables(model, estimate)
    _add_confidence(result, model, estimate, draws)
    return result


def _add_confidence(result: Result, model: Model, estimate: Estimate, draws: Arrays) -> None:
    """The sets, and under weak identification a band for the responses that rests on them."""
    options, tables = model.options, result.tables
    wanted = options.get("confidence_sets", len(model.names) <= MOST_VARIABLES_BY_DEFAULT)
    found = confidence_sets(estimate, options["level"], options["starts"], wanted)
    tables |= {"confidence_sets": found.sets, "profiles": found.profiles}
    tables["parameters"] = tables["parameters"].join(found.hulls, on="parameter")
    notes = {note: ["confidence_sets"] for note in fat_tail_notes(estimate) if wanted}
    weak = bool(diagnostics.weakness_notes(estimate))
    if found.irregular and not weak:
        opening = f"The shocks are weakly identified: the confidence sets of {listed(found.irregular, 3)}"
        notes[Warn(f"{opening} are unbounded or in pieces. {diagnostics.TOO_NARROW}")] = STRUCTURAL
    if not wanted and (weak or "confidence_sets" not in options):
        notes[
            "No confidence sets are computed. `confidence_sets: true` adds them, slowly for many variables."
        ] = STRUCTURAL
    result.notes += notes
    result.only_on |= notes
    tables["bands"]["weak"] = weak = weak or bool(found.irregular)
    responses = tables["responses"]
    responses["robust_lower"] = responses["robust_upper"] = np.nan
    if weak and wanted and draws:
        band = robust_band(
            draws,
            effects.sized(model, estimate, found.impacts),
            options["horizon"],
            options["level"],
            model.cumulated,
        )
        for side, bounds in band.items():
            # The table runs through regimes, shocks, variables and horizons, in that order.
            in_units = bounds * estimate.form.units[:, None]
            responses[f"robust_{side}"] = in_units.transpose(0, 3, 2, 1).ravel()


def _stacked(tables: Mapping[str, pd.DataFrame], like: pd.DataFrame) -> pd.DataFrame:
    parts = [table.assign(variant=name) for name, table in tables.items()] or [like[:0].assign(variant="")]
    return pd.concat(parts, ignore_index=True)


def _usable(draws: Arrays, options: Mapping[str, Any]) -> tuple[Arrays, pd.DataFrame, list[str]]:
    """The replications that did not fail, their counts, and notes."""
    sound = np.isfinite(draws["impact"]).all(axis=(1, 2, 3)) if draws else np.zeros(0, dtype=bool)
    count, kept = sound.size, int(sound.sum())
    table = pd.DataFrame([{"replications": count, "failed": count - kept, "level": options["level"]}])
    notes = thin_band_notes(kept, options["level"]) if kept else []
    if kept < count:
        note = f"{count - kept} of {count} replications reached no optimum, and are left out of the bands."
        fills_a_tail = count - kept > count * (1 - options["level"])
        notes.append(Warn(f"{note} Restrict `impact` further.") if fills_a_tail else note)
    return {key: array[sound] for key, array in draws.items() if kept}, table, notes


def _regime_notes(form: ReducedForm, options: Mapping[str, Any]) -> list[str]:
    notes = []
    if is_count(options["breaks"]):
        dates = ", ".join(str(part.dates[-1]) for part in form.parts[:-1])
        notes.append(f"Estimated breaks: {dates}. Bands and tests take them as known.")
        if form.sizes.min() == shortest_regime(form.sample, options):
            notes.append(
                Warn(
                    f"Regime {form.sizes.argmin() + 1} is as short as allowed, so that limit set its dates. "
                    "Give the dates in `breaks`, or change `shortest_regime`."
                )
            )
    return notes


def _stability(form: ReducedForm, draws: Arrays) -> tuple[pd.DataFrame, list[str]]:
    """A row for each regime, or one for common slopes."""
    rows, notes = [], []
    for i, coefficients in enumerate(form.coefficients[: 1 if form.common else None]):
        roots = roots_of_draws(draws["coefficients"][:, i]) if draws else ()
        row, own = stability(coefficients, roots, None if form.common else i + 1)
        rows.append(row)
        notes += own
    return pd.concat(rows, ignore_index=True), notes


def _estimate_notes(estimate: Estimate, starts: int) -> list[str]:
    notes, solutions, chosen = diagnostics.weakness_notes(estimate), estimate.solutions, estimate.chosen
    if len(solutions) > 1:
        number = 1 + [solution is chosen for solution in solutions].index(True)
        why = (
            "in which the shocks explain most of their own variables" if number == 1 else "as `solution` asks"
        )
        notes.append(f"{len(solutions)} solutions fit equally well. Shown is number {number}, {why}.")
    if (hits := sum(solution.hits for solution in solutions)) < FEWEST_HITS:
        notes.append(
            Warn(f"Only {hits} of {starts} starts reached the best fit. Raise `starts`: a better may exist.")
        )
    test = diagnostics.chi_squared("", estimate.statistic, estimate.problem.pattern.n_restrictions)
    if test.p_value < diagnostics.REJECTED:
        notes.append(
            Warn(
                f"The overidentifying restrictions are rejected at 5% (p = {test.p_value:.2g}). "
                "Free some entries of `impact`, or reconsider `breaks`."
            )
        )
    if not test.df and chosen.statistic > SAME_FIT:
        notes.append(
            Warn(
                "The pattern has as many parameters as moments, yet no solution reproduces the "
                "covariances. The rank condition fails at the nearest fit, which is shown, and its "
                "standard errors do not hold. Change `impact`."
            )
        )
    return notes


def _regime_table(form: ReducedForm) -> pd.DataFrame:
    """The last row, `all`, is the VAR without breaks."""
    rows = [
        (label, str(part.dates[0]), str(part.dates[-1]), len(part.rows), fit, dynamics.largest_root(own))
        for model, labels in ((form, map(str, range(1, len(form.edges)))), (form.pooled, ["all"]))
        for label, part, fit, own in zip(labels, model.parts, model.log_likelihoods, model.coefficients)
    ]
    return pd.DataFrame(rows, columns=["regime", "first", "last", "rows", "log_likelihood", "largest_root"])


def _covariance_table(form: ReducedForm) -> pd.DataFrame:
    covariances = np.concatenate([form.covariances, form.pooled.covariances]) * np.outer(
        form.units, form.units
    )
    deviations = np.sqrt(covariances.diagonal(axis1=1, axis2=2))
    names, labels = form.sample.names, [*map(str, range(1, len(form.edges))), "all"]
    return long_table(
        {"regime": labels, "variable": names, "other": names},
        covariance=covariances,
        correlation=covariances / deviations[:, :, None] / deviations[:, None, :],
    )


def _solution_table(estimate: Estimate) -> pd.DataFrame:
    """A column for each solution."""
    form = estimate.form
    rows = ["chosen", "statistic", "own_share", "starts", *entry_names(len(form.sizes), form.sample.names)]
    columns = {
        f"solution_{number}": np.append(
            [s is estimate.chosen, s.statistic, s.own_share, s.hits], s.impact * form.units[:, None]
        )
        for number, s in enumerate(estimate.solutions, start=1)
    }
    return pd.DataFrame(columns, pd.Index(rows, name="quantity"), dtype=float).reset_index()
