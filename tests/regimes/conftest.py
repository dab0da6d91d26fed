from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from simulated import months
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes import regimes

B = np.array([[1, 0.5], [-0.3, 1]])
TWO = np.array([B, B * [2, 0.5**0.5]])
FULL = np.array([[1, 0.3, 0.2], [-0.3, 1, -0.2], [0.2, 0.1, 1]])
THREE = FULL * np.array([[[1, 1, 1]], [[0.4, 1, 2.2]], [[1.8, 0.5, 1]]])


def simulate(impacts=TWO, size=200, seed=0, slope=0.5, exact=False):
    """A VAR(1) with `size` rows in each regime, and its breaks. If `exact`, the sample's own residual
    covariances are those of `impacts`: each regime's innovations are steered until they are."""
    rng, n = np.random.default_rng(seed), impacts.shape[1]
    path = np.zeros((1 + size * len(impacts), n))
    for i, impact in enumerate(impacts):
        shocks, rows = rng.standard_normal((size, n)), np.arange(1 + i * size, 1 + (i + 1) * size)
        for _ in range(12 if exact else 1):
            for t, shock in zip(rows, shocks):
                path[t] = 0.2 + slope * path[t - 1] + impact @ shock
            regressors = np.column_stack([np.ones(size), path[rows - 1]])
            left = shocks - regressors @ np.linalg.lstsq(regressors, shocks)[0]
            shocks = shocks @ np.linalg.inv(np.linalg.cholesky(left.T @ left / size)).T
    data = pd.DataFrame(path, months(len(path)), list("abcdefgh"[:n]))
    return data, [str(date) for date in data.index[size:-1:size]]


def run(data, breaks, **options):
    return regimes(data, breaks, **{"lags": 1, "replications": 0, "move_breaks": 0, "starts": 30} | options)


def model(data, breaks, **options):
    options = {"breaks": breaks, "lags": 1, "starts": 30, "bias_replications": 100} | options
    return Model("test", 0, checked(options, method_named("regimes").schema), data)


def matrices(result, column="estimate"):
    n = result["responses"]["variable"].nunique()
    return result["parameters"][column].to_numpy().reshape(-1, n, n)


@pytest.fixture(scope="session")
def kit():
    return SimpleNamespace(TWO=TWO, THREE=THREE, simulate=simulate, run=run, model=model, matrices=matrices)
