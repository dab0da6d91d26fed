"""One sweep of the volatility sampler, for many chains side by side.

The model is y_t = s_t + ln ε_t², where y_t is a log squared observation and
s_t = μ + φ (s_{t−1} − μ) + σ η_t is stationary. Given mixture indicators for ln ε_t² it is linear and
Gaussian, so a Kalman filter integrates out the path and μ. A sweep draws the indicators, then (φ, σ) by
Metropolis on that likelihood, then μ, then the path.

The last axis of every array runs over chains, or "lanes". The filter's recursion waits on itself, so the
loops over lanes are innermost, where they become vector instructions. Random numbers come from the caller.
"""

from typing import NamedTuple

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import inline, kernel

LANES = 16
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
LOG_HEIGHTS = np.log(WEIGHTS) - 0.5 * np.log(VARIANCES)
HALF_PRECISIONS = 0.5 / VARIANCES
# Beyond these residuals one component has all the weight, and the exponentials would underflow.
LOWEST_RESIDUAL, HIGHEST_RESIDUAL = -60.0, 30.0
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
    """How many normal and uniform numbers one sweep of one chain uses."""
    return n_periods + 2 * METROPOLIS_STEPS + 1, n_periods + METROPOLIS_STEPS


@inline
def _exp(x: float) -> float:
    """exp(x) for −600 < x < 600, in plain arithmetic so that it vectorises. Relative error under 1e-11."""
    whole = np.floor(x * 1.4426950408889634 + 0.5)
    r = x - whole * 0.6931471805599453
    series = 1 / 720 + r * (1 / 5040 + r * (1 / 40320 + r * (1 / 362880)))
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * series)))))
    return series * np.int64((np.int64(whole) + 1023) << 52).view(np.float64)  # type: ignore[return-value]


@kernel
def draw_indicators(y: Floats, path: Floats, uniform: Floats, target: Floats, noise: Floats) -> None:
    """Draw each observation's component k, and store y − mean_k in `target` and variance_k in `noise`."""
    size = y.size
    y, path, uniform = y.reshape(size), path.reshape(size), uniform.reshape(size)
    target, noise = target.reshape(size), noise.reshape(size)
    block = 128
    cumulative = np.zeros((COMPONENTS + 1, block))
    residual, level = np.empty(block), np.empty(block)
    for start in range(0, size, block):
        stop = min(start + block, size)
        y_part, path_part, uniform_part = y[start:stop], path[start:stop], uniform[start:stop]
        target_part, noise_part = target[start:stop], noise[start:stop]
        count = stop - start
        for i in range(count):
            residual[i] = min(max(y_part[i] - path_part[i], LOWEST_RESIDUAL), HIGHEST_RESIDUAL)
        for k in range(COMPONENTS):
            below, upto = cumulative[k], cumulative[k + 1]
            for i in range(count):
                exponent = LOG_HEIGHTS[k] - HALF_PRECISIONS[k] * (residual[i] - MEANS[k]) ** 2
                upto[i] = below[i] + _exp(max(exponent, -500.0))
        for i in range(count):
            level[i] = uniform_part[i] * cumulative[COMPONENTS, i]
        for i in range(count):
            mean, variance = MEANS[0], VARIANCES[0]
            for k in range(1, COMPONENTS):
                beyond = level[i] >= cumulative[k, i]
                mean = MEANS[k] if beyond else mean
                variance = VARIANCES[k] if beyond else variance
            target_part[i] = y_part[i] - mean
            noise_part[i] = variance


