"""The span, the series and the groups of an index."""

import numpy as np
import pandas as pd
import pytest

from running import launch, write_config
from simulated import months
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.index import uncertainty_index

FEW = {"burn_in": 20, "draws": 30, "horizons": [1]}


@pytest.fixture
def data():
    return pd.DataFrame(np.random.default_rng(0).standard_normal((400, 10)), months(400)).add_prefix("x")


def span(result):
    dates = result["index"]["date"].dt.to_period("M")
    return str(dates.min() - 4), str(dates.max()), result["index"].attrs["series"]


@pytest.mark.parametrize(
    ("rows", "columns", "expected"),
    [
        (slice(0, 240), slice(0, 7), ("2000-01", "2013-04", 10)),  # 10 × 160 cells against 3 × 400
        (slice(0, 240), slice(0, 2), ("1980-01", "2013-04", 8)),
        (slice(240, None), slice(0, 7), ("1980-01", "1999-12", 10)),
        (slice(-2, None), slice(0, 7), ("1980-01", "2013-04", 10)),  # a ragged edge is kept
        (slice(-2, None), slice(0, 9), ("1980-01", "2013-02", 10)),  # but not one series alone
    ],
)
def test_with_no_sample_the_span_keeps_the_most_data(data, rows, columns, expected):
    data.iloc[rows, columns] = np.nan
    result = uncertainty_index(data, **FEW)
    assert span(result) == expected
    said = any(
        note.startswith(f"The index runs from {expected[0]} to {expected[1]}") for note in result.notes
    )
    assert said == (expected[:2] != ("1980-01", "2013-04"))


def test_losing_over_a_fifth_of_the_series_is_a_warning_that_travels_to_models(data):
    for lost, warned in (2, False), (3, True):
        data.iloc[:100, :lost] = np.nan
        result = uncertainty_index(data, sample=["1980-01", None], **FEW)
        assert (
            any("of 10 series can be used" in note and "`sample`" in note for note in result.warnings)
            == warned
        )
        assert any("of 10 series" in note for note in result["index"].attrs["cautions"]) == warned


def test_the_newest_values_do_not_wait_for_slower_predictors(data):
    for lag, last in (2, "2013-04"), (5, "2013-02"):
        assert span(uncertainty_index(data.iloc[:, :5], data.iloc[:-lag, 5:], **FEW))[1] == last


def test_series_gives_the_index_of_those_columns_and_group_of_groups_them(data):
    names, group_of = ["x1", "x3", "x4", "x7"], {"first": ["x1", "x3"], "second": ["x4", "x9"]}
    chosen = uncertainty_index(data, series=names, group_of=group_of, **FEW)
    pd.testing.assert_frame_equal(chosen["index"], uncertainty_index(data[names], **FEW)["index"])
    groups = chosen["volatility"].dropna(subset="group").set_index("series")["group"].to_dict()
    assert groups == {"x1": "first", "x3": "first", "x4": "second", "x7": "other series"}
    first = uncertainty_index(data, series=names, group_of=group_of, groups=["first"], **FEW)
    expected = chosen["series"].query("series in ['x1', 'x3']").groupby("date")["uncertainty"].mean()
    np.testing.assert_allclose(first["index"]["uncertainty"], expected)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"series": ["x1", "X22"]}, "`series` names 'X22'.*Did you mean"),
        ({"group_of": {"a": ["x11"]}}, "`group_of.a` names 'x11'"),
        ({"group_of": {"a": ["x1"], "b": ["x1"]}}, "'x1' in both a and b"),
        ({"groups": ["x1"]}, "Form groups with `group_of`"),
        ({"groups": ["a"], "group_of": {"a": ["x1"]}, "drop": ["x1"]}, "choose none"),
    ],
)
def test_a_wrong_name_is_refused(data, keys, message):
    with pytest.raises(InputError, match=message):
        uncertainty_index(data, **keys, **FEW)


def test_a_wrong_group_of_a_derived_index_stops_the_run_before_any_sampling(data, tmp_path):
    data.to_csv(tmp_path / "panel.csv")
    indexes = {
        "own": {"panel": "mine", "group_of": {"prices": ["x1"]}},
        "part": {"from": "own", "groups": ["price"]},
    }
    config = {"effort": "quick", "build": ["part"], "files": {"mine": "panel.csv"}, "indexes": indexes}
    printed = launch(tmp_path, "--configfile", write_config(tmp_path, config), succeeds=False)
    assert "indexes.part: `groups` names 'price'" in printed and "Did you mean 'prices'" in printed
    assert not list(tmp_path.glob("results/starter/.cache/chunks/indexes/*/*"))


def test_outliers_can_be_set_to_the_median(data):
    wild, calm = data.copy(), data.copy()
    wild.iloc[100, 2] = 500
    calm.iloc[100, 2] = wild["x2"].median()
    expected = uncertainty_index(calm, **FEW)["index"]
    pd.testing.assert_frame_equal(uncertainty_index(wild, outliers="median", **FEW)["index"], expected)
