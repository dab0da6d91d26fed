"""Data from the model."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.endogenous_sv.parameters import Parameters


def simulate(parameters: Parameters, periods: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Values (periods, n + 1), with the uncertainty measure last, and g (periods, n).

    The lags before the first period are zero, and g starts from `log_h0`. Where ν is finite, ε is Student's t
    with unit variance, in both equations.
    """
    p, n = parameters, len(parameters.phi)
    shocks = rng.standard_normal((n, periods))
    for j in np.flatnonzero(np.isfinite(p.nu)):
        shocks[j] *= np.sqrt((p.nu[j] - 2) / rng.chisquare(p.nu[j], periods))
    own = np.sqrt(p.sigma2_u) * rng.standard_normal(periods)
    g = np.empty((n, periods + 1))
    g[:, 0], g[:, 1:] = p.log_h0, (p.alpha + np.sqrt(p.sigma2_eta) * rng.standard_normal((periods, n))).T
    for t in range(periods):
        g[:, t + 1] += p.rho * g[:, t]
    coefficients = p.A @ np.column_stack([-p.Pi, -p.phi, np.eye(n)])
    z = np.zeros((coefficients.shape[1], periods))
    delta, psi, beta = (np.array(vector, dtype=float) for vector in (p.delta, p.psi, p.beta))
    fill_data(coefficients, delta, psi, beta, g, shocks, own, z)
    return np.column_stack([z[-n:].T, z[-n - 1]]), g[:, 1:].T


@kernel
def fill_data(
    coefficients: Floats,
    delta: Floats,
    psi: Floats,
    beta: Floats,
    g: Floats,
    shocks: Floats,
    own: Floats,
    z: Floats,
) -> None:
    """Fill z (K, T) from ε (n, T) and ũ (T,), in the order m, λ, y. The first period's lags are kept."""
    n, k = len(psi), len(delta)
    for t in range(len(own)):
        for i in range(k if t else 0):
            z[i, t] = z[k + 1 + i if i < n else k if i == n else i - n - 1, t - 1]
        m = own[t]
        for i in range(k):
            m += delta[i] * z[i, t]
        for j in range(n):
            m += psi[j] * shocks[j, t]
        z[k, t] = m
        for j in range(n):
            y = np.exp((beta[j] * m + g[j, t + 1]) / 2) * shocks[j, t]
            for i in range(k + 1 + j):
                y -= coefficients[j, i] * z[i, t]
            z[k + 1 + j, t] = y
