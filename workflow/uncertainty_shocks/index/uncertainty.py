"""The uncertainty of each series: the standard deviation of its forecast error h periods ahead."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags, Floats


def expected_variances(parameters: Floats, path: Floats, horizon: int) -> Floats:
    """m_t(h) = exp(μ (1 − φ^h) + φ^h s_t + σ² (1 − φ^2h) / (2 (1 − φ²))), (series, h, T).

    `parameters` is (series, 3) and `path` is (series, T).
    """
    mu, phi, sigma = parameters.T[:, :, None, None]
    power = phi ** np.arange(1, horizon + 1)[:, None]
    return np.exp(mu * (1 - power) + power * path[:, None] + sigma**2 / 2 * (1 - power**2) / (1 - phi**2))


def awaited_news(observed: Flags, path_sd: Floats) -> Floats:
    """v / 4, (series, T), where v is the variance that a path has gained since its last observation.

    The observations to come will move its mean m by that variance, and E exp(m / 2) = exp((m + v / 4) / 2).
    Without this term the index would be a little low at a ragged edge, and then be revised up.
    """
    periods = np.arange(observed.shape[1])
    last = (observed * periods).max(axis=1, keepdims=True)
    gained = path_sd**2 - np.take_along_axis(path_sd, last, axis=1) ** 2
    return np.where(periods > last, np.maximum(gained, 0) / 4, 0)


def shock_weights(coefficients: pd.DataFrame, horizon: int) -> dict[str, dict[str, Floats]]:
    """For each series, its response over horizons 0 … H − 1 to its own shock and to each predictor's."""
    terms: dict[str, list[tuple[str, int, float]]] = {}
    for series, regressor, lag, value in coefficients[coefficients["lag"] > 0].itertuples(index=False):
        terms.setdefault(series, []).append((regressor, lag, value))

    def propagate(series: str, impulse: Floats) -> Floats:
        response = impulse.copy()
        own = [(lag, value) for regressor, lag, value in terms[series] if regressor == series]
        for h in range(horizon):
            response[h] += sum(value * response[h - lag] for lag, value in own if lag <= h)
        return response

    own_response = {series: propagate(series, np.eye(horizon)[0]) for series in terms}
    weights = {}
    for series, kept in terms.items():
        impulses: dict[str, Floats] = {}
        for regressor, lag, value in kept:
            if regressor != series and lag < horizon:
                impulses.setdefault(regressor, np.zeros(horizon))[lag:] += (
                    value * own_response[regressor][:-lag]
                )
        weights[series] = {series: own_response[series]} | {
            k: propagate(series, v) for k, v in impulses.items()
        }
    return weights


def series_uncertainty(
    coefficients: pd.DataFrame, names: list[str], targets: list[str], variances: Floats
) -> Floats:
    """U_jt(h) = √(Σ_i Σ_{k<h} w_{ji,k}² m_it(h − k)), (target, h, T), from `variances` (names, h, T).

    The shocks of series and predictors are taken to be uncorrelated.
    """
    weights = shock_weights(coefficients, variances.shape[1])
    return weighted_uncertainty([weights[target] for target in targets], names, variances)


def weighted_uncertainty(weights: list[dict[str, Floats]], names: list[str], variances: Floats) -> Floats:
    """As `series_uncertainty`, from each target's `shock_weights`."""
    horizon, position = variances.shape[1], {name: i for i, name in enumerate(names)}
    age = np.subtract.outer(np.arange(horizon), np.arange(horizon))
    squared = np.zeros((len(weights), *variances.shape[1:]))
    for j, sources in enumerate(weights):
        for source, weight in sources.items():
            squared[j] += np.where(age >= 0, weight[age] ** 2, 0) @ variances[position[source]]
    return np.sqrt(squared)
