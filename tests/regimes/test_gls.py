"""Common slopes by maximum likelihood, against a general optimiser."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from simulated import months
from uncertainty_shocks.regimes import regimes

NOISE = np.random.default_rng(0).standard_normal((121, 2)) * np.repeat([[1, 1], [4, 0.5]], [61, 60], axis=0)
DATA = pd.DataFrame(NOISE @ [[1, 0.5], [0.4, 1]], months(121), ["a", "b"]).ewm(alpha=0.5, adjust=False).mean()
KEYS = {"lags": 1, "trend": "linear", "starts": 10, "move_breaks": 0, "confidence_sets": False, "horizon": 1}


def log_likelihood(theta, triangular):
    x = np.column_stack([np.ones(120), DATA[:-1], np.arange(2, 122) / 100])
    residuals, impact = DATA[1:].to_numpy() - x @ theta[:8].reshape(4, 2), theta[8:12].reshape(2, 2)
    impact = np.tril(impact) if triangular else impact
    total = -120 * np.log(2 * np.pi)
    for rows, own in (residuals[:60], impact), (residuals[60:], impact * np.exp(theta[12:])):
        total -= 60 * np.linalg.slogdet(own).logabsdet + (np.linalg.solve(own, rows.T) ** 2).sum() / 2
    return total


def test_gls_reaches_the_maximum_with_and_without_restrictions_and_least_squares_does_not():
    start = np.concatenate([np.zeros(8), [0.5, 0, 0, 0.5, 1, -1]])
    free, bound = (
        optimize.minimize(lambda t, own=own: -log_likelihood(t, own), start) for own in (False, True)
    )
    variants = {"t": {"impact": [[["free", 0], ["free", "free"]], "scaled"]}}
    result = regimes(
        DATA, ["1985-01"], slopes="gls", variants=variants, replications=400, bias_replications=0, **KEYS
    )
    assert result["regimes"]["log_likelihood"][:2].sum() == pytest.approx(-free.fun, abs=1e-5)
    test = result["tests"].set_index("test")["statistic"]["nested[t,main]"]
    assert test == pytest.approx(2 * (bound.fun - free.fun), abs=1e-4)
    table = result["coefficients"]
    np.testing.assert_allclose(
        table["estimate"], (free.x[:8].reshape(4, 2).T / [1, 1, 1, 100]).ravel(), atol=1e-4
    )
    plain = regimes(DATA, ["1985-01"], slopes="common", replications=0, **KEYS)
    assert plain["regimes"]["log_likelihood"][:2].sum() < -free.fun - 0.1
    assert (table["se"] < plain["coefficients"]["se"]).all() and result["bands"]["failed"].item() == 0
