import numpy as np
import pandas as pd

from simulated import months
from uncertainty_shocks.index import uncertainty_index


def test_a_series_that_stood_still_is_named_as_swamping_the_index():
    rng = np.random.default_rng(0)
    panel = pd.DataFrame(rng.standard_normal((400, 6)), months(400), list("abcdef"))
    options = {"burn_in": 200, "draws": 400, "threshold": 50}
    assert not any("swamped" in note for note in uncertainty_index(panel, **options).notes)
    # A mean of zero leaves its still months almost no forecast error.
    moving = rng.standard_normal(400) * (np.arange(400) % 80 > 30)
    panel["f"] = np.where(np.arange(400) % 80 > 30, moving - moving[moving != 0].mean(), 0)
    assert any("swamped by f," in note for note in uncertainty_index(panel, **options).notes)


def test_an_excluded_episode_shows_in_the_index_but_not_before_it():
    panel = pd.DataFrame(np.random.default_rng(0).standard_normal((300, 6)), months(300), list("abcdef"))
    panel.loc["1995-03":"1995-10"] *= 30

    def index(**options):
        table = uncertainty_index(panel, burn_in=200, draws=400, horizons=[1], **options)["index"]
        series = table.set_index("date")["uncertainty"]
        return series / series.median()

    seen, left_out = index(), index(exclude=[["1995-03", "1995-10"]])
    assert seen["1995-02-01"] > 2 and left_out["1995-02-01"] < 1.2 and left_out["1995-06-01"] > 5


def test_a_sample_that_ends_in_an_episode_is_told_to_exclude_it_and_not_to_drop_series():
    panel = pd.DataFrame(np.random.default_rng(0).standard_normal((300, 6)), months(300), list("abcdef"))
    panel.iloc[-2:, :3] = [[-8] * 3, [-90] * 3]
    told = " ".join(uncertainty_index(panel, burn_in=50, draws=100, threshold=1000).warnings)
    assert "are explosive" in told and "`exclude`" in told and "swamped" not in told
    cured = uncertainty_index(panel, burn_in=50, draws=100, exclude=[["2004-11", "2004-12"]])
    assert "explosive" not in " ".join(cured.notes)


def test_the_size_of_an_excluded_episode_moves_nothing_outside_its_window():
    def outside(size):
        panel = pd.DataFrame(np.random.default_rng(0).standard_normal((300, 6)), months(300), list("abcdef"))
        panel.iloc[[5, 50], 1] = np.nan
        panel.loc["1995-03":"1995-10", ["a", "b", "c"]] *= size
        index = uncertainty_index(panel, burn_in=20, draws=40, exclude=[["1995-03", "1995-10"]])["index"]
        return index[~index["excluded"]]

    pd.testing.assert_frame_equal(outside(1), outside(50), rtol=1e-6)
