"""A band for an index: how well the volatilities are known, given the forecast errors."""

from collections.abc import Iterable

import numpy as np
from scipy.special import ndtri

from uncertainty_shocks.core.arrays import Floats


def path_scores(count: int) -> Floats:
    """(count,): evenly spaced normal quantiles with variance 1, which stand for draws of a path's error."""
    scores = ndtri((np.arange(count) + 0.5) / count)
    return scores / scores.std()


def shock_directions(parameters: Floats, path: Floats) -> Floats:
    """(series, T − 1): smoothed volatility shocks of length 1, so that their products are correlations."""
    shocks = path[:, 1:] - parameters[:, 1:2] * path[:, :-1]
    shocks = shocks - shocks.mean(axis=1, keepdims=True)
    return shocks / np.maximum(np.linalg.norm(shocks, axis=1, keepdims=True), np.finfo(float).tiny)


def band(
    draws: Iterable[Floats], directions: Floats, estimate: Floats, level: float
) -> tuple[Floats, Floats]:
    """Lower and upper bounds (h, T) for the average over series of U, from its `draws` (series, h, T).

    Each series is sampled alone, but series that are surprised together err together. The average is taken
    to be lognormal with the variance Σ_jk ρ_jk sd_j sd_k / N², where ρ correlates the series' `directions`.
    """
    count, total, squares = 0, np.zeros(1), np.zeros(1)
    for draw in draws:
        count, total, squares = count + 1, total + draw, squares + draw**2
    mean = total / count
    deviation = np.sqrt(np.maximum(squares / count - mean**2, 0))
    variance = np.array([((directions.T @ sd) ** 2).sum(axis=0) for sd in deviation.swapaxes(0, 1)])
    centre = mean.mean(axis=0)
    spread = np.sqrt(np.log1p(variance / (len(mean) * centre) ** 2))
    median, reach = centre * np.exp(-(spread**2) / 2), np.exp(ndtri((1 + level) / 2) * spread)
    # The index itself takes posterior means of logs, and so lies below the middle of its band.
    return np.minimum(median / reach, estimate), np.maximum(median * reach, estimate)
