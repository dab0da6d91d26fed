"""Common slopes by generalised least squares, from each regime's cross products of (y, regressors)."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats

MOST_ROUNDS, CONVERGED = 500, 1e-10


def information(products: Floats, covariances: Floats) -> Floats:
    """Σ X_i′X_i ⊗ Σ_i⁻¹, (kn, kn), for the flattened coefficients (k, n)."""
    n = covariances.shape[-1]
    return np.asarray(sum(map(np.kron, products[:, n:, n:], np.linalg.inv(covariances))))


def weighted_fit(products: Floats, covariances: Floats) -> Floats:
    """The B, (k, n), that solves Σ X_i′(Y_i − X_i B) Σ_i⁻¹ = 0."""
    n = covariances.shape[-1]
    right = (products[:, n:, :n] @ np.linalg.inv(covariances)).sum(axis=0)
    return np.linalg.solve(information(products, covariances), right.ravel()).reshape(right.shape)


def residual_products(products: Floats, coefficients: Floats) -> Floats:
    """η_i′η_i, (..., regime, n, n)."""
    n = coefficients.shape[-1]
    left = products[..., :n, :] - coefficients.mT @ products[..., n:, :]
    return np.asarray(left[..., :n] - left[..., n:] @ coefficients)


def iterated_fit(products: Floats, sizes: Floats, n: int, tolerance: float = CONVERGED) -> Floats:
    """Maximum likelihood with free covariances: from least squares, weights and slopes in turn."""
    total = products.sum(axis=0)
    coefficients = np.linalg.solve(total[n:, n:], total[n:, :n])
    for _ in range(MOST_ROUNDS):
        previous = coefficients
        coefficients = weighted_fit(products, residual_products(products, previous) / sizes[:, None, None])
        if np.abs(coefficients - previous).max() < tolerance:
            break
    return coefficients
