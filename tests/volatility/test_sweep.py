"""Each block of the sweep against dense linear algebra, and the generators against NumPy's."""

import numpy as np
import pytest
from scipy import special, stats

from uncertainty_shocks.volatility import kalman, mixture, sweep
from uncertainty_shocks.volatility.lanes import LANES
from uncertainty_shocks.volatility.randoms import fill_normal, fill_uniform, lane_generators

PERIODS = 70
PRIOR = kalman.Prior(-2.0, 0.7, 5.0, 1.5, 0.6)


@pytest.fixture
def gaussian_model():
    rng = np.random.default_rng(0)
    position = np.array([np.arctanh(np.linspace(-0.6, 0.999, LANES)), rng.normal(-1, 1, LANES)])
    return rng.normal(-1, 2, (PERIODS, LANES)), rng.choice(mixture.VARIANCES, (PERIODS, LANES)), position


def path_covariance(position):
    phi, sigma, t = np.tanh(position[0]), np.exp(position[1]), np.arange(PERIODS)
    return sigma**2 / (1 - phi**2) * phi ** np.abs(t[:, None] - t)


def test_the_mixture_is_close_to_log_chi_squared():
    x = np.linspace(-25, 4, 500)
    density = stats.norm.pdf(x[:, None], mixture.MEANS, np.sqrt(mixture.VARIANCES)) @ mixture.WEIGHTS
    assert mixture.WEIGHTS.sum() == pytest.approx(1)
    assert np.abs(density - stats.chi2.pdf(np.exp(x), 1) * np.exp(x)).max() < 1e-3


def test_the_table_gives_the_log_density_inside_and_far_outside_it():
    residual = np.concatenate([np.linspace(-60, 50, 999 * LANES - 3), [-1400, 1400, np.nan]])
    logs = stats.norm.logpdf(residual[:, None], mixture.MEANS, np.sqrt(mixture.VARIANCES))
    y, out = residual.reshape(-1, LANES) + 3, np.empty((999, LANES))
    mixture.log_densities(y, np.full_like(y, 3), out)
    expected = special.logsumexp(logs + np.log(mixture.WEIGHTS), axis=1)
    expected[-1] = 0  # a missing value has no likelihood
    np.testing.assert_allclose(out.ravel(), expected, atol=1e-4, rtol=1e-8)


@pytest.mark.parametrize("nudge", [-1e-5, 1e-5])
def test_indicators_invert_the_exact_distribution_on_both_sides_of_each_step(nudge):
    residual = np.concatenate([np.linspace(-30, 10, 37 * LANES - 4), [-1400, -100, 50, 1400]])
    logs = stats.norm.logpdf(residual[:, None], mixture.MEANS, np.sqrt(mixture.VARIANCES)) + np.log(
        mixture.WEIGHTS
    )
    steps = special.softmax(logs, axis=1).cumsum(axis=1)
    y, (target, noise) = residual.reshape(-1, LANES) + 3, np.empty((2, 37, LANES))
    for step in steps.T:
        uniform = np.clip(step + nudge, 1e-5, 1 - 1e-5)
        mixture.draw_indicators(y, np.full_like(y, 3), uniform.reshape(y.shape), target, noise)
        # Another step may lie within rounding of the nudged point, so either neighbour is allowed there.
        low, high = ((steps < uniform[:, None] + slack).sum(axis=1) for slack in (-9e-6, 9e-6))
        drawn = np.searchsorted(mixture.VARIANCES, noise.ravel())
        assert ((low <= drawn) & (drawn <= high)).all()
        np.testing.assert_allclose((y - target).ravel(), mixture.MEANS[drawn])


