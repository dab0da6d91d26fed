"""Data from the model with endogenous uncertainty, for its tests."""

from dataclasses import replace

import numpy as np
import pandas as pd

from simulated import months
from uncertainty_shocks.endogenous_sv.parameters import Parameters
from uncertainty_shocks.endogenous_sv.simulation import simulate

SHORT = {"chains": 2, "burn_in": 50, "draws": 100, "horizon": 6}


def truth(n=1, **changes):
    """A stable system with one lag, strong feedback and clearly moving volatilities."""
    each = np.ones(n)
    parameters = Parameters(
        Pi=np.column_stack([0.3 * np.eye(n), 0.5 * each]),
        phi=-np.linspace(1, 2, n),
        A=np.eye(n) - 0.4 * np.eye(n, k=-1),
        delta=np.append(-0.01 * each, 0.7),
        psi=np.linspace(-0.1, 0.06, n),
        sigma2_u=np.array(0.04),
        beta=1.5 * each,
        alpha=-0.05 * each,
        rho=0.93 * each,
        sigma2_eta=0.2 * each,
        log_h0=0 * each,
        nu=np.inf * each,
    )
    return replace(parameters, **{key: value * each for key, value in changes.items()})


def frame(parameters=None, periods=300, seed=0):
    values = simulate(parameters or truth(), periods, np.random.default_rng(seed))[0]
    return pd.DataFrame(values, months(periods), [*"abcdefghij"[: values.shape[1] - 1], "U"])
