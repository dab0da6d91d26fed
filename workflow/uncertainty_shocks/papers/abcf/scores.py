"""Our value of each number that ABCF print."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from uncertainty_shocks.core.home import HOME
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.papers.abcf.causes import causes
from uncertainty_shocks.papers.abcf.statistics import (
    BASE,
    CHECKS,
    SYSTEMS,
    factor_claims,
    impacts,
    names,
    negative_peaks,
    tests,
)
from uncertainty_shocks.report.scorecard import Score, collected

__all__ = ["causes", "scores"]
# The paper does not give its count of replications. This is the usual one.
PAPER_REPLICATIONS = 1000
SUFFICIENCY = {
    "factors,1": "Table TS.2, {}, regime 1",
    "factors,2": "Table TS.2, {}, regime 2",
    "factors,3": "Table TS.2, {}, regime 3",
    "policy_2": "Table TS.3, {}, two lags",
    "policy_8": "Table TS.3, {}, eight lags",
    "first_factor_2": "Table TS.4, {}, two lags of the first factor",
    "factors_2": "Table TS.4, {}, two lags",
    "factors_8": "Table TS.4, {}, eight lags",
}
LR_TESTS = {
    "Table 2, endogenous": ("abcf_endogenous", "overidentification"),
    "Table 2, exogenous": (BASE, "overidentification"),
    "3.4, Lanne-Lütkepohl": (CHECKS, "overidentification[lanne_lutkepohl]"),
    "3.4, b_MY = 0": (CHECKS, "nested[no_feedback,endogenous]"),
    "3.4, exogenous against endogenous": (CHECKS, "nested[main,endogenous]"),
    "3.4, UM and UF swapped": (CHECKS, "overidentification[swapped]"),
    "TS.9.1, CS Y UF": ("abcf_spread_financial", "overidentification"),
    "TS.9.1, UM Y CS": ("abcf_spread_macro", "overidentification"),
    "Table TS.7, endogenous": ("abcf_real_endogenous", "overidentification"),
    "Table TS.7, exogenous": ("abcf_real", "overidentification"),
    "TS.9.2, b_MY = 0": ("abcf_real", "nested[no_feedback,endogenous]"),
    "TS.9.2, exogenous against endogenous": ("abcf_real", "nested[main,endogenous]"),
}
MATRICES = {
    "Table 2, endogenous": ("abcf_endogenous", None),
    "Table 2, exogenous": (BASE, None),
    "Table TS.1, macro": (CHECKS, "minimum_distance"),
    "Table TS.1, real": ("abcf_real", "minimum_distance"),
    "Table TS.7, endogenous": ("abcf_real_endogenous", None),
    "Table TS.7, exogenous": ("abcf_real", None),
}


def scores(study: Study) -> list[Score]:
    parts: list[Callable[[Study], Iterator[Score]]] = [_table_1, _employment, _findings, _factors]
    parts += [partial(_lr_test, label, *where) for label, where in LR_TESTS.items()]
    parts += [partial(_matrices, label, *where) for label, where in MATRICES.items()]
    parts += [partial(_peaks, f, model) for f, model in zip((1, 12), SYSTEMS["UM Y UF"])]
    for system, models in SYSTEMS.items():
        parts += [partial(_sufficiency, system, models[2])]
        parts += [partial(_multipliers, system, f, model) for f, model in zip((1, 12), models)]
    # The paper prints only some of these, and a user's config may add regimes or rename variables.
    printed = set(pd.read_csv(HOME / "config" / "published" / "abcf.csv", usecols=["item"])["item"])
    return [score for score in collected(study, *parts) if score.item in printed]


def _test(label: str, table: pd.DataFrame, name: str) -> Iterator[Score]:
    if name in table.index:
        yield Score(f"{label}: statistic", table.loc[name, "statistic"])
        yield Score(f"{label}: degrees of freedom", table.loc[name, "df"])
        yield Score(f"{label}: p-value", table.loc[name, "p_value"])


def _lr_test(label: str, model: str, name: str, study: Study) -> Iterator[Score]:
    yield from _test(f"{label}, LR test", tests(study, model), name)


def _table_1(study: Study) -> Iterator[Score]:
    found = tests(study, BASE)
    for row in study.table(BASE, "regimes").itertuples():
        label = "Table 1, " + ("whole sample" if row.regime == "all" else f"regime {row.regime}")
        yield Score(f"{label}: T", row.rows)
        yield Score(f"{label}: log likelihood", row.log_likelihood)
        normality = "normality[all]" if row.regime == "all" else f"normality[all,{row.regime}]"
        yield from _test(f"{label}, normality", found, normality)
        yield from _test(f"{label}, autocorrelation", found, f"autocorrelation[{row.regime}]")
        for cell in study.table(BASE, "covariances").query("regime == @row.regime").itertuples():
            yield Score(f"{label}: cov({cell.variable}, {cell.other})", cell.covariance)
            yield Score(f"{label}: corr({cell.variable}, {cell.other})", cell.correlation)
    for name in "no_breaks", "no_covariance_breaks", "homoskedasticity":
        yield from _test(f"Table 1, {name.replace('_', ' ')}", found, name)


def _resampled(item: str, value: float, study: Study, model: str) -> Score:
    """A bootstrap standard error, with the Monte Carlo error of a normal sample's."""
    ours = max(1, study.options(model)["replications"])
    return Score(item, value, value * math.sqrt((1 / ours + 1 / PAPER_REPLICATIONS) / 2))


