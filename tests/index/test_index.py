"""The panel, the index's tables and the messages for bad input."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.schema import checked, load_yaml
from uncertainty_shocks.index import uncertainty_index
from uncertainty_shocks.index.aggregate import aggregate
from uncertainty_shocks.index.forecasts import forecast
from uncertainty_shocks.index.panel import build_panel
from uncertainty_shocks.index.volatilities import estimate_volatilities, merged

FEW = {"burn_in": 20, "draws": 30}


def options(**keys):
    return checked(FEW | keys, load_yaml(PACKAGE / "index" / "schema.yaml"))


def panel(data, **keys):
    return build_panel({"mine": data}, options(**keys))


@pytest.fixture
def data():
    rng = np.random.default_rng(0)
    factor = lfilter([1], [1, -0.5], rng.standard_normal(180))
    values = np.outer(factor, rng.uniform(1, 2, 20)) + 0.3 * rng.standard_normal((180, 20))
    frame = pd.DataFrame(values, pd.period_range("2000-01", periods=180, freq="M")).add_prefix("x")
    frame.attrs["groups"] = {name: "output" if i < 5 else "prices" for i, name in enumerate(frame)}
    return frame


def test_holes_are_filled_as_by_plain_em(data):
    holes = np.random.default_rng(1).random(data.shape) < 0.03
    built, plain = panel(data.mask(holes)), np.where(holes, 0, data)
    for _ in range(100):
        mean, sd = plain.mean(axis=0), plain.std(axis=0)
        u, d, v = np.linalg.svd((plain - mean) / sd, full_matrices=False)
        plain[holes] = (mean + sd * d[0] * np.outer(u[:, 0], v[0]))[holes]
    # EM stops at steps of 1e-3 standard deviations.
    np.testing.assert_allclose(built.targets, plain, atol=5e-3)
    np.testing.assert_array_equal(built.targets.to_numpy()[~holes], data.to_numpy()[~holes])
    assert built.notes == [f"{holes.sum()} missing values count as unobserved."]


@pytest.mark.parametrize(
    ("rule", "in_targets", "in_factors"),
    [("keep", True, True), ("factors", True, False), ("remove", False, False)],
)
def test_an_outlier_stays_where_the_rule_says(data, rule, in_targets, in_factors):
    truth, data.iloc[50, 2] = data.iloc[50, 2], 500.0
    built = panel(data, outliers=rule)
    for frame, stays in [(built.targets, in_targets), (built.pooled, in_factors)]:
        assert frame.iloc[50, 2] == pytest.approx(500 if stays else truth, abs=1.2)


def test_transforms_keep_dates_aligned(data):
    built = panel(np.exp(data.cumsum() / 100), transform="dlog", transforms={"x1": "dlog2"}, drop=["x2"])
    np.testing.assert_allclose(built.targets["x0"], data["x0"]["2000-03":] / 100, atol=1e-12)
    np.testing.assert_allclose(built.targets["x1"], data["x1"].diff()["2000-03":] / 100, atol=1e-12)
    assert str(built.targets.index[0]) == "2000-03"
    assert "x2" not in built.targets


def test_exclude_marks_its_window_and_says_so(data):
    built = panel(data, exclude=[["2008-09", "2008-11"]])
    assert list(built.targets.index[~built.usable].astype(str)) == ["2008-09", "2008-10", "2008-11"]
    assert built.notes == ["Left out of the estimation: 2008-09 to 2008-11."]


def test_constant_and_sparse_series_are_left_out_by_name(data):
    data["x3"] = 0.1
    data.iloc[:30, 4] = np.nan
    built = panel(data)
    assert set(data) - set(built.targets) == {"x3", "x4"}
    assert "are missing: x4." in built.notes[0]
    assert "are constant: x3." in built.notes[1]


@pytest.mark.parametrize(
    ("change", "keys", "message"),
    [
        (lambda d: d.iloc[:, :2], {}, "at least 3 series, and has 2"),
        (lambda d: d.iloc[:, :3].assign(x1=0.0), {}, "and has 2.*constant: x1"),
        (lambda d: d.iloc[:59], {}, "at least 60 periods, and has 59"),
        (lambda d: d.iloc[:70], {"own_lags": 24}, "46 periods are too few"),
        (lambda d: d.assign(x5=np.arange(180.0)), {"transforms": {"x5": "log"}}, "x5 is 0 at 2000-01"),
        (lambda d: d.assign(x5=np.arange(180.0)), {}, "x5 is an exact function of its own lags"),
        (lambda d: d, {"groups": ["price"]}, "names 'price'.*Did you mean 'prices'"),
        (lambda d: d, {"drop": ["y"]}, "`drop` names 'y'"),
        (lambda d: d, {"sample": ["1999-01", "2010-01"]}, "within 2000-01 to 2014-12"),
        (lambda d: d, {"exclude": [["2000-01", "2014-12"]]}, "`exclude` leaves 0"),
        (lambda d: d.assign(x5=np.eye(180)[3]), {"exclude": [["2000-04", "2000-04"]]}, "x5 is constant out"),
        (
            lambda d: d.assign(x5=d["x5"].mask(d.index == "2003-02", np.inf)),
            {},
            "'x5' is infinite at 2003-02",
        ),
    ],
)
def test_bad_input_is_refused_by_name(data, change, keys, message):
    with pytest.raises(InputError, match=message):
        uncertainty_index(change(data), **FEW, **keys)


def test_the_index_is_the_mean_of_its_series_and_the_sum_of_its_groups(data):
    whole, part = (uncertainty_index(data, horizons=[3, 1], **FEW, **g) for g in ({}, {"groups": ["output"]}))
    keys, series = ["date", "horizon"], whole["series"]
    index = whole["index"]["uncertainty"]
    np.testing.assert_allclose(index, series.groupby(keys)["uncertainty"].mean())
    np.testing.assert_allclose(index, whole["groups"].groupby(keys)["contribution"].sum())
    output = series[series["series"].isin(data.columns[:5])]
    np.testing.assert_allclose(part["index"]["uncertainty"], output.groupby(keys)["uncertainty"].mean())
    assert whole["index"].loc[0, keys].tolist() == [pd.Timestamp("2000-05-01"), 1]
    assert "have not converged" in whole.notes[0]


def test_parts_and_threads_change_no_number(data):
    errors = forecast(panel(data), options()).errors
    whole = estimate_volatilities(errors, options(), "a", 1)
    parts = merged([estimate_volatilities(errors, options(), "a", 1, (i, 4), threads=2) for i in range(4)])
    for key in whole:
        np.testing.assert_array_equal(parts[key], whole[key])
    for name, seed in [("b", 1), ("a", 2)]:
        assert (estimate_volatilities(errors, options(), name, seed)["mean"] != whole["mean"]).all()


def test_exact_zeros_are_offset_and_reported(data):
    forecasts = forecast(panel(data), options())
    forecasts.errors.iloc[7, 3] = 0.0
    result = aggregate("a", forecasts, estimate_volatilities(forecasts.errors, options(), "a", 1), [1])
    assert np.isfinite(result["index"]["uncertainty"]).all()
    assert set(result["volatility"].query("offset > 0")["series"]) == {"x3"}
    assert "small offset: x3." in result.notes[-1]
    forecasts.errors["x3"] = 0.0
    with pytest.raises(InputError, match=r"x3.*not all zero"):
        estimate_volatilities(forecasts.errors, options(), "a", 1)


def test_one_draw_gives_an_index_without_diagnostics(data):
    result = uncertainty_index(data, burn_in=0, draws=1, chains=1, horizons=[1])
    assert np.isfinite(result["index"]["uncertainty"]).all()
    assert result["volatility"][["rhat", "ess"]].isna().all(axis=None)
