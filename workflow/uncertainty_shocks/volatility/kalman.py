"""The linear Gaussian model target_t = s_t + N(0, noise_t), for many chains side by side.

The state s_t = μ + φ (s_{t−1} − μ) + σ η_t is stationary. Series are (T, LANES), and `position` (2, LANES)
holds artanh φ and ln σ.
"""

from typing import NamedTuple

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.vectors.lanes import LANES, load, repeated, root, store

# A product of this many innovation variances neither overflows nor underflows.
FACTORS_PER_LOGARITHM = 32


class Prior(NamedTuple):
    """μ ~ N(mu_mean, mu_sd²), (φ + 1) / 2 ~ Beta(phi_a, phi_b) and ±σ ~ N(0, sigma_scale²)."""

    mu_mean: float = -10.0
    mu_sd: float = 3.0
    phi_a: float = 5.0
    phi_b: float = 1.5
    sigma_scale: float = 1.0


@kernel
def _dynamics(position: Floats) -> Floats:
    """φ, σ² and the stationary variance σ² / (1 − φ²), as (3, LANES)."""
    out = np.empty((3, LANES))
    for i in range(LANES):
        out[0, i], out[1, i] = np.tanh(position[0, i]), np.exp(2 * position[1, i])
        out[2, i] = out[1, i] * np.cosh(position[0, i]) ** 2
    return out


@kernel
def integrate(target: Floats, noise: Floats, position: Floats, prior: Prior, out: Floats) -> None:
    """Fill out (3, LANES) with the log posterior of `position`, and the mean and precision of μ given it.

    The filter runs on target − mu_mean and on a constant, giving innovations a_t and b_t with variance F_t.
    With p = Σ b²/F + 1/mu_sd², the log likelihood is −½ (Σ ln F + Σ a²/F − (Σ ab/F)² / p + ln p).
    """
    dynamics, sums, log_determinant = _dynamics(position), np.empty((4, LANES)), np.zeros(LANES)
    phi, shock, variance = load(dynamics, 0), load(dynamics, 1), load(dynamics, 2)
    mean_a = mean_b = aa = ab = bb = repeated(0.0)
    for start in range(0, len(target), FACTORS_PER_LOGARITHM):
        product = repeated(1.0)
        for t in range(start, min(start + FACTORS_PER_LOGARITHM, len(target))):
            total = variance + load(noise, t)
            inverse = 1.0 / total
            gain = variance * inverse
            a, b = load(target, t) - prior.mu_mean - mean_a, 1.0 - mean_b
            aa, ab, bb = aa + a * inverse * a, ab + a * inverse * b, bb + b * inverse * b
            mean_a, mean_b = phi * (mean_a + gain * a), phi * (mean_b + gain * b)
            variance = phi * phi * load(noise, t) * gain + shock
            product = product * total
        store(sums, 3, product)
        for i in range(LANES):
            log_determinant[i] += np.log(sums[3, i])
    store(sums, 0, aa)
    store(sums, 1, ab)
    store(sums, 2, bb)
    for i in range(LANES):
        precision = sums[2, i] + 1 / prior.mu_sd**2
        shift = sums[1, i] / precision
        likelihood = -0.5 * (log_determinant[i] + sums[0, i] - shift * sums[1, i] + np.log(precision))
        # Each prior term includes the Jacobian of its coordinate.
        phi_prior = prior.phi_a * np.log1p(dynamics[0, i]) + prior.phi_b * np.log1p(-dynamics[0, i])
        sigma_prior = position[1, i] - 0.5 * dynamics[1, i] / prior.sigma_scale**2
        out[0, i] = likelihood + phi_prior + sigma_prior
        out[1, i] = prior.mu_mean + shift
        out[2, i] = precision


@kernel
def _filter(target: Floats, noise: Floats, dynamics: Floats, level: Floats, moments: Floats) -> None:
    """Fill moments (2, T, LANES) with the mean and variance of s_t − μ given the targets up to t."""
    phi, shock, variance = load(dynamics, 0), load(dynamics, 1), load(dynamics, 2)
    mu, mean = load(level.reshape(1, LANES), 0), repeated(0.0)
    means, spreads = moments[0], moments[1]
    for t in range(len(target)):
        gain = variance / (variance + load(noise, t))
        filtered, spread = mean + gain * (load(target, t) - mu - mean), load(noise, t) * gain
        store(means, t, filtered)
        store(spreads, t, spread)
        mean, variance = phi * filtered, phi * phi * spread + shock


@kernel
def draw_path(
    target: Floats, noise: Floats, position: Floats, mu: Floats, normal: Floats, path: Floats, work: Floats
) -> None:
    """Turn `normal` into `path` by forward filtering and backward sampling. `work` is (2, T, LANES)."""
    dynamics, last = _dynamics(position), len(target) - 1
    _filter(target, noise, dynamics, mu, work)
    phi, shock, level = load(dynamics, 0), load(dynamics, 1), load(mu.reshape(1, LANES), 0)
    means, spreads = work[0], work[1]
    later = load(means, last) + root(load(spreads, last)) * load(normal, last)
    store(path, last, level + later)
    for t in range(last - 1, -1, -1):
        filtered, spread = load(means, t), load(spreads, t)
        ratio = spread / (phi * phi * spread + shock)
        later = filtered + phi * ratio * (later - phi * filtered) + root(ratio * shock) * load(normal, t)
        store(path, t, level + later)


@kernel
def recover_normals(
    target: Floats, noise: Floats, position: Floats, mu: Floats, normal: Floats, path: Floats, work: Floats
) -> None:
    """The inverse of `draw_path`: fill `normal` with the numbers that give `path`."""
    dynamics, last = _dynamics(position), len(target) - 1
    _filter(target, noise, dynamics, mu, work)
    phi, shock, level = load(dynamics, 0), load(dynamics, 1), load(mu.reshape(1, LANES), 0)
    means, spreads = work[0], work[1]
    store(normal, last, (load(path, last) - level - load(means, last)) / root(load(spreads, last)))
    for t in range(last):
        filtered, spread, later = load(means, t), load(spreads, t), load(path, t + 1) - level
        ratio = spread / (phi * phi * spread + shock)
        expected = filtered + phi * ratio * (later - phi * filtered)
        store(normal, t, (load(path, t) - level - expected) / root(ratio * shock))
