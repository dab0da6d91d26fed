"""The posterior of a VAR's reduced form under the flat prior p(A, Ω) ∝ |Ω|^−(n+1)/2."""

import numpy as np

from uncertainty_shocks.var.least_squares import Var, fit
from uncertainty_shocks.var.sample import Sample


class FlatPosterior:
    """Ω ~ IW(T − k, η′η) and vec A | Ω ~ N(vec Â, Ω ⊗ (X′X)⁻¹), with k regressors."""

    def __init__(self, sample: Sample) -> None:
        self.estimate = fit(sample, rows_lost=len(sample.rows) - 1)
        self.targets, self.regressors = sample.design()
        self.freedom = len(self.regressors) - self.regressors.shape[1]
        self.scale_root = np.linalg.cholesky(self.estimate.covariance)
        self.spread = np.linalg.inv(np.linalg.qr(self.regressors, mode="r"))

    def draw(self, rng: np.random.Generator) -> Var:
        """A draw, with the residuals that its coefficients leave."""
        n = len(self.scale_root)
        bartlett = np.tril(rng.standard_normal((n, n)), -1)
        bartlett[np.diag_indices(n)] = np.sqrt(rng.chisquare(self.freedom - np.arange(n)))
        root = self.scale_root @ np.linalg.inv(bartlett).T
        noise = rng.standard_normal(self.estimate.coefficients.shape)
        coefficients = self.estimate.coefficients + self.spread @ noise @ root.T
        return Var(coefficients, self.targets - self.regressors @ coefficients, root @ root.T)
