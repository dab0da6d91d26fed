"""What both samplers share: the data as a regression, the prior, and the order of the parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.var.sample import Sample
from uncertainty_shocks.wishart.process import (
    diagonal_places,
    link_labels,
    linked,
    lower,
    pack,
    packed_size,
    symmetric,
    triangle,
)


@dataclass(frozen=True)
class Prior:
    coefficient_sd: float
    a_mean: float  # of the diagonal
    a_sd: float
    c_df: float
    c_scale: tuple[float, ...]  # the diagonal of the scale matrix
    nu_mean: float
    nu_sd: float
    initial_df: float

    @property
    def nu_shape(self) -> float:
        return (self.nu_mean / self.nu_sd) ** 2

    @property
    def nu_rate(self) -> float:
        return self.nu_mean / self.nu_sd**2


@dataclass(frozen=True)
class Form:
    """The model without its data.

    The samplers' vector θ holds A by rows, the packed chol C with logs on its diagonal, ln(ν − k − 3), and
    the coefficients (l + p, k), whose rows are B′, the constant, each lag's block and the controls. A
    stored draw has C and ν themselves in those places.
    """

    k: int
    link: str
    prior: Prior
    controls: tuple[str, ...] = ()  # the names of the regressors after the lags

    @property
    def n_links(self) -> int:
        return packed_size(self.k) if self.link == "vech" else self.k

    @property
    def n_process(self) -> int:
        """The count of A, C and ν."""
        return self.k**2 + packed_size(self.k) + 1

    @property
    def n_core(self) -> int:
        """The count of A, C, ν and B."""
        return self.n_process + self.n_links * self.k

    def split(self, vector: Any) -> tuple[Any, Any, Any, Any]:
        """Views of the four parts of θ or of a draw."""
        k, n = self.k, self.n_process
        return vector[: k * k].reshape(k, k), vector[k * k : n - 1], vector[n - 1], vector[n:].reshape(-1, k)

    def mean_parts(self, draw: Floats) -> list[Floats]:
        """B′ (l, k), the VAR's coefficients (1 + kp, k), and those on the controls (d, k)."""
        coefficients = self.split(draw)[3]
        return np.split(coefficients, [self.n_links, len(coefficients) - len(self.controls)])

    def as_draw(self, theta: Any) -> Any:
        a, packed, log_excess, coefficients = self.split(theta)
        packed, places = packed.copy(), diagonal_places(self.k)
        packed[places] = np.exp(packed[places])
        root, nu = lower(packed), self.k + 3 + np.exp(log_excess)
        return np.concatenate([a.ravel(), pack(root @ root.T), [nu], coefficients.ravel()])

    def as_theta(self, a: Floats, c: Floats, nu: float, coefficients: Floats) -> Floats:
        packed, places = pack(np.linalg.cholesky(c)), diagonal_places(self.k)
        packed[places] = np.log(packed[places])
        return np.concatenate([a.ravel(), packed, [np.log(nu - self.k - 3)], coefficients.ravel()])

    def labels(self, names: Sequence[str], lags: int) -> list[str]:
        return [
            *(f"A[{row},{column}]" for row in names for column in names),
            *(f"C[{column},{row}]" for i, row in enumerate(names) for column in names[: i + 1]),
            "nu",
            *(f"B[{row},{column}]" for column in link_labels(self.link, names) for row in names),
            *(f"mu[{row}]" for row in names),
            *(f"Phi[{lag + 1},{row},{column}]" for lag in range(lags) for column in names for row in names),
            *(f"Gamma[{row},{control}]" for control in self.controls for row in names),
        ]


