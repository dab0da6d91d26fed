"""The tables `coefficients` and `roots` of a reduced form."""

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.results import conform, long_table
from uncertainty_shocks.var.dynamics import companion
from uncertainty_shocks.var.least_squares import Var, spread
from uncertainty_shocks.var.sample import Sample


def coefficient_table(
    sample: Sample, estimate: Floats, errors: Floats, regime: int | None = None
) -> pd.DataFrame:
    """From arrays (k, n) in the order of `sample.labels`."""
    names, lags = zip(*sample.labels)
    table = long_table(
        {"equation": sample.names, "place": range(len(names))},
        regressor=np.array(names),
        lag=np.array(lags, dtype=object),
        estimate=estimate.T,
        se=errors.T,
    )
    return conform("coefficients", table.drop(columns="place").assign(regime=regime))


def root_table(coefficients: Floats, regime: int | None = None) -> pd.DataFrame:
    """The eigenvalues of the companion matrix of a VAR (1 + np, n), largest first."""
    roots = np.linalg.eigvals(companion(coefficients))
    roots = roots[np.argsort(-np.abs(roots), kind="stable")]
    table = pd.DataFrame({"modulus": np.abs(roots), "real": roots.real, "imaginary": roots.imag})
    return conform("roots", table.assign(regime=regime))


def reduced_form_tables(sample: Sample, var: Var, root: Floats | None = None) -> dict[str, pd.DataFrame]:
    """The coefficients' covariance is Ω ⊗ SS′, with S = `root`: by default that of least squares."""
    root = spread(sample.regressors()) if root is None else root
    errors = np.sqrt(np.outer((root**2).sum(axis=1), var.covariance.diagonal()))
    return {
        "coefficients": coefficient_table(sample, var.stacked(sample), errors),
        "roots": root_table(var.coefficients),
    }


def posterior_tables(sample: Sample, draws: Floats) -> dict[str, pd.DataFrame]:
    """Means and standard deviations of draws (draw, k, n), and the roots of their mean."""
    mean = draws.mean(axis=0)
    var = Var.of(sample, mean, np.empty(0), np.empty(0))
    return {
        "coefficients": coefficient_table(sample, mean, draws.std(axis=0)),
        "roots": root_table(var.coefficients),
    }
