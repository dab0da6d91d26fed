"""Algorithms 1 and 2 against SciPy's inverse Wishart and closed forms."""

from functools import partial

import numpy as np
import pytest
from scipy import stats

from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.validation.samplers.wishart import PRIOR
from uncertainty_shocks.wishart import search as search_module
from uncertainty_shocks.wishart.problem import Form
from uncertainty_shocks.wishart.process import LINKS, innovation_covariance, pack, symmetric
from uncertainty_shocks.wishart.responses import Economy
from uncertainty_shocks.wishart.restrictions import Restriction
from uncertainty_shocks.wishart.search import search

SECOND_LAG = np.array([[0.2, 0.0], [0.1, -0.1]])


def loadings(truth, link):
    return np.column_stack([truth["B"], [0.3, -0.5]]) if link == "vech" else truth["B"]


def economy(truth, link="log_diagonal", paths=64, before=None, number=0):
    parts = truth["A"], pack(truth["C"]), truth["nu"], loadings(truth, link).T, truth["mu"], truth["Phi"].T
    draw = np.concatenate([np.ravel(part) for part in (*parts, SECOND_LAG.T)])
    return Economy(Form(2, link, PRIOR), draw, before, paths, partial(lambda n, p: stream(1, p, n), number))


def test_omega_is_the_covariance_of_inverse_wishart_draws():
    mean, nu = np.array([[1.0, 0.5, -0.3], [0.5, 2.0, 0.2], [-0.3, 0.2, 0.7]]), 18
    draws = pack(stats.invwishart.rvs(nu, (nu - 4) * mean, size=100_000, random_state=0))
    omega = innovation_covariance(mean, nu)
    scale = np.sqrt(np.outer(np.diag(omega), np.diag(omega)))
    # The printed ν − k + 1 would be out by over 10%.
    np.testing.assert_allclose(np.cov(draws.T) / scale, omega / scale, atol=0.03)


def plain_paths(truth, link, first, horizon, count=10_000):
    """The means of y and Σ over paths from Σ_0 = first."""
    a, c, nu, rng = truth["A"], truth["C"], truth["nu"], np.random.default_rng(0)
    sigma, y, sigmas = np.tile(first, (count, 1, 1)), [np.zeros(2)] * 2, []
    for _ in range(horizon + 1):
        variances, roots = np.diagonal(sigma, 0, 1, 2), np.diagonal(np.linalg.cholesky(sigma), 0, 1, 2)
        links = (np.log(variances), roots, variances, sigma[:, [0, 1, 1], [0, 0, 1]])[LINKS.index(link)]
        y.append(truth["Phi"] @ y[-1] + SECOND_LAG @ y[-2] + loadings(truth, link) @ links.mean(axis=0))
        sigmas.append(pack(sigma.mean(axis=0)))
        root = np.linalg.cholesky((nu - 3) * (c + a @ sigma @ a.T))
        sigma = root @ stats.invwishart.rvs(nu, np.eye(2), size=count, random_state=rng) @ root.mT
    return np.array(y[2:]), np.array(sigmas)


@pytest.mark.parametrize("link", LINKS)
def test_responses_equal_a_plain_simulation(truth, link):
    before, shock = np.array([[2.0, 0.4], [0.4, 0.8]]), np.array([[0.7, -0.1, 0.2]])
    mean = truth["C"] + truth["A"] @ before @ truth["A"].T
    base, moved = (plain_paths(truth, link, mean + size * symmetric(shock[0]), 5) for size in (0, 1))
    ours = economy(truth, link, 2000, before)
    np.testing.assert_allclose(ours.first_moments(shock, 5)[0], moved[0] - base[0], rtol=0.02, atol=0.004)
    np.testing.assert_allclose(ours.second_moments(shock, 5)[0], moved[1] - base[1], atol=0.004)


def test_by_default_shocks_start_from_the_unconditional_mean(truth):
    mean = economy(truth).mean
    np.testing.assert_allclose(mean, truth["C"] + truth["A"] @ mean @ truth["A"].T)


def test_a_response_depends_on_neither_the_horizon_nor_the_other_shocks(truth):
    ours = economy(truth)
    shocks = ours.shocks(70)
    np.testing.assert_allclose(ours.first_moments(shocks, 9)[-2:, :4], ours.first_moments(shocks[-2:], 3))


def test_shocks_are_one_standard_deviation_and_pass_at_the_orthants_rate(truth):
    economies = [economy(truth, number=number) for number in range(20)]
    omega = innovation_covariance(economies[0].mean, truth["nu"])
    found = search("s", {"rise": Restriction(False, [0, 2], [0], 0, np.inf)}, economies, 2000, 0)
    impact = found.second[:, 0]
    np.testing.assert_allclose((impact @ np.linalg.inv(omega) * impact).sum(axis=1), 1, rtol=1e-5)
    orthant = 0.25 + np.arcsin(omega[0, 2] / np.sqrt(omega[0, 0] * omega[2, 2])) / (2 * np.pi)
    assert found.rates["pass_rate"].iloc[-1] == pytest.approx(orthant, abs=0.007)
    assert len(impact) == found.rates["passed"].iloc[-1] and (impact[:, [0, 2]] > 0).all()


def test_draws_weigh_as_much_as_their_shocks_pass_even_when_thinned(truth, monkeypatch):
    economies = [economy(truth, before=size * np.eye(2), number=i) for i, size in enumerate([1.0, 6.0])]
    large = {"large": Restriction(False, [0], [0], 0.25, np.inf)}
    # A coordinate of a uniform point on the sphere is uniform on (−1, 1).
    rates = np.array([1 - 0.25 / innovation_covariance(e.mean, e.nu)[0, 0] ** 0.5 for e in economies]) / 2
    monkeypatch.setattr(search_module, "MOST_SHOCKS", 3000)
    found = search("s", large, economies, 10_000, 0)
    np.testing.assert_allclose(np.bincount(found.draws), 3000 * rates / rates.sum(), rtol=0.1)


def test_shocks_that_leave_the_covariance_indefinite_are_counted_and_dropped(truth):
    wild = economy(truth | {"nu": 5.5})
    found = search("s", {"falls": Restriction(True, [0], [0, 2], -np.inf, 0)}, [wild], 1000, 3)
    definite = np.linalg.eigvalsh(wild.mean + symmetric(wild.shocks(1000)))[:, 0] > 0
    assert 0 < found.rates["passed"][0] == definite.sum() < 900
    assert np.isfinite(found.first).all() and (found.first[:, [0, 2], 0] <= 0).all()
