"""The layouts that config/papers/abcf.yaml names."""

from uncertainty_shocks.figures.regimes import profiles
from uncertainty_shocks.papers.abcf.figures import (
    figure_1,
    figure_2,
    figure_breaks,
    figure_ts1,
    figure_ts2,
    figure_ts3,
    one_regime,
)
from uncertainty_shocks.papers.abcf.tables import (
    impact_matrices,
    sufficiency,
    table_1,
    table_restrictions,
    table_solutions,
    table_ts1,
    table_ts5,
    table_ts6,
)

__all__ = [
    "figure_1",
    "figure_2",
    "figure_breaks",
    "figure_ts1",
    "figure_ts2",
    "figure_ts3",
    "impact_matrices",
    "one_regime",
    "profiles",
    "sufficiency",
    "table_1",
    "table_restrictions",
    "table_solutions",
    "table_ts1",
    "table_ts5",
    "table_ts6",
]
