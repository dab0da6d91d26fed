"""What ABCF's tables and their scores both read from the stored results."""

import numpy as np
import pandas as pd

from uncertainty_shocks.data.transforms import transform
from uncertainty_shocks.figures.study import Study

BASE, CHECKS = "abcf_exogenous", "abcf_checks"
# Each system's model at f = 1, that at f = 12, and the one that holds its tests of sufficiency.
SYSTEMS = {
    "UM Y UF": (BASE, "abcf_12_months", CHECKS),
    "CS Y UF": ("abcf_spread_financial", "abcf_spread_financial_12_months", "abcf_spread_financial"),
    "UM Y CS": ("abcf_spread_macro", "abcf_spread_macro_12_months", "abcf_spread_macro"),
}
TEN_PERCENT = 1.645
PEAKS = ((0, 1), (2, 1), (1, 0), (1, 2))  # the positions of the shock and the variable in Table TS.5


def names(study: Study, model: str) -> list[str]:
    return list(study.table(model, "data").columns)


def tests(study: Study, model: str) -> pd.DataFrame:
    return study.table(model, "tests").set_index("test")


def impacts(study: Study, model: str, variant: str | None = None) -> pd.DataFrame:
    """The parameters, indexed by regime, variable and shock."""
    table = study.table(model, "variant_parameters" if variant else "parameters")
    table, labels = table[table["variant"] == variant] if variant else table, names(study, model)
    axes = [range(1, 1 + len(table) // len(labels) ** 2), labels, labels]
    return table.set_axis(pd.MultiIndex.from_product(axes, names=["regime", "variable", "shock"]))


def negative_peaks(study: Study, model: str) -> dict[tuple[int, str, str], tuple[float, int] | None]:
    """By regime, shock and variable: the lowest response whose band is below zero, and its horizon."""
    labels, cells = (
        names(study, model),
        study.table(model, "responses").groupby(["regime", "shock", "variable"]),
    )
    peaks: dict[tuple[int, str, str], tuple[float, int] | None] = {}
    for shock, variable in (pair for pair in PEAKS if max(pair) < len(labels)):
        for regime in range(1, 1 + cells.ngroups // len(labels) ** 2):
            key = (regime, labels[shock], labels[variable])
            rows = cells.get_group(key).query("upper < 0 and estimate < 0").nsmallest(1, "estimate")
            scale = 1 if variable == 1 else 100
            peaks[key] = (scale * rows["estimate"].item(), rows["horizon"].item()) if len(rows) else None
    return peaks


def factor_claims(study: Study, transformed: bool = True) -> dict[str, bool]:
    """What the paper says of the variance that FRED-MD's principal components explain."""
    source, dates = study.source("fred_md"), study.table(BASE, "data").index
    if transformed:
        source = source.apply(lambda series: transform(series, source.attrs["codes"][series.name]))
    panel = source.reindex(dates).dropna(axis=1)
    shares = np.cumsum(np.linalg.eigvalsh(panel.corr())[::-1]) / panel.shape[1]
    return {
        "TS.6: the first factor explains more than 55% of the panel": shares[0] > 0.55,
        "TS.6: four factors explain almost 90% of it": 0.85 <= shares[3] < 0.9,
    }
