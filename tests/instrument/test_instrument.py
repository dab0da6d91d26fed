"""Against numerical derivatives, Cholesky's special case, and the authors' stored results."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import xlrd

from simulated import as_array, months, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.instrument import instrument
from uncertainty_shocks.plan.build import make_plan

DATA, SHOCKS = simulated_var(periods=400)
NOISE = pd.Series(np.random.default_rng(5).standard_normal(400), DATA.index)
STRONG = SHOCKS["a"] + NOISE
KEYS = {"lags": 2, "horizon": 4, "shock_size": {"a": 1}, "level": 0.9}


def statistic(result, name):
    return result["tests"].set_index("test")["statistic"][name]


def test_a_variable_as_its_own_instrument_is_ordering_it_first():
    keys = {
        "lags": 2,
        "horizon": 4,
        "trend": "linear",
        "cumulate": ["b"],
        "exclude": [["1990-01", "1990-06"]],
    }
    ours, theirs = instrument(DATA, "a", "a", **keys), cholesky(DATA, replications=0, **keys)
    for table in "responses", "variance_shares", "shocks", "history":
        np.testing.assert_allclose(
            ours[table]["estimate"], theirs[table].query("shock == 'a'")["estimate"], atol=1e-10
        )


def test_errors_are_those_of_reweighting_each_row_where_the_instrument_covers_part_of_the_sample():
    data, z = DATA[:120], STRONG["1983-01":"1989-12"]
    y, covered = data.to_numpy()[1:], data.index[1:].isin(z.index)
    x = np.column_stack([np.ones(119), data[:-1]])

    def response(weights):
        slopes = np.linalg.solve(x.T * weights @ x, x.T * weights @ y)
        gamma = ((z - z.mean()) * weights[covered]) @ (y - x @ slopes)[covered]
        return (gamma + slopes[1:].T @ gamma + slopes[1:].T @ slopes[1:].T @ gamma) / gamma[0]

    influence = np.array([response(1 + 1e-6 * row) - response(1 - 1e-6 * row) for row in np.eye(119)]) / 2e-6
    result = instrument(data, z, "a", **KEYS | {"lags": 1, "cumulate": list("abc")})
    rows = result["responses"].query("horizon == 2")
    np.testing.assert_allclose(rows["estimate"], response(np.ones(119)))
    np.testing.assert_allclose(rows["se"], np.linalg.norm(influence, axis=0), rtol=1e-5)
    first = sm.OLS((y - x @ np.linalg.lstsq(x, y)[0])[covered, 0], sm.add_constant(z.to_numpy()))
    assert statistic(result, "first_stage") == pytest.approx(first.fit().fvalue)
    assert statistic(result, "first_stage_robust") == pytest.approx(first.fit(cov_type="HC0").fvalue)


def test_the_three_bands_agree_under_a_strong_instrument_whose_reliability_is_known():
    found = [
        instrument(DATA, STRONG, "a", bands=bands, **KEYS) for bands in ("anderson_rubin", "delta", "block")
    ]
    widths = [result["responses"].eval("upper - lower") for result in found]
    np.testing.assert_allclose(widths[0], widths[1], rtol=0.05, atol=1e-9)
    np.testing.assert_allclose(widths[2], widths[1], rtol=0.3, atol=1e-6)
    assert found[0]["parameters"].set_index("parameter")["estimate"]["reliability"] == pytest.approx(
        0.5, abs=0.07
    )
    assert (
        not found[0].warnings
        and found[0]["shocks"]["estimate"].corr(pd.Series(SHOCKS["a"].to_numpy()[2:])) > 0.97
    )


def test_an_irrelevant_instrument_gives_unbounded_sets_and_warnings():
    result = instrument(DATA, NOISE, "a", **KEYS)
    lower, upper = (as_array(result["responses"], side).ravel() for side in ("lower", "upper"))
    assert (lower[0], upper[0]) == (1, 1) and np.isneginf(lower[1:]).all() and np.isposinf(upper[1:]).all()
    assert [word in " ".join(result.warnings) for word in ("is weak", "unbounded")] == [True, True]
    assert "too narrow" in instrument(DATA, NOISE, "a", bands="delta", **KEYS).warnings[0]


@pytest.mark.parametrize(
    ("series", "keys", "message"),
    [
        (0 * NOISE + 2, {}, "is constant from 1980-03"),
        (NOISE.where(NOISE > 99, 0).mask(DATA.index == "1990-01", 1), {}, "moves in only 1 periods"),
        (NOISE.set_axis(months(400, "1900-01")), {}, "has a value in 0 of the usable periods"),
        (DATA["b"].shift(), {}, "function of the VAR's regressors"),
        (STRONG, {"instrument_sample": ["2013-01", None]}, "has a value in 4 of"),
        (STRONG, {"shock_size": {"b": 1}}, "no shock 'b'"),
        (STRONG, {"replications": 100}, "does nothing without `bands: block`"),
        ("z", {}, "no variable or external series is named 'z'"),
    ],
)
def test_bad_input_is_refused(series, keys, message):
    with pytest.raises(InputError, match=message):
        instrument(DATA, series, "a", **KEYS | keys)


def test_compare_has_the_scheme_only_with_an_instrument():
    def models(**keys):
        return [
            job.name for job in make_plan({"compare": keys}).jobs_of("compare") if "instrument" in job.name
        ]

    assert models() == []
    assert models(instrument="french.SMB", instrument_of="macro")[-1] == "summary/compare_instrument_macro"


def test_montiel_olea_stock_and_watsons_results_on_oil(mirror):
    data, z = (
        pd.DataFrame(
            [[cell.value for cell in row] for row in xlrd.open_workbook(mirror / "oil" / name)[0]],
            months(380, "1973-02"),
        )
        for name in ("Data.xls", "ExtIV.xls")
    )
    data.columns = names = ["production", "activity", "price"]
    for (level, cumulated), theirs in pd.read_csv(mirror / "checks" / "msw_oil_authors.csv").groupby(
        ["level", "cumulated"]
    ):
        keys = {"lags": 24, "horizon": theirs["horizon"].max(), "level": level, "cumulate": names * cumulated}
        for bands, prefix in ("anderson_rubin", "ar"), ("delta", "delta"):
            result = instrument(data, z[0], "production", bands=bands, shock_size={"production": 1}, **keys)
            ours = result["responses"][["estimate", "se", "lower", "upper"]]
            np.testing.assert_allclose(
                ours, theirs[["estimate", "se", f"{prefix}_lower", f"{prefix}_upper"]], atol=1e-6
            )
    assert statistic(result, "first_stage_wald") == pytest.approx(4.398794076)


def test_gertler_and_karadis_first_stage_and_responses(mirror):
    table = read_file(mirror / "gertler_karadi" / "GK2015_Data.xlsx")
    data = table[["1-year T-Bill", "Consumer Price Index", "Industrial Production", "EBP"]].set_axis(
        ["gs1", "logcpi", "logip", "ebp"], axis=1
    )
    result = instrument(
        data, table["FF4"], "gs1", lags=12, instrument_sample=["1991-01", None], shock_size={"gs1": 1}
    )
    assert [round(statistic(result, name), 2) for name in ("first_stage", "first_stage_robust")] == [
        21.55,
        17.64,
    ]
    both = pd.read_csv(mirror / "checks" / "gk_proxy_responses.csv").merge(
        result["responses"], on=["variable", "horizon"]
    )
    np.testing.assert_allclose(both["estimate_y"], both["estimate_x"], atol=1e-6)


def test_the_gold_instrument_is_called_weak(mirror, var8, gold):
    result = instrument(var8["1979-08":], gold, "vxo", lags=5, shock_size={"vxo": 1})
    both = pd.read_csv(mirror / "checks" / "gold_proxy_var8.csv").merge(
        result["responses"], on=["variable", "horizon"]
    )
    np.testing.assert_allclose(both[["estimate_y", "se_y"]], both[["estimate_x", "se_x"]], atol=1e-6)
    assert np.isinf(both.query("horizon > 0")[["lower", "upper"]]).all(axis=None)
    assert "robust first-stage F is 1.0, under 10. The usual F of 10.3 assumes" in result.warnings[0]
