"""One chain on plain arrays."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.endogenous_sv import state as layout
from uncertainty_shocks.endogenous_sv.design import Form, demeaned_data
from uncertainty_shocks.endogenous_sv.parameters import Parameters
from uncertainty_shocks.endogenous_sv.state import Data, Prior, State, Tuning, empty_state, empty_work
from uncertainty_shocks.endogenous_sv.sweeps import advance

SMOOTHING_PERIODS = 6
FIRST_BLOCK_LENGTH = 20


@dataclass(frozen=True)
class Run:
    """How a chain is run. The fields are the config keys of the same names."""

    sampler: str = "fast"
    burn_in: int = 300
    draws: int = 1250
    thin: int = 1


@dataclass(frozen=True)
class Chain:
    flat: Floats  # (draws, size): see state.py
    paths: Floats  # (kept, n, T + 1): g at the draws that `path_draws` picks


def path_draws(draws: int, kept: int) -> slice:
    return slice(0, kept * (draws // kept), draws // kept)


def run_chain(
    values: Floats,
    lags: int,
    rng: np.random.Generator,
    form: Form | None = None,
    run: Run | None = None,
) -> Parameters:
    """Draws, along the first axis, given values (periods, n + 1) with the uncertainty measure last.

    The data are demeaned here. They are not checked: `endogenous_sv` does that.
    """
    n = values.shape[1] - 1
    data, prior = demeaned_data(values, lags), (form or Form()).prior(n, lags)
    return Parameters.from_flat(sample_posterior(data, prior, run or Run(), rng).flat, n, (n + 1) * lags)


def sample_posterior(data: Data, prior: Prior, run: Run, rng: np.random.Generator, paths: int = 0) -> Chain:
    fast, burn_in, draws, thin = {"fast": True, "paper": False}[run.sampler], run.burn_in, run.draws, run.thin
    state = first_state(data, prior, rng)
    n, k, periods = len(state.psi), len(state.delta), len(data.observed)
    fixed = (data, prior, state, first_tuning(data, state), empty_work(n, k, periods))
    chain = Chain(np.empty((draws, len(state.flat))), np.empty((min(paths, draws), n, periods + 1)))
    advance(fast, True, burn_in, *fixed, chain.flat[:1], chain.paths[:0], rng)
    advance(fast, False, thin, *fixed, chain.flat, chain.paths, rng)
    if (broken := np.isnan(chain.flat).any(axis=1)).any():
        raise InputError(
            f"A regression step of the sampler met a singular matrix by sweep "
            f"{burn_in + thin * (1 + broken.argmax())}. Rescale the variables, drop one that stays constant "
            "for long stretches, or set `priors.Pi_variance`."
        )
    return chain


def recursive_fit(data: Data, prior: Prior) -> Floats:
    """Structural coefficients (n, K) by least squares with ψ = 0."""
    (n, size), z = prior.precision.shape, data.z
    coefficients = np.eye(n, size, size - n)
    for j in range(n):
        free = np.flatnonzero(prior.precision[j, : size - n + j] < np.inf)
        coefficients[j, free] = -np.linalg.lstsq(z[free].T, z[size - n + j])[0]
    return coefficients


def first_state(data: Data, prior: Prior, rng: np.random.Generator) -> State:
    """Least squares, scattered so that chains start apart."""
    (n, size), z, count = prior.precision.shape, data.z, data.observed.sum()
    k = size - n - 1
    state = empty_state(n, k, z.shape[1])
    state.coefficients[:] = recursive_fit(data, prior)
    state.delta[:] = np.linalg.lstsq(z[:k].T, z[k])[0]
    squares = np.sum((z[k] - state.delta @ z[:k]) ** 2)
    state.sigma2[:] = (squares + 2 * prior.sigma2_u_scale) / count
    state.psi[:] = (prior.psi_variance > 0) * np.sqrt(squares / count / n) * rng.uniform(-0.5, 0.5, n)
    shocks = (state.coefficients @ z) ** 2
    usual = shocks.sum(axis=1, keepdims=True) / count
    local = gaussian_filter1d(np.where(data.observed, shocks, usual), SMOOTHING_PERIODS, axis=1)
    state.g[:] = np.pad(np.log(local + 0.02 * usual), [(0, 0), (1, 0)], mode="edge")
    process = state.volatility.T
    process[layout.RHO] = 1 if prior.random_walk else rng.uniform(0.85, 0.99, n)
    process[layout.ALPHA] = (1 - process[layout.RHO]) * state.g.mean(axis=1)
    process[layout.ETA] = np.exp(rng.uniform(np.log(0.01), np.log(0.1), n))
    process[layout.NU] = rng.uniform(5, 30, n) if prior.student else np.inf
    # A smooth path would pull σ²_η toward zero in the first sweep.
    state.g[:] += np.sqrt(process[layout.ETA, :, None] / 2) * rng.standard_normal(state.g.shape)
    return state


def first_tuning(data: Data, state: State) -> Tuning:
    z, n, k, periods = data.z, len(state.psi), len(state.delta), len(data.observed)
    level = state.g[:, 1:] + np.outer(state.volatility[:, layout.BETA], z[k])
    blocks = np.append(np.arange(k) % (n + 1) == n, layout.IMPACT).astype(np.int64)
    gram = (z[: k + 1] @ z[: k + 1].T) * (blocks[:, None] == blocks)
    root = np.linalg.inv(np.linalg.cholesky(gram + np.diag(np.diag(gram) == 0)))
    steps = np.zeros((n, 8))
    sizes = np.maximum(np.bincount(blocks), 1)
    steps[:, : layout.TRIANGLE] = level.mean(axis=1, keepdims=True) / 2 + np.log(2 / np.sqrt(sizes))
    steps[:, layout.TRIANGLE] = level.mean(axis=1) / 2 - np.log(periods) / 2
    steps[:, layout.LOADING] = np.log(3 * root[k, k])
    steps[:, layout.RIDGE] = np.log(3 / np.sqrt(periods))
    steps[:, layout.BLOCK_LENGTH] = np.log(FIRST_BLOCK_LENGTH)
    moments = np.tile([2.0, -3.5, 0.2, 0.2, 0.0], (n, 1))
    return Tuning(np.stack([level, np.exp(-level / 2), np.exp(-level)], axis=1), steps, moments, blocks, root)
