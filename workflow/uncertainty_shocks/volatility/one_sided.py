"""The log variance of each period, given the observations up to it and none after."""

from collections.abc import Sequence

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.volatility.mixture import MEANS, VARIANCES, WEIGHTS


def filtered_path(y: Floats, parameters: Floats, paused: Sequence[int] = ()) -> Floats:
    """E(s_t | y_1, …, y_t), (series, T), from log squares y (series, T) and (μ, φ, σ) as (series, 3).

    Each period updates a normal forecast of s_t with each of the ten mixture components, and collapses the
    results to one normal with the same mean and variance. A y that is NaN updates nothing.

    In the periods `paused` the forecast's variance stands still. Over a long gap it would otherwise grow so
    far that the first observation after it moved the path several times as much as usual.
    """
    mu, phi, sigma = parameters.T
    mean, variance, path = mu, sigma**2 / (1 - phi**2), np.empty(y.shape)
    for t, observed in enumerate(y.T):
        surprise, total = (observed - mean)[:, None] - MEANS, variance[:, None] + VARIANCES
        log_weight = np.log(WEIGHTS) - (np.log(total) + surprise**2 / total) / 2
        weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))
        weight /= weight.sum(axis=1, keepdims=True)
        gain = variance[:, None] / total
        shift = (weight * gain * surprise).sum(axis=1)
        spread = (weight * (gain * VARIANCES + (gain * surprise - shift[:, None]) ** 2)).sum(axis=1)
        missing = np.isnan(observed)
        path[:, t] = np.where(missing, mean, mean + shift)
        mean = mu + phi * (path[:, t] - mu)
        if t not in paused:
            variance = phi**2 * np.where(missing, variance, spread) + sigma**2
    return path