@kernel
def integrate(target: Floats, noise: Floats, position: Floats, prior: Prior, out: Floats) -> None:
    """Fill out (3, LANES) with the log posterior of `position`, and the mean and precision of μ given it.

    The filter runs on target − mu_mean and on a constant, giving innovations a_t and b_t with variance F_t.
    With p = Σ b²/F + 1/mu_sd², the log likelihood is −½ (Σ ln F + Σ a²/F − (Σ ab/F)² / p + ln p).
    """
    # One flat work array lets the compiler see that its rows do not overlap.
    work = np.zeros(9 * LANES)
    phi, shock, variance, mean_a, mean_b, aa, ab, bb, product = (
        0, LANES, 2 * LANES, 3 * LANES, 4 * LANES, 5 * LANES, 6 * LANES, 7 * LANES, 8 * LANES,
    )  # fmt: skip
    log_determinant = np.zeros(LANES)
    for i in range(LANES):
        work[phi + i] = np.tanh(position[0, i])
        work[shock + i] = np.exp(2 * position[1, i])
        work[variance + i] = work[shock + i] * np.cosh(position[0, i]) ** 2
    n_periods = len(target)
    lanes = target.shape[1]
    for start in range(0, n_periods, FACTORS_PER_LOGARITHM):
        work[product:] = 1.0
        for t in range(start, min(start + FACTORS_PER_LOGARITHM, n_periods)):
            for i in range(lanes):
                total = work[variance + i] + noise[t, i]
                inverse = 1 / total
                gain = work[variance + i] * inverse
                a, b = target[t, i] - prior.mu_mean - work[mean_a + i], 1 - work[mean_b + i]
                work[aa + i] += a * a * inverse
                work[ab + i] += a * b * inverse
                work[bb + i] += b * b * inverse
                work[product + i] *= total
                work[mean_a + i] = work[phi + i] * (work[mean_a + i] + gain * a)
                work[mean_b + i] = work[phi + i] * (work[mean_b + i] + gain * b)
                work[variance + i] = work[phi + i] ** 2 * noise[t, i] * gain + work[shock + i]
        for i in range(LANES):
            log_determinant[i] += np.log(work[product + i])
    for i in range(LANES):
        precision = work[bb + i] + 1 / prior.mu_sd**2
        shift = work[ab + i] / precision
        likelihood = -0.5 * (log_determinant[i] + work[aa + i] - shift * work[ab + i] + np.log(precision))
        # Each prior term includes the Jacobian of its coordinate.
        phi_prior = prior.phi_a * np.log1p(work[phi + i]) + prior.phi_b * np.log1p(-work[phi + i])
        sigma_prior = position[1, i] - 0.5 * work[shock + i] / prior.sigma_scale**2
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
    n_periods, lanes = target.shape
    path, mu = state.path, state.mu
    phi, shock = np.tanh(state.position[0]), np.exp(2 * state.position[1])
    mean, variance = np.zeros(lanes), shock * np.cosh(state.position[0]) ** 2
    for t in range(n_periods):
        for i in range(lanes):
            gain = variance[i] / (variance[i] + noise[t, i])
            filtered, spread = mean[i] + gain * (target[t, i] - mu[i] - mean[i]), noise[t, i] * gain
            target[t, i], noise[t, i] = filtered, spread
            mean[i], variance[i] = phi[i] * filtered, phi[i] ** 2 * spread + shock[i]
    last = n_periods - 1
    later = target[last] + np.sqrt(noise[last]) * normal[last]
    path[last] = mu + later
    for back in range(last):
        t = last - 1 - back
        filtered_row, spread_row, normal_row, path_row = target[t], noise[t], normal[t], path[t]
        for i in range(lanes):
            ratio = spread_row[i] / (phi[i] ** 2 * spread_row[i] + shock[i])
            centre = filtered_row[i] + phi[i] * ratio * (later[i] - phi[i] * filtered_row[i])
            later[i] = centre + np.sqrt(ratio * shock[i]) * normal_row[i]
            path_row[i] = mu[i] + later[i]


@kernel
def sweep(y: Floats, state: State, prior: Prior, normal: Floats, uniform: Floats, work: Floats) -> None:
    """Update `state` in place. `normal` and `uniform` have `randoms_per_sweep` rows; `work` is (2, T, LANES)."""
    n_periods = len(y)
    target, noise = work[0], work[1]
    draw_indicators(y, state.path, uniform[:n_periods], target, noise)
    draw_parameters(target, noise, state, prior, normal[n_periods:], uniform[n_periods:])
    draw_path(target, noise, state, normal[:n_periods])
