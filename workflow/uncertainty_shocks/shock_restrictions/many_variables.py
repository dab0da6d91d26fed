"""Kernels for any number of variables: find points in the set, and push a bound to its edge.

Every point returned lies in the set, so the bounds are inner bounds.
"""

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.shock_restrictions.equalities import keep_to, project
from uncertainty_shocks.shock_restrictions.rotations import product
from uncertainty_shocks.shock_restrictions.system import Caps
from uncertainty_shocks.shock_restrictions.turns import (
    LONGEST_STEP,
    all_pairs,
    copy,
    orthonormalise,
    solve,
    turn_pairs,
)

MOST_SWEEPS = 150
OVERSHOOT = 1.8
MARGIN = 1e-9
MOST_NEWTON_STEPS = 25


@kernel
def pull_inside(caps: Caps, rotations: Floats, wanted: int, exact: Caps | None = None) -> int:
    """Motzkin's relaxation: turn each rotation toward the centre of a cap that it fails, a little past the
    rim, until it fails none. Those that arrive move to the front, and their number is returned.

    After each sweep it is projected on the `exact` equalities.
    """
    n, found = rotations.shape[1], 0
    toward = np.empty((1, n))
    for start in range(len(rotations)):
        rotation = rotations[start]
        for _ in range(MOST_SWEEPS):
            inside = True
            orthonormalise(rotation)  # large turns magnify rounding errors
            if exact is not None:
                inside = project(exact, rotation, all_pairs(n))
                for j in range(n):  # a column's sign is free under its zeros, so take the better one
                    if product(rotation, j, caps.normal, len(caps.level) - n + j) < 0:
                        for d in range(n):
                            rotation[j, d] = -rotation[j, d]
                        inside = False
            for cap in range(len(caps.level)):
                j = caps.column[cap]
                height = product(rotation, j, caps.normal, cap)
                if height > caps.level[cap] + MARGIN:
                    continue
                inside = False
                distance = np.arccos(min(max(height, -1.0), 1.0))
                angle = min(distance, OVERSHOOT * (distance - np.arccos(min(caps.level[cap], 1.0))) + 1e-6)
                cosine, sine = np.cos(angle), np.sin(angle)
                for d in range(n):
                    toward[0, d] = caps.normal[cap, d] - height * rotation[j, d]
                length = np.sqrt(product(toward, 0, toward, 0))
                if length < 1e-7:
                    continue
                for d in range(n):
                    toward[0, d] /= length
                for other in range(n):
                    share = product(rotation, other, toward, 0) if other != j else 0.0
                    for d in range(n):
                        rotation[other, d] += share * ((cosine - 1) * toward[0, d] - sine * rotation[j, d])
                for d in range(n):
                    rotation[j, d] = cosine * rotation[j, d] + sine * toward[0, d]
            if inside:
                copy(rotation, rotations[found])
                found += 1
                break
        if found == wanted:
            break
    return found


@kernel
def _merit(caps: Caps, column: int, form: Floats, rotation: Floats, barrier: float, slack: Floats) -> float:
    """f(q) + barrier Σ ln slack, or −∞ outside the set. f is c′q for a `form` (1, n), and q′Mq for (n, n)."""
    total, slacks = 0.0, 1.0
    for d in range(len(form)):
        total += product(form, d, rotation, column) * (rotation[column, d] if len(form) > 1 else 1.0)
    for cap in range(len(slack)):
        slack[cap] = product(rotation, caps.column[cap], caps.normal, cap) - caps.level[cap]
        if not slack[cap] > 0:
            return -np.inf
        slacks *= slack[cap]
        if not 1e-200 < slacks < 1e200:
            total, slacks = total + barrier * np.log(slacks), 1.0
    return float(total + barrier * np.log(slacks))


