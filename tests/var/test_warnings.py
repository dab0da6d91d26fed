"""Every method warns of an absurd shock and of explosive roots, and stays quiet on sound data."""

import re

import numpy as np
import pandas as pd
import pytest

from simulated import months, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.core.notes import Warn, prefixed, warnings_among
from uncertainty_shocks.core.tables import read_table, write_table
from uncertainty_shocks.endogenous_sv import endogenous_sv
from uncertainty_shocks.regimes import regimes
from uncertainty_shocks.shock_restrictions import shock_restrictions
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.sample import var_sample
from uncertainty_shocks.wishart import wishart

SIGN = {"rises": {"shock": "a", "response": "a", "horizons": [0], "at_least": 0}}
RISE = {"s": {"restrictions": {"r": {"variance": ["a", "b"], "at_least": 0}}}}
METHODS = {
    "cholesky": lambda data, **keys: cholesky(data, replications=20, **keys),
    "shock_restrictions": lambda data, **keys: shock_restrictions(data, SIGN, replications=20, **keys),
    "regimes": lambda data, **keys: regimes(data, breaks=["1990-01"], replications=20, **keys),
    "endogenous_sv": lambda data, **keys: endogenous_sv(data, burn_in=50, draws=100, **keys),
    "wishart": lambda data, **keys: wishart(data, RISE, warm_up=100, draws=25, response_draws=20, **keys),
}


def run(method, data, **keys):
    return METHODS[method](data, lags=1, horizon=4, **keys)


def about(result, words):
    return [note for note in result.warnings if words in note]


@pytest.mark.parametrize("method", METHODS)
def test_an_absurd_shock_is_dated_and_its_remedy_works(method):
    data = next(simulated_var(2))
    data.loc["1995-05", "b"] += 25
    (note,) = about(run(method, data), "standard deviations")
    assert " in 1995-05 is " in note
    window = re.search(r"`exclude: \[\[(.*), (.*)\]\]`", note).groups()
    cured = run(method, data, exclude=[list(window)])
    assert not about(cured, "standard deviations") and not about(cured, "explosive")
    assert cured.notes[: len(cured.warnings)] == cured.warnings and "Left out" in " ".join(cured.notes)


@pytest.mark.parametrize("method", METHODS)
def test_an_explosive_root_is_a_warning_and_a_row_of_stability(method):
    data = next(simulated_var(2))
    data["a"] += 3 * 1.02 ** np.arange(240)
    result = run(method, data)
    assert about(result, "is explosive: its largest root is 1.0")
    assert result["stability"]["largest_root"].max() == pytest.approx(1.02, abs=0.005)


def test_explosive_draws_are_counted_when_the_estimate_is_stable():
    walk = np.random.default_rng(3).standard_normal((40, 2)).cumsum(axis=0)
    result = cholesky(pd.DataFrame(walk, months(40), ["a", "b"]), lags=1, bands="posterior", replications=200)
    row = result["stability"].iloc[0]
    assert not row["explosive"] and about(result, f"explosive in {row['explosive_share']:.0%} of its draws")


def test_a_climb_before_a_window_widens_it():
    data = next(simulated_var(2, periods=600))
    data.loc["2020-02", "a"] += 7
    windows = [["2020-03", "2020-12"]]
    assert outlier_notes(var_sample(data, 1, []), []) == []
    assert "[[2019-09, 2020-12]]" in outlier_notes(var_sample(data, 1, windows), windows)[0]


def test_a_stored_table_keeps_the_ranks_of_its_notes(tmp_path):
    table = pd.DataFrame({"x": [1]})
    table.attrs["notes"] = ["A fact.", prefixed("m", Warn("A fault."))]
    write_table(tmp_path / "table.parquet", table)
    notes = read_table(tmp_path / "table.parquet").attrs["notes"]
    assert notes == ["m: A fault.", "A fact."] and warnings_among(notes) == notes[:1]
