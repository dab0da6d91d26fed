"""Controls, lag choice, tests and forecasts against statsmodels, and the same keys in every method."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.stats.diagnostic import het_arch
from statsmodels.tsa.api import VAR

from simulated import as_array, months, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.estimation.notebook import estimate

DATA = next(simulated_var(periods=200))
OIL = pd.DataFrame({"oil": np.random.default_rng(1).standard_normal(200)}, DATA.index)
EVERYTHING = {
    "trend": "quadratic",
    "seasonal": True,
    "dummies": ["1987-10", ["1990-03", "1990-04"]],
    "exogenous": ["oil"],
    "exogenous_lags": 1,
}
METHODS = {
    "cholesky": {"replications": 200},
    "shock_restrictions": {
        "constraints": {"own": {"shock": "a", "response": "a", "at_least": 0.5}},
        **{"replications": 40, "posterior_draws": 40, "solutions": 0, "rotations": 100},
    },
    "regimes": {
        "breaks": ["1988-04"],
        "impact": "recursive",
        "starts": 3,
        "replications": 40,
        "bias_replications": 20,
        "move_breaks": 1,
        "confidence_sets": False,
    },
    "endogenous_sv": {"chains": 2, "burn_in": 50, "draws": 150, "restrict": "psi", "bvar": True},
    "wishart": {
        "identifications": {"s": {"restrictions": {"r": {"variance": "a", "at_least": 0}}}},
        **{"warm_up": 100, "draws": 60, "response_draws": 40, "directions": 10},
    },
}


def run(method, data=DATA, **options):
    options = {"lags": 2, "horizon": 4} | METHODS[method] | options
    return estimate(method, data, options, name="m", seed=0, external=OIL if "exogenous" in options else None)


def columns_of_everything(dates):
    seasons = pd.get_dummies(dates.month, dtype=float).to_numpy()[:, 1:]
    return np.column_stack([seasons, *(dates == date for date in ("1987-10", "1990-03", "1990-04"))])


@pytest.mark.parametrize(("trend", "code"), [("none", "n"), ("constant", "c"), ("linear", "ct")])
def test_the_reduced_form_its_tests_and_its_forecasts_are_statsmodels(trend, code):
    result = cholesky(DATA, lags=2, trend=trend, horizon=6, replications=0, forecast=5, level=0.9)
    theirs = VAR(DATA.to_numpy()).fit(2, trend=code)
    np.testing.assert_allclose(as_array(result["responses"], "estimate"), theirs.irf(6).orth_irfs, atol=1e-10)
    slopes = result["coefficients"].dropna(subset="lag")
    np.testing.assert_allclose(slopes["se"], theirs.stderr[-6:].T.ravel())
    np.testing.assert_allclose(result["roots"]["modulus"], np.sort(1 / np.abs(theirs.roots))[::-1])
    intervals = theirs.forecast_interval(DATA.to_numpy()[-2:], 5, alpha=0.1)
    np.testing.assert_allclose(
        result["forecasts"][["estimate", "lower", "upper"]].T, np.reshape(intervals, (3, -1))
    )
    tests = result["tests"].set_index("test")["p_value"]
    expected = {
        "portmanteau": theirs.test_whiteness(16, adjusted=True).pvalue,
        "normality": theirs.test_normality().pvalue,
        "arch[b]": het_arch(theirs.resid[:, 1], 4)[1],
        "granger[a,c]": theirs.test_causality(2, 0, kind="wald").pvalue,
        "granger[b]": theirs.test_causality([0, 2], 1, kind="wald").pvalue,
    }
    equation = sm.OLS(DATA["c"].to_numpy()[2:], theirs.endog_lagged).fit(cov_type="HC1")
    expected["granger_robust[a,c]"] = equation.wald_test(
        np.eye(len(equation.params))[[-6, -3]], scalar=True
    ).pvalue
    assert tests[list(expected)].to_dict() == pytest.approx(expected)


def test_all_controls_together_are_statsmodels_and_the_history_sums_to_the_data():
    result = run("cholesky", **EVERYTHING)
    outside = np.column_stack([columns_of_everything(DATA.index), OIL, OIL.shift().fillna(0)])
    theirs = VAR(DATA.to_numpy(), outside).fit(2, trend="ctt")
    np.testing.assert_allclose(as_array(result["responses"], "estimate"), theirs.irf(4).orth_irfs, atol=1e-8)
    oil = result["coefficients"].query("regressor == 'oil'")
    np.testing.assert_allclose(oil["estimate"], theirs.params[-8:-6].T.ravel(), atol=1e-8)
    history = run("cholesky", **EVERYTHING, exclude=[["1985-01", "1985-06"]])["history"]
    sums = history.groupby(["date", "variable"]).agg({"estimate": "sum", "baseline": "first"}).sum(axis=1)
    np.testing.assert_allclose(sums.unstack(), DATA.to_timestamp().loc[history["date"].unique()], atol=1e-8)


def test_the_criteria_are_statsmodels_and_the_choice_is_the_model_with_those_lags():
    data = DATA + 0.6 * DATA.shift(3).fillna(0)
    result, theirs = run("cholesky", data, lags="aic", most_lags=6), VAR(data.to_numpy()).select_order(6)
    for name, other in ("aic", "aic"), ("bic", "bic"), ("hq", "hqic"):
        np.testing.assert_allclose(result["lag_selection"][name], theirs.ics[other][1:])
    assert result["lag_selection"].query("chosen")["lags"].item() == theirs.aic > 1
    pd.testing.assert_frame_equal(
        result["responses"], run("cholesky", data, lags=int(theirs.aic))["responses"]
    )
    assert len(run("cholesky", DATA[:40], lags="bic")["lag_selection"]) == 5


@pytest.mark.parametrize("method", METHODS)
def test_every_method_carries_the_controls(method):
    """Adding their multiples to the innovations changes their coefficients, and no response."""
    data, keys = DATA[["a", "b"]] if method == "wishart" else DATA, EVERYTHING | {"trend": "linear"}
    keys |= {"lags": "bic", "level": [0.68, 0.9], "forecast": 12, "exclude": [["1985-01", "1985-03"]]}
    push = 2 * (DATA.index.month == 12) + 4 * (DATA.index == "1987-10") + OIL["oil"].to_numpy()
    pushed, slopes = np.zeros(data.shape), VAR(data.to_numpy()).fit(1).coefs[0]
    for t in range(1, len(data)):
        pushed[t] = slopes @ pushed[t - 1] + push[t] * np.eye(data.shape[1])[0]
    plain, moved = (run(method, own, **keys) for own in (data, data + pushed))
    gains = moved["coefficients"].set_index(["equation", "regressor"]).sort_index()["estimate"].loc["a"]
    gains -= plain["coefficients"].set_index(["equation", "regressor"]).sort_index()["estimate"].loc["a"]
    assert np.mean(gains["month 12"]) == pytest.approx(2, abs=0.5)
    assert np.mean(gains["dummy 1987-10"]) == pytest.approx(4, abs=0.8)
    responses, width = moved["responses"], (plain["responses"]["upper"] - plain["responses"]["lower"]).max()
    for column in "lower", "upper":
        np.testing.assert_allclose(responses[column], plain["responses"][column], atol=0.5 * width)
    assert (
        responses["lower"].equals(responses["lower_90"])
        and responses.eval("lower <= lower_68 <= upper_68").all()
    )
    assert (responses["lower"] < responses["lower_68"]).any()
    # Any method's forecasts lie near those of least squares, December's jump included.
    if method == "regimes":  # which forecasts by its last regime
        keys |= {"lags": 1, "dummies": [["1990-03", "1990-04"]]}
    fitted = (data + pushed)["1988-04" if method == "regimes" else None :]
    ours, theirs = moved["forecasts"], run("cholesky", fitted, **keys)["forecasts"]
    assert ((ours["estimate"] - theirs["estimate"]).abs() < 0.6 * theirs["se"]).all()
    np.testing.assert_allclose(ours["upper"] - ours["lower"], theirs["upper"] - theirs["lower"], rtol=0.35)


@pytest.mark.parametrize("method", ["cholesky", "regimes", "endogenous_sv"])
def test_a_stated_size_holds_in_every_draw(method):
    plain, sized = (run(method, **keys, cumulate=["a"]) for keys in ({}, {"shock_size": {"c": -15}}))
    rows = sized["responses"].query("shock == 'c'")
    np.testing.assert_allclose(
        rows.query("variable == 'c' and horizon == 0")[["estimate", "lower", "upper"]], -15, rtol=1e-6
    )
    unscaled = plain["responses"].query("shock == 'c'")["estimate"].to_numpy()[:15]
    np.testing.assert_allclose(
        rows["estimate"][:15], -15 * unscaled / unscaled[10], rtol=0.05 if method == "endogenous_sv" else 1e-9
    )
    pd.testing.assert_frame_equal(*(result["responses"].query("shock != 'c'") for result in (plain, sized)))


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("cholesky", {"lags": "sic"}, "one of aic, bic and hq"),
        ("cholesky", {"lags": "aic", "most_lags": 60}, "Lower `most_lags`"),
        ("cholesky", {"dummies": ["2020-03"]}, "2020-03 is outside the sample"),
        ("cholesky", {"dummies": ["1987-10", "1987Q4"]}, "1987-10 twice"),
        ("cholesky", {"exogenous": ["oli"]}, "no external series 'oli'"),
        ("cholesky", {"exogenous_lags": 2}, "does nothing without `exogenous`"),
        ("cholesky", {"external": OIL}, "`external` does nothing by itself"),
        ("cholesky", {"shock_size": {"d": 1}}, "no shock 'd'"),
        ("cholesky", {"shock_size": {"a": 0}}, "cannot be 0"),
        ("cholesky", {"level": [0.68, 90]}, r"level\[2\]"),
        ("cholesky", {"block_length": 5}, "does nothing without `bands: block`"),
        ("cholesky", {"minnesota": {"decay": 1}}, "does nothing without `prior: minnesota`"),
        ("cholesky", {"prior": "minnesota", "bands": "wild"}, "Remove `bands: wild`"),
        ("cholesky", {"bias_correction": True, "bands": "posterior"}, "applies to a bootstrap"),
        ("cholesky", {"replications": 100_000, "horizon": 600}, "too many to hold in memory"),
        ("regimes", {"prior": "minnesota"}, "regimes takes no `prior`"),
        ("wishart", {"shock_size": {"a": 1}}, "wishart takes no `shock_size`"),
        ("wishart", {"prior": "minnesota"}, "takes no `prior: minnesota`"),
        ("endogenous_sv", {"trend": "none"}, "takes no `trend: none`"),
    ],
)
def test_bad_and_idle_options_are_refused(method, options, message):
    with pytest.raises(InputError, match=message):
        run(method, **options)


@pytest.mark.parametrize(
    ("series", "keys", "message"),
    [
        (np.arange(200.0), {"trend": "linear"}, "trend, x are collinear"),
        (DATA.index == "1987-10", {"dummies": ["1987-10"]}, "dummy 1987-10, x are collinear"),
        (2 * DATA["b"].shift().fillna(0), {}, "x, b are collinear"),
        (np.ones(200), {}, "x is constant"),
        (np.zeros(200), {}, "x is zero throughout"),
        (OIL["oil"].mask(DATA.index == "1990-01"), {}, "x has no value at 1990-01"),
    ],
)
def test_a_useless_regressor_is_refused_by_name(series, keys, message):
    external = pd.DataFrame({"x": np.asarray(series, float)}, DATA.index)
    with pytest.raises(InputError, match=message):
        cholesky(DATA, lags=2, exogenous=["x"], external=external, **keys)


def test_a_notebook_has_a_configs_limit_on_variables():
    with pytest.raises(InputError, match="at most 20 variables"):
        cholesky(pd.DataFrame(np.random.default_rng(0).random((99, 21)), months(99)), lags=1)
