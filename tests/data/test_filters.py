"""Filters and events, as a config's recipes give them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tsa.filters.hp_filter import hpfilter

from simulated import months
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.series import event_notes, model_sample
from uncertainty_shocks.plan.build import make_plan

WALK = pd.Series(np.random.default_rng(0).standard_normal(240).cumsum() + 100, months(240))
X = {"source": "s", "column": "x"}


def built(series=WALK, sample=None, exclude=(), **keys):
    return model_sample({"s": series.to_frame("x")}, {"x": {"series": X, **keys}}, {}, sample, None, exclude)[
        0
    ]["x"]


def test_the_hp_cycle_is_statsmodels_over_the_sample_after_the_scale():
    ours = built(sample=["1985-01", "1994-12"], transform="log", scale=100, filter={"hp": 129600})
    np.testing.assert_allclose(
        ours, hpfilter(100 * np.log(WALK["1985-01":"1994-12"].to_numpy()), 129600)[0], atol=1e-6
    )


def test_hamiltons_cycle_is_the_residual_on_a_year_of_values_two_years_back():
    lagged = pd.concat([WALK.shift(lag) for lag in range(24, 36)], axis=1).dropna()
    expected = sm.OLS(WALK[lagged.index].to_numpy(), sm.add_constant(lagged.to_numpy())).fit().resid
    np.testing.assert_allclose(built(filter={"hamilton": 24}), expected, atol=1e-8)


@pytest.mark.parametrize("keys", [{"hp": 129600}, {"hamilton": 24}])
def test_an_excluded_episode_reaches_no_other_period(keys):
    crash, window = WALK.mask(WALK.index.year == 1990, 0), [["1990-01", "1990-12"]]
    calm, hit = (built(series, exclude=window, filter=keys) for series in (WALK, crash))
    np.testing.assert_allclose(hit[hit.index.year != 1990], calm[calm.index.year != 1990], atol=1e-6)


@pytest.mark.parametrize(("frequency", "ones"), [(None, ["1987-11"]), ("quarterly", ["1987Q4"])])
def test_events_mark_their_periods_and_bound_no_sample(frequency, ones):
    events = {"events": ["1987-11", "2001-09"]}
    data = model_sample({"s": WALK.to_frame("x")}, {"x": X, "e": events}, {}, None, frequency)[0]
    assert list(map(str, data.index[data["e"] == 1])) == ones and data.index[-1].year == 1999
    assert event_notes([events], data.index) == ["The events of 2001-09 lie outside the sample."]


def test_an_exogenous_series_bounds_an_open_sample():
    table = pd.DataFrame({"x": WALK, "z": WALK["1990-01":]})
    data = model_sample({"s": table}, {"x": X}, {"z": X | {"column": "z"}}, exogenous=["z"])[0]
    assert str(data.index[0]) == "1990-01"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"variables": [{"series": "fred_md.INDPRO", "events": ["1987-10"]}]}, "'series', or else 'events'"),
        (
            {"variables": [{"series": "fred_md.INDPRO", "filter": {"hp": 1, "hamilton": 8}}]},
            "one of the keys",
        ),
        ({"external": {"oil": "fred_md.OILPRICEx"}}, r"models.m.external.oil: `external` does nothing"),
        (
            {"exogenous": [{"series": "fred_md.CPIAUCSL", "transform": t} for t in (5, 6)]},
            "'CPIAUCSL' is taken",
        ),
    ],
)
def test_a_faulty_config_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        make_plan({"models": {"m": {"method": "cholesky", "variables": ["fred_md.INDPRO"]} | keys}})


def test_bloom_is_fetched_only_on_request_and_yields_its_name_to_a_users_model():
    assert "bloom" in make_plan({"dataset": "papers"}).build and "bloom" not in make_plan({}).build
    own = make_plan({"models": {"bloom": {"method": "cholesky", "variables": ["fred_md.INDPRO"]}}})
    assert own.targets["bloom"].drawings == ["draw_model/bloom"]
