"""What a VAR's coefficients imply: paths, responses and decompositions."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.var.sample import Sample

# Estimates of a unit root land a little above one often enough, and do no harm there.
EXPLOSIVE_ROOT = 1.005
CURES_OF_EXPLOSION = (
    "Look for an extreme episode to `exclude`, above all at an end of the sample or next to a window. "
    "Otherwise difference the trending variables, or use fewer lags."
)


@kernel
def simulate(coefficients: Floats, values: Floats, rows: Integers, innovations: Floats) -> Floats:
    """A copy of `values` (periods, n) whose `rows` are rebuilt in turn from `innovations` (T, n)."""
    path, n = values.copy(), values.shape[1]
    lags = (len(coefficients) - 1) // n
    for position, t in enumerate(rows):
        for i in range(n):
            total = coefficients[0, i] + innovations[position, i]
            for lag in range(lags):
                for j in range(n):
                    total += coefficients[1 + lag * n + j, i] * path[t - 1 - lag, j]
            path[t, i] = total
    return path


@kernel
def responses(coefficients: Floats, impact: Floats, horizon: int) -> Floats:
    """Θ_h = Σ_l A_l Θ_{h−l} from Θ_0 = impact (n, m). The result is (horizon + 1, variable, shock)."""
    n, n_shocks = impact.shape
    lags = (len(coefficients) - 1) // n
    theta = np.zeros((horizon + 1, n, n_shocks))
    for i in range(n):
        for shock in range(n_shocks):
            theta[0, i, shock] = impact[i, shock]
    for h in range(1, horizon + 1):
        for lag in range(min(lags, h)):
            for i in range(n):
                for j in range(n):
                    for shock in range(n_shocks):
                        theta[h, i, shock] += coefficients[1 + lag * n + j, i] * theta[h - 1 - lag, j, shock]
    return theta


def variance_shares(theta: Floats) -> Floats:
    """Each shock's share of Σ_{s≤h} Θ_s Θ_s′, for responses (..., horizon, variable, shock) to all shocks."""
    explained = np.cumsum(theta**2, axis=-3)
    return explained / explained.sum(axis=-1, keepdims=True)


def contribution(sample: Sample, coefficients: Floats, column: Floats, shock: Floats) -> Floats:
    """Σ_s Θ_s e_{t−s}, (T, n), for one shock (T,) with impact `column` (n,). It restarts after a gap."""
    slopes = np.vstack([np.zeros(len(column)), coefficients[1:]])
    return simulate(slopes, np.zeros_like(sample.values), sample.rows, np.outer(shock, column))[sample.rows]


def baseline(sample: Sample, coefficients: Floats, drift: Floats) -> Floats:
    """The path (T, n) without shocks, from the first lags and `drift`, Γ x_t. It restarts after a gap."""
    return simulate(coefficients, sample.values, sample.rows, drift)[sample.rows]


def companion(coefficients: Floats) -> Floats:
    """(..., np, np), of VARs (..., 1 + np, n)."""
    *count, size, n = coefficients[..., 1:, :].shape
    matrices = np.tile(np.eye(size, k=-n), (*count, 1, 1))
    matrices[..., :n, :] = coefficients[..., 1:, :].mT
    return matrices


def largest_root(coefficients: Floats) -> float:
    return float(np.abs(np.linalg.eigvals(companion(coefficients))).max())


def stability_notes(coefficients: Floats, what: str = "The VAR") -> list[str]:
    root = largest_root(coefficients)
    note = (
        f"{what} is explosive: its largest root is {root:.3f}, so its responses grow without bound. "
        f"{CURES_OF_EXPLOSION}"
    )
    return [Warn(note)] if root > EXPLOSIVE_ROOT else []


def warm_up() -> None:
    responses(np.zeros((2, 1)), np.ones((1, 1)), 1)
    simulate(np.zeros((2, 1)), np.zeros((2, 1)), np.arange(1, 2), np.zeros((1, 1)))
