"""The paper's step 2a: random-walk Metropolis on Π_y, Π_m, φ, A and β, each apart from the others.

The paper does not give its proposals. Here a block is one equation's row, and its steps have the shape of
the regressors' inverse Gram matrix and a size that is tuned during the burn-in.
"""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.endogenous_sv.arithmetic import combine
from uncertainty_shocks.endogenous_sv.conditionals import log_likelihood
from uncertainty_shocks.endogenous_sv.state import BETA, IMPACT, TRIANGLE, Data, Prior, State, Tuning, Work

ACCEPTANCE = 0.35


@kernel
def walk_mean_equation(
    j: int,
    gain: float,
    data: Data,
    prior: Prior,
    state: State,
    tuning: Tuning,
    work: Work,
    rng: np.random.Generator,
) -> None:
    """Row j of Π_y, Π_m, φ and A in turn. `work.rest` holds ũ, and is kept up to date."""
    k, n, periods = len(state.delta), len(state.psi), len(work.u)
    coefficients, w, scale, rest, weights = state.coefficients, work.w, work.scale, work.rest, state.weights
    direction, loads = work.vectors[0, : k + 1 + n], work.vectors[1]
    change, shift, gains = work.terms[0], work.terms[1], work.terms[2]
    for block in range(TRIANGLE + 1):
        if (block == IMPACT and prior.precision[j, k] == np.inf) or (block == TRIANGLE and j == 0):
            continue
        # Structural row i moves by loads[i] × direction.
        step = np.exp(tuning.steps[j, block])
        for column in range(k + 1 + n):
            direction[column] = 0.0
        if block == TRIANGLE:
            for i in range(j):
                size = step * rng.standard_normal() * tuning.reference[i, 1, periods // 2]
                for column in range(k + 1 + n):
                    direction[column] += size * coefficients[i, column]
        else:
            for i in range(k + 1):
                if tuning.blocks[i] == block:
                    size = step * rng.standard_normal()
                    for column in range(k + 1):
                        direction[column] += size * tuning.root[i, column]
        stop, total = j + 1 if block == TRIANGLE else n, 0.0
        combine(direction, data.z, change)
        for t in range(periods):
            shift[t] = gains[t] = 0.0
        for i in range(j, stop):
            load, psi = coefficients[i, k + 1 + j], state.psi[i]
            loads[i] = load
            for t in range(periods):
                moved = load * change[t] * scale[i, t]
                gains[t] -= weights[i, t] * moved * (w[i, t] * scale[i, t] + moved / 2)
                shift[t] += psi * moved
            for column in range(k + 1 + i):
                moved = load * direction[column]
                if moved != 0:
                    total -= prior.precision[i, column] * moved * (coefficients[i, column] + moved / 2)
        tightness = 1 / state.sigma2[0]
        for t in range(periods):
            total += gains[t] + shift[t] * (rest[t] - shift[t] / 2) * tightness
        accepted = rng.random() < np.exp(total)
        tuning.steps[j, block] += gain * (accepted - ACCEPTANCE)
        if accepted:
            for i in range(j, stop):
                load = loads[i]
                for column in range(k + 1 + i):
                    coefficients[i, column] += load * direction[column]
                for t in range(periods):
                    w[i, t] += load * change[t]
            for t in range(periods):
                rest[t] -= shift[t]


@kernel
def walk_loading(
    step: float,
    m: Floats,
    observed: Floats,
    terms: Floats,
    prior: Prior,
    process: Floats,
    g: Floats,
    rng: np.random.Generator,
) -> bool:
    """β_j given the path g_j. Returns whether it moved."""
    old, gains = process[BETA], terms[2]
    new = old + step * rng.standard_normal()
    for t in range(len(m)):
        gains[t] = log_likelihood(new * m[t] + g[t + 1], observed[t], terms[0, t], terms[1, t])
        gains[t] -= log_likelihood(old * m[t] + g[t + 1], observed[t], terms[0, t], terms[1, t])
    total = (old - new) * (old + new - 2 * prior.beta_mean) / (2 * prior.beta_variance)
    for t in range(len(m)):
        total += gains[t]
    accepted = rng.random() < np.exp(total)
    if accepted:
        process[BETA] = new
    return accepted
