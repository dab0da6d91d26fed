"""What CCM's exhibits and scores both read."""

import numpy as np
import pandas as pd

from uncertainty_shocks.figures.endogenous_sv import MAIN, cumulated
from uncertainty_shocks.figures.panels import rescaled
from uncertainty_shocks.figures.study import Missing, Study

FREQUENCIES, MEASURES = ("quarterly", "monthly"), ("macro", "financial")
RESTRICTIONS = ("ψ ≠ 0, β ≠ 0", "ψ = 0, β ≠ 0", "ψ ≠ 0, β = 0", "ψ = 0, β = 0")
# The model and variant behind each row of Table 1.
BIVARIATE = {
    "macro": [
        (model, variant) for variant in (MAIN, "beta0") for model in ("ccm_gdp_macro", "ccm_gdp_macro_psi0")
    ],
    "financial": [("ccm_gdp_financial", variant) for variant in (MAIN, "psi0", "beta0", "psi0_beta0")],
}
IN_LEVELS, IN_FRACTIONS = ("ORDER", "SPREAD"), ("ORDER", "S&P")


def variant_rows(study: Study, model: str, table: str, variant: str = MAIN) -> pd.DataFrame:
    rows = study.table(model, table)
    if not (chosen := rows["variant"] == variant).any():
        raise Missing(f"{model}/{table}/{variant}")
    return rows[chosen]


def by_variable(table: pd.DataFrame, kind: str, column: str = "parameter") -> pd.DataFrame:
    """The rows named kind[variable], indexed by the variable."""
    rows = table[table[column].str.startswith(f"{kind}[")]
    return rows.set_index(rows[column].str[len(kind) + 1 : -1].rename("variable"))


def marginal_likelihoods(study: Study, measure: str) -> pd.DataFrame:
    rows = [
        variant_rows(study, model, "marginal_likelihoods", variant) for model, variant in BIVARIATE[measure]
    ]
    return pd.concat(rows).set_axis(list(RESTRICTIONS))


def level_responses(study: Study, model: str) -> pd.DataFrame:
    """Responses in the paper's units: differences are cumulated, and fractions become percentage points."""
    table = study.table(model, "variant_responses")
    in_levels = table["variable"].isin(IN_LEVELS) | (table["variable"] == table["shock"])
    table = pd.concat([table[in_levels], cumulated(table[~in_levels])]).sort_index()
    table = table[["variant", "variable", "horizon", "estimate", "lower", "upper"]]
    return rescaled(table, 1 + 99 * table["variable"].isin(IN_FRACTIONS))


def with_h0(study: Study, model: str) -> pd.DataFrame:
    """The parameters by name, and the mean and deviation of h0, which is what the paper prints as ln h0."""
    table, draws = study.table(model, "parameters").set_index("parameter"), study.table(model, "draws")
    for name in draws.columns[draws.columns.str.startswith("log_h0[")]:
        levels = np.exp(draws[name].astype(float))
        table.loc[name.removeprefix("log_"), ["estimate", "se", "ess"]] = (
            levels.mean(),
            levels.std(),
            table.loc[name, "ess"],
        )
    return table
