"""JLN's two VARs, each with four measures of uncertainty."""

import pandas as pd

from uncertainty_shocks.figures.study import Study

MEASURES = {"vxo": "VXO", "h1": "U(1)", "h3": "U(3)", "h12": "U(12)"}
ACTIVITY, SHOCKS, MONTHS = ["Production", "Employment", "Hours"], ["U", "FFR"], [3, 12, 36, 60]


def variance_shares(study: Study, system: str, measure: str) -> pd.DataFrame:
    """variable, k, shock and share, in percent."""
    table = study.table(f"jln_{system}_{measure}", "variance_shares")
    table = table.assign(k=table["horizon"] + 1, share=100 * table["estimate"])
    chosen = table["variable"].isin(ACTIVITY) & table["shock"].isin(SHOCKS) & table["k"].isin(MONTHS)
    return table.loc[chosen, ["variable", "k", "shock", "share"]]
