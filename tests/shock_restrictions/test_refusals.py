import re

import numpy as np
import pandas as pd
import pytest

from restricted import identify
from simulated import months, simulated_var
from uncertainty_shocks.core.errors import InputError

EVENT = {"shock": "a", "date": "1983-05", "at_least": 0}


@pytest.fixture(scope="module")
def data():
    return next(simulated_var(periods=80))


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        (EVENT | {"date": "1979-01"}, "constraints.x.date: 1979-01 is outside the sample"),
        (EVENT | {"date": "1980-01"}, "1980-01 is outside the sample. Shocks are estimated from 1980-02"),
        (EVENT | {"date": "1983Q2"}, "must be a month"),
        (EVENT | {"date": "May"}, "'May' is not a date"),
        (EVENT | {"shock": "A"}, "no variable or shock 'A'. Did you mean 'a'"),
        (EVENT | {"at_least": None}, "`at_least` or `at_most`"),
        (EVENT | {"sum": ["1983-01", "1983-02"]}, "exactly one of"),
        (EVENT | {"horizons": [1]}, "goes with `response` only"),
        (EVENT | {"at_least": {"percentile": 100}}, "constraints.x.at_least.percentile"),
        ({"shock": "a", "sum": ["1986-01", "1987-01"], "at_most": 0}, "1986-09 is outside the sample"),
        ({"shock": "a", "sum": ["1983-06", "1983-01"], "at_most": 0}, "before it starts"),
        ({"shock": "a", "correlation": "gappy", "at_most": 0}, "gappy has no value at 1982-07"),
        ({"shock": "a", "correlation": "flat", "at_most": 0}, "flat is constant"),
        ({"shock": "a", "correlation": "gapy", "at_most": 0}, "Did you mean 'gappy'"),
        ({"shock": "a", "response": "z", "at_most": 0}, "constraints.x.response"),
        (EVENT | {"either": [EVENT]}, "`either` stands alone"),
    ],
)
def test_a_faulty_constraint_is_refused_by_name(data, constraint, message):
    external = pd.DataFrame({"gappy": data["a"].mask(data.index == "1982-07"), "flat": 1.0})
    with pytest.raises(InputError, match=re.escape(message)):
        identify(data, {"x": constraint}, external=external)


def test_an_event_in_an_excluded_window_is_refused(data):
    with pytest.raises(InputError, match="1983-05 is in or just after an `exclude` window"):
        identify(data, {"x": EVENT}, exclude=[["1983-03", "1983-04"]])


@pytest.mark.parametrize("n", [1, 9])
def test_sizes_beyond_the_limits_are_refused(n):
    with pytest.raises(InputError, match=f"2 to 8 variables, not {n}"):
        identify(next(simulated_var(n)), {})


def test_signs_that_the_covariance_forbids_end_in_pass_rates():
    values = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.9], [0.9, 1]], 200)
    constraints = {
        "raise_first": {"shock": ["a", "b"], "response": "a", "at_least": 0},
        "lower_second": {"shock": ["a", "b"], "response": "b", "at_most": -0.01},
    }
    with pytest.raises(
        InputError, match=r"empty: lower_second cannot hold even alone.*raise_first 8\d.*second 0%"
    ):
        identify(pd.DataFrame(values, months(200), ["a", "b"]), constraints)


@pytest.mark.parametrize("n", [3, 4])
def test_an_empty_set_names_the_highest_percentile_that_leaves_one(n):
    data = next(simulated_var(n, 80))
    constraints = {
        "harmless": {"shock": "b", "date": "1984-01", "at_least": {"percentile": 5}},
        "high": EVENT | {"at_least": {"percentile": 90}},
        "ceiling": {"shock": "a", "date": "1983-05", "at_most": 0},
    }
    spread = identify(data, {"x": EVENT})["distributions"].set_index("percentile")["value"]
    constraints["ceiling"]["at_most"] = (spread[61] + spread[62]) / 2
    with pytest.raises(
        InputError, match=r"high and ceiling conflict.*high (9\.\d+|10[\d.]*)%.*at most 61 leave a set"
    ):
        identify(data, constraints)
    lowered = identify(data, constraints, when_empty="lower_percentile")
    assert "Shown is 61" in lowered.notes[0] and lowered["responses"]["set_lower"].notna().all()
    reported = identify(data, constraints, when_empty="report", replications=5)
    assert "empty" in reported.notes[0] and reported["responses"]["set_lower"].isna().all()


def test_rotations_that_miss_a_small_set_say_that_it_exists(data):
    with pytest.raises(InputError, match="`search: exact` finds a set"):
        identify(data, {"x": EVENT | {"at_least": {"percentile": 99.9999}}}, search="rotations")


def test_a_variant_names_only_known_constraints(data):
    with pytest.raises(InputError, match=r"variants\.v: no constraint is named 'y'"):
        identify(data, {"x": EVENT}, variants={"v": {"without": ["y"]}})
