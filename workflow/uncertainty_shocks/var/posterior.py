"""The posterior of a VAR's reduced form under a conjugate prior, which is normal and inverse Wishart."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.var.least_squares import Var, fit, spread
from uncertainty_shocks.var.sample import Sample


class Posterior:
    """Ω ~ IW(freedom, scale) and vec A | Ω ~ N(vec centre, Ω ⊗ SS′), with S = `spread` (k, k)."""

    def __init__(self, sample: Sample, centre: Floats, spread: Floats, scale: Floats, freedom: int) -> None:
        self.sample, self.centre, self.spread, self.freedom = sample, centre, spread, freedom
        self.targets, self.regressors = sample.design()[0], sample.regressors()
        self.scale_root = np.linalg.cholesky(scale)

    def _var(self, stacked: Floats, covariance: Floats) -> Var:
        return Var.of(self.sample, stacked, self.targets - self.regressors @ stacked, covariance)

    def mean(self) -> Var:
        return self._var(
            self.centre, self.scale_root @ self.scale_root.T / (self.freedom - len(self.scale_root) - 1)
        )

    def draw(self, rng: np.random.Generator) -> Var:
        """A draw, with the residuals that its coefficients leave."""
        n = len(self.scale_root)
        bartlett = np.tril(rng.standard_normal((n, n)), -1)
        bartlett[np.diag_indices(n)] = np.sqrt(rng.chisquare(self.freedom - np.arange(n)))
        root = self.scale_root @ np.linalg.inv(bartlett).T
        noise = rng.standard_normal(self.centre.shape)
        return self._var(self.centre + self.spread @ noise @ root.T, root @ root.T)


class FlatPosterior(Posterior):
    """Under p(A, Ω) ∝ |Ω|^−(n+1)/2: Ω ~ IW(T − k, η′η) and vec A | Ω ~ N(vec Â, Ω ⊗ (X′X)⁻¹)."""

    def __init__(self, sample: Sample) -> None:
        self.estimate = var = fit(sample, rows_lost=len(sample.rows) - 1)
        freedom = len(sample.rows) - sample.n_regressors
        super().__init__(sample, var.stacked(sample), spread(sample.regressors()), var.covariance, freedom)
