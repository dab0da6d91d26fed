"""One sweep of the volatility sampler, for many chains side by side.

The model is y_t = s_t + ln ε_t², where y_t is a log squared observation and
s_t = μ + φ (s_{t−1} − μ) + σ η_t is stationary. Given mixture indicators for ln ε_t² it is linear and
Gaussian, so a Kalman filter integrates out the path and μ. A sweep draws the indicators, then (φ, σ) by
Metropolis on that likelihood, then μ, then the path.

The last axis of every array runs over chains, or "lanes", which advance in vector instructions. Arrays are
C-contiguous. Random numbers come from the caller.
"""

from math import factorial
from typing import NamedTuple

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import inline, kernel
from uncertainty_shocks.volatility.lanes import LANES, load, repeated, root, store

METROPOLIS_STEPS = 4

# The ten-component approximation to ln χ²(1) of Omori, Chib, Shephard and Nakajima (2007), Table 1.
WEIGHTS = np.array([0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115])
MEANS = np.array(
    [1.92677, 1.34744, 0.73504, 0.02266, -0.85173, -1.97278, -3.46788, -5.55246, -8.68384, -14.65]
)
VARIANCES = np.array(
    [0.11265, 0.17788, 0.26768, 0.40611, 0.62699, 0.98583, 1.57469, 2.54498, 4.16591, 7.33342]
)
COMPONENTS = len(WEIGHTS)
# The base-2 log of each component's density is height − curvature × (residual − mean)². Single precision
# doubles the speed, and moves a component's probability by under 1e-5, far less than the approximation does.
HEIGHTS = np.log2(WEIGHTS / np.sqrt(VARIANCES)).astype(np.float32)
CURVATURES = (0.5 / np.log(2) / VARIANCES).astype(np.float32)
CENTRES = MEANS.astype(np.float32)
EXP2_SERIES = tuple(np.float32(np.log(2) ** k / factorial(k)) for k in range(6, -1, -1))
LOWEST_EXPONENT = np.float32(-100)
# A product of this many innovation variances neither overflows nor underflows.
FACTORS_PER_LOGARITHM = 32


class Prior(NamedTuple):
    """μ ~ N(mu_mean, mu_sd²), (φ + 1) / 2 ~ Beta(phi_a, phi_b) and ±σ ~ N(0, sigma_scale²)."""

    mu_mean: float = -10.0
    mu_sd: float = 3.0
    phi_a: float = 5.0
    phi_b: float = 1.5
    sigma_scale: float = 1.0


class State(NamedTuple):
    path: Floats  # (T, LANES): s_t
    mu: Floats  # (LANES,)
    position: Floats  # (2, LANES): artanh φ and ln σ
    proposal: Floats  # (3, LANES): entries 11, 21 and 22 of the random walk's Cholesky factor
    accepted: Floats  # (LANES,): proposals accepted so far


