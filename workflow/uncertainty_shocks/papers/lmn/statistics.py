"""Descriptive numbers that both the figures and the scorecard show."""

import pandas as pd

from uncertainty_shocks.figures.study import Study

HIGH = 1.65
# The paper's s = 1, 12 and ∞ cumulate horizons 0 to 1, 12 and 100.
SHARE_HORIZONS = {"1": 1, "12": 12, "∞": 100}


def standardised(series: pd.Series) -> pd.Series:
    return (series - series.mean()) / series.std()


def growth_correlation(index: pd.Series, log_production: pd.Series) -> float:
    """With the trailing 12-month moving average of production growth."""
    return float(index.corr(log_production.diff().rolling(12).mean()))


def table_1_shares(study: Study, model: str) -> pd.DataFrame:
    """Bounds of the variance shares by (variable, s, shock), with their errors if the search was random."""
    shares = study.table(model, "variance_shares")
    parts = [shares[shares["horizon"] == horizon].assign(s=s) for s, horizon in SHARE_HORIZONS.items()]
    table = pd.concat([*parts, study.table(model, "largest_shares").assign(s="max")])
    return table.set_index(["variable", "s", "shock"]).filter(regex="_(lower|upper)$")
