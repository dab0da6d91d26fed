"""Recipes, and the sample that a model gets."""

from math import log, nan

import numpy as np
import pandas as pd
import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.series import model_sample, series_table

SOURCES = {
    "m": pd.DataFrame(
        {
            "a": [1, 2, 4, 8, 16, 32, 64, 128, 256],
            "b": [2] * 9,
            "trend": range(9),
            "late": [nan] * 7 + [10, 30],
            "gap": [1.2, nan, 0.7, 1, 1, 1, 1, 1, 1],
            "first": [5, nan, nan, 6, nan, nan, 7, nan, nan],
            "last": [nan, nan, 5, nan, nan, 6, nan, nan, 7],
            "VIXCLSx": [nan] * 9,
        },
        pd.period_range("1999-01", periods=9, freq="M"),
        dtype=float,
    ),
    "q": pd.DataFrame({"gdp": [5.0, 6, 7]}, pd.period_range("1999Q1", periods=3, freq="Q")),
}


def m(column, **steps):
    leaf = {"source": "m", "column": column}
    return {"series": leaf, **steps} if steps else leaf


GDP = {"source": "q", "column": "gdp"}


@pytest.mark.parametrize(
    ("recipe", "expected"),
    [
        (m(" A "), [64, 128, 256]),
        (m("a", plus=m("b")), [66, 130, 258]),
        (m("a", minus=m("b")), [62, 126, 254]),
        (m("a", times=m("b")), [128, 256, 512]),
        (m("a", over=m("b")), [32, 64, 128]),
        (m("a", over=m("b"), plus=m("b")), [33, 65, 129]),
        (m("a", transform="dlog", scale=100), [100 * log(2)] * 3),
        (m("trend", transform="log"), [log(6), log(7), log(8)]),  # its zero lies outside the sample
        (m("late", before=m("a")), [64, 10, 30]),
        (m("late") | {"before": m("a")}, [64, 10, 30]),
        (m("VIXCLSx", before=m("a")), [64, 128, 256]),
        (m("late", before=m("a"), transform="diff"), [32, -54, 20]),
        (m("trend", scale=-5, scale_like=m("trend", scale=10)), [80, 70, 60]),
        (m("trend", scale=5, standardise=True), [-1, 0, 1]),
    ],
)
def test_recipes(recipe, expected):
    data, _ = model_sample(SOURCES, {"x": recipe}, {}, ["1999-07", "1999-09"])
    np.testing.assert_allclose(data.x, expected)


def test_periods_lost_to_differences_are_trimmed_with_dates_aligned():
    data, external = model_sample(SOURCES, {"x": m("a", transform=3), "t": m("trend")}, {"z": m("late")})
    assert (str(data.index[0]), str(data.index[-1])) == ("1999-03", "1999-09")
    assert data.iloc[0].tolist() == [1, 2]
    np.testing.assert_array_equal(external.z, [nan] * 5 + [10, 30])


def test_months_are_averaged_before_they_are_transformed():
    variables = {"x": m("trend", transform="dlog"), "gdp": GDP, "first": m("first"), "last": m("last")}
    data, _ = model_sample(SOURCES, variables, {}, frequency="quarterly")
    assert list(map(str, data.index)) == ["1999Q2", "1999Q3"]
    np.testing.assert_allclose(data, [[log(4), 6, 6, 6], [log(7 / 4), 7, 7, 7]])


def test_columns_filled_every_third_month_make_a_quarterly_model():
    data, _ = model_sample(SOURCES, {"x": m("first"), "y": m("last")}, {})
    assert data.index.equals(SOURCES["q"].index)


@pytest.mark.parametrize(
    ("recipe", "options", "message"),
    [
        (m("gap"), {}, r"x \(m.gap\) has no value at 1999-02"),
        (m("late"), {"sample": ["1999-01", "1999-09"]}, "no value at 1999-01.*from 1999-08 to 1999-09"),
        (m("gap", before=m("a")), {}, "no value at 1999-02"),
        (m("trend", transform=5), {}, "m.trend is 0 at 1999-01"),
        (m("a", over=m("trend")), {}, "m.trend meets a zero at 1999-01"),
        (m("a", scale_like=m("gap")), {}, "m.gap, named by `scale_like`, has no value at 1999-02"),
        (m("VXOCLSx"), {}, "no series 'VXOCLSx'. Did you mean 'VIXCLSx'"),
        (m("VIXCLSx"), {}, "x has no values"),
        (GDP, {}, "m.a is monthly and q.gdp is quarterly.*`frequency: quarterly`"),
        (m("first"), {}, "m.a is monthly and m.first is quarterly.*`frequency: quarterly`"),
        (m("last"), {"frequency": "monthly"}, "m.last is quarterly.*`frequency: quarterly`"),
    ],
)
def test_faults(recipe, options, message):
    with pytest.raises(InputError, match=message):
        model_sample(SOURCES, {"a": m("a"), "x": recipe}, {}, **options)


def test_series_table_keeps_each_series_whole():
    table = series_table(SOURCES, {"late": m("late"), "x": m("a", transform="diff")})
    assert (str(table.index[0]), table.count().tolist()) == ("1999-02", [2, 8])
    with pytest.raises(InputError, match="x has no values"):
        series_table(SOURCES, {"x": m("VIXCLSx")})
