"""Run either sampler's chains, and keep their draws."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from uncertainty_shocks.core.arrays import Arrays, Floats, Integers
from uncertainty_shocks.wishart import hamiltonian, single_move
from uncertainty_shocks.wishart.problem import Problem
from uncertainty_shocks.wishart.process import pack

PATHS_PER_CHAIN = 250
RECORDS = ("acceptance", "divergences")
# After an iteration: θ (chain, size), the packed R_t (chain, T + 1, m), and the RECORDS (chain, 2).
State = tuple[Floats, Floats, Floats]
Streams = Sequence[np.random.Generator]


def evenly(total: int, most: int) -> Integers:
    """The places of up to `most` of `total` things, evenly spread."""
    return np.arange(min(total, most)) * total // min(total, most)


def _fast(
    problem: Problem, streams: Streams, warm_up: int, report: Callable[[], None], acceptance: float
) -> Iterator[State]:
    chains, step_size = hamiltonian.warmed_up(problem, streams, warm_up, report, acceptance)
    while True:
        move = chains.wander(step_size, hamiltonian.LENGTH)
        report()
        yield chains.target.theta.T, chains.roots, np.column_stack(move)


def _paper(problem: Problem, streams: Streams, warm_up: int, report: Callable[[], None]) -> Iterator[State]:
    chains = [single_move.started(problem, rng) for rng in streams]
    for i in count():
        records = [[chain.sweep(problem, (i < warm_up) / (i + 1) ** 0.5), 0] for chain in chains]
        report()
        if i >= warm_up:
            roots = pack(np.linalg.cholesky([chain.sigmas for chain in chains]))
            yield np.array([chain.theta for chain in chains]), roots, np.array(records)


def run_chains(
    problem: Problem, streams: Streams, options: Mapping[str, Any], progress: Callable[[float], None]
) -> Arrays:
    """`draws` (chain, draw, parameter), `records` (chain, 2), and `roots` (chain, path, T + 1, m).

    The volatility paths are those of the draws `evenly(draws, PATHS_PER_CHAIN)`.
    """
    warm_up, n_draws, thin, done = options["warm_up"], options["draws"], options["thin"], count()
    fast = partial(_fast, acceptance=options.get("target_acceptance", hamiltonian.TARGET_ACCEPTANCE))
    sampler = fast if options["sampler"] == "fast" else _paper
    states = sampler(problem, streams, warm_up, lambda: progress(next(done) / (warm_up + n_draws * thin)))
    with_path, records = set(evenly(n_draws, PATHS_PER_CHAIN)), np.zeros((len(streams), len(RECORDS)))
    draws, paths = [], []
    for i in range(n_draws):
        for _ in range(thin):
            theta, roots, record = next(states)
            records += record
        draws.append([problem.form.as_draw(row) for row in theta])
        if i in with_path:
            paths.append(roots.astype(np.float32))
    records[:, 0] /= n_draws * thin
    return {"draws": np.stack(draws, axis=1), "roots": np.stack(paths, axis=1), "records": records}
