"""Transformation codes, quarters, windows and notebook frames."""

from math import log, nan

import numpy as np
import pandas as pd
import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.frames import by_period
from uncertainty_shocks.data.transforms import periods_lost, to_quarterly, transform
from uncertainty_shocks.data.windows import excluded, exclusion_notes, window_bounds


def monthly(values, start="1999-01"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq="M"), float, "x")


@pytest.mark.parametrize(
    ("code", "name", "expected"),
    [
        (1, "level", [100, 101, 103]),
        (2, "diff", [nan, 1, 2]),
        (3, "diff2", [nan, nan, 1]),
        (4, "log", [log(100), log(101), log(103)]),
        (5, "dlog", [nan, log(1.01), log(103 / 101)]),
        (6, "dlog2", [nan, nan, log(10300 / 10201)]),
        (7, "dpct", [nan, nan, 2 / 101 - 1 / 100]),
        ("log_return", "log_return", [100 * log(2), 100 * log(2.01), 100 * log(2.03)]),
    ],
)
def test_codes(code, name, expected):
    for key in (code, name):
        pd.testing.assert_series_equal(
            transform(monthly([100, 101, 103]), key), monthly(expected), rtol=1e-11
        )
        assert periods_lost(key) == np.isnan(expected).sum()


@pytest.mark.parametrize(
    ("code", "value", "message"),
    [
        (4, -1, "x is -1 at 1999-02"),
        (5, 0, "x is 0 at 1999-02"),
        (6, 0, "x is 0 at 1999-02"),
        (7, 0, "x meets a zero at 1999-02"),
        ("log_return", -100, "x is -100 at 1999-02"),
        ("dlgo", 1, "Did you mean 'dlog'"),
    ],
)
def test_no_infinity_travels_on(code, value, message):
    with pytest.raises(InputError, match=message):
        transform(monthly([2, value, 3]), code)


def test_a_quarter_needs_its_three_months():
    quarters = to_quarterly(monthly([1, 1, 1, 2, 6, 4, nan, 4, 9], "1999-02"))
    assert str(quarters.index[0]) == "1999Q1"
    np.testing.assert_array_equal(quarters, [nan, 3, nan, nan])


def test_windows():
    dates = monthly([0] * 6).index
    assert excluded(dates, [["1999-02", "1999-02"], ["1999Q2", "1999-05"]]).tolist() == [0, 1, 0, 1, 1, 0]
    assert list(map(str, window_bounds(["1999Q1", "1999Q2"], "M", "sample"))) == ["1999-01", "1999-06"]
    notes = exclusion_notes(dates, [["1999-02", "1999-03"], ["2020-03", "2020-09"]])
    assert notes == ["Left out of the estimation: 1999-02 to 1999-03."]
    with pytest.raises(InputError, match="exclude ends at 1999-01, before"):
        excluded(dates, [["1999-02", "1999-01"]])


def test_notebook_frames_are_sorted_and_dated():
    frame = pd.DataFrame({"date": pd.to_datetime(["1999-06-30", "1999-03-31"]), "x": [2, 1]})
    assert list(by_period(frame).x.rename(str).items()) == [("1999Q1", 1), ("1999Q2", 2)]


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame({"x": [1, 2]}), "dates in their index"),
        (monthly([1, np.inf]).to_frame(), "'x' is infinite at 1999-02"),
        (monthly([1, 2]).astype(str).to_frame(), "'x' does not hold numbers"),
        (pd.DataFrame({"x": [1, 2]}, pd.to_datetime(["1999-01-01", None])), "'NaT' does not fit"),
    ],
)
def test_notebook_faults(frame, message):
    with pytest.raises(InputError, match=message):
        by_period(frame)
