"""Other patterns, slopes or estimators on the same regimes, and LR tests between nested ones."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.regimes.diagnostics import Outcome, chi_squared
from uncertainty_shocks.regimes.gls import MOST_ROUNDS
from uncertainty_shocks.regimes.pattern import make_pattern, rank
from uncertainty_shocks.regimes.reduced_form import ReducedForm
from uncertainty_shocks.regimes.solutions import SAME_FIT, Estimate, Progress, estimate_impact

MAIN = "main"
JOINT_TOLERANCE = 1e-7


def estimate_on(
    form: ReducedForm, options: Mapping[str, Any], key: str = "impact", progress: Progress | None = None
) -> Estimate:
    pattern = make_pattern(options["impact"], form.sample.names, form.units, len(form.sizes), key)
    keys = pattern, options["estimator"], options["starts"], options["solution"], key, progress
    estimate = estimate_impact(form, *keys)
    if not (form.gls and estimate.problem.likelihood and estimate.chosen.statistic > SAME_FIT):
        return estimate
    joint = _jointly_fitted(estimate)
    cost = 2 * float(form.log_likelihoods.sum() - joint.log_likelihoods.sum())
    return replace(estimate_impact(joint, *keys), slope_cost=cost)


def _jointly_fitted(estimate: Estimate) -> ReducedForm:
    """Slopes that are weighted by the pattern's own covariances, and impacts, in turn."""
    form, problem, theta = estimate.form, estimate.problem, estimate.chosen.theta
    for _ in range(MOST_ROUNDS):
        impact = problem.pattern.impact(theta)
        previous, form = form, replace(form, weights=impact @ impact.mT)
        theta = replace(problem, covariances=form.covariances).descend(theta)[0]
        if np.abs(form.fitted - previous.fitted).max() < JOINT_TOLERANCE:
            break
    return form


def estimate_variants(form: ReducedForm, options: Mapping[str, Any]) -> dict[str, Estimate]:
    if MAIN in options["variants"]:
        raise InputError(f"variants.{MAIN}: that name stands for the model itself. Choose another.")
    estimates = {}
    for name, changes in options["variants"].items():
        own = {**options, **changes, "solution": 1}
        estimates[name] = estimate_on(form.with_slopes(own["slopes"]), own, f"variants.{name}.impact")
    return estimates


def restriction_tests(main: Estimate, variants: Mapping[str, Estimate]) -> tuple[list[Outcome], list[str]]:
    """Each model against free covariances, and each against every wider one with its slopes and estimator."""
    estimates, tests = {MAIN: main, **variants}, []
    notes: list[str] = []
    for name, estimate in estimates.items():
        label = "overidentification" + ("" if name == MAIN else f"[{name}]")
        tests.append(chi_squared(label, estimate.statistic, estimate.problem.pattern.n_restrictions))
    for (inner, narrow), (outer, wide) in permutations(estimates.items(), 2):
        alike = len({(one.form.common, one.form.gls, one.problem.likelihood) for one in (narrow, wide)}) == 1
        df = wide.problem.pattern.n_free - narrow.problem.pattern.n_free
        if alike and df > 0 and wide.problem.pattern.nests(narrow.problem.pattern):
            if (statistic := narrow.statistic - wide.statistic) < -SAME_FIT:
                notes.append(Warn(f"{outer} fits worse than {inner}, which it nests. Raise `starts`."))
            else:
                tests.append(chi_squared(f"nested[{inner},{outer}]", max(statistic, 0), df))
                notes += _null_notes(inner, narrow, outer, wide)
    return tests, notes


def _null_notes(inner: str, narrow: Estimate, outer: str, wide: Estimate) -> list[str]:
    """The statistic is χ² only if the wider pattern meets the rank condition where the null holds."""
    pattern = wide.problem.pattern
    jacobian = pattern.jacobian(pattern.nearest(narrow.chosen.impact)).reshape(-1, pattern.n_free)
    note = (
        f"The p-value of nested[{inner},{outer}] does not hold: where {inner} is true, {outer} is not "
        f"identified. So a failure to reject is no evidence for {inner}. Estimate {outer} as a model, and "
        "read its `confidence_sets`."
    )
    return [Warn(note)] if rank(jacobian) < pattern.n_free else []
