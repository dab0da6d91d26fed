"""Why ABCF's printed numbers differ from ours. `printed` has a row for each item, with `ours`."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy import optimize
from scipy.special import chdtrc

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.papers.abcf import recipes
from uncertainty_shocks.papers.abcf.misprints import cut_off, misprints
from uncertainty_shocks.papers.abcf.statistics import BASE, CHECKS, SYSTEMS, factor_claims, impacts, names
from uncertainty_shocks.report.scorecard import Cause, collected

# The signs (regime, shock) that the authors' optimiser left. They were found by trying each pattern.
RAW_SIGNS = {
    "Table 2": ("abcf_endogenous", [[1, 1, 1], [1, 1, -1], [1, 1, 1]]),
    "Table TS.7": ("abcf_real_endogenous", [[1, 1, 1], [-1, -1, 1], [-1, -1, 1]]),
}
ROUNDING, POINTS_IN_THE_ROUNDING = 5e-5, 200


def causes(study: Study, printed: pd.DataFrame) -> list[Cause]:
    parts = [misprints, _table_1, _multiplier_errors, _endogenous_peaks, _factors]
    parts += [partial(_hessian, label) for label in RAW_SIGNS]
    parts += [partial(_distance, *panel) for panel in (("macro", CHECKS), ("real", "abcf_real"))]
    found = collected(study, *(partial(part, printed=printed) for part in parts))
    return [cause for cause in found if cause.item in printed.index]


def _moments(study: Study, model: str) -> tuple[Floats, Floats]:
    sizes, n = study.table(model, "regimes")["rows"].to_numpy(float)[:-1], len(names(study, model))
    return study.table(model, "covariances")["covariance"].to_numpy().reshape(-1, n, n)[:-1], sizes


def _items(label: str, table: pd.DataFrame) -> list[str]:
    return [
        f"{label}: regime {regime}, {shock} shock on {variable}" for regime, variable, shock in table.index
    ]


def _table_1(study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    values, lags = study.table(BASE, "data").to_numpy(), study.options(BASE)["lags"]
    residuals, sizes = recipes.pooled_residuals(values, lags), _moments(study, BASE)[1]
    parts = np.split(residuals, np.cumsum(sizes[:-1]).astype(int))
    text = (
        "The paper's is a portmanteau statistic on the residuals of the VAR without breaks, with degrees of "
        "freedom that ignore the fitted slopes. Ours is Breusch and Godfrey's, on each regime's own VAR."
    )
    for label, own in {
        "whole sample": residuals,
        **{f"regime {i}": p for i, p in enumerate(parts, 1)},
    }.items():
        item, statistic = f"Table 1, {label}, autocorrelation", recipes.portmanteau(own)
        p_value = chdtrc(recipes.PORTMANTEAU_LAGS * values.shape[1] ** 2, statistic)
        yield cut_off(printed, f"{item}: statistic", statistic, text)
        yield Cause(f"{item}: p-value", text, p_value)
        reproduced = abs(statistic - printed.loc[f"{item}: statistic", "published"]) < 0.001
        misprint = f"A misprint for {p_value:.4f}, which the printed statistic implies. {text}"
        yield Cause(f"{item}: p-value", misprint, p_value, shown=reproduced)
    yield Cause(
        "Table 1, homoskedasticity: statistic",
        "A vector White test with squares gives it. That is the one match among about 100 variants, so "
        "chance is not excluded. Ours tests for equal means of the residuals' products across the regimes.",
        recipes.white_test(values, lags, sizes),
    )


def _hessian(label: str, study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    (model, signs), text = RAW_SIGNS[label], "The authors' optimiser left some columns negative, and "
    table, moments = impacts(study, model), _moments(study, model)
    impact = table["estimate"].to_numpy().reshape(moments[0].shape)
    raw = recipes.refitted(impact, np.array(signs, dtype=float), *moments)
    errors = recipes.one_sided_errors(raw, recipes.directions(impact), *moments)
    flipped = raw * np.array(signs)[:, None]
    for item, estimate, error in zip(
        _items(f"{label}, endogenous", table), flipped.ravel().tolist(), errors.ravel().tolist()
    ):
        yield Cause(item, text + "they tie b_MY across the regimes before they flip those.", estimate)
        one_sided = "their Hessian is a one-sided difference, whose step is too long here. Ours is exact."
        yield Cause(f"{item}, standard error", text + one_sided, error)


def _distance(panel: str, model: str, study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    table, moments = impacts(study, model, "minimum_distance"), _moments(study, model)
    items, shape = _items(f"Table TS.1, {panel}", table), moments[0].shape
    ours, theirs = table["estimate"].to_numpy().reshape(shape), printed["published"].reindex(items).fillna(0)
    slopes, centre = recipes.directions(ours), theirs.to_numpy().reshape(shape)
    # Each printed value moves within its rounding, and tied ones move together.
    cells = np.array([ours == value for value in np.unique(ours[ours != 0])]) * ROUNDING

    def rounded(shifts: Floats) -> Floats:
        return np.asarray(centre + np.tensordot(shifts, cells, 1))

    nearest = optimize.minimize(
        lambda shifts: recipes.distance(rounded(shifts), *moments),
        np.zeros(len(cells)),
        bounds=[(-1, 1)] * len(cells),
    ).fun
    likelihood = recipes.distance(impacts(study, model)["estimate"].to_numpy().reshape(shape), *moments)
    text = (
        f"The printed estimates are no minimum of the paper's criterion. It is at least "
        f"{nearest:.2f} within their rounding, {likelihood:.2f} at the paper's own likelihood estimates, "
        f"and {recipes.distance(ours, *moments):.2f} at ours."
    )
    points = np.random.default_rng(0).uniform(-1, 1, (POINTS_IN_THE_ROUNDING, len(cells)))
    errors = np.array([recipes.distance_errors(rounded(point), slopes, *moments).ravel() for point in points])
    for item, own in zip(items, errors.T):
        yield Cause(item, text, shown=bool(nearest > likelihood))
        if (error := f"{item}, standard error") in printed.index:
            closest = np.clip(printed.loc[error, "published"], own.min(), own.max())
            yield Cause(
                error, "Our formula gives it at the printed estimates, within their rounding.", closest
            )


def _multiplier_errors(study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    """A multiplier has no variance, so its replications' standard deviation grows with their count.

    No second run could match such errors cell by cell. As a group they are explained if, by the median ratio,
    they lie between half the central 68% and the standard deviation of a bootstrap without bias correction,
    while with the correction even the first is above them.
    """
    errors = pd.DataFrame(
        {
            f"Table TS.6, {system}: regime {row.regime}, f = {f}, {row.shock} shock on {row.variable}, "
            "standard error": (row.se, row.sd)
            for system, models in SYSTEMS.items()
            for f, model in zip((1, 12), models)
            for row in study.table(f"{model}_uncorrected", "multipliers")
            .query("shock != variable")
            .itertuples()
        }
    ).T
    rows = printed.loc[errors.index]
    central, deviation, ours = (
        (values / rows["published"]).median() for values in (errors[0], errors[1], rows["ours"])
    )
    text = (
        f"Judged as one of {len(rows)} errors, by median ratios to the print. Ours have {ours:.2f} through "
        f"the bias correction. Without it they have {central:.2f}, and standard deviations {deviation:.2f}."
    )
    for item in errors.index:
        yield Cause(item, text, shown=bool(central <= 1 <= min(deviation, ours)), of_group=True)


def _endogenous_peaks(study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    rows = study.table("abcf_endogenous", "responses").query("regime == 3 and shock == 'Y' and horizon == 1")
    for name in "UM", "UF":
        item, value = (
            f"Table TS.5: regime 3, f = 1, Y shock on {name}, peak",
            rows.set_index("variable")["estimate"][name],
        )
        yield cut_off(
            printed, item, 100 * value, "It is the endogenous model's response in the printed month."
        )


def _factors(study: Study, printed: pd.DataFrame) -> Iterator[Cause]:
    for item, holds in factor_claims(study, transformed=False).items():
        yield Cause(item, "It holds for FRED-MD's untransformed levels, most of which trend.", holds)
