"""Small kernels that the steps share."""

from math import factorial

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import inline, kernel

TAYLOR = tuple(1 / factorial(power) for power in range(11, -1, -1))
ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits


@inline
def exp(x: float) -> float:
    """e^x = 2^i e^r, exact to 1e-13, in arithmetic that vectorises. Arguments are clipped at ±700."""
    x = 700.0 if x > 700.0 else x
    x = -700.0 if x < -700.0 else x
    shifted = x * 1.4426950408889634 + ROUNDER
    r = x - (shifted - ROUNDER) * 0.6931471805599453
    total = 0.0
    for coefficient in TAYLOR:
        total = total * r + coefficient
    return total * float(np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64))


@kernel
def combine(weights: Floats, rows: Floats, out: Floats) -> None:
    """out = Σ_i weights_i rows_i, over as many rows as there are weights."""
    for t in range(len(out)):
        out[t] = 0.0
    for i in range(len(weights)):
        weight = weights[i]
        if weight != 0:
            for t in range(len(out)):
                out[t] += weight * rows[i, t]


@kernel
def draw_regression(
    rows: Floats, precision: Floats, mean: Floats, buffer: Floats, out: Floats, rng: np.random.Generator
) -> None:
    """Draw out (q,) in rows[q] = out′ rows[:q] + N(0, 1), under independent normal priors."""
    q = len(out)
    gram = buffer[: (q + 1) * (q + 1)].reshape(q + 1, q + 1)
    np.dot(rows[: q + 1], rows[: q + 1].T, gram)
    for i in range(q):
        gram[i, i] += precision[i]
        if mean[i] != 0:
            gram[i, q] += precision[i] * mean[i]
    # Cholesky's method on the upper triangle. It solves the lower system in the last column on its way.
    for i in range(q):
        pivot = np.sqrt(gram[i, i])
        gram[i, i] = pivot
        row, inverse = gram[i, i + 1 :], 1 / pivot
        for column in range(len(row)):
            row[column] *= inverse
        for below in range(i + 1, q):
            factor = gram[i, below]
            for offset in range(q + 1 - below):
                at = np.uint64(below + offset)
                gram[below, at] -= factor * gram[i, at]
    for i in range(q - 1, -1, -1):
        total = gram[i, q] + rng.standard_normal()
        for column in range(i + 1, q):
            total -= gram[i, column] * out[column]
        out[i] = total / gram[i, i]
