"""Forecasts and uncertainty against plain versions of Jurado, Ludvigson and Ng's formulas."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.signal import lfilter

from uncertainty_shocks.index.aggregate import pca_index
from uncertainty_shocks.index.forecasts import forecast, newey_west_t, predictors
from uncertainty_shocks.index.panel import Panel
from uncertainty_shocks.index.uncertainty import expected_variances, series_uncertainty

OPTIONS = {"most_factors": 20, "own_lags": 4, "predictor_lags": 2, "threshold": 2.575}


def factor_panel(usable=None, bump=0):
    rng = np.random.default_rng(0)
    factors = lfilter([1], [1, -0.8], rng.standard_normal((240, 2)), axis=0)
    angles = np.arange(30)  # equal variances, as Bai and Ng's criterion needs in so small a panel
    values = factors @ np.array([np.cos(angles), np.sin(angles)]) + rng.standard_normal((240, 30))
    values[100] += bump
    frame = pd.DataFrame(values, pd.period_range("1990-01", periods=240, freq="M")).add_prefix("x")
    return Panel(frame.iloc[:, :8], frame, {}, np.ones(240, bool) if usable is None else usable, [])


def hac(y, x, lags):
    return sm.OLS(y, x).fit(cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": False})


@pytest.mark.parametrize("bandwidth", [0, 1, 6])
def test_newey_west_t_matches_statsmodels(bandwidth):
    rng = np.random.default_rng(0)
    x = sm.add_constant(lfilter([1], [1, -0.5], rng.standard_normal((200, 4)), axis=0))
    y = x[:, 1] + x[:, 2] * lfilter([1], [1, -0.6], rng.standard_normal(200))
    np.testing.assert_allclose(newey_west_t(x, y, bandwidth), hac(y, x, bandwidth).tvalues, rtol=1e-9)


def test_forecasts_keep_the_significant_terms_and_refit():
    panel = factor_panel()
    forecasts, w = forecast(panel, OPTIONS), predictors(panel.pooled.to_numpy(), panel.usable, 20)
    assert forecasts.errors.attrs["factors"] == 2
    kept_predictors = 0
    for name, column in panel.targets.reset_index(drop=True).items():
        y = (column - column.mean()) / column.std()
        always = {("constant", 0): y**0} | {(name, lag): y.shift(lag) for lag in (1, 2, 3, 4)}
        x = pd.DataFrame(always | {(f, lag): w[f].shift(lag) for lag in (1, 2) for f in w})[4:]
        keep = np.abs(hac(y[4:].to_numpy(), x.to_numpy(), 4).tvalues) > 2.575
        kept_predictors += keep[5:].sum()
        keep[:5] = True
        fit = sm.OLS(y[4:].to_numpy(), x.to_numpy()[:, keep]).fit()
        terms = forecasts.coefficients[forecasts.coefficients["series"] == name]
        assert list(zip(terms["regressor"], terms["lag"])) == list(x.columns[keep])
        np.testing.assert_allclose(terms["coefficient"], fit.params, atol=1e-10)
        np.testing.assert_allclose(forecasts.errors[name], fit.resid, atol=1e-10)
    assert 0 < kept_predictors < 8 * 2 * w.shape[1]


def test_an_excluded_period_moves_no_coefficient_but_keeps_its_error():
    usable = np.arange(240) != 100
    calm, wild = (forecast(factor_panel(usable, bump), OPTIONS) for bump in (0, 200))
    pd.testing.assert_frame_equal(calm.coefficients, wild.coefficients, atol=1e-10)
    moved = (wild.errors - calm.errors).abs().max(axis=1) > 1e-8
    assert list(moved.index[moved]) == list(pd.period_range("1998-05", "1998-09", freq="M"))


def test_expected_variances_follow_the_lognormal_recursion():
    parameters, path = np.array([[-1, 0.9, 0.4], [0.5, -0.3, 0.8]]), np.array([[0.0, -2, 1], [1, 2, -3]])
    (mu, phi, sigma), mean, variance = parameters.T[..., None], path, 0
    for ahead in expected_variances(parameters, path, 12).swapaxes(0, 1):
        mean, variance = mu + phi * (mean - mu), phi**2 * variance + sigma**2
        np.testing.assert_allclose(ahead, np.exp(mean + variance / 2))


@pytest.mark.parametrize(("own_lags", "predictor_lags", "horizon"), [(4, 2, 12), (1, 6, 9), (6, 3, 2)])
def test_uncertainty_matches_the_companion_recursion(own_lags, predictor_lags, horizon):
    options = OPTIONS | {"own_lags": own_lags, "predictor_lags": predictor_lags, "threshold": 1}
    forecasts = forecast(factor_panel(), options)
    names = list(forecasts.errors)
    variances = np.random.default_rng(0).lognormal(size=(len(names), horizon, 3))
    ours = series_uncertainty(forecasts.coefficients, names, names[:8], variances)
    # One VAR(6) in all targets and predictors holds every series' companion matrix.
    n = len(names)
    companion = np.eye(6 * n, k=-n)
    for series, regressor, lag, value in forecasts.coefficients.query("lag > 0").itertuples(index=False):
        companion[names.index(series), (lag - 1) * n + names.index(regressor)] = value
    for t in range(3):
        omega = np.zeros_like(companion)
        for h in range(horizon):
            omega = companion @ omega @ companion.T + np.diag(np.pad(variances[:, h, t], (0, 5 * n)))
            np.testing.assert_allclose(ours[:, h, t] ** 2, np.diag(omega)[:8], rtol=1e-10)


@pytest.mark.parametrize("shape", [(200, 12), (60, 90)])
def test_the_pca_index_is_the_first_factor_with_the_moments_of_the_average(shape):
    rng = np.random.default_rng(0)
    common = lfilter([0.1], [1, -0.9], rng.standard_normal(shape[0]))
    logs = np.outer(common, rng.uniform(0.5, 1.5, shape[1])) + 0.05 * rng.standard_normal(shape)
    index, average, changes = pca_index(np.exp(logs)), np.exp(logs).mean(axis=1), np.diff(logs, axis=0)
    assert (index.mean(), index.std()) == pytest.approx((average.mean(), average.std()), rel=1e-9)
    factor = np.linalg.svd(changes - changes.mean(axis=0))[0][:, 0]
    assert abs(np.corrcoef(np.diff(np.log(index)), factor)[0, 1]) == pytest.approx(1, abs=1e-10)
    assert np.corrcoef(index, average)[0, 1] > 0
