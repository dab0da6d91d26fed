"""Bias, RMSE and coverage of the Monte Carlo estimates."""

import numpy as np
import pandas as pd

CELL = ["design", "specification", "scenario", "parameter"]
KEY_PARAMETERS = {"Pi[GDP,U,1]": "Π_m", "psi[GDP]": "ψ", "phi[GDP]": "φ"}


def accuracy(estimates: pd.DataFrame) -> pd.DataFrame:
    """By CELL. `se` is the standard error of the mean, and `coverage` that of the 90% posterior interval."""
    table = estimates.dropna(subset="estimate")
    table = table.assign(
        square=(table["estimate"] - table["truth"]) ** 2,
        covered=table["truth"].between(table["lower"], table["upper"]),
    )
    summary = table.groupby(CELL, sort=False).agg(
        replications=("estimate", "size"),
        truth=("truth", "first"),
        mean=("estimate", "mean"),
        se=("estimate", "sem"),
        rmse=("square", "mean"),
        coverage=("covered", "mean"),
    )
    summary.insert(4, "bias", summary["mean"] - summary["truth"])
    return summary.assign(rmse=np.sqrt(summary["rmse"]))
