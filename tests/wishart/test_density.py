"""The compiled density against SciPy's, and its gradient against finite differences."""

import numpy as np
import pytest
from scipy import linalg, special, stats

from uncertainty_shocks.wishart.density import LogPosterior
from uncertainty_shocks.wishart.loops import Loop, lanes
from uncertainty_shocks.wishart.problem import Form, Prior, Problem
from uncertainty_shocks.wishart.process import LINKS

PERIODS = 7
SIZES = [(2, LINKS[1]), (2, LINKS[2]), (3, LINKS[3]), (6, LINKS[0])]


def somewhere(k, link):
    rng = np.random.default_rng(k)
    form = Form(k, link, Prior(2.0, 0.7, 0.2, k + 2.5, tuple(np.linspace(0.5, 2, k)), 20, 4, 11))
    arrays = [rng.standard_normal(shape) for shape in [(PERIODS, k), (PERIODS, 3), (form.n_links + 3, k)]]
    target = LogPosterior(Problem(form, *arrays[:2], 1.0 * (np.arange(PERIODS) != 2), arrays[2]))
    target.position[:] = rng.standard_normal(target.position.shape)
    target.theta *= 0.3
    target.theta[: k * k] = 0.6 * np.eye(k).reshape(-1, 1) + 0.2 * target.theta[: k * k]
    target.theta[form.n_process - 1] += 2
    target.evaluate()
    return target


def plain_density(problem, position):
    form, prior, k = problem.form, problem.form.prior, problem.form.k
    below, m = np.tril_indices(k), k * (k + 1) // 2
    states, a, packed, (excess,), coefficients = np.split(
        position, np.cumsum([m * (PERIODS + 1), k * k, m, 1])
    )
    a, nu, root = a.reshape(k, k), k + 3 + np.exp(excess), np.zeros((k, k))
    root[below] = packed
    logs = np.diag(root).copy()
    np.fill_diagonal(root, np.exp(logs))
    c, (b, slopes) = root @ root.T, np.split(coefficients.reshape(-1, k), [form.n_links])
    total = stats.norm.logpdf(a, prior.a_mean * np.eye(k), prior.a_sd).sum()
    total += stats.invwishart.logpdf(c, prior.c_df, np.diag(prior.c_scale)) + logs @ np.arange(k + 1, 1, -1)
    total += stats.gamma.logpdf(nu, prior.nu_shape, scale=1 / prior.nu_rate) + excess
    total += stats.norm.logpdf(coefficients, problem.prior_mean.ravel(), prior.coefficient_sd).sum()
    mean = linalg.solve_discrete_lyapunov(a, c)
    for t, state in enumerate(states.reshape(-1, m)):
        df, bartlett = nu if t else prior.initial_df, np.zeros((k, k))
        bartlett[below] = state
        n = df - k + np.arange(1, k + 1)
        squares = n * np.exp(np.diag(bartlett) * np.sqrt(2 / n))
        np.fill_diagonal(bartlett, np.sqrt(squares))
        total += (stats.chi2.logpdf(squares, n) + np.log(squares * np.sqrt(2 / n))).sum()
        total += stats.norm.logpdf(np.tril(bartlett, -1)).sum()
        scale = np.linalg.cholesky((df - k - 1) * mean)
        sigma = scale @ np.linalg.inv(bartlett.T @ bartlett) @ scale.T
        links = np.log(np.diag(sigma)), np.diag(np.linalg.cholesky(sigma)), np.diag(sigma), sigma[below]
        if t and problem.observed[t - 1]:
            centre = links[LINKS.index(form.link)] @ b + problem.regressors[t - 1] @ slopes
            total += stats.multivariate_normal.logpdf(problem.targets[t - 1], centre, sigma)
        mean = c + a @ sigma @ a.T
    return total


@pytest.mark.parametrize(("k", "link"), SIZES)
def test_the_density_is_scipys_up_to_a_constant(k, link):
    target = somewhere(k, link)
    plain = np.array([plain_density(target.problem, position) for position in target.position.T])
    assert np.ptp(plain) > 1
    assert np.ptp(target.value() - plain) < 1e-8


@pytest.mark.parametrize(("k", "link"), SIZES)
def test_the_gradient_equals_finite_differences(k, link):
    target = somewhere(k, link)
    gradient, differences = target.gradient.copy(), np.zeros_like(target.gradient)
    for i, row in enumerate(target.position.copy()):
        for sign in 1, -1:
            target.position[i] = row + sign * 1e-5
            target.evaluate()
            differences[i] += sign * target.value() / 2e-5
        target.position[i] = row
    np.testing.assert_allclose(gradient, differences, rtol=1e-6, atol=1e-6)


def test_a_chain_outside_the_support_has_no_density_and_leaves_the_others_alone():
    target = somewhere(*SIZES[0])
    before = target.value()
    target.theta[:4, 0], target.theta[:4, 1], target.position[5, 2] = (
        [1.01, 0, 0, 0.5],
        [-0.5, 0, 0, 0.5],
        1e6,
    )
    with np.errstate(all="ignore"):
        target.evaluate()
        np.testing.assert_array_equal(target.value(), [np.nan, np.nan, np.nan, before[3]])


def functions(_, x):
    return [x[0].exp(), x[1].log(), x[2].log_gamma()]


def test_the_traced_functions_are_accurate():
    x, result = lanes(500, 3), lanes(500, 3)
    for i, grid in enumerate(
        [np.linspace(-690, 690, 2000), *np.geomspace([1e-300, 0.5], [1e300, 1e5], 2000).T]
    ):
        x[:, i] = grid.reshape(500, -1)
    Loop(functions, None, [x], result).forward()
    np.testing.assert_allclose(result[:, 0], np.exp(x[:, 0]), rtol=1e-13)
    np.testing.assert_allclose(result[:, 1], np.log(x[:, 1]), rtol=1e-12)
    np.testing.assert_allclose(result[:, 2], special.gammaln(x[:, 2]), rtol=1e-12, atol=1e-10)
    with pytest.raises(ValueError, match="does not fit a loop of 500"):
        Loop(functions, None, [x[1:]], result)
