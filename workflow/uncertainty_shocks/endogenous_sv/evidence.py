"""Marginal likelihoods: the paper's harmonic mean, and bridge sampling (Meng and Wong 1996).

θ holds the free parameters, on the whole real line. A flat prior counts as a density of one, so the results
compare only between models that share their flat parameters.
"""

from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.optimize import brentq
from scipy.special import expit, gammaln, logsumexp

from uncertainty_shocks.core.arrays import Arrays, Flags, Floats
from uncertainty_shocks.endogenous_sv.state import (
    ALPHA,
    BETA,
    ETA,
    NU,
    RHO,
    Data,
    Prior,
    split,
    state_size,
)
from uncertainty_shocks.mcmc.diagnostics import rhat_and_ess

TRUNCATION = 0.9  # the mass of the normal density that Geweke's weighting function keeps
BATCH = 250


def free_parameters(prior: Prior) -> Flags:
    """Which entries of `State.flat` are in θ. g_0 counts with the path."""
    n, size = prior.precision.shape
    k = size - n - 1
    free = np.zeros(state_size(n, k))
    coefficients, delta, psi, sigma2, volatility = split(free, n, k)
    coefficients[:] = np.tri(n, size, k) * (prior.precision < np.inf)
    delta[:], psi[:], sigma2[:] = 1, prior.psi_variance > 0, 1
    volatility[:, [BETA, ALPHA, RHO, ETA, NU]] = prior.beta_variance > 0, 1, 1, 1, prior.student
    return free > 0


def _log_normal(x: Floats, mean: Floats | float, variance: Floats | float) -> Floats:
    return -0.5 * (np.log(2 * np.pi * variance) + (x - mean) ** 2 / variance)


def _log_gamma(x: Floats, shape: float, rate: float) -> Floats:
    """The density of ln x, where x ~ Γ(shape, rate)."""
    return shape * np.log(rate * x) - rate * x - gammaln(shape)


