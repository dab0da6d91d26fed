"""Percentiles of u = q′a over all rotations, where a is a unit vector and q is uniform on the half of the
sphere that gives a positive diagonal: q′p > 0.

In the plane of a and p, q = r (cos α, sin α) with α uniform on θ ± π/2, where cos θ = a′p, and
P(r > x) = (1 − x²)^((n−2)/2). So for x ≥ 0, P(u > x) = (1/π) ∫ (1 − x² / cos² α)₊^((n−2)/2) dα.
"""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel

NODES, WEIGHTS = np.polynomial.legendre.leggauss(48)
TOLERANCE = 1e-9


@kernel
def _upper_tail(x: float, cosine: float, n: int) -> float:
    """P(u > x) for x ≥ 0. The substitution sin α = √(1 − x²) sin β removes the integrand's kink."""
    reach = np.sqrt(1 - x * x)
    if -cosine >= reach:
        return 0.0
    if n == 2:
        return (np.arccos(x) - np.arcsin(max(-cosine, -reach))) / np.pi
    start = np.arcsin(max(-cosine / reach, -1.0))
    if n == 3:
        at_start = start - x * np.arctan2(x * np.sin(start), np.cos(start))
        return ((1 - x) * np.pi / 2 - at_start) / np.pi
    half, total = (np.pi / 2 - start) / 2, 0.0
    for i in range(len(NODES)):
        height = (reach * np.cos(start + half * (1 + NODES[i]))) ** 2
        total += WEIGHTS[i] * np.sqrt(height / (height + x * x)) ** (n - 1)
    return total * half / np.pi


@kernel
def quantiles(cosines: Floats, shares: Floats, n: int) -> Floats:
    """For each cosine a′p, the x with P(u ≤ x) = share."""
    result = np.empty(len(cosines))
    for i in range(len(cosines)):
        low, high = -1.0, 1.0
        while high - low > TOLERANCE:
            x = (low + high) / 2
            below = 1 - _upper_tail(x, cosines[i], n) if x >= 0 else _upper_tail(-x, -cosines[i], n)
            if below < shares[i]:
                low = x
            else:
                high = x
        result[i] = (low + high) / 2
    return result
