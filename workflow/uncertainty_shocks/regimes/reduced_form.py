"""The VAR in each regime. A regime's lags reach back across its break, and its covariance has divisor T_i."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.regimes.breaks import regime_edges
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample, require_full_rank, var_sample


@dataclass(frozen=True)
class ReducedForm:
    sample: Sample  # centred, and divided by `units`
    units: Floats  # (n,): the standard deviations of the whole sample's residuals
    edges: Integers  # regime i holds the rows edges[i] to edges[i + 1] − 1
    common: bool  # whether all regimes take the whole sample's least-squares coefficients

    @property
    def spans(self) -> list[slice]:
        return [slice(first, end) for first, end in pairwise(self.edges)]

    @cached_property
    def sizes(self) -> Floats:
        return np.diff(self.edges).astype(float)

    @cached_property
    def parts(self) -> list[Sample]:
        rows, dates = self.sample.rows, self.sample.dates
        return [replace(self.sample, rows=rows[span], dates=dates[span]) for span in self.spans]

    @cached_property
    def coefficients(self) -> Floats:
        """(regime, 1 + np, n)."""
        return np.array([fit(self.sample if self.common else part).coefficients for part in self.parts])

    @cached_property
    def residuals(self) -> Floats:
        targets, regressors = self.sample.design()
        return targets - np.vstack([regressors[s] @ c for s, c in zip(self.spans, self.coefficients)])

    @cached_property
    def covariances(self) -> Floats:
        return np.array([e.T @ e / len(e) for e in np.split(self.residuals, self.edges[1:-1])])

    @property
    def log_likelihoods(self) -> Floats:
        """Each regime's, in the variables' own units."""
        log_determinants = np.linalg.slogdet(self.covariances).logabsdet + 2 * np.log(self.units).sum()
        return -self.sizes / 2 * (log_determinants + len(self.units) * (1 + np.log(2 * np.pi)))

    @property
    def pooled(self) -> "ReducedForm":
        """The model without breaks."""
        return replace(self, edges=self.edges[[0, -1]])

    def shocks(self, impact: Floats) -> Floats:
        """B_i⁻¹ η_t, (T, n)."""
        return np.vstack([self.residuals[s] @ np.linalg.inv(b).T for s, b in zip(self.spans, impact)])

    def checked(self) -> "ReducedForm":
        """Refuse a regime that is too short, or in which a series is constant or collinear."""
        n = len(self.units)
        for i, part in enumerate(self.parts):
            what = f"regime {i + 1}" + (f" ({part.dates[0]} to {part.dates[-1]})" if len(part.rows) else "")
            if self.common and len(part.rows) <= n + 1:
                raise InputError(f"{what} has {len(part.rows)} usable rows, and needs at least {n + 2}.")
            require_full_rank(replace(part, lags=0) if self.common else part, what)
        return self


def reduced_form(data: pd.DataFrame, options: Mapping[str, Any]) -> ReducedForm:
    if data.shape[1] < 2:
        raise InputError("variables: the method regimes needs at least two.")
    sample = var_sample(data, options["lags"], options["exclude"])
    units = np.sqrt(np.diag(fit(sample).covariance))
    sample = replace(sample, values=(sample.values - sample.values[sample.rows].mean(axis=0)) / units)
    return ReducedForm(sample, units, regime_edges(sample, options), options["slopes"] == "common").checked()


def fit_products(products: Floats, n: int, common: bool) -> tuple[Floats, Floats]:
    """Coefficients, and the residuals' cross products, from those of (y, regressors): (..., regime, m, m)."""
    source = products.sum(axis=-3, keepdims=True) if common else products
    coefficients = np.linalg.solve(source[..., n:, n:], source[..., n:, :n])
    coefficients = np.broadcast_to(coefficients, products[..., n:, :n].shape)
    left = products[..., :n, :] - coefficients.mT @ products[..., n:, :]
    return coefficients.copy(), left[..., :n] - left[..., n:] @ coefficients