@dataclass
class Posterior:
    """Log densities of draws flat (draws, size) and g (draws, n, T + 1)."""

    data: Data
    prior: Prior

    def __post_init__(self) -> None:
        self.n = len(self.prior.precision)
        self.k = len(self.data.z) - self.n - 1
        self.m, self.free = self.data.z[self.k], free_parameters(self.prior)

    def to_theta(self, flat: Floats) -> Floats:
        flat = flat.copy()
        *_, sigma2, process = split(flat, self.n, self.k)
        sigma2[:], process[..., RHO] = np.log(sigma2), np.arctanh(process[..., RHO])
        process[..., ETA], process[..., NU] = np.log(process[..., ETA]), np.log(process[..., NU] - 2)
        return flat[:, self.free]

    def to_flat(self, theta: Floats, fixed: Floats) -> Floats:
        flat = np.tile(fixed, (len(theta), 1))
        flat[:, self.free] = theta
        *_, sigma2, process = split(flat, self.n, self.k)
        sigma2[:], process[..., RHO] = np.exp(sigma2), np.tanh(process[..., RHO])
        process[..., ETA], process[..., NU] = np.exp(process[..., ETA]), np.exp(process[..., NU]) + 2
        return flat

    def log_prior(self, flat: Floats) -> Floats:
        """Of θ."""
        p = self.prior
        coefficients, delta, psi, sigma2, process = split(flat, self.n, self.k)
        proper = (split(self.free, self.n, self.k)[0] > 0) & (p.precision > 0)
        rho, rho_law = process[..., RHO], stats.norm(p.rho_mean, np.sqrt(p.rho_variance))
        parts = [
            _log_normal(coefficients[:, proper], 0, 1 / p.precision[proper]),
            _log_normal(delta, p.delta_mean[: self.k], p.delta_variance),
            _log_gamma(1 / sigma2, p.sigma2_u_shape, p.sigma2_u_scale),
            _log_normal(process[..., ALPHA], p.alpha_mean, p.alpha_variance),
            rho_law.logpdf(rho) + np.log((1 - rho**2) / (rho_law.cdf(1) - rho_law.cdf(-1))),
            _log_gamma(1 / process[..., ETA], p.sigma2_eta_shape, p.sigma2_eta_scale),
        ]
        if p.psi_variance:
            parts.append(_log_normal(psi, 0, p.psi_variance * sigma2))
        if p.beta_variance:
            parts.append(_log_normal(process[..., BETA], p.beta_mean, p.beta_variance))
        if p.student:
            parts.append(_log_gamma(process[..., NU] - 2, p.nu_shape, p.nu_rate))
        return np.hstack(parts).sum(axis=1)

    def levels(self, flat: Floats, g: Floats) -> Floats:
        """ln λ, (draws, n, T)."""
        return split(flat, self.n, self.k)[4][..., BETA, None] * self.m + g[..., 1:]

    def shocks(self, flat: Floats, g: Floats) -> tuple[Floats, Floats]:
        """ε (draws, n, T) and ũ/σ (draws, T)."""
        coefficients, delta, psi, sigma2, _ = split(flat, self.n, self.k)
        shocks = coefficients @ self.data.z * np.exp(-self.levels(flat, g) / 2)
        return shocks, (self.m - delta @ self.data.z[: self.k] - np.vecmat(psi, shocks)) / np.sqrt(sigma2)

    def log_likelihood(self, flat: Floats, g: Floats) -> Floats:
        """Of the data given θ and g."""
        *_, sigma2, process = split(flat, self.n, self.k)
        shocks, own = self.shocks(flat, g)
        if self.prior.student:
            nu = process[..., NU, None]
            constant = gammaln((nu + 1) / 2) - gammaln(nu / 2) - np.log(np.pi * (nu - 2)) / 2
            economic = constant - (nu + 1) / 2 * np.log1p(shocks**2 / (nu - 2))
        else:
            economic = _log_normal(shocks, 0, 1)
        periods = (economic - self.levels(flat, g) / 2).sum(axis=1) + _log_normal(own, 0, 1)
        return (periods - np.log(sigma2) / 2) @ self.data.observed

    def log_path_prior(self, flat: Floats, g: Floats) -> Floats:
        process = split(flat, self.n, self.k)[4][..., None]
        means = process[:, :, ALPHA] + process[:, :, RHO] * g[..., :-1]
        start = _log_normal(g[..., 0], self.prior.log_h0_mean, self.prior.log_h0_variance)
        return (start + _log_normal(g[..., 1:], means, process[:, :, ETA]).sum(axis=-1)).sum(axis=-1)


class PathLaw:
    """The Gaussian approximation of g given θ, as in paths.py: g_t | g_{t+1} ~ N(a_t + b_t g_{t+1}, v_t)."""

    def __init__(self, posterior: Posterior, flat: Floats, reference: list[Floats]) -> None:
        (z, observed), prior, m = posterior.data, posterior.prior, posterior.m
        coefficients, delta, psi, sigma2, process = split(flat, posterior.n, posterior.k)
        beta, alpha, rho, eta, nu = (process[..., column, None] for column in (BETA, ALPHA, RHO, ETA, NU))
        (level, scale, squared_scale), w, psi = reference, coefficients @ z, psi[..., None]
        own, pull = psi * w * scale, psi / sigma2[..., None]
        rest = (m - delta @ z[: posterior.k] - own.sum(axis=1))[:, None] + own
        weights = (nu + 1) / (nu - 2 + w**2 * squared_scale) if prior.student else 1
        square, cross = (weights + psi * pull) * w**2 * squared_scale, pull * rest * w * scale
        curvature = np.maximum(square / 2 - cross / 4, 0)
        slope = (square - cross - observed) / 2 + curvature * (level - beta * m)
        first, link = np.full_like(rho, 1 / prior.log_h0_variance), rho / eta
        diagonal = np.concatenate([first, curvature + 1 / eta], axis=-1)
        shift = np.concatenate([first * prior.log_h0_mean, slope + alpha / eta], axis=-1)
        diagonal[..., :-1] += rho * link
        shift[..., :-1] -= alpha * link
        for t in range(1, len(m) + 1):
            carried = link[..., 0] / diagonal[..., t - 1]
            diagonal[..., t] -= carried * link[..., 0]
            shift[..., t] += carried * shift[..., t - 1]
        self.intercept, self.slope, self.variance = shift / diagonal, link / diagonal, 1 / diagonal

    def draw(self, rng: np.random.Generator) -> Floats:
        g = self.intercept + np.sqrt(self.variance) * rng.standard_normal(self.variance.shape)
        for t in range(g.shape[-1] - 2, -1, -1):
            g[..., t] += self.slope[..., t] * g[..., t + 1]
        return g

    def log_density(self, g: Floats) -> Floats:
        means = self.intercept.copy()
        means[..., :-1] += self.slope[..., :-1] * g[..., 1:]
        return _log_normal(g, means, self.variance).sum(axis=(1, 2))


