"""Kilian's (1998) correction of the slopes' bias, which stops short of a unit root."""

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.var.dynamics import companion

HALVINGS = 7  # finds the share of the correction to within 0.01, the step that Kilian takes


def is_stable(coefficients: Floats) -> Flags:
    """Whether all roots are inside the unit circle, for VARs (count, 1 + np, n)."""
    count, power = len(coefficients), companion(coefficients)
    # Squaring costs less than eigenvalues. A power of the companion matrix whose norm is below one proves
    # stability, and the power 2²⁰ tells roots apart to about 1e-5.
    stable, undecided = np.zeros(count, dtype=bool), np.arange(count)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(10):
            power = power @ power
            power = power @ power
            norms = np.einsum("kij,kij->k", power, power)
            stable[undecided[norms < 1]] = True
            still = (norms >= 1) & (norms < 1e60)
            power, undecided = power[still], undecided[still]
    return stable


def corrected(coefficients: Floats, bias: Floats, controls: int = 0) -> Floats:
    """Less as much of the bias as leaves each VAR stable. One that is not stable is left as it is.

    Both are (..., 1 + np + controls, n).
    """
    flat = coefficients.reshape(-1, *coefficients.shape[-2:])
    bias = np.broadcast_to(bias, coefficients.shape).reshape(flat.shape)
    own, shift = (array[:, : flat.shape[1] - controls] for array in (flat, bias))
    share = is_stable(own).astype(float)
    crossing = np.flatnonzero((share > 0) & ~is_stable(own - shift))
    share[crossing] = 0
    for halving in range(1, HALVINGS + 1 if len(crossing) else 0):
        trial = share[crossing] + 0.5**halving
        share[crossing] += 0.5**halving * is_stable(own[crossing] - trial[:, None, None] * shift[crossing])
    return (flat - share[:, None, None] * bias).reshape(coefficients.shape)