@kernel
def _newton_system(
    caps: Caps, column: int, form: Floats, rotation: Floats, barrier: float, slack: Floats, dual: Floats,
    pair: Integers, work: Floats, gradient: Floats, curvature: Floats,
) -> None:  # fmt: skip
    """Gradient and negative Hessian in the angles K_ab of exp(K) Q′, which `pair` numbers."""
    n = len(rotation)
    pull, seen = work[n], work[n + 1]  # work[:n] holds each column's own curvature
    work.fill(0)
    gradient.fill(0)
    curvature.fill(0)
    for b in range(n):
        for d in range(len(form)):
            seen[b, d] = product(form, d, rotation, b)
    for b in range(n):
        pull[column, b] = 2 * product(seen, column, rotation, b) if len(form) > 1 else seen[b, 0]
        if b != column:
            gradient[pair[column, b]] += pull[column, b] * np.sign(b - column)
        for c in range(n if len(form) > 1 else 0):
            work[column, b, c] = -2 * product(seen, b, rotation, c)
    for cap in range(len(slack)):
        j = caps.column[cap]
        for b in range(n):
            seen[0, b] = product(rotation, b, caps.normal, cap)
        for b in range(n):
            pull[j, b] += dual[cap] * seen[0, b]
            if b != j:
                gradient[pair[j, b]] += barrier / slack[cap] * seen[0, b] * np.sign(b - j)
            weight = dual[cap] / slack[cap] * seen[0, b]
            for c in range(n):
                work[j, b, c] += weight * seen[0, c]
    for j in range(n):
        for b in range(n):
            for c in range(n if pair[j, b] >= 0 else 0):
                if pair[j, c] >= 0:
                    entry = work[j, b, c] + (pull[b, c] + pull[c, b]) / 2
                    curvature[pair[j, b], pair[j, c]] += entry * np.sign((b - j) * (c - j))


@kernel
def polish(
    caps: Caps,
    column: int,
    forms: Floats,
    barriers: Floats,
    stages: int,
    rotations: Floats,
    exact: Caps | None = None,
) -> None:
    """Move each rotation to a local maximum of its form, by an interior-point Newton method.

    The barrier weight starts at `barriers` and falls tenfold in each stage. Each step ends on the `exact`
    equalities, whose columns must have a cap.
    """
    n, m = rotations.shape[1], len(caps.level)
    # A turn between two columns that have no cap changes nothing, and gets no number.
    pair, size = np.full((n, n), -1), 0
    for cap in range(m):
        a = caps.column[cap]
        for b in range(n):
            if b != a and pair[a, b] < 0:
                pair[a, b] = pair[b, a] = size
                size += 1
    gradient, step, curvature, lower = (
        np.empty(size),
        np.empty(size),
        np.empty((size, size)),
        np.empty((size, size)),
    )
    slack, trial_slack, dual = np.empty(m), np.empty(m), np.empty(m)
    work, trial = np.empty((n + 2, n, n)), np.empty((n, n))
    for k in range(len(forms)):
        form, rotation, barrier = forms[k], rotations[k], barriers[k]
        if _merit(caps, column, form, rotation, barrier, slack) == -np.inf:
            continue
        for cap in range(m):
            dual[cap] = min(barrier / slack[cap], 1.0)
        for _ in range(stages):
            merit = _merit(caps, column, form, rotation, barrier, slack)
            for _ in range(MOST_NEWTON_STEPS):
                _newton_system(
                    caps, column, form, rotation, barrier, slack, dual, pair, work, gradient, curvature
                )
                if exact is not None:
                    keep_to(exact, rotation, pair, gradient, curvature)
                damping = 0.01 * barrier
                while damping < 1e12 and not solve(curvature, damping, gradient, lower, step):
                    damping = max(8 * damping, 1e-3)
                gain, longest = 0.0, LONGEST_STEP
                for i in range(size):
                    gain, longest = gain + gradient[i] * step[i], max(longest, abs(step[i]))
                if not gain > 0.05 * barrier:
                    break
                length, improved = LONGEST_STEP / longest, False
                while length > 1e-8 and not improved:
                    copy(rotation, trial)
                    turn_pairs(trial, pair, step, length)
                    arrived = True
                    if exact is not None:
                        arrived = project(exact, trial, pair)
                    trial_merit = _merit(caps, column, form, trial, barrier, trial_slack)
                    improved = arrived and trial_merit > merit + 0.05 * length * gain
                    length /= 2
                if not improved:
                    break
                merit = trial_merit
                copy(trial, rotation)
                for cap in range(m):
                    slack[cap], dual[cap] = trial_slack[cap], barrier / trial_slack[cap]
            barrier /= 10


@kernel
def well_separated(directions: Floats, cosine: float) -> Integers:
    """The rows of unit `directions` that lie further than this from every row chosen before."""
    chosen, count = np.empty(len(directions), np.int64), 0
    for i in range(len(directions)):
        for k in range(count - 1, -1, -1):
            if product(directions, i, directions, chosen[k]) >= cosine:
                break
        else:
            chosen[count] = i
            count += 1
    return chosen[:count]
