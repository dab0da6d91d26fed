import numpy as np
import pandas as pd
import pytest
from scipy import stats

from simulated import as_array, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.var.minnesota import MinnesotaPosterior
from uncertainty_shocks.var.specification import specified_sample

DATA = next(simulated_var(periods=60)) + 5


def test_the_marginal_likelihood_is_a_matrix_t_density():
    sample = specified_sample(DATA[["a"]], pd.DataFrame(), {"lags": 2, "trend": "linear"})
    prior, (y, _), x = MinnesotaPosterior(sample, {"tightness": 0.3}), sample.design(), sample.regressors()
    psi = prior.scales.item()
    spread = np.eye(58) + x * [1e7, 0.09 / psi, 0.09 / 4 / psi, 1e7] @ x.T
    root = np.linalg.cholesky(spread)
    white = np.linalg.solve(root, y[:, 0] - x[:, 1])
    density = stats.multivariate_t(np.zeros(58), psi / 3 * np.eye(58), df=3).logpdf(white)
    assert prior.log_marginal_likelihood(0.3) == pytest.approx(
        density - np.log(root.diagonal()).sum(), abs=1e-3
    )


def slopes(**keys):
    table = cholesky(DATA, lags=2, prior="minnesota", minnesota=keys, replications=0)["coefficients"]
    return table.dropna(subset="lag")["estimate"].to_numpy().reshape(3, 2, 3)


def test_the_prior_runs_from_a_random_walk_to_least_squares():
    own = np.diag([1, 0, 1])
    np.testing.assert_allclose(
        slopes(tightness=1e-5, own_lag_mean={"b": 0}), np.stack([own, 0 * own], 1), atol=1e-6
    )
    plain = cholesky(DATA, lags=2, replications=0)["coefficients"].dropna(subset="lag")["estimate"]
    np.testing.assert_allclose(slopes(tightness=1e4).ravel(), plain, atol=1e-5)


def test_tight_dummy_observations_impose_their_unit_roots():
    np.testing.assert_allclose(
        slopes(tightness=1, sum_of_coefficients=1e-4).sum(axis=1), np.eye(3), atol=1e-5
    )
    keys = {"tightness": 1, "single_unit_root": 1e-4}
    table, start = cholesky(DATA, lags=2, prior="minnesota", minnesota=keys)["coefficients"], DATA[:2].mean()
    np.testing.assert_allclose(
        table["estimate"].to_numpy().reshape(3, 7) @ [1, *start, *start], start, atol=1e-5
    )


def test_draws_have_the_posteriors_moments_and_growth_rates_get_a_warning():
    result = cholesky(
        DATA.diff()[1:],
        lags=1,
        prior="minnesota",
        horizon=1,
        replications=4000,
        level=0.6827,
        shock_size={"c": 1},
        forecast=1,
    )
    # With the last shock scaled to one, the response a period later is a slope.
    row = result["coefficients"].query("regressor == 'c'")
    lower, upper = (as_array(result["responses"], side)[1, :, 2] for side in ("lower", "upper"))
    np.testing.assert_allclose(
        [(upper + lower) / 2, (upper - lower) / 2], row[["estimate", "se"]].T, atol=0.01
    )
    assert any("own_lag_mean: {a: 0}" in note for note in result.warnings) and len(result["forecasts"]) == 3
