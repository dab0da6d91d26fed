"""The VAR in each regime. A regime's lags reach back across its break, and its covariance has divisor T_i."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags, Floats, Integers
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.regimes.breaks import regime_edges
from uncertainty_shocks.regimes.gls import iterated_fit, residual_products, weighted_fit
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample, require_full_rank
from uncertainty_shocks.var.specification import specified_sample


@dataclass(frozen=True)
class ReducedForm:
    sample: Sample  # centred, and divided by `units`
    units: Floats  # (n,): the standard deviations of the whole sample's residuals
    edges: Integers  # regime i holds the rows edges[i] to edges[i + 1] − 1
    common: bool  # whether all regimes take the whole sample's coefficients
    gls: bool = False  # whether those weigh each regime by its covariance, or are least squares
    weights: Floats | None = None  # (regime, n, n): those covariances, if not the residuals' own

    @property
    def spans(self) -> list[slice]:
        return [slice(first, end) for first, end in pairwise(self.edges)]

    @cached_property
    def sizes(self) -> Floats:
        return np.diff(self.edges).astype(float)

    @cached_property
    def parts(self) -> list[Sample]:
        return [self.sample.part(span) for span in self.spans]

    @cached_property
    def regressors(self) -> Floats:
        """(T, 1 + np + d): the constant, which is zero if there is none, the lags and the controls."""
        columns = np.hstack([self.sample.design()[1], self.sample.outside])
        columns[:, 0] = self.sample.constant
        return columns

    @cached_property
    def idle(self) -> Flags:
        """(regime, 1 + np + d): the regressors that are zero wherever a regime's coefficients are fitted."""
        return np.array([~self.regressors[slice(None) if self.common else s].any(axis=0) for s in self.spans])

    def products(self, columns: Floats) -> Floats:
        """Each regime's cross products of (y, regressors), (T, m). A one holds an idle coefficient at 0."""
        products, n = np.array([columns[span].T @ columns[span] for span in self.spans]), len(self.units)
        regime, column = np.nonzero(self.idle)
        products[regime, n + column, n + column] = 1
        return products

    @cached_property
    def own_products(self) -> Floats:
        return self.products(np.hstack([self.sample.design()[0], self.regressors]))

    @cached_property
    def fitted(self) -> Floats:
        """(regime, 1 + np + d, n): the coefficients on `regressors`."""
        fitted = np.zeros((*self.idle.shape, len(self.units)))
        if self.gls and self.weights is not None:
            return fitted + weighted_fit(self.own_products, self.weights)
        if self.gls:
            return fitted + iterated_fit(self.own_products, self.sizes, len(self.units))
        for own, idle, part in zip(fitted, self.idle, self.parts):
            rows = self.sample if self.common else part
            own[~idle] = fit(rows).stacked(rows)
        return fitted

    @cached_property
    def coefficients(self) -> Floats:
        """(regime, 1 + np, n)."""
        return self.fitted[:, : 1 + len(self.units) * self.sample.lags].copy()

    @cached_property
    def residuals(self) -> Floats:
        explained = [self.regressors[span] @ own for span, own in zip(self.spans, self.fitted)]
        return self.sample.design()[0] - np.vstack(explained)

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
        return replace(self, edges=self.edges[[0, -1]], gls=False)

    @property
    def unrestricted(self) -> "ReducedForm":
        """With slopes that no pattern of the impacts has shaped."""
        return self if self.weights is None else replace(self, weights=None)

    def with_slopes(self, slopes: str) -> "ReducedForm":
        return replace(self, common=slopes != "by_regime", gls=slopes == "gls", weights=None).checked()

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
            # Weighted slopes could fit a short regime exactly, and the likelihood would have no maximum.
            lags = part.lags if self.gls else 0
            require_full_rank(replace(part, lags=lags, controls={}) if self.common else part, what)
        return self


def reduced_form(
    data: pd.DataFrame, options: Mapping[str, Any], external: pd.DataFrame | None = None
) -> ReducedForm:
    if data.shape[1] < 2:
        raise InputError("variables: the method regimes needs at least two.")
    sample = specified_sample(data, pd.DataFrame() if external is None else external, options)
    units = np.sqrt(np.diag(fit(sample).covariance))
    means = sample.constant * sample.values[sample.rows].mean(axis=0)
    sample = replace(sample, values=(sample.values - means) / units)
    return ReducedForm(sample, units, regime_edges(sample, options), False).with_slopes(options["slopes"])


def fit_products(products: Floats, n: int, common: bool) -> tuple[Floats, Floats]:
    """Coefficients, and the residuals' cross products, from those of (y, regressors): (..., regime, m, m)."""
    source = products.sum(axis=-3, keepdims=True) if common else products
    coefficients = np.linalg.solve(source[..., n:, n:], source[..., n:, :n])
    coefficients = np.broadcast_to(coefficients, products[..., n:, :n].shape)
    return coefficients.copy(), residual_products(products, coefficients)
