"""The roots of a VAR and of its draws: the table `stability`, and its warnings."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.var.dynamics import (
    CURES_OF_EXPLOSION,
    EXPLOSIVE_ROOT,
    companion,
    largest_root,
    stability_notes,
)

# Eigenvalues cost more than a replication does, so only this many draws are checked.
CHECKED_DRAWS, CHECKED_IF_LARGE, LARGE = 200, 40, 50
MANY_EXPLOSIVE = 0.05
COLUMNS = {
    "regime": "Int64",
    "largest_root": "float64",
    "explosive": "bool",
    "draws_checked": "int64",
    "explosive_share": "float64",
}


def root_if_checked(coefficients: Floats, number: int) -> float:
    """The largest root of the replication with this number, or NaN if it is not among those checked."""
    return largest_root(coefficients) if number < draws_to_check(coefficients) else np.nan


def largest_roots(coefficients: Floats, numbers: range) -> Floats:
    """As `root_if_checked`, for the replications (count, 1 + np, n) with these numbers."""
    roots = np.full(len(numbers), np.nan)
    checked = (np.array(numbers) < draws_to_check(coefficients)) & np.isfinite(coefficients).all(axis=(1, 2))
    roots[checked] = np.abs(np.linalg.eigvals(companion(coefficients[checked]))).max(axis=1)
    return roots


def draws_to_check(coefficients: Floats) -> int:
    return CHECKED_DRAWS if coefficients.shape[-2] <= LARGE else CHECKED_IF_LARGE


def roots_of_draws(coefficients: Floats) -> Floats:
    """The largest roots of an even selection of the draws (draw, 1 + np, n)."""
    step = -(-len(coefficients) // CHECKED_DRAWS)
    return np.array([largest_root(draw) for draw in coefficients[:: step or 1]])


def stability(
    coefficients: Floats, roots: Floats | Sequence[float] = (), regime: int | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """One row and its warnings, from the estimate (1 + np, n) and the largest `roots` of its draws."""
    what = f"Regime {regime}'s VAR" if regime else "The VAR"
    root, checked = largest_root(coefficients), np.array(roots)[np.isfinite(roots)]
    share = np.mean(checked > EXPLOSIVE_ROOT) if len(checked) else np.nan
    notes = stability_notes(coefficients, what)
    if share > MANY_EXPLOSIVE and not notes:
        notes.append(
            Warn(
                f"{what} is explosive in {share:.0%} of its draws, with roots up to {checked.max():.3f}, so "
                f"its bands fan out at long horizons. {CURES_OF_EXPLOSION}"
            )
        )
    row = [regime, root, root > EXPLOSIVE_ROOT, len(checked), share]
    return pd.DataFrame([row], columns=list(COLUMNS)).astype(COLUMNS), notes
