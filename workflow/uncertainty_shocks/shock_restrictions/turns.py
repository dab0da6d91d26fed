"""Kernels that all searches over rotations share. A step is one angle for each pair of columns."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.compiled import inline, kernel
from uncertainty_shocks.shock_restrictions.rotations import product

LONGEST_STEP = 0.5


@kernel
def all_pairs(n: int) -> Integers:
    """Numbers for the angles between two columns, and −1 on the diagonal."""
    pair, size = np.full((n, n), -1), 0
    for a in range(n):
        for b in range(a + 1, n):
            pair[a, b] = pair[b, a] = size
            size += 1
    return pair


@kernel
def turn_pairs(rotation: Floats, pair: Integers, step: Floats, length: float) -> None:
    n = len(rotation)
    for a in range(n):
        for b in range(a + 1, n):
            i = pair[a, b]
            if i < 0:
                continue
            cosine = 1 / np.sqrt(1 + (length * step[i]) ** 2)
            sine = length * step[i] * cosine
            for d in range(n):
                first, second = rotation[a, d], rotation[b, d]
                rotation[a, d] = cosine * first + sine * second
                rotation[b, d] = cosine * second - sine * first


@kernel
def orthonormalise(rotation: Floats) -> None:
    n = len(rotation)
    for j in range(n):
        for earlier in range(j):
            overlap = product(rotation, j, rotation, earlier)
            for d in range(n):
                rotation[j, d] -= overlap * rotation[earlier, d]
        length = np.sqrt(product(rotation, j, rotation, j))
        for d in range(n):
            rotation[j, d] /= length


@inline
def copy(source: Floats, target: Floats) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@kernel
def solve(matrix: Floats, damping: float, right: Floats, lower: Floats, out: Floats) -> bool:
    """Solve (matrix + damping I) out = right by Cholesky. False if it is not positive definite."""
    size = len(right)
    for i in range(size):
        for j in range(i + 1):
            total = matrix[i, j] + (damping if i == j else 0.0)
            for k in range(j):
                total -= lower[i, k] * lower[j, k]
            if i > j:
                lower[i, j] = total * lower[j, j]
            elif total > 0:
                lower[i, i] = 1 / np.sqrt(total)
            else:
                return False
        total = right[i]
        for k in range(i):
            total -= lower[i, k] * out[k]
        out[i] = total * lower[i, i]
    for i in range(size - 1, -1, -1):
        out[i] *= lower[i, i]
        for k in range(i):
            out[k] -= lower[i, k] * out[i]
    return True
