"""Against one regression at a time in statsmodels and linearmodels, and against R's lpirfs."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from linearmodels.iv import IV2SLS
from scipy.special import expit

from simulated import months, simulated_var
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.local_projections import local_projections
from uncertainty_shocks.plan.build import make_plan

DATA, SHOCKS = simulated_var(periods=300)
NOISE = pd.DataFrame(np.random.default_rng(5).standard_normal((300, 2)), DATA.index, ["z", "x"])
Z, CYCLE = (SHOCKS["b"] + NOISE["z"]).rename("z"), NOISE["x"].rolling(6, min_periods=1).mean()
H = 3


def controls(lags=2):
    return pd.concat([DATA.shift(lag).add_suffix(str(lag)) for lag in range(1, lags + 1)], axis=1).assign(
        one=1
    )


def row(result, **keys):
    rows = result["responses"].query(f"variable == 'c' and horizon == {H}")
    return rows[rows["regime"] == keys["regime"]].iloc[0] if keys else rows.iloc[0]


def ols(target, regressors, lags=H + 1):
    return sm.OLS(target, regressors, missing="drop").fit(
        cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": False}
    )


def test_a_recursive_shock_with_a_trend_a_size_and_a_cumulated_variable():
    result = local_projections(DATA, "b", lags=2, trend="linear", cumulate=["c"], shock_size={"b": -2})
    theirs = ols(
        DATA["c"].rolling(H + 1).sum().shift(-H), controls().join(DATA[["a", "b"]]).assign(t=range(300))
    )
    assert list(row(result)[["estimate", "se", "rows"]]) == pytest.approx(
        [-2 * theirs.params["b"], 2 * theirs.bse["b"], theirs.nobs]
    )
    impact = result["responses"].query("horizon == 0")[["estimate", "lower", "upper"]].to_numpy()
    assert impact[:2].tolist() == [[0, 0, 0], [-2, -2, -2]]


@pytest.mark.parametrize("cumulate", [[], ["c"]])
def test_a_row_goes_if_it_its_lags_or_its_lead_is_excluded(cumulate):
    window = (DATA.index >= "1990-01") & (DATA.index <= "1990-02")
    spoilt, holed = DATA.add(1e3 * window, axis=0), DATA.mask(np.tile(window[:, None], 3))
    keys = {"errors": "lag_augmented", "exclude": [["1990-01", "1990-02"]], "cumulate": cumulate}
    result = local_projections(spoilt, Z["1985-01":], lags=1, **keys)
    z = Z["1985-01":].reindex(DATA.index).mask(window)
    regressors = pd.concat(
        [z, z.shift(1).rename(1), z.shift(2).rename(2), holed.shift(1), holed.shift(2)],
        axis=1,
        ignore_index=True,
    )
    theirs = ols(holed["c"].rolling(1 + H * len(cumulate)).sum().shift(-H), regressors.assign(one=1), 0)
    assert list(row(result)[["estimate", "se", "rows"]]) == pytest.approx(
        [theirs.params[0], theirs.bse[0], theirs.nobs]
    )


def test_the_ends_of_a_set_are_where_the_reduced_form_test_rejects():
    result = local_projections(DATA, "b", instrument=Z, lags=2, level=0.9)
    for end in row(result)[["lower", "upper"]]:
        theirs = ols(DATA["c"].shift(-H) - end * DATA["b"], controls().join(Z))
        assert abs(theirs.tvalues["z"]) == pytest.approx(1.6448536)
    tests, first = (
        result["tests"].set_index("test")["statistic"],
        sm.OLS(DATA["b"], controls().join(Z), missing="drop"),
    )
    assert list(tests) == pytest.approx(
        [first.fit().tvalues["z"] ** 2, ols(DATA["b"], controls().join(Z), 1).tvalues["z"] ** 2]
    )
    weak = local_projections(DATA, "b", instrument=NOISE["z"], lags=2, simultaneous=True)
    assert (
        np.isinf(row(weak)[["lower", "simultaneous_upper"]].astype(float)).all()
        and "is weak" in weak.warnings[0]
    )


@pytest.mark.parametrize("keys", [{"state_threshold": 0.1}, {"state_smoothness": 1.5}])
def test_states_with_an_instrument_are_linearmodels(keys):
    result = local_projections(DATA, "b", instrument=Z, state=CYCLE, lags=2, **keys)
    high = (
        (CYCLE > 0.1) * 1.0
        if "state_threshold" in keys
        else expit(1.5 * (CYCLE - CYCLE.mean()) / CYCLE.std())
    )

    def both(table):
        parts = [
            table.mul(weight.shift(), axis=0).add_prefix(p)
            for p, weight in (("low", 1 - high), ("high", high))
        ]
        return pd.concat(parts, axis=1)[2:-H]

    model = IV2SLS(DATA["c"].shift(-H)[2:-H], both(controls()), both(DATA[["b"]]), both(Z.to_frame()))
    theirs = model.fit(cov_type="kernel", bandwidth=H + 1)
    for regime, name in (1, "lowb"), (2, "highb"):
        assert list(row(result, regime=regime)[["estimate", "se"]]) == pytest.approx(
            [theirs.params[name], theirs.std_errors[name]]
        )
    difference = result["state_differences"].query(f"variable == 'c' and horizon == {H}")["p_value"].item()
    assert difference == pytest.approx(theirs.wald_test(formula="lowb = highb").pval)


def test_the_joint_test_finds_a_difference_only_where_there_is_one():
    state = (CYCLE > 0) * 1.0
    data = NOISE[["z"]].assign(
        y=DATA["a"] + 1.5 * (NOISE["z"] * state.shift()).shift().fillna(0), other=DATA["c"]
    )
    result = local_projections(data, "z", state=state, lags=1, horizon=6, simultaneous=True, level=0.9)
    p_values = result["tests"].set_index("test")["p_value"]
    assert p_values["state_difference[y]"] < 0.001 < 0.05 < p_values["state_difference[other]"]
    # Responses of white noise are independent across the horizons, so the critical value is Šidák's.
    own = result["responses"].query("variable == 'z' and horizon > 0")
    np.testing.assert_allclose(own.eval("(simultaneous_upper - estimate) / se"), 2.378, atol=0.05)


@pytest.mark.parametrize(
    ("shock", "keys", "message"),
    [
        (0 * Z + 1, {}, "is constant, or a function of the controls"),
        ("b", {"instrument": Z.set_axis(months(300, "1900-01"))}, "instrument: z has no value from 1980-03"),
        (Z, {"horizon": 290}, "horizon 281 has 17 usable rows, and needs 18. Lower `horizon` to 280"),
        (Z, {"state": CYCLE, "state_threshold": 0.95}, "the high state hardly occurs"),
        (Z, {"state": CYCLE}, "it is no indicator"),
        (Z, {"state_threshold": 0}, "does nothing without `state`"),
        (Z, {"bands": "delta"}, "does nothing without `instrument`"),
        (Z, {"forecast": 3}, "takes no `forecast`"),
        ("b", {"shock_lags": 1}, "is for an outside series"),
        (DATA["b"], {}, "Write `shock: b`"),
    ],
)
def test_bad_input_is_refused(shock, keys, message):
    with pytest.raises(InputError, match=message):
        local_projections(DATA, shock, lags=2, **keys)


def test_another_models_shock_is_planned_first_and_a_circle_is_refused():
    def model(shock):
        return {"method": "local_projections", "variables": ["fred_md.INDPRO"], "shock": shock}

    var = {"method": "cholesky", "variables": ["fred_md.UNRATE"]}
    plan = make_plan({"models": {"lp": model("model.var.UNRATE"), "var": var}})
    assert "summary/var" in [job.name for job in plan.jobs_of("lp")]
    with pytest.raises(InputError, match="needs its own shocks"):
        make_plan({"models": {"lp": model("model.lp.x")}})


def test_lpirfs_on_gold(mirror, var8, gold):
    data, cases = (
        var8.loc["1980-01":, ["vxo", "ffr", "emp", "ip"]],
        pd.read_csv(mirror / "checks" / "lpirfs_gold.csv").groupby("case"),
    )
    for case, keys in (
        ("ols_on_gold", {"shock": gold}),
        ("iv_vxo_by_gold", {"shock": "vxo", "instrument": gold}),
    ):
        ours = local_projections(data, lags=5, horizon=60, **keys)["responses"]
        both = cases.get_group(case).merge(ours, on=["variable", "horizon"])
        np.testing.assert_allclose(
            both[["estimate_y", "se_y"]], both[["estimate_x", "se_x"]], atol=1e-6, rtol=2e-4
        )


@pytest.mark.parametrize("horizon", [1, 5, 12])
def test_lpirfs_on_jordas_data(mirror, horizon):
    """It multiplies each variable's own projection, and that projection's error, by the impact of a VAR."""
    data, theirs = (
        read_file(mirror / "peers" / "jorda_2005.csv"),
        pd.read_csv(mirror / "checks" / "lpirfs_jorda.csv"),
    )

    def matrix(column, h):
        return (
            theirs[theirs["horizon"] == h]
            .pivot(index="variable", columns="shock", values=column)
            .loc[list(data), list(data)]
        )

    keys = {"lags": 3, "horizon": horizon, "newey_west_lags": horizon}
    ours = pd.concat(
        local_projections(data[[*data.columns.drop(name), name]], name, **keys)["responses"] for name in data
    )
    ours = ours[ours["horizon"] == horizon].assign(upper=lambda t: t["estimate"] + t["se"])
    for column in "estimate", "upper":
        slopes = ours.pivot(index="variable", columns="shock", values=column).loc[list(data), list(data)]
        np.testing.assert_allclose(slopes @ matrix("estimate", 0), matrix(column, horizon), atol=1e-6)
