"""What the volatility sampler proposes from. It sets how fast a chain mixes, and not where it goes."""

from typing import NamedTuple

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.vectors.lanes import LANES
from uncertainty_shocks.volatility.mixture import UNOBSERVED_NOISE

CURVATURE_RANGE = (1e-3, 20)


class Proposals(NamedTuple):
    centre: Floats  # (2, LANES): of the jumps' Student t on (artanh φ, ln σ)
    spread: Floats  # (3, LANES): entries 11, 21 and 22 of the Cholesky factor of its scale
    step: Floats  # (LANES,): the random walk's step, in units of `spread`
    target: Floats  # (T, LANES): the stand-in for the likelihood of y_t is N(target_t | s_t, noise_t)
    noise: Floats


def stand_in(y: Floats, path: Floats) -> tuple[Floats, Floats]:
    """`target` and `noise` with the slope and curvature that −(s + exp(y − s)) / 2 has around a mean `path`.

    Curvatures are scaled to their posterior average of a half, which allows for the spread around that path.
    """
    curvature, missing = np.exp(y - path - np.nanmax(y - path, axis=0)), np.isnan(y)
    curvature = np.clip(curvature / (2 * np.nanmean(curvature, axis=0)), *CURVATURE_RANGE)
    target, noise = path + 1 - 0.5 / curvature, 1 / curvature
    return np.where(missing, 0, target), np.where(missing, UNOBSERVED_NOISE, noise)


@kernel
def propose(origin: Floats, scale: Floats, spread: Floats, normal: Floats) -> Floats:
    """(2, LANES): origin + scale × the Cholesky factor `spread` × the first two rows of `normal`."""
    out = np.empty((2, LANES))
    for i in range(LANES):
        out[0, i] = origin[0, i] + scale[i] * spread[0, i] * normal[0, i]
        out[1, i] = origin[1, i] + scale[i] * (spread[1, i] * normal[0, i] + spread[2, i] * normal[1, i])
    return out
