import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR

from simulated import months, simulated_var
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import percentile_band
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.posterior import FlatPosterior
from uncertainty_shocks.var.sample import var_sample


@pytest.fixture
def data():
    return next(simulated_var())


@pytest.mark.parametrize("lags", [1, 4])
@pytest.mark.parametrize("in_levels", [False, True])
def test_estimates_and_dynamics_equal_statsmodels(data, lags, in_levels):
    data = 1000 + data.cumsum() if in_levels else data
    theirs, ours = VAR(data.to_numpy()).fit(lags), fit(var_sample(data, lags))
    theta = dynamics.responses(ours.coefficients, ours.whitened()[0], 20)
    np.testing.assert_allclose(ours.coefficients, theirs.params, rtol=1e-6, atol=1e-8)
    np.testing.assert_allclose(ours.covariance, theirs.sigma_u, rtol=1e-9)
    np.testing.assert_allclose(theta, theirs.orth_ma_rep(20), atol=1e-7)
    np.testing.assert_allclose(
        dynamics.variance_shares(theta), theirs.fevd(21).decomp.swapaxes(0, 1), atol=1e-7
    )
    assert dynamics.largest_root(ours.coefficients) == pytest.approx(1 / np.abs(theirs.roots).min())


def test_variance_shares_follow_the_impact_matrix():
    theta = dynamics.responses(np.zeros((3, 2)), np.array([[1.0, 1], [-1, 1]]), 0)
    np.testing.assert_allclose(dynamics.variance_shares(theta), 0.5)


def test_a_contribution_decays_with_the_slope():
    sample = var_sample(pd.DataFrame({"y": [0.0, 1, 3, 2, 7, 4]}, months(6)), 1)
    path = dynamics.contribution(sample, np.array([[9.0], [0.5]]), np.ones(1), np.eye(5)[0])
    np.testing.assert_allclose(path[:3, 0], [1, 0.5, 0.25])


def test_the_residuals_rebuild_the_data(data):
    sample = var_sample(data, 3, [["1985-01", "1985-06"]])
    var, blank = fit(sample), sample.values.copy()
    blank[sample.rows] = np.nan
    np.testing.assert_allclose(dynamics.simulate(var.coefficients, blank, sample.rows, var.residuals), data)


def test_excluded_months_have_no_say(data):
    spoilt = data.copy()
    spoilt.loc["1990-03":"1990-05"] = 1e4
    clean, kept = (var_sample(frame, 2, [["1990-03", "1990-05"]]) for frame in (data, spoilt))
    assert len(kept.rows) == len(data) - 2 - 3 - 2
    np.testing.assert_array_equal(fit(clean).coefficients, fit(kept).coefficients)


def test_the_flat_posterior_has_its_closed_form_moments(data):
    sample, rng = var_sample(data.iloc[:40], 1), np.random.default_rng(0)
    posterior, estimate, x = FlatPosterior(sample), fit(sample), sample.design()[1]
    draws = [posterior.draw(rng) for _ in range(8000)]
    expected = estimate.residuals.T @ estimate.residuals / (39 - 4 - 3 - 1)
    np.testing.assert_allclose(
        np.mean([d.covariance for d in draws], axis=0), expected, atol=0.012 * expected.max()
    )
    spread = np.sqrt(np.outer(np.diag(np.linalg.inv(x.T @ x)), np.diag(expected)))
    np.testing.assert_allclose(np.std([d.coefficients for d in draws], axis=0), spread, rtol=0.04)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.assign(c=2 * d["a"]), "a, c are collinear"),
        (lambda d: d.assign(b=5.0), "b is constant"),
        (lambda d: d.assign(b=np.arange(len(d))), "b is an exact function of its own lags"),
        (lambda d: d.assign(b=d["b"].mask(d.index == "1983-04")), "b has no finite value at 1983-04"),
    ],
)
def test_unusable_data_are_refused_by_name(data, spoil, message):
    with pytest.raises(InputError, match=message):
        var_sample(spoil(data), 2)


def test_more_regressors_than_rows_are_refused():
    with pytest.raises(InputError, match=r"48 usable rows.*97 regressors"):
        var_sample(next(simulated_var(8, 60)), 12)


def test_a_band_from_few_draws_holds_a_new_draw_as_often_as_its_level_says():
    draws = np.random.default_rng(0).uniform(size=(39, 20_000))
    band = percentile_band(draws, draws, 0.9)
    assert (band["upper"] - band["lower"]).mean() == pytest.approx(0.9, abs=0.002)
