"""Minimise the distance between the regimes' covariances S_i and B_i B_i′, by damped Newton steps.

Quasi-likelihood: Σ T_i (ln|B_i B_i′| + tr S_i (B_i B_i′)⁻¹), which is −2 ln L up to a constant.
Minimum distance: Σ T_i tr[(S_i⁻¹ (B_i B_i′ − S_i))²] / 2, the quadratic form in vech S_i whose weight is the
inverse of 2 D⁺(S_i ⊗ S_i)D⁺′ / T_i.

The Hessian is exact. Scoring would stall where two solutions merge, as they do in many replications.
"""

import math

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.compiled import kernel

MOST_STEPS = 400
DECREMENT = 1e-9  # in units of a chi-squared statistic


@kernel
def _invert(matrix: Floats, work: Floats, inverse: Floats) -> float:
    """Gauss-Jordan elimination with row pivots. Returns ln|det|."""
    n, log_determinant = len(matrix), 0.0
    for i in range(n):
        for j in range(n):
            work[i, j], inverse[i, j] = matrix[i, j], 1.0 if i == j else 0.0
    for k in range(n):
        best = k
        for i in range(k + 1, n):
            if abs(work[i, k]) > abs(work[best, k]):
                best = i
        pivot = work[best, k]
        log_determinant += math.log(abs(pivot))
        for j in range(n):
            left, right = work[best, j] / pivot, inverse[best, j] / pivot
            work[best, j], inverse[best, j] = work[k, j], inverse[k, j]
            work[k, j], inverse[k, j] = left, right
        for i in range(n):
            if i != k:
                factor = work[i, k]
                for j in range(n):
                    work[i, j] -= factor * work[k, j]
                    inverse[i, j] -= factor * inverse[k, j]
    return log_determinant


@kernel
def _product(left: Floats, right: Floats, out: Floats, flip_left: np.int64, flip_right: np.int64) -> None:
    n = len(out)
    for i in range(n):
        for j in range(n):
            total = 0.0
            for k in range(n):
                total += (left[k, i] if flip_left else left[i, k]) * (
                    right[j, k] if flip_right else right[k, j]
                )
            out[i, j] = total


@kernel
def _evaluate(
    theta: Floats,
    terms: Integers,
    weights: Floats,
    covariances: Floats,
    sizes: Floats,
    likelihood: bool,
    gradient: Floats,
    hessian: Floats,
) -> float:
    """The objective at θ, which ends in its constant 1. Fills the gradient and the Hessian."""
    n, one = covariances.shape[1], len(theta) - 1
    no, yes = np.int64(0), np.int64(1)  # not literals, for each of which numba would compile _product again
    space = np.empty((8, n, n))
    impact, work, inverse, slope = space[0], space[1], space[2], space[3]
    inner, outer, cross, gap = space[4], space[5], space[6], space[7]
    for p in range(one + 1):
        gradient[p] = 0.0
        for q in range(one + 1):
            hessian[p, q] = 0.0
    value, last = 0.0, 0
    for regime in range(len(sizes)):
        size, covariance, first = sizes[regime], covariances[regime], last
        for a in range(n):
            for b in range(n):
                impact[a, b] = 0.0
        while last < len(terms) and terms[last, 0] == regime:
            impact[terms[last, 1], terms[last, 2]] += (
                weights[last] * theta[terms[last, 3]] * theta[terms[last, 4]]
            )
            last += 1
        if likelihood:  # with A = B⁻¹ and M = ASA′: inner = M, outer = A′A, cross = MA
            value += 2 * size * _invert(impact, work, inverse)
            _product(inverse, covariance, work, no, no)
            _product(work, inverse, inner, no, yes)
            _product(inverse, inverse, outer, yes, no)
            _product(inner, inverse, cross, no, no)
            for a in range(n):
                value += size * inner[a, a]
                for b in range(n):
                    slope[a, b] = inverse[b, a] - cross[b, a]
        else:  # with W = S⁻¹: inner = B′WB, outer = W, cross = WB, gap = W(BB′ − S)W
            _invert(covariance, work, outer)
            _product(outer, impact, cross, no, no)
            _product(impact, cross, inner, yes, no)
            _product(cross, cross, gap, no, yes)
            for a in range(n):
                for b in range(n):
                    gap[a, b] -= outer[a, b]
                    value += size * (inner[a, b] - (1.0 if a == b else 0.0)) ** 2 / 2
            _product(gap, impact, slope, no, no)
        for s in range(first, last):
            a, b, p, q = terms[s, 1], terms[s, 2], terms[s, 3], terms[s, 4]
            weight = 2 * size * weights[s]
            gradient[p] += weight * slope[a, b] * theta[q]
            gradient[q] += weight * slope[a, b] * theta[p]
            hessian[p, q] += weight * slope[a, b]
            hessian[q, p] += weight * slope[a, b]
            for t in range(first, last):
                c, d, u, v = terms[t, 1], terms[t, 2], terms[t, 3], terms[t, 4]
                curve = inner[b, d] * outer[a, c]
                if likelihood:
                    curve += inverse[b, c] * (cross[d, a] - inverse[d, a]) + inverse[d, a] * cross[b, c]
                else:
                    curve += cross[a, d] * cross[c, b] + (gap[a, c] if b == d else 0.0)
                curve *= weight * weights[t]
                hessian[p, u] += curve * theta[q] * theta[v]
                if q != one:
                    hessian[q, u] += curve * theta[p] * theta[v]
                    hessian[p, v] += curve * theta[q] * theta[u]
                    hessian[q, v] += curve * theta[p] * theta[u]
    return value