def test_the_filter_gives_the_dense_posterior(gaussian_model):
    target, noise, position = gaussian_model
    out, expected = np.empty((3, LANES)), np.empty((3, LANES))
    kalman.integrate(target, noise, position, PRIOR, out)
    for i in range(LANES):
        phi, sigma = np.tanh(position[0, i]), np.exp(position[1, i])
        covariance, centred = path_covariance(position[:, i]) + np.diag(noise[:, i]), target[:, i] + 2
        weights = np.linalg.solve(covariance, np.ones(PERIODS))
        precision = weights.sum() + 0.7**-2
        log_posterior = (
            stats.multivariate_normal.logpdf(centred, cov=covariance + 0.7**2)
            + stats.beta.logpdf((phi + 1) / 2, 5, 1.5)
            + stats.halfnorm.logpdf(sigma, scale=0.6)
            + np.log((1 - phi**2) * sigma)
        )
        expected[:, i] = log_posterior, weights @ centred / precision - 2, precision
    np.testing.assert_allclose(out[0] - out[0, 0], expected[0] - expected[0, 0], atol=1e-8)
    np.testing.assert_allclose(out[1:], expected[1:], rtol=1e-9)


def test_the_path_has_the_dense_mean_and_covariance(gaussian_model):
    target, noise, position = gaussian_model
    mu = np.linspace(-3, 1, LANES)

    def path(normal):
        out, work = np.empty_like(target), np.empty((2, *target.shape))
        kalman.draw_path(target, noise, position, mu, np.outer(normal, np.ones(LANES)), out, work)
        return out

    # The draw is linear in the normals, so unit vectors reveal its covariance exactly.
    mean = path(np.zeros(PERIODS))
    factor = np.array([path(unit) - mean for unit in np.eye(PERIODS)])
    for i in range(LANES):
        covariance = np.linalg.inv(np.linalg.inv(path_covariance(position[:, i])) + np.diag(1 / noise[:, i]))
        centre = mu[i] + covariance @ ((target[:, i] - mu[i]) / noise[:, i])
        np.testing.assert_allclose(mean[:, i], centre, atol=1e-8)
        np.testing.assert_allclose(factor[..., i].T @ factor[..., i], covariance, atol=1e-8)


def test_a_path_gives_back_its_normals(gaussian_model):
    mu, normal = np.linspace(-3, 1, LANES), np.random.default_rng(1).standard_normal((PERIODS, LANES))
    path, recovered, *_ = work = np.empty((4, PERIODS, LANES))
    kalman.draw_path(*gaussian_model, mu, normal, path, work[2:])
    kalman.recover_normals(*gaussian_model, mu, recovered, path, work[2:])
    np.testing.assert_allclose(recovered, normal, atol=1e-10)


def test_uniforms_are_those_of_numpys_sfc64():
    generators = lane_generators(np.random.default_rng(0).spawn(LANES))
    start, out = generators.copy(), np.empty((1000, LANES))
    fill_uniform(generators, out[:300])
    fill_uniform(generators, out[300:])
    for lane in range(LANES):
        bits = np.random.SFC64()
        bits.state = bits.state | {"state": {"state": start[:, lane].copy()}}
        np.testing.assert_array_equal(out[:, lane], ((bits.random_raw(1000) >> 12) + 0.5) / 2**52)
    assert len(np.unique(out)) == out.size


def test_normals_are_the_box_muller_transform():
    generators = lane_generators(np.random.default_rng(0).spawn(LANES))
    uniform, normal = np.empty((2, 20_000, LANES))
    fill_uniform(generators.copy(), uniform)
    fill_normal(generators, normal)
    radius, angle = np.sqrt(-2 * np.log(uniform[:10_000])), 2 * np.pi * (uniform[10_000:] - 0.5)
    np.testing.assert_allclose(normal, np.vstack([radius * np.cos(angle), radius * np.sin(angle)]), atol=1e-9)


@pytest.mark.parametrize("n_periods", [1, 2, 35, 618])
def test_a_sweep_is_given_enough_normals_in_pairs(n_periods):
    normals = sweep.randoms_per_sweep(n_periods)
    assert normals % 2 == 0
    assert normals >= n_periods + 3 * (1 + sweep.JUMPS)
