"""Kernels that hold a rotation to equalities, such as exact zeros."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.shock_restrictions.rotations import product
from uncertainty_shocks.shock_restrictions.system import Caps
from uncertainty_shocks.shock_restrictions.turns import LONGEST_STEP, solve, turn_pairs

# An equality holds to within the first. The second is the curvature that keeps a Newton step along it.
EXACT, STIFFNESS, MOST_PROJECTIONS = 1e-13, 1e7, 40


@kernel
def _jacobian(exact: Caps, rotation: Floats, pair: Integers) -> Floats:
    """Of each equality's quantity by the angles."""
    jacobian = np.zeros((len(exact.level), pair.max() + 1))
    for e in range(len(exact.level)):
        j = exact.column[e]
        for b in range(len(rotation)):
            if b != j:
                jacobian[e, pair[j, b]] = product(rotation, b, exact.normal, e) * np.sign(b - j)
    return jacobian


@kernel
def _least_squares(jacobian: Floats, right: Floats) -> Floats:
    """(JJ′)⁻¹ right, with a little damping for equalities that repeat each other."""
    m = len(right)
    gram, solution = np.empty((m, m)), np.zeros(m)
    for e in range(m):
        for other in range(m):
            gram[e, other] = product(jacobian, e, jacobian, other)
    solve(gram, 1e-10, right, np.empty((m, m)), solution)
    return solution


@kernel
def project(exact: Caps, rotation: Floats, pair: Integers) -> bool:
    """Turn a rotation onto the equalities by Gauss-Newton steps. False if it does not get there."""
    gaps = np.empty(len(exact.level))
    for _ in range(MOST_PROJECTIONS):
        worst = 0.0
        for e in range(len(gaps)):
            gaps[e] = exact.level[e] - product(rotation, exact.column[e], exact.normal, e)
            worst = max(worst, abs(gaps[e]))
        if worst < EXACT:
            return True
        jacobian = _jacobian(exact, rotation, pair)
        weights, step, longest = _least_squares(jacobian, gaps), np.zeros(jacobian.shape[1]), LONGEST_STEP
        for i in range(len(step)):
            for e in range(len(gaps)):
                step[i] += weights[e] * jacobian[e, i]
            longest = max(longest, abs(step[i]))
        turn_pairs(rotation, pair, step, LONGEST_STEP / longest)
    return False


@kernel
def keep_to(exact: Caps, rotation: Floats, pair: Integers, gradient: Floats, curvature: Floats) -> None:
    """Turn a Newton system into that of the Lagrangian, and make it stiff across the equalities."""
    jacobian, n = _jacobian(exact, rotation, pair), len(rotation)
    across = np.zeros(len(jacobian))
    for e in range(len(jacobian)):
        for i in range(len(gradient)):
            across[e] += jacobian[e, i] * gradient[i]
    multipliers = _least_squares(jacobian, across)
    for e in range(len(jacobian)):
        for i in range(len(gradient)):
            gradient[i] -= multipliers[e] * jacobian[e, i]
            for k in range(len(gradient) if jacobian[e, i] != 0 else 0):
                curvature[i, k] += STIFFNESS * jacobian[e, i] * jacobian[e, k]
        b = exact.column[e]
        for c in range(n):
            pull = -multipliers[e] * product(rotation, c, exact.normal, e) / 2
            for j in range(n):
                if pair[j, b] >= 0 and pair[j, c] >= 0:
                    curvature[pair[j, b], pair[j, c]] += pull * np.sign((b - j) * (c - j))
                    curvature[pair[j, c], pair[j, b]] += pull * np.sign((b - j) * (c - j))
