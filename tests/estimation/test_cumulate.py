"""Options that every method shares."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from restricted import LIGHT, PlainSet, random_problem
from simulated import as_array, simulated_var
from uncertainty_shocks.cholesky import cholesky
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.regimes import regimes
from uncertainty_shocks.shock_restrictions import shock_restrictions
from uncertainty_shocks.wishart import wishart

DATA = next(simulated_var(2))
RISE = {"u": {"restrictions": {"rise": {"variance": "a", "at_least": 0}}}}
ONE_DRAW = {
    "cholesky": partial(cholesky, replications=1),
    "regimes": partial(regimes, breaks=["1990-01"], impact="recursive", replications=1, move_breaks=0),
    "wishart": partial(wishart, identifications=RISE, warm_up=100, draws=1, chains=1, directions=3),
}


@pytest.mark.parametrize("method", ["cholesky", "regimes"])
def test_with_one_replication_estimate_and_band_are_running_sums(method):
    plain, summed = (ONE_DRAW[method](DATA, lags=2, horizon=8, cumulate=names) for names in ([], ["b"]))
    expected, columns = plain["responses"].copy(), ["estimate", "lower", "upper"]
    rows = expected["variable"] == "b"
    expected.loc[rows, columns] = expected[rows].groupby(["shock", "regime"], dropna=False)[columns].cumsum()
    pd.testing.assert_frame_equal(summed["responses"], expected, atol=1e-6)
    pd.testing.assert_frame_equal(summed["variance_shares"], plain["variance_shares"])


def test_bands_are_those_of_the_sums_and_not_the_sums_of_the_bands():
    plain, summed = (
        cholesky(DATA, lags=4, horizon=8, replications=300, cumulate=names)["responses"]
        for names in ([], "b")
    )
    widths = [as_array(table.eval("width = upper - lower"), "width")[:, 1] for table in (plain, summed)]
    assert (widths[1][-1] < 0.9 * widths[0].sum(axis=0)).all()


def test_a_cumulated_set_is_the_range_of_the_plain_searchs_sums():
    data, external, constraints = random_problem(3, 0)
    options = LIGHT | {"external": external, "cumulate": ["b"]}
    table = shock_restrictions(data, constraints, **options)["responses"]
    plain = PlainSet(data, external, constraints, 200_000)
    sums = (plain.var.ma_rep(4)[None] @ plain.impact[:, None]).cumsum(axis=1)[:, :, 1]
    lower, upper = (as_array(table, f"set_{side}")[:, 1] for side in ("lower", "upper"))
    assert (lower <= sums.min(axis=0) + 1e-9).all() and (sums.max(axis=0) <= upper + 1e-9).all()
    assert (np.ptp(sums, axis=0) > 0.8 * (upper - lower)).all()


def test_wishart_sums_the_means_and_leaves_the_variances():
    plain, summed = (
        ONE_DRAW["wishart"](DATA[:80], lags=1, horizon=4, cumulate=names)["responses"] for names in ([], "b")
    )
    rows = (plain["variable"] == "b") & (plain["moment"] == "mean")
    pd.testing.assert_frame_equal(summed[~rows], plain[~rows])
    np.testing.assert_allclose(summed["estimate"][rows], plain["estimate"][rows].cumsum(), rtol=1e-5)


def test_a_level_gets_a_note_and_an_unknown_name_a_refusal():
    run = partial(cholesky, lags=1, replications=0, cumulate="b")
    assert run(DATA).notes == []
    assert "b are cumulated, but it looks like a level" in run(DATA.cumsum()).notes[0]
    with pytest.raises(InputError, match=r"cumulate: the model has no variable 'B'.*mean 'b'"):
        run(DATA, cumulate="B")
