"""Forni and Gambetti's (2014) check that outside series predict neither the variables nor the shocks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.cleaning import fill_holes, outliers
from uncertainty_shocks.data.factors import principal_components, standardise
from uncertainty_shocks.data.windows import excluded
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes.diagnostics import REJECTED, Outcome
from uncertainty_shocks.regimes.solutions import Estimate

FACTORS = 4
MOST_MISSING = 0.2
BATCH = 500


def sufficiency_tests(model: Model, estimate: Estimate) -> tuple[list[Outcome], list[str]]:
    form, tests, notes = estimate.form, [], []
    panels: dict[str, Floats] = {}
    for name, entry in model.options["sufficiency"].items():
        key = f"sufficiency.{name}"
        if lacking := [series for series in entry["series"] if series in model.unavailable]:
            notes.append(f"{key} is left out: {model.unavailable[lacking[0]]}.")
            continue
        outside = _outside(model, entry, panels, key)
        # Rows whose lags are missing, before the sample or in an excluded window drop out.
        outside[excluded(model.data.index, model.options["exclude"])] = np.nan
        padded = np.vstack([np.full((entry["lags"], outside.shape[1]), np.nan), outside])
        lagged = np.hstack([padded[form.sample.rows + lag] for lag in range(entry["lags"])])
        own = [part.regressors() for part in form.parts]
        cases: list[tuple[str, Floats, Floats, Floats, Floats]]
        if entry["predict"] == "shocks":
            fitted = form.sample.regressors() if form.common else block_diag(*own)
            cases = [(name, form.shocks(estimate.chosen.impact), np.ones((len(lagged), 1)), lagged, fitted)]
        else:
            targets = form.sample.design()[0]
            cases = [
                (f"{name},{i + 1}", targets[span], own[i], lagged[span], own[i])
                for i, span in enumerate(form.spans)
            ]
        for label, explained, kept, tested, fitted in cases:
            statistics, p_values = _granger(
                explained, kept, tested, fitted, entry["replications"], model.stream(label), label
            )
            df = lagged.shape[1]
            for target, statistic, p_value in zip([*model.names, "system"], statistics, p_values):
                count = df * len(model.names) if target == "system" else df
                tests.append(Outcome(f"sufficiency[{label},{target}]", statistic, count, p_value))
    systems = [test for test in tests if test.test.endswith(",system]")]
    if count := sum(test.p_value < REJECTED for test in systems):
        notes.append(
            Warn(
                f"{count} of {len(systems)} system tests of sufficiency reject at 5%. The VAR may be too "
                "small: try it with the series that reject."
            )
        )
    return tests, notes


def _outside(model: Model, entry: Mapping[str, Any], panels: dict[str, Floats], key: str) -> Floats:
    """The series and the panel's factors, (periods, count)."""
    if not entry["series"] and "panel" not in entry:
        raise InputError(f"{key} needs `series` or a `panel`.")
    if "factors" in entry and "panel" not in entry:
        raise InputError(f"{key}.factors needs a `panel` to take them from.")
    for name in entry["series"]:
        if name not in model.external:
            raise InputError(f"{key}: no external series is named '{name}'. {suggest(name, model.external)}")
    columns = [model.external[name].to_numpy(dtype=float) for name in entry["series"]]
    if source := entry.get("panel"):
        count = entry.get("factors", FACTORS)
        if source not in panels:
            panels[source] = _cleaned(model, source)
        if panels[source].shape[1] < count:
            raise InputError(
                f"{key}: {source} has {panels[source].shape[1]} series that cover the sample, too few for "
                f"{count} factors."
            )
        columns += list(principal_components(panels[source], count)[0].T)
    return np.column_stack(columns)


def _cleaned(model: Model, source: str) -> Floats:
    """The standardised panel, with outliers and holes treated as by McCracken and Ng."""
    frame = model.external[[name for name in model.external if name.startswith(f"{source}/")]]
    panel = frame.loc[:, (frame.isna().mean() <= MOST_MISSING) & (frame.std() > 0)].to_numpy(dtype=float)
    if not panel.size:
        return np.empty((len(model.data), 0))
    return standardise(fill_holes(np.where(outliers(panel), np.nan, panel))[0])


def _granger(
    targets: Floats,
    kept: Floats,
    tested: Floats,
    fitted: Floats,
    replications: int,
    rng: np.random.Generator,
    label: str,
) -> tuple[Floats, Floats]:
    """Wald statistics for `tested` given `kept`, by equation and for the system, with their p-values.

    The p-values come from a wild bootstrap under the null, with fixed regressors. Its draws are made
    orthogonal to `fitted`, as the residuals are.
    """
    rows = np.isfinite(tested).all(axis=1)
    size, n, n_kept = int(rows.sum()), targets.shape[1], kept.shape[1]
    design = np.hstack([kept, tested])[rows]
    if size <= design.shape[1] + n:
        raise InputError(
            f"sufficiency[{label}] has {size} usable rows for {design.shape[1]} regressors. Lower its "
            "`lags`, or use fewer series."
        )
    basis, triangle = np.linalg.qr(design)
    if (np.abs(np.diag(triangle)) <= 1e-9 * np.linalg.norm(design, axis=0)).any():
        raise InputError(
            f"sufficiency[{label}]: its series are constant, or repeat the model's or each other."
        )

    def wald(values: Floats) -> Floats:
        along = basis.T @ values
        explained, left = along[:, n_kept:].mT @ along[:, n_kept:], values.mT @ values - along.mT @ along
        each = explained.diagonal(axis1=1, axis2=2) / left.diagonal(axis1=1, axis2=2)
        return size * np.column_stack([each, np.trace(np.linalg.solve(left, explained), axis1=1, axis2=2)])

    null = targets[rows] - basis[:, :n_kept] @ (basis[:, :n_kept].T @ targets[rows])
    observed, exceeding = wald(null[None])[0], np.zeros(n + 1)
    vectors, singular, _ = np.linalg.svd(fitted[rows], full_matrices=False)
    vectors = vectors[:, singular > 1e-10 * singular[0]]
    for done in range(0, replications, BATCH):
        draws = null * np.sign(rng.random((min(BATCH, replications - done), size, 1)) - 0.5)
        exceeding += (wald(draws - vectors @ (vectors.T @ draws)) >= observed).sum(axis=0)
    return observed, (1 + exceeding) / (1 + replications)
