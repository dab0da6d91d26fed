import numpy as np
import pandas as pd
import pytest
from scipy.stats import invwishart

from simulated import months

TRUTH = {
    "A": np.array([[0.85, 0.1], [-0.05, 0.75]]),
    "C": np.array([[0.2, 0.05], [0.05, 0.4]]),
    "nu": 16,
    "B": np.array([[-0.6, 0.2], [0.1, 0.4]]),
    "mu": np.array([0.3, -0.2]),
    "Phi": np.array([[0.6, 0.1], [-0.2, 0.4]]),
}


@pytest.fixture(scope="session")
def truth():
    return TRUTH


@pytest.fixture(scope="session")
def simulation():
    """Data from the model in TRUTH, by SciPy's inverse Wishart, and the true standard deviations."""
    rng, (a, c, nu, b, mu, phi) = np.random.default_rng(0), TRUTH.values()
    sigma, y, rows = np.eye(2), np.zeros(2), []
    for _ in range(650):
        sigma = invwishart.rvs(nu, (nu - 3) * (c + a @ sigma @ a.T), random_state=rng)
        y = rng.multivariate_normal(mu + phi @ y + b @ np.log(np.diag(sigma)), sigma)
        rows.append([*y, *np.sqrt(np.diag(sigma))])
    return [pd.DataFrame(part, months(600), ["a", "b"]) for part in np.hsplit(np.array(rows[50:]), 2)]
