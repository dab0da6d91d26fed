"""The compiled bootstrap against a plain one, and what each kind of band is for."""

import numpy as np
import pandas as pd
import pytest

from simulated import as_array, months, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import percentile_band, simultaneous_band
from uncertainty_shocks.var.bootstrap import Bootstrap
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.refits import many_responses
from uncertainty_shocks.var.specification import specified_sample

GAPS = [["1983-01", "1983-04"], ["1989-09", "1990-01"]]


@pytest.mark.parametrize(
    "options",
    [
        {"lags": 1},
        {"lags": 5, "trend": "quadratic", "seasonal": True, "exclude": GAPS},
        {"lags": 2, "trend": "none"},
    ],
)
@pytest.mark.parametrize("n", [1, 5])
def test_the_kernel_gives_the_fit_of_the_rebuilt_data(n, options):
    sample = specified_sample(next(simulated_var(n, 120)).cumsum() + 50, pd.DataFrame(), options)
    var, bootstrap = fit(sample), Bootstrap(sample)
    fitted, factors = next(bootstrap.fits([np.random.default_rng(3)]))
    innovations = bootstrap.draw(np.random.default_rng(3)) + var.drift(sample)
    plain = fit(sample, dynamics.simulate(var.coefficients, sample.values, sample.rows, innovations))
    np.testing.assert_allclose(fitted[0, 1:], plain.coefficients[1:], atol=1e-7)
    np.testing.assert_allclose(factors[0], np.linalg.cholesky(plain.covariance), atol=1e-7)
    expected = dynamics.responses(plain.coefficients, factors[0], 9)
    np.testing.assert_allclose(many_responses(fitted, factors, 9)[0], expected, atol=1e-5)


def test_kilians_correction_removes_the_known_bias_of_an_autoregression():
    values = dynamics.simulate(
        np.array([[0], [0.7]]),
        np.zeros((80, 1)),
        np.arange(1, 80),
        np.random.default_rng(0).standard_normal((79, 1)),
    )
    sample = specified_sample(pd.DataFrame(values, months(80)), pd.DataFrame(), {"lags": 1})
    bootstrap, slope = Bootstrap(sample), fit(sample).coefficients[1, 0]
    bootstrap.correct_bias(map(np.random.default_rng, range(3000)))
    assert bootstrap.bias[1, 0] == pytest.approx(-(1 + 3 * slope) / 79, abs=0.006)  # Kendall (1954)
    draws = np.concatenate([fitted for fitted, _ in bootstrap.fits(map(np.random.default_rng, range(3000)))])
    assert draws[:, 1, 0].mean() == pytest.approx(slope - bootstrap.bias[1, 0], abs=0.008)


def test_wild_and_block_bands_widen_where_volatility_clusters():
    size = np.where(np.arange(1500) // 30 % 8 == 0, 5, 1)
    data = pd.DataFrame({"a": size * np.random.default_rng(0).standard_normal(1500)}, months(1500))
    # White's variance of the slope is E σ⁴ / (E σ²)² times the usual one.
    ratio = np.sqrt(np.mean(size**4)) / np.mean(size**2)
    usual, wild, block = (
        cholesky(data, lags=1, horizon=1, bands=bands, replications=600)["responses"].eval("upper - lower")[1]
        for bands in ("bootstrap", "wild", "block")
    )
    assert [wild / usual, block / usual] == pytest.approx([ratio] * 2, rel=0.3) and ratio > 2


def test_a_simultaneous_band_of_independent_horizons_is_sidaks():
    paths = np.random.default_rng(0).standard_normal((20_000, 6, 1))
    paths[:, 0] = 0
    band, sidak = simultaneous_band(paths, 0.9), percentile_band(paths, paths, 0.9 ** (1 / 5))
    np.testing.assert_allclose(band["simultaneous_upper"], sidak["upper"], atol=0.03)
    np.testing.assert_allclose(band["simultaneous_lower"], sidak["lower"], atol=0.03)


def test_share_bands_are_those_of_each_draws_shares_whatever_is_cumulated_or_scaled():
    data = next(simulated_var(periods=400))
    plain = cholesky(data, lags=1, horizon=5, replications=300, level=0.9, simultaneous=True)
    other = cholesky(
        data, lags=1, horizon=5, replications=300, level=0.9, cumulate=["b"], shock_size={"a": 3}
    )
    pd.testing.assert_frame_equal(plain["variance_shares"], other["variance_shares"], atol=1e-5)
    # On impact the first shock's share of the second variable is a squared correlation, with Fisher's band.
    estimate, lower, upper = (
        as_array(plain["variance_shares"], c)[0, 1, 0] for c in ("estimate", "lower", "upper")
    )
    fisher = np.tanh(np.arctanh(np.sqrt(estimate)) + np.array([-1.645, 1.645]) / np.sqrt(396)) ** 2
    assert [lower, upper] == pytest.approx(fisher, abs=0.2 * np.ptp(fisher))
    assert plain["responses"].eval("simultaneous_lower <= lower <= upper <= simultaneous_upper").all()