def log_weights(posterior: Posterior, flat: Floats, g: Floats, rng: np.random.Generator) -> Arrays:
    """One chain's terms of both estimators. Its first half fits the proposal, and its second is weighed.

    `posterior` and `proposal` are ln(joint density / proposal density) at draws from each. `harmonic` is
    ln(weighting function / (prior × likelihood given the states)).
    """
    half, theta = len(flat) // 2, posterior.to_theta(flat)
    centre, root = theta[:half].mean(axis=0), np.linalg.cholesky(np.cov(theta[:half].T))
    level = posterior.levels(flat[:half], g[:half])
    reference = [moment.mean(axis=0) for moment in (level, np.exp(-level / 2), np.exp(-level))]

    def weigh(points: Floats, paths: Floats | None) -> Floats:
        draws = posterior.to_flat(points, flat[0])
        law = PathLaw(posterior, draws, reference)
        paths = law.draw(rng) if paths is None else paths
        distance = np.sum(np.linalg.solve(root, (points - centre).T) ** 2, axis=0)
        normal = -(distance + len(centre) * np.log(2 * np.pi)) / 2 - np.log(np.diag(root)).sum()
        ratio = posterior.log_prior(draws) + posterior.log_likelihood(draws, paths) - normal
        inside = distance < stats.chi2.ppf(TRUNCATION, len(centre))
        bridge = ratio + posterior.log_path_prior(draws, paths) - law.log_density(paths)
        return np.array([bridge, np.where(inside, -ratio - np.log(TRUNCATION), -np.inf)])

    batches = [slice(start, start + BATCH) for start in range(half, len(flat), BATCH)]
    proposed = centre + rng.standard_normal(theta.shape) @ root.T
    own, harmonic = np.hstack([weigh(theta[batch], g[batch]) for batch in batches])
    other = np.hstack([weigh(proposed[batch], None)[0] for batch in batches])
    return {"posterior": own, "proposal": other, "harmonic": harmonic}


def bridge_estimate(posterior: Floats, proposal: Floats) -> tuple[float, float]:
    """ln p(data) and its Monte Carlo error (Frühwirth-Schnatter 2004), from log weights (chain, draw)."""

    def imbalance(value: float) -> float:
        return float(expit(proposal - value).sum() - expit(value - posterior).sum())

    estimate = brentq(imbalance, min(posterior.min(), np.median(proposal)) - 50, posterior.max() + 50)
    own, other = expit(estimate - posterior), expit(proposal - estimate)
    variance = (
        own.var() / own.mean() ** 2 / rhat_and_ess(own)[1] + other.var() / other.mean() ** 2 / other.size
    )
    return float(estimate), float(np.sqrt(variance))


def harmonic_estimate(terms: Floats) -> tuple[float, float]:
    """Geweke's modified harmonic mean from terms (chain, draw), and its standard deviation across chains."""
    by_chain = np.log(terms.shape[1]) - logsumexp(terms, axis=1)
    spread = by_chain.std(ddof=1) if len(terms) > 1 else np.nan
    return float(np.log(terms.size) - logsumexp(terms)), float(spread)
