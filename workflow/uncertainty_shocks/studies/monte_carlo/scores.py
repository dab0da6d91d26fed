import math
from collections.abc import Iterator

import pandas as pd

from uncertainty_shocks.figures.study import Missing, Study
from uncertainty_shocks.report.scorecard import Score, collected
from uncertainty_shocks.studies.monte_carlo.accuracy import accuracy

PAPERS_REPLICATIONS = 1000
PHI, PI_M, PSI = "phi[GDP]", "Pi[GDP,U,1]", "psi[GDP]"


def scores(study: Study) -> list[Score]:
    return collected(study, _means, _claims)


def _estimates(study: Study, design: int, scenario: str, specification: int = 2) -> pd.DataFrame:
    """A column for each parameter, and a row for each replication."""
    table = study.table("monte_carlo", "estimates")
    rows = table.query("design == @design and scenario == @scenario and specification == @specification")
    if rows.empty:
        raise Missing(design)
    return rows.pivot(index="replication", columns="parameter", values="estimate").dropna()


def _mean(item: str, values: pd.Series) -> Score:
    return Score(item, values.mean(), values.std() * math.sqrt(1 / len(values) + 1 / PAPERS_REPLICATIONS))


def _means(study: Study) -> Iterator[Score]:
    for scenario, label in ("free", "ψ free"), ("psi_zero", "ψ = 0"):
        table = _estimates(study, 1, scenario)
        yield _mean(f"Design 1, {label}: mean φ", table[PHI])
        yield _mean(f"Design 1, {label}: mean Π_m", table[PI_M])
        yield _mean(f"Design 1, {label}: mean φ + Π_m", table[PHI] + table[PI_M])
    yield _mean("Design 3, φ free: mean φ", _estimates(study, 3, "free")[PHI])


def _claims(study: Study) -> Iterator[Score]:
    free, restricted = _estimates(study, 2, "free"), _estimates(study, 2, "psi_zero")
    yield Score(
        "Design 2: imposing a true ψ = 0 makes φ more precise", restricted[PHI].std() < free[PHI].std()
    )
    free, restricted = _estimates(study, 3, "free").mean(), _estimates(study, 3, "phi_zero").mean()
    yield Score("Design 3: imposing φ = 0 raises |ψ|", abs(restricted[PSI]) > abs(free[PSI]))
    yield Score("Design 3: imposing φ = 0 lowers Π_m", restricted[PI_M] < free[PI_M])
    errors = accuracy(study.table("monte_carlo", "estimates"))["rmse"]
    weak, strong = (
        errors.get((4, 1, name, PHI), math.nan) for name in ("nearly_homoskedastic", "heteroskedastic")
    )
    yield Score("Design 4: without heteroskedasticity φ is further from the truth", weak > strong)