@kernel
def _solve(hessian: Floats, damping: float, gradient: Floats, factor: Floats, step: Floats) -> float:
    """step = (H + damping I)⁻¹ g by Cholesky. Returns g′step, or −1 if that is not positive definite."""
    k, decrement = len(step), 0.0
    # The factor is the upper one, and is built by whole rows, which the processor does in vectors.
    for i in range(k):
        for j in range(i, k):
            factor[i, j] = hessian[j, i]
        factor[i, i] += damping
        total, row = gradient[i], np.uint64(i)
        for m in range(row):
            weight = factor[m, row]
            total -= weight * step[m]
            for j in range(row, np.uint64(k)):
                factor[row, j] -= weight * factor[m, j]
        if not factor[i, i] > 0:
            return -1.0
        factor[i, i] = root = math.sqrt(factor[i, i])
        for j in range(i + 1, k):
            factor[i, j] /= root
        step[i] = total / root
        decrement += step[i] ** 2
    for i in range(k - 1, -1, -1):
        for m in range(k - 1, i, -1):
            step[i] -= factor[i, m] * step[m]
        step[i] /= factor[i, i]
    return decrement


@kernel
def _pull(
    theta: Floats, terms: Integers, pull: Floats, target: float, gradient: Floats, hessian: Floats
) -> float:
    """(g − target)², with g = Σ pull_s θ_p θ_q over the terms. Adds to the gradient and the Hessian."""
    gap = -target
    for s in range(len(pull)):
        gap += pull[s] * theta[terms[s, 3]] * theta[terms[s, 4]]
    for s in range(len(pull)):
        if pull[s] != 0:
            for side in range(3, 5):
                p, q = terms[s, side], terms[s, 7 - side]
                gradient[p] += 2 * gap * pull[s] * theta[q]
                hessian[p, q] += 2 * gap * pull[s]
                for t in range(len(pull)):
                    u, v, curve = terms[t, 3], terms[t, 4], 2 * pull[s] * theta[q] * pull[t]
                    hessian[p, u] += curve * theta[v]
                    hessian[p, v] += curve * theta[u]
    return gap * gap


def minimise(
    start: Floats, terms: Integers, weights: Floats, covariances: Floats, sizes: Floats, likelihood: bool
) -> tuple[Floats, float, Floats]:
    """θ, the objective and its Hessian at a local minimum. The objective is infinite if none is reached."""
    theta, value, hessian, reached = descend(
        start, terms, weights, covariances, sizes, likelihood, weights[:0], 0.0
    )
    return theta, value if reached else np.inf, hessian


@kernel
def descend(
    start: Floats,
    terms: Integers,
    weights: Floats,
    covariances: Floats,
    sizes: Floats,
    likelihood: bool,
    pull: Floats,
    target: float,
) -> tuple[Floats, float, Floats, bool]:
    """Minimise the objective plus `_pull`. Returns θ, that sum, its Hessian, and whether θ is a minimum."""
    k = len(start)
    thetas, gradients, hessians = np.empty((2, k + 1)), np.empty((2, k + 1)), np.empty((3, k + 1, k + 1))
    step, now = np.empty(k), np.int64(0)
    for p in range(k + 1):
        thetas[0, p] = thetas[1, p] = start[p] if p < k else 1.0
    value = _evaluate(thetas[0], terms, weights, covariances, sizes, likelihood, gradients[0], hessians[0])
    value += _pull(thetas[0], terms, pull, target, gradients[0], hessians[0])
    # Variables have innovations of about unit variance, so curvatures are of the order of T.
    least, damping = 1e-10 * sizes[0], 0.1 * sizes[0]
    for _ in range(MOST_STEPS):
        if not abs(value) < np.inf:
            break
        decrement = _solve(hessians[now], damping, gradients[now], hessians[2], step)
        if decrement < 0:
            damping *= 5
            continue
        if decrement < DECREMENT and damping > 1e4 * least:
            # Heavy damping makes any step look small. Judge by the undamped one.
            decrement = _solve(hessians[now], least, gradients[now], hessians[2], step)
            if decrement < 0:
                break
        trial = 1 - now
        for p in range(k):
            thetas[trial, p] = thetas[now, p] - step[p]
        reached = _evaluate(
            thetas[trial], terms, weights, covariances, sizes, likelihood, gradients[trial], hessians[trial]
        )
        reached += _pull(thetas[trial], terms, pull, target, gradients[trial], hessians[trial])
        if decrement < DECREMENT and reached < value + DECREMENT:
            return thetas[trial, :k], reached, hessians[trial, :k, :k], True
        if reached < value:
            now, value, damping = trial, reached, max(damping / 5, least)
        else:
            damping *= 8
    return thetas[now, :k], value, hessians[now, :k, :k], False