def _matrices(label: str, model: str, variant: str | None, study: Study) -> Iterator[Score]:
    for (regime, variable, shock), row in impacts(study, model, variant).iterrows():
        item = f"{label}: regime {regime}, {shock} shock on {variable}"
        yield Score(item, row["estimate"])
        yield Score(f"{item}, standard error", row["se"])
        yield _resampled(f"{item}, bootstrap standard error", row["se_bootstrap"], study, model)


def _sufficiency(system: str, model: str, study: Study) -> Iterator[Score]:
    p_values = tests(study, model)["p_value"]
    for key, label in SUFFICIENCY.items():
        for target in *names(study, model), "system":
            p_value = p_values.get(f"sufficiency[{key},{target}]", math.nan)
            yield Score(f"{label.format(system)}: p-value of {target}", p_value)


def _peaks(f: int, model: str, study: Study) -> Iterator[Score]:
    if not study.options(model)["replications"]:
        return
    for (regime, shock, variable), peak in negative_peaks(study, model).items():
        for source in "Table TS.5", "TS.7":
            item = f"{source}: regime {regime}, f = {f}, {shock} shock on {variable}"
            yield Score(f"{item}, no significant negative peak", peak is None)
            yield Score(f"{item}, peak", peak[0] if peak else math.nan)
            yield Score(f"{item}, month of the peak", peak[1] if peak else math.nan)


def _multipliers(system: str, f: int, model: str, study: Study) -> Iterator[Score]:
    for row in study.table(model, "multipliers").itertuples():
        item = f"Table TS.6, {system}: regime {row.regime}, f = {f}, {row.shock} shock on {row.variable}"
        yield Score(item, row.estimate)
        yield _resampled(f"{item}, standard error", row.se, study, model)


def _employment(study: Study) -> Iterator[Score]:
    short, long = (
        tests(study, model).loc["overidentification", "p_value"]
        for model in ("abcf_employment", "abcf_employment_12_months")
    )
    yield Score("TS.9.3: with employment and f = 1, the restrictions are not rejected at 5%", short > 0.05)
    yield Score(
        "TS.9.3: with f = 12 they are rejected only marginally, at 5% and not at 1%", 0.01 < long < 0.05
    )


def _findings(study: Study) -> Iterator[Score]:
    data, table = study.table(BASE, "data"), study.table(BASE, "responses")
    macro, activity, financial = data.columns[0], data.columns[1], data.columns[-1]
    yield Score("TS.9.2: correlation of UM and UF", data[macro].corr(data[financial]))
    falls = table[(table["shock"] == macro) & (table["variable"] == activity)].groupby("regime")["estimate"]
    yield Score("3.4: a UM shock lowers Y on impact in every regime", (falls.first() < 0).all())
    yield Score("3.4: its peak effect on Y is largest in regime 3", falls.min().idxmin() == 3)
    for regime, rows in table[(table["shock"] == macro) & (table["variable"] == financial)].groupby("regime"):
        if rows["lower"].notna().all():
            item = f"TS.7, text: in regime {regime} UF does not respond significantly to UM shocks"
            yield Score(item, (rows["lower"] * rows["upper"] <= 0).all())
    multipliers = study.table(BASE, "multipliers").dropna()
    significant = multipliers.assign(found=multipliers["lower"] * multipliers["upper"] > 0)
    for row in significant.itertuples():
        item = f"TS.8: regime {row.regime}, f = 1, the long-run effect of {row.shock} on {row.variable}"
        yield Score(f"{item} is significant", row.found)


def _factors(study: Study) -> Iterator[Score]:
    yield from (Score(item, holds) for item, holds in factor_claims(study).items())