@dataclass(frozen=True)
class Problem:
    """y_t = B f(Σ_t) + (μ, Φ) x_t + ε_t. The volatility runs on through periods whose `observed` is 0."""

    form: Form
    targets: Floats  # (T, k)
    regressors: Floats  # (T, p)
    observed: Floats  # (T,)
    prior_mean: Floats  # (l + p, k), of the coefficients

    def design(self, roots: Floats) -> Floats:
        """(f(Σ_t), x_t), (T, l + p), from the Cholesky factors (T + 1, k, k) of Σ_0 to Σ_T."""
        return np.hstack([linked(self.form.link, roots[1:]), self.regressors])

    def coefficient_conditional(self, roots: Floats) -> tuple[Floats, Floats]:
        """The precision P and the vector b of the flattened coefficients' conditional, N(P⁻¹b, P⁻¹)."""
        design, inverse = self.design(roots), np.linalg.inv(roots[1:])
        weights = self.observed[:, None, None] * (inverse.mT @ inverse)
        n, k = self.prior_mean.shape
        precision = np.empty((n, k, n, k))
        for i, j in zip(*triangle(k)):
            precision[:, i, :, j] = precision[:, j, :, i] = (design.T * weights[:, i, j]) @ design
        tightness = self.form.prior.coefficient_sd**-2
        shift = design.T @ (weights @ self.targets[:, :, None])[:, :, 0] + tightness * self.prior_mean
        return precision.reshape(n * k, n * k) + tightness * np.eye(n * k), shift.ravel()

    def least_squares(self) -> tuple[Floats, Floats]:
        """The coefficients (p, k) and the residual covariance of the plain VAR."""
        x, y = self.regressors[self.observed > 0], self.targets[self.observed > 0]
        coefficients = np.linalg.lstsq(x, y)[0]
        residuals = y - x @ coefficients
        return coefficients, residuals.T @ residuals / (len(x) - x.shape[1])

    def starting_point(self, rng: np.random.Generator) -> Floats:
        """A θ near the plain VAR, with A, C and ν dispersed so that R-hat can tell."""
        form, prior = self.form, self.form.prior
        slopes, covariance = self.least_squares()
        a = np.diag(rng.uniform(0.6, 0.9, form.k))
        c = (np.eye(form.k) - a * a) * np.diag(covariance) * rng.lognormal(0, 0.3)
        c += np.diag(prior.c_scale) / len(self.targets)
        excess = max(prior.nu_mean - form.k - 3, 1)
        nu = form.k + 3 + excess * rng.lognormal(0, min(prior.nu_sd / excess, 0.3))
        return form.as_theta(a, c, nu, np.vstack([np.zeros((form.n_links, form.k)), slopes]))


def process_of(form: Form, draw: Floats) -> tuple[Floats, Floats, float]:
    """A, C and ν of a stored draw."""
    a, c, nu, _ = form.split(draw)
    return a, symmetric(c), float(nu)


def problem_of(sample: Sample, options: Mapping[str, Any]) -> Problem:
    k = len(sample.names)
    controls = tuple(name if lag is None else f"{name},{lag}" for name, lag in sample.controls)
    form = Form(k, options["link"], _prior(options["prior"], k), controls)
    places = sample.rows - sample.rows[0]
    observed = np.zeros(places[-1] + 1)
    observed[places] = 1
    targets, regressors = (np.zeros((len(observed), width)) for width in (k, sample.n_regressors))
    targets[places], regressors[places] = sample.design()[0], sample.regressors() / regressor_units(sample)
    prior_mean = np.zeros((form.n_links + regressors.shape[1], k))
    prior_mean[form.n_links + 1 :][:k] = options["prior"]["own_lag_mean"] * np.eye(k)
    return Problem(form, targets, regressors, observed, prior_mean)


def regressor_units(sample: Sample) -> Floats:
    """A control counts in units of its largest value, so that the coefficients' prior suits any."""
    return np.append(np.ones(sample.n_regressors - len(sample.controls)), np.abs(sample.outside).max(axis=0))


def _prior(given: Mapping[str, Any], k: int) -> Prior:
    scale = given["c_scale"] * k if len(given["c_scale"]) == 1 else given["c_scale"]
    if len(scale) != k:
        raise InputError(
            f"prior.c_scale has {len(scale)} entries. Give one, or one for each of {k} variables."
        )
    keys: dict[str, Any] = {"c_df": k} | dict(given) | {"c_scale": tuple(scale)}
    for key, least in {"c_df": k - 1, "initial_df": k + 1, "nu_mean": k + 3}.items():
        if keys[key] <= least:
            raise InputError(f"prior.{key} must be above {least} with {k} variables, not {keys[key]}.")
    del keys["own_lag_mean"]
    return Prior(**keys)
