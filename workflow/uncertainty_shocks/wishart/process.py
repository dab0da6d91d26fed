"""The volatility process Σ_t ~ IW(ν, (ν − k − 1) Ψ_t), Ψ_t = C + A Σ_{t−1} A′, and the links f(Σ_t).

A triangle or a symmetric matrix is packed row by row: 11, 21, 22, 31, … A draw is R_t R_t′ with the lower
triangle R_t = √(ν − k − 1) chol(Ψ_t) V_t⁻¹, where V_t is lower too, V_ii² ~ χ²(ν − k + i) and V_ij ~ N(0, 1).
"""

from collections.abc import Sequence
from functools import cache
from math import isqrt
from typing import Any

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers

LINKS = ("log_diagonal", "cholesky_diagonal", "diagonal", "vech")


def packed_size(k: int) -> int:
    return k * (k + 1) // 2


@cache
def triangle(k: int) -> tuple[Integers, Integers]:
    """The row and the column of each packed entry."""
    rows, columns = np.tril_indices(k)
    return rows, columns


@cache
def diagonal_places(k: int) -> Integers:
    return np.cumsum(np.arange(1, k + 1)) - 1


def pack(matrices: Any) -> Any:
    return matrices[..., *triangle(matrices.shape[-1])]


def lower(packed: Any) -> Any:
    k = isqrt(2 * packed.shape[-1])
    matrices = np.zeros((*packed.shape[:-1], k, k), dtype=packed.dtype)
    matrices[..., *triangle(k)] = packed
    return matrices


def symmetric(packed: Any) -> Any:
    matrices = lower(packed)
    matrices.mT[..., *triangle(matrices.shape[-1])] = packed
    return matrices


def link_labels(link: str, names: Sequence[str]) -> list[str]:
    if link != "vech":
        return list(names)
    return [a if a == b else f"{b}:{a}" for i, a in enumerate(names) for b in names[: i + 1]]


def linked(link: str, roots: Any) -> Any:
    """f(R R′), (..., l), for lower triangles (..., k, k) of floats or traced numbers."""
    if link == "cholesky_diagonal":
        return np.diagonal(roots, axis1=-2, axis2=-1)
    if link == "vech":
        return pack(roots @ roots.mT)
    variances = (roots * roots).sum(axis=-1)
    return np.log(variances) if link == "log_diagonal" else variances


def traced_cholesky(matrix: Any) -> Any:
    root = np.zeros_like(matrix)
    for j in range(len(matrix)):
        column = matrix[j:, j] - root[j:, :j] @ root[j, :j] if j else matrix[:, 0]
        root[j, j] = column[0].sqrt()
        root[j + 1 :, j] = column[1:] * root[j, j].reciprocal()
    return root


def traced_draw(mean: Any, bartlett: Any, factor: Any) -> Any:
    """factor × chol(mean) V⁻¹."""
    root = traced_cholesky(mean) * factor
    for j in range(len(root))[::-1]:
        root[:, j] *= bartlett[j, j].reciprocal()
        root[:, :j] -= np.outer(root[:, j], bartlett[j, :j])
    return root


def expected_next(a: Any, c: Any, root: Any) -> Any:
    """Ψ = C + A R R′ A′."""
    product = a @ root
    return c + product @ product.mT


def bartlett_freedom(nu: Any, k: int) -> Any:
    return np.arange(1.0 - k, 1.0) + nu


def unconditional_mean(a: Floats, c: Floats) -> Floats:
    """The Σ̄ that solves Σ̄ = C + A Σ̄ A′."""
    kronecker = (a[:, None, :, None] * a[None, :, None, :]).reshape(a.size, a.size)
    return np.linalg.solve(np.eye(a.size) - kronecker, c.ravel()).reshape(c.shape)


def innovation_covariance(mean: Floats, nu: float) -> Floats:
    """Ω, the covariance of the packed Σ_t given its mean Ψ.

    Cov(Σ_ij, Σ_lm) = [2 Ψ_ij Ψ_lm + (ν − k − 1)(Ψ_il Ψ_jm + Ψ_im Ψ_jl)] / [(ν − k)(ν − k − 3)].
    """
    k = len(mean)
    i, j = triangle(k)
    crossed = mean[i][:, i] * mean[j][:, j] + mean[i][:, j] * mean[j][:, i]
    return (2 * np.outer(mean[i, j], mean[i, j]) + (nu - k - 1) * crossed) / ((nu - k) * (nu - k - 3))
