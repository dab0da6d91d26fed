"""Uniform random rotations, signed so that B has a positive diagonal: the paper's own search."""

from dataclasses import replace

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats, Integers
from uncertainty_shocks.core.compiled import inline, kernel
from uncertainty_shocks.shock_restrictions.system import Caps, System

BATCH = 2000


@inline
def product(x: Floats, i: int, y: Floats, j: int) -> float:
    """Row i of x times row j of y."""
    total = 0.0
    for d in range(x.shape[1]):
        total += x[i, d] * y[j, d]
    return total


@kernel
def _search(
    caps: Caps, member: Flags, order: Integers, tries: int, rng: np.random.Generator, out: Floats
) -> tuple[int, int]:
    """Draw column by column, and give up on a rotation as soon as every branch has failed."""
    n, m, kept = len(order), len(caps.level), 0
    rotation, alive = np.empty((n, n)), np.empty(len(member), np.bool_)
    for attempt in range(tries):
        alive[:] = True
        n_alive = len(member)
        for step in range(n):
            j = order[step]
            for d in range(n):
                rotation[j, d] = rng.standard_normal()
            for earlier in range(step):
                overlap = product(rotation, j, rotation, order[earlier])
                for d in range(n):
                    rotation[j, d] -= overlap * rotation[order[earlier], d]
            scale = np.copysign(
                1 / np.sqrt(product(rotation, j, rotation, j)), product(rotation, j, caps.normal, m - n + j)
            )
            for d in range(n):
                rotation[j, d] *= scale
            for cap in range(m - n):
                if caps.column[cap] == j and product(rotation, j, caps.normal, cap) < caps.level[cap]:
                    for branch in range(len(member)):
                        if alive[branch] and member[branch, cap]:
                            alive[branch], n_alive = False, n_alive - 1
                    if n_alive == 0:
                        break
            if n_alive == 0:
                break
        if n_alive:
            for j in range(n):
                for d in range(n):
                    out[kept, j, d] = rotation[j, d]
            kept += 1
            if kept == len(out):
                return kept, attempt + 1
    return kept, tries


def uniform_draws(system: System, wanted: int, tries: int, rng: np.random.Generator) -> tuple[Floats, int]:
    """Up to `wanted` uniform draws from the set, (draws, n, n), and the number of rotations tried."""
    if system.curved is not None and wanted:
        return _filtered_draws(system, wanted, tries, rng)
    caps = system.caps
    member = np.array([np.isin(np.arange(len(caps.level)), branch) for branch in system.branches])
    tightness = np.bincount(caps.column, member.all(axis=0) * np.clip(caps.level + 1, 0, 2) ** 3)
    out = np.empty((wanted, system.n, system.n))
    kept, tried = (
        _search(caps, member, np.argsort(-tightness, kind="stable"), tries, rng, out) if wanted else (0, 0)
    )
    return out[:kept].copy(), tried


def _filtered_draws(system: System, wanted: int, tries: int, rng: np.random.Generator) -> tuple[Floats, int]:
    """Draws that meet the linear conditions, of which those are kept that meet the curved ones too."""
    linear, kept, tried = replace(system, curved=None), np.empty((0, system.n, system.n)), 0
    while len(kept) < wanted and tried < tries:
        draws, count = uniform_draws(linear, BATCH, tries - tried, rng)
        passed = system.passes(draws)
        inside = np.any([passed[:, branch].all(axis=1) for branch in system.branches], axis=0)
        kept, tried = np.concatenate([kept, draws[inside]]), tried + count
    return kept[:wanted], round(tried * min(1, wanted / max(len(kept), 1)))


@kernel
def count_maxima(rotations: Floats, whitened: Floats, order: Integers, counts: Integers) -> None:
    """Count in (T, shock) the date of each shock's largest value. `order` sorts dates by falling |z_t|."""
    lengths = np.empty(len(order))
    for t in range(len(order)):
        lengths[t] = np.sqrt(product(whitened, t, whitened, t))
    for r in range(len(rotations)):
        rotation = rotations[r]
        for j in range(len(rotation)):
            best, best_date = -np.inf, 0
            for t in order:
                if lengths[t] <= best:
                    break
                value = product(rotation, j, whitened, t)
                if value > best:
                    best, best_date = value, t
            counts[best_date, j] += 1
