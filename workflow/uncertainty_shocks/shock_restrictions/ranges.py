"""Responses, variance shares, shocks and historical contributions as ranges over a set."""

import numpy as np
from scipy.linalg import expm
from scipy.optimize import minimize

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.shock_restrictions.constraints import Condition
from uncertainty_shocks.shock_restrictions.identified_set import IdentifiedSet, Range
from uncertainty_shocks.shock_restrictions.system import ReducedForm, System
from uncertainty_shocks.var.dynamics import contribution
from uncertainty_shocks.var.sample import Sample

BLOCK = 2000


def share_forms(reduced: ReducedForm, horizon: int) -> Floats:
    """M, (horizon + 1, variable, n, n): shock j explains q_j′Mq_j of the forecast error variance."""
    theta = reduced.responses(horizon)
    forms = np.cumsum(theta[..., :, None] * theta[..., None, :], axis=0)
    return forms / np.trace(forms, axis1=-2, axis2=-1)[..., None, None]


def largest_shares(found: IdentifiedSet, forms: Floats, upper: Floats, more_points: Floats) -> Range:
    """Bounds (variable, shock) of each solution's largest share over all horizons.

    The lower bound is the least among the points of the set that are known.
    """
    points, n = np.concatenate([found.points, more_points]), forms.shape[-1]
    lowest = np.full((n, n), np.inf if len(points) else np.nan)
    for start in range(0, len(points), BLOCK):
        q = points[start : start + BLOCK]
        for shock in range(n):
            shares = np.tensordot(q[:, shock, :, None] * q[:, shock, None, :], forms, axes=([1, 2], [2, 3]))
            lowest[:, shock] = np.minimum(lowest[:, shock], shares.max(axis=1).min(axis=0))
    return lowest, upper.max(axis=0)


def history_forms(sample: Sample, reduced: ReducedForm) -> Floats:
    """M, (T, variable, n, n): shock j has contributed q_j′Mq_j = Σ_s (Ψ_s P q_j)(q_j′z_{t−s})."""
    coefficients = reduced.var.coefficients
    parts = [[contribution(sample, coefficients, p, z) for z in reduced.whitened.T] for p in reduced.factor.T]
    forms = np.array(parts).transpose(2, 3, 0, 1)
    return (forms + forms.swapaxes(2, 3)) / 2


def max_g_shocks(conditions: list[Condition], system: System, reduced: ReducedForm, points: Floats) -> Floats:
    """The shocks (T, n) of the point that maximises the sum of squared slacks of the correlation constraints:
    equation (3). Missing if there are none."""
    correlations = [i for i, c in enumerate(conditions) if c.series]
    if not correlations or not len(points):
        return np.full(reduced.whitened.shape, np.nan)
    n, caps = system.n, system.caps
    lengths = np.linalg.norm(system.vectors[correlations], axis=1)

    def slacks(rotations: Floats) -> Floats:
        return (rotations[..., caps.column, :] * caps.normal).sum(axis=-1) - caps.level

    def criterion(rotations: Floats) -> Floats:
        return (np.maximum(lengths / lengths.max() * slacks(rotations)[..., correlations], 0) ** 2).sum(
            axis=-1
        )

    start = points[criterion(points).argmax()]
    if system.curved is not None or system.equalities():  # which the optimiser below would not keep to
        return reduced.whitened @ start.T
    branch = max(system.branches, key=lambda caps_of_branch: slacks(start)[caps_of_branch].min())

    def turned(angles: Floats) -> Floats:
        upper = np.zeros((n, n))
        upper[np.triu_indices(n, 1)] = angles
        return expm(upper - upper.T) @ start

    inside = {"type": "ineq", "fun": lambda angles: slacks(turned(angles))[branch]}
    origin = np.zeros(n * (n - 1) // 2)
    best = turned(
        minimize(lambda a: -criterion(turned(a)), origin, method="SLSQP", constraints=inside, tol=1e-12).x
    )
    improved = slacks(best)[branch].min() > -1e-8 and criterion(best) > criterion(start)
    return reduced.whitened @ (best if improved else start).T
