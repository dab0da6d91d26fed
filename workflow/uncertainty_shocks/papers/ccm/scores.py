"""Our value of each number that CCM print, and of each claim in their text."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

import numpy as np
import pandas as pd

from uncertainty_shocks.figures.endogenous_sv import MAIN
from uncertainty_shocks.figures.study import Missing, Study
from uncertainty_shocks.papers.ccm.statistics import (
    FREQUENCIES,
    MEASURES,
    RESTRICTIONS,
    by_variable,
    level_responses,
    marginal_likelihoods,
    variant_rows,
    with_h0,
)
from uncertainty_shocks.report.scorecard import Score, collected

# The paper's estimates carry Monte Carlo error too: that of 60,000 draws from `sampler: paper`, which takes
# about this many for each effective one.
PAPER_DRAWS = 60_000
INEFFICIENCIES = {
    **{"Pi[GDP,GDP,1]": 15, "Pi[GDP,U,1]": 200, "phi[GDP]": 200, "beta[GDP]": 60},
    **{"delta[GDP,1]": 1, "delta[U,1]": 1, "psi[GDP]": 120, "sigma2_u": 8},
    **{"alpha[GDP]": 110, "rho[GDP]": 130, "sigma2_eta[GDP]": 200, "h0[GDP]": 160},
}
WITH_DEVIATION = ("beta[GDP]", "sigma2_u", "sigma2_eta[GDP]", "h0[GDP]")
TAIL = 0.05  # the paper's bands run from 5% to 95%
# Sections 5.3 and 5.4: the variables that the text names, by measure, frequency, parameter and claim.
CLAIMS = {
    ("macro", "quarterly", "phi"): {"negative": "GDP CONS INVES HOURS FFR", "positive": "COMPE PRICE"},
    ("macro", "monthly", "phi"): {
        "negative": "PAYEM IP HOURS SPEND EARNI FFR",
        "positive": "PCEPI",
        "insignificant": "S&P",
    },
    ("macro", "quarterly", "psi"): {"insignificant": "GDP CONS INVES HOURS COMPE PRICE FFR"},
    ("macro", "monthly", "psi"): {
        "insignificant": "PAYEM IP HOURS SPEND ORDER EARNI PCEPI FFR S&P",
        "negative": "HOURS IP S&P",
        "positive": "FFR",
    },
    ("financial", "quarterly", "phi"): {
        "negative": "GDP CONS INVES HOURS",
        "insignificant": "COMPE PRICE FFR",
    },
    ("financial", "monthly", "phi"): {
        "negative": "PAYEM HOURS ORDER",
        "insignificant": "EARNI PCEPI FFR",
        "significantly negative": "S&P",
    },
    ("financial", "monthly", "psi"): {
        "negative": "SPEND EARNI PCEPI IP FFR",
        "significantly positive": "PAYEM S&P",
    },
}
VXO_COMPONENTS = {"quarterly": (3, 6), "monthly": (8,)}


def scores(study: Study) -> list[Score]:
    systems = list(product(MEASURES, FREQUENCIES))
    return collected(
        study,
        partial(_equation_35, model="ccm_gdp_macro", label="(35)"),
        partial(_equation_35, model="ccm_gdp_macro_psi0", label="(35) with ψ = 0"),
        _figure_3,
        _correlations,
        _policy,
        *(partial(_table_1, measure=measure) for measure in MEASURES),
        *(partial(_components, frequency=frequency) for frequency in FREQUENCIES),
        *(partial(part, measure=m, frequency=f) for part in (_system, _robustness) for m, f in systems),
    )


def _relative_error(row: pd.Series) -> float:
    return float(np.sqrt(1 / row["ess"] + INEFFICIENCIES[row.name] / PAPER_DRAWS))


def _insignificant(rows: pd.DataFrame) -> pd.Series:
    return rows["probability_positive"].between(TAIL, 1 - TAIL)


def _equation_35(study: Study, model: str, label: str) -> Iterator[Score]:
    table = with_h0(study, model)
    for name, row in table[table.index.isin(INEFFICIENCIES) & (table["se"] > 0)].iterrows():
        if name == "psi[GDP]" and label != "(35)":
            continue
        printed = f"log_{name}" if name.startswith("h0") else name
        yield Score(f"{label}: mean of {printed}", row["estimate"], row["se"] * _relative_error(row))
        if name in WITH_DEVIATION:
            yield Score(
                f"{label}: s.d. of {printed}", row["se"], row["se"] * _relative_error(row) / np.sqrt(2)
            )
    if label == "(35)":
        yield Score(
            "4.1: zero is within the 5% to 95% band of ψ", _insignificant(table).filter(like="psi").all()
        )


def _figure_3(study: Study) -> Iterator[Score]:
    free, restricted = (
        by_variable(variant_rows(study, "ccm_gdp_financial", "variant_parameters", variant), "phi").iloc[0]
        for variant in ("beta0", "psi0_beta0")
    )
    yield Score("Figure 3: mean of φ", free["estimate"])
    yield Score("Figure 3: mean of φ with ψ = 0", restricted["estimate"])
    yield Score("Figure 3: ψ = 0 lowers φ", restricted["estimate"] < free["estimate"])
    yield Score("Figure 3: ψ = 0 narrows the posterior of φ", restricted["se"] < free["se"])


def _table_1(study: Study, measure: str) -> Iterator[Score]:
    table, label = marginal_likelihoods(study, measure), f"Table 1, {measure}"
    value, error = table["bridge"], table["bridge_error"]
    for model in RESTRICTIONS:
        yield Score(f"{label}: log ML of {model}", value[model], error[model])
    for first, second in combinations(RESTRICTIONS, 2):
        both = np.hypot(error[first], error[second])
        yield Score(
            f"{label}: log Bayes factor of {first} against {second}", value[first] - value[second], both
        )
    for estimator, column in ("harmonic mean", "harmonic_mean"), ("bridge sampling", "bridge"):
        by_beta_and_psi = table[column].to_numpy().reshape(2, 2)
        yield Score(
            f"{label}: ψ = 0 wins under both specifications, by {estimator}",
            (np.diff(by_beta_and_psi) > 0).all(),
        )
        yield Score(
            f"{label}: β ≠ 0 wins with ψ free and with ψ = 0, by {estimator}",
            (np.diff(by_beta_and_psi, axis=0) < 0).all(),
        )


def _correlations(study: Study) -> Iterator[Score]:
    vxo = study.series("ccm_vxo").loc[:"2017-06"]
    correlation = vxo.corr(study.series("ccm_macro"))
    yield Score("5.1.1: correlation of macro uncertainty with the VXO", correlation)
    yield Score(
        "5.1.1: correlation of JLN's financial index with the VXO",
        vxo.corr(study.series("ccm_financial_index")),
    )


def _components(study: Study, frequency: str) -> Iterator[Score]:
    model = f"ccm_{frequency}_macro"
    yield Score(f"5.1.2: {frequency} observations", len(study.table(model, "data")))
    if (table := study.table(model, "bvar_components")).empty:
        raise Missing(model)
    yield Score(f"5.2, {frequency}: share of the first component", table["share"].iloc[0])
    yield Score(f"5.2, {frequency}: its correlation with macro uncertainty", table["correlation"].iloc[0])
    values = table.pivot(index="date", columns="component", values="value")
    vxo = study.table(f"ccm_{frequency}_financial", "data").iloc[:, -1].to_timestamp()
    for number in values.columns.intersection(VXO_COMPONENTS[frequency]):
        yield Score(
            f"5.2, {frequency}: correlation of component {number} with the VXO", abs(values[number].corr(vxo))
        )


def _all_normal(study: Study, model: str) -> bool:
    return bool(
        (by_variable(study.table(model, "tests"), "jarque_bera", "test")["p_value"].iloc[:-1] > TAIL).all()
    )


def _medians(study: Study, model: str, variant: str = MAIN, column: str = "estimate") -> pd.Series:
    table = level_responses(study, model)
    if not (chosen := table["variant"] == variant).any():
        raise Missing(f"{model}/{variant}")
    return table[chosen].set_index(["variable", "horizon"])[column]


def _system(study: Study, measure: str, frequency: str) -> Iterator[Score]:
    model, label = f"ccm_{frequency}_{measure}", f"{frequency} VAR, {measure}"
    yield Score(f"5.2, {label}: Jarque-Bera rejects for no economic shock at 5%", _all_normal(study, model))
    for kind in "phi", "psi":
        rows = by_variable(study.table(model, "parameters"), kind)
        holds = {
            "negative": rows["estimate"] < 0,
            "positive": rows["estimate"] > 0,
            "insignificant": _insignificant(rows),
            "significantly negative": rows["probability_positive"] < TAIL,
            "significantly positive": rows["probability_positive"] > 1 - TAIL,
        }
        for claim, names in CLAIMS.get((measure, frequency, kind), {}).items():
            for name in rows.index.intersection(names.split()):
                above = rows["probability_positive"][name]
                probability = {"negative": 1 - above, "positive": above}.get(claim.split()[-1], np.nan)
                yield Score(
                    f"{label}: {kind}[{name}] is {claim}", holds[claim][name], probability=probability
                )
    width = _medians(study, model, column="upper") - _medians(study, model, column="lower")
    psi0, phi0 = (
        ((_medians(study, model, v) - _medians(study, model)) / width).abs().mean() for v in ("psi0", "phi0")
    )
    yield Score(f"{label}: φ = 0 moves the responses more than ψ = 0 does", phi0 > psi0)


def _robustness(study: Study, measure: str, frequency: str) -> Iterator[Score]:
    model, label = f"ccm_{frequency}_{measure}", f"{frequency} VAR, {measure}"
    checks = {"_beta0": "under Specification 1", "_reversed": "in reverse order"}
    lower, upper = (_medians(study, model, column=column) for column in ("lower", "upper"))
    if frequency == "monthly":
        checks["_spread"] = "with a credit spread"
        checks |= {"_no_stocks": "without the S&P 500"} if measure == "financial" else {}
    for suffix, check in checks.items():
        if study.has(model + suffix):
            other = _medians(study, model + suffix).reindex(lower.index).dropna()
            inside = other.between(lower[other.index], upper[other.index]).all()
            yield Score(f"{label}: the median responses {check} stay within the 90% band", inside)
    yield Score(
        f"5.2, {label}: Jarque-Bera rejects for no economic shock at 5% under Specification 1",
        _all_normal(study, f"{model}_beta0"),
    )


def _policy(study: Study) -> Iterator[Score]:
    rows = by_variable(study.table("ccm_monthly_policy", "parameters"), "psi")
    yield Score("Footnote 17: some ψ is significant with policy uncertainty", not _insignificant(rows).all())
