"""The reduced form y_t = c + A_1 y_{t−1} + … + A_p y_{t−p} + η_t, by least squares."""

from dataclasses import dataclass

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.var.sample import Sample


@dataclass(frozen=True)
class Var:
    coefficients: Floats  # (1 + np, n): the constant, then each lag's block; a column for each equation
    residuals: Floats  # (T, n)
    covariance: Floats  # (n, n)

    def whitened(self) -> tuple[Floats, Floats]:
        """The Cholesky factor P, (n, n), and z_t = P⁻¹ η_t, (T, n)."""
        factor = np.linalg.cholesky(self.covariance)
        return factor, self.residuals @ np.linalg.inv(factor).T


def fit(sample: Sample, values: Floats | None = None, *, rows_lost: int | None = None) -> Var:
    """Fit the sample, or other `values` on its rows. The covariance's divisor is T − rows_lost.

    By default `rows_lost` is the number of regressors, which makes the covariance unbiased.
    """
    targets, regressors = sample.design(values)
    # Centring keeps the normal equations well conditioned for series in levels.
    means = regressors[:, 1:].mean(axis=0)
    centred, level = regressors[:, 1:] - means, targets.mean(axis=0)
    slopes = np.linalg.solve(centred.T @ centred, centred.T @ (targets - level))
    residuals = targets - level - centred @ slopes
    divisor = len(targets) - (regressors.shape[1] if rows_lost is None else rows_lost)
    return Var(np.vstack([level - means @ slopes, slopes]), residuals, residuals.T @ residuals / divisor)
