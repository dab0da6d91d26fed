"""The values of R's vars, BVAR, svars and bsvarSIGNs, from the folder `checks` of the mirror."""

import numpy as np
import pandas as pd
import pytest

from restricted import identify
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.data.series import model_sample
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.plan.build import make_plan
from uncertainty_shocks.regimes import regimes

KEYS = ["shock", "variable", "horizon"]


@pytest.fixture(scope="module")
def check(mirror):
    return lambda name: pd.read_csv(mirror / "checks" / f"{name}.csv")


@pytest.fixture(scope="module")
def lmn(mirror):
    table = read_file(mirror / "lmn" / "Replication_data_Ludvigson.xlsx")
    return table.loc["1960-07":"2015-04", ["Um", "ip", "Uf"]].set_axis(["UM", "Y", "UF"], axis=1)


def shipped(model, source, table):
    """A shipped model's responses and shares, without the workflow."""
    jobs = make_plan({"dataset": "papers"}).graph.jobs
    keys = jobs[f"data/{model}"].params
    data = model_sample({source: table}, keys["variables"], {}, keys["sample"])[0]
    return cholesky(data, **jobs[f"summary/{model}"].params["options"] | {"replications": 0})


def test_vars_criteria_trend_dummy_and_forecasts(lmn, check):
    result = cholesky(lmn, lags=6, most_lags=12, replications=0, forecast=12, level=0.9)
    np.testing.assert_allclose(
        result["lag_selection"][["aic", "hq", "bic"]], check("vars_lag_selection_lmn").iloc[:, 1:4]
    )
    ours = result["forecasts"].set_index("variable").loc[["UM", "Y", "UF"], ["estimate", "lower", "upper"]]
    np.testing.assert_allclose(ours, check("vars_forecast_lmn")[["fcst", "lower", "upper"]])
    for case, rows in check("vars_trend_dummy_lmn").groupby("case"):
        keys = {"trend": "linear"} if case == "trend" else {"dummies": ["1987-10"]}
        ours = cholesky(lmn, lags=6, replications=0, **keys)["responses"].query("shock == 'UM'")
        np.testing.assert_allclose(rows[KEYS[1:]].merge(ours)["estimate"], rows["estimate"], atol=1e-10)


def test_vars_responses_shares_and_bands(mirror, check):
    theirs = check("vars_canada_cholesky")
    result = cholesky(read_file(mirror / "peers" / "vars_canada.csv"), lags=2, level=0.9)
    ours = theirs[KEYS].merge(result["responses"])
    np.testing.assert_allclose(ours["estimate"], theirs["response"], atol=1e-8)
    np.testing.assert_allclose(
        theirs[KEYS].merge(result["variance_shares"])["estimate"], theirs["share"], atol=1e-8
    )
    gaps = (ours[["lower", "upper"]] - np.sqrt(82 / 73) * theirs[["lower", "upper"]]).abs().max(axis=1)
    assert (gaps <= 0.12 * (ours["upper"] - ours["lower"])).all()


def test_bvars_evidence_mode_and_coefficients(var8, check):
    def fitted(**keys):
        return cholesky(
            var8["1960-07":], lags=12, prior="minnesota", minnesota=keys, replications=0, horizon=0
        )

    for tightness, evidence, _, is_mode in check("bvar_minnesota_evidence").itertuples(index=False):
        found = fitted(**{} if is_mode else {"tightness": tightness})["prior"]["value"]
        assert list(found[:2]) == pytest.approx(
            [tightness, evidence], abs=1e-2 if is_mode else 1e-4, rel=1e-9
        )
        assert found[0] == pytest.approx(tightness, abs=1e-4)
    ours = fitted(tightness=0.2)["coefficients"]["estimate"].to_numpy().reshape(8, -1).T
    np.testing.assert_allclose(ours, check("bvar_minnesota_coefficients").iloc[:, 1:], atol=1e-5, rtol=1e-5)


def test_svars_likelihoods_impacts_and_test(mirror, check):
    theirs, data = check("svars_cv_usa").set_index("parameter"), read_file(mirror / "peers" / "svars_usa.csv")
    triangle = [[["free", 0, 0], ["free", "free", 0], ["free"] * 3], "scaled"]
    keys = {"lags": 6, "replications": 0, "move_breaks": 0, "confidence_sets": False, "starts": 20}
    found = {
        slopes: regimes(data, ["1979Q2"], slopes=slopes, variants={"t": {"impact": triangle}}, **keys)
        for slopes in ("gls", "common")
    }
    for slopes, column in ("gls", "gls"), ("common", "ols_first_step"):
        assert found[slopes]["regimes"]["log_likelihood"][:2].sum() == pytest.approx(
            theirs[column]["loglik"], abs=1e-3
        )
        ours = found[slopes]["parameters"]["estimate"][:9]
        np.testing.assert_allclose(np.sort(ours.abs()), np.sort(theirs[column][:9].abs()), atol=1e-3)
    gls, common = (found[slopes]["tests"].set_index("test").loc["nested[t,main]"] for slopes in found)
    assert gls["statistic"] == pytest.approx(
        2 * (theirs["gls"]["loglik"] - theirs["gls_lower_triangular"]["loglik"]), abs=1e-2
    )
    assert gls["p_value"] < 0.05 < common["p_value"]
    restricted = found["gls"]["variant_parameters"]["estimate"].to_numpy()[:9].reshape(3, 3)
    np.testing.assert_allclose(restricted.T.ravel(), theirs["gls_lower_triangular"][:9], atol=1e-3)


def test_the_set_holds_the_draws_of_bsvarsigns(lmn, check):
    constraints = {
        "output": {"shock": ["UM", "UF"], "response": "Y", "horizons": [0, 1, 2], "at_most": 0},
        "crashes": {"shock": "UF", "date": ["1987-10", "2008-09"], "at_least": 0},
        "macro": {"shock": "UM", "date": "1970-12", "at_least": 0},
        "recession": {"shock": "Y", "date": "2008-09", "at_most": 0},
    }
    both = check("bsvarsigns_lmn").merge(identify(lmn, constraints, lags=6, horizon=60)["responses"], on=KEYS)
    assert both.eval("set_lower - 1e-9 <= draw_min <= draw_max <= set_upper + 1e-9").all()


def test_blooms_var_is_that_of_vars(mirror, check):
    table, cases = read_file(mirror / "bloom" / "VARDATA.csv"), check("bloom_var8").groupby("case")
    for model, case in ("bloom_events", "indicator_unit"), ("bloom_volatility", "volatility_15_points"):
        ours, theirs = shipped(model, "bloom_2009", table)["responses"], cases.get_group(case)
        ours = ours[(ours["shock"] == "Volatility") & ours["horizon"].isin(theirs["horizon"])]
        np.testing.assert_allclose(ours["estimate"], theirs.query("horizon <= 36")["estimate"], atol=1e-6)


def test_the_vxo_columns_of_jlns_table_3(mirror, check):
    shares = shipped(
        "jln_var11_vxo", "jln_var11", read_file(mirror / "jln2015" / "ceevardata.xlsx", sheet="2005")
    )
    shares, names = (
        shares["variance_shares"].set_index(KEYS)["estimate"],
        {"ip": "Production", "emp": "Employment"},
    )
    for row in check("jln_table3").query("measure == 'VXO'").itertuples():
        assert (
            round(100 * shares[row.shock.upper(), names.get(row.variable, "Hours"), row.k - 1], 2)
            == row.published
        )