def randoms_per_sweep(n_periods: int) -> tuple[int, int]:
    """How many normal and uniform numbers one sweep of one chain takes. Normals are made in pairs."""
    return 2 * (n_periods // 2 + METROPOLIS_STEPS + 1), n_periods + METROPOLIS_STEPS


@inline
def _exp2(x: np.float32) -> np.float32:
    """2^x for |x| < 126, in plain arithmetic so that it vectorises. Relative error under 3e-7."""
    whole = np.rint(x)
    series = EXP2_SERIES[0]
    for coefficient in EXP2_SERIES[1:]:
        series = series * (x - whole) + coefficient
    return series * np.int32((np.int32(whole) + 127) << 23).view(np.float32)


@inline
def _log2_density(residual: np.float32, k: int) -> np.float32:
    distance = residual - CENTRES[k]
    return HEIGHTS[k] - CURVATURES[k] * distance * distance


@kernel
def draw_indicators(y: Floats, path: Floats, uniform: Floats, target: Floats, noise: Floats) -> None:
    """Draw each observation's component k, and store y − mean_k in `target` and variance_k in `noise`."""
    size = y.size
    y, path, uniform = y.reshape(size), path.reshape(size), uniform.reshape(size)
    target, noise = target.reshape(size), noise.reshape(size)
    block, last = 256, COMPONENTS - 1
    cumulative, scratch = np.zeros((COMPONENTS, block), np.float32), np.empty((2, block), np.float32)
    residual, widest, component = scratch[0], scratch[1], np.empty(block, np.int32)
    for start in range(0, size, block):
        stop = min(start + block, size)
        y_part, path_part, uniform_part = y[start:stop], path[start:stop], uniform[start:stop]
        target_part, noise_part = target[start:stop], noise[start:stop]
        count = stop - start
        for i in range(count):
            residual[i] = y_part[i] - path_part[i]
            widest[i] = _log2_density(residual[i], last)
        # Densities are relative to the last and widest, so none overflows and their sum is at least 1.
        for k in range(last):
            below, upto = cumulative[k], cumulative[k + 1]
            for i in range(count):
                exponent = _log2_density(residual[i], k) - widest[i]
                upto[i] = below[i] + _exp2(exponent if exponent > LOWEST_EXPONENT else LOWEST_EXPONENT)
        for i in range(count):
            level, passed = np.float32(uniform_part[i]) * (cumulative[last, i] + np.float32(1)), 0
            for k in range(1, COMPONENTS):
                passed += level > cumulative[k, i]
            component[i] = passed
        for i in range(count):
            chosen = np.uint32(component[i])
            target_part[i], noise_part[i] = y_part[i] - MEANS[chosen], VARIANCES[chosen]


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
def draw_parameters(
    target: Floats, noise: Floats, state: State, prior: Prior, normal: Floats, uniform: Floats
) -> None:
    """Metropolis steps on (artanh φ, ln σ), then μ from its Gaussian conditional."""
    current, proposed, candidate = np.empty((3, LANES)), np.empty((3, LANES)), np.empty((2, LANES))
    position, proposal = state.position, state.proposal
    integrate(target, noise, position, prior, current)
    for step in range(METROPOLIS_STEPS):
        for i in range(LANES):
            first, second = normal[2 * step, i], normal[2 * step + 1, i]
            candidate[0, i] = position[0, i] + proposal[0, i] * first
            candidate[1, i] = position[1, i] + proposal[1, i] * first + proposal[2, i] * second
        integrate(target, noise, candidate, prior, proposed)
        for i in range(LANES):
            if np.log(uniform[step, i]) < proposed[0, i] - current[0, i]:
                position[0, i], position[1, i] = candidate[0, i], candidate[1, i]
                for row in range(3):
                    current[row, i] = proposed[row, i]
                state.accepted[i] += 1
    for i in range(LANES):
        state.mu[i] = current[1, i] + normal[2 * METROPOLIS_STEPS, i] / np.sqrt(current[2, i])


@kernel
def draw_path(target: Floats, noise: Floats, state: State, normal: Floats) -> None:
    """Forward filtering, backward sampling. `target` and `noise` are overwritten by the filtered moments."""
    dynamics, last = _dynamics(state.position), len(target) - 1
    phi, shock, variance = load(dynamics, 0), load(dynamics, 1), load(dynamics, 2)
    mu, mean = load(state.mu.reshape(1, LANES), 0), repeated(0.0)
    for t in range(last + 1):
        gain = variance / (variance + load(noise, t))
        filtered, spread = mean + gain * (load(target, t) - mu - mean), load(noise, t) * gain
        store(target, t, filtered)
        store(noise, t, spread)
        mean, variance = phi * filtered, phi * phi * spread + shock
    path = state.path
    later = load(target, last) + root(load(noise, last)) * load(normal, last)
    store(path, last, mu + later)
    for t in range(last - 1, -1, -1):
        filtered, spread = load(target, t), load(noise, t)
        ratio = spread / (phi * phi * spread + shock)
        later = filtered + phi * ratio * (later - phi * filtered) + root(ratio * shock) * load(normal, t)
        store(path, t, mu + later)


@kernel
def sweep(y: Floats, state: State, prior: Prior, normal: Floats, uniform: Floats, work: Floats) -> None:
    """Update `state`. `normal` and `uniform` have `randoms_per_sweep` rows; `work` is (2, T, LANES)."""
    if y.shape[1] != LANES:
        raise ValueError("a sweep needs one column for each lane")
    n_periods = len(y)
    target, noise = work[0], work[1]
    draw_indicators(y, state.path, uniform[:n_periods], target, noise)
    draw_parameters(target, noise, state, prior, normal[n_periods:], uniform[n_periods:])
    draw_path(target, noise, state, normal[:n_periods])
