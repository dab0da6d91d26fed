"""The responses that SZ's figures and scores both read."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.results import long_table
from uncertainty_shocks.figures.study import Missing, Study

BASE, PLAIN, FINANCIAL = "sz_base", "uncertainty", "uncertainty_financial"
COLUMNS = ["variable", "horizon", "estimate", "lower", "upper"]


def responses_to(study: Study, model: str, shock: str | None = None, moment: str = "mean") -> pd.DataFrame:
    """By default to the first shock, which in a recursive VAR is the proxy's."""
    table = study.table(model, "responses")
    rows = table[(table["shock"] == (shock or table["shock"].iloc[0])) & (table["moment"] == moment)]
    if rows.empty:
        raise Missing(shock)
    return rows[[*COLUMNS, *rows.columns.intersection(["error"])]]


def sign_restricted(study: Study, recursive: str) -> pd.DataFrame:
    """The median and the band of Θ_h P⁻¹ b, over the stored impact vectors b that meet the signs."""
    table, impacts = study.table(recursive, "responses"), study.table(f"{recursive}_signs", "solutions")
    names = list(table["variable"].unique())
    impacts = impacts[(impacts["shock"] == names[0]) & (impacts["variant"] == "main")]
    first, second = recursive, f"{recursive}_signs"
    same_rows = all(study.options(first)[key] == study.options(second)[key] for key in ("lags", "exclude"))
    if impacts.empty or not same_rows or not study.table(first, "data").equals(study.table(second, "data")):
        raise Missing(f"{recursive}_signs")
    theta = table["estimate"].to_numpy().reshape(len(names), len(names), -1).T
    draws = theta @ np.linalg.solve(theta[0], impacts["impact"].to_numpy().reshape(-1, len(names)).T)
    tail = (1 - study.options(recursive)["level"]) / 2
    median, lower, upper = np.quantile(draws, [0.5, tail, 1 - tail], axis=-1, method="weibull").mT
    axes = {"variable": names, "horizon": range(len(theta))}
    return long_table(axes, estimate=median, lower=lower, upper=upper)
