"""Holes, the newest value, the one-sided index and the band."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.signal import lfilter

from simulated import months
from uncertainty_shocks.core.home import PACKAGE
from uncertainty_shocks.core.schema import checked, load_yaml
from uncertainty_shocks.index import uncertainty_index
from uncertainty_shocks.index.forecasts import forecast
from uncertainty_shocks.index.panel import build_panel
from uncertainty_shocks.volatility.kalman import Prior
from uncertainty_shocks.volatility.one_sided import filtered_path
from uncertainty_shocks.volatility.sampler import run_chains

SHORT = {"burn_in": 60, "draws": 120, "chains": 1, "horizons": [1, 12], "prior": {"mu_mean": 0}}


def volatile_panel(seed, periods=300, series=16):
    """Values with one factor, and the log variances of their own parts."""
    rng = np.random.default_rng(seed)
    state = lfilter([0.3], [1, -0.9], rng.standard_normal((periods + 50, series)), axis=0)[50:]
    values = 0.5 * rng.standard_normal((periods, 1)) + np.exp(state / 2) * rng.standard_normal(state.shape)
    return pd.DataFrame(values, months(periods)).add_prefix("x"), state


def newest(panel):
    return uncertainty_index(panel, **SHORT)["index"]["uncertainty"].to_numpy()[-2:]


def test_blanking_the_last_cells_does_not_bias_the_newest_value():
    gaps = []
    for seed in range(6):
        for end in range(200, 301, 20):
            complete = volatile_panel(seed)[0].iloc[:end]
            ragged = complete.copy()
            ragged.iloc[-1, :10] = ragged.iloc[-2, :4] = np.nan
            gaps.append(np.log(newest(ragged) / newest(complete)))
    error = np.std(gaps, axis=0) / np.sqrt(len(gaps))
    # Cells that are filled from the factors give about -3% one period ahead.
    assert (np.abs(np.mean(gaps, axis=0)) < 3 * error).all() and (error < 0.005).all()


def test_a_missing_value_has_no_error_and_nor_have_those_that_need_it_as_a_lag():
    data = volatile_panel(0)[0]
    data.loc["1990-05", "x1"] = np.nan
    data.attrs["interpolated"] = {"1995-05": ["x2"]}
    options = checked({"transforms": {"x2": "diff"}}, load_yaml(PACKAGE / "index" / "schema.yaml"))
    errors = forecast(build_panel({"mine": data}, options), options).errors
    missing = {
        name: list(errors.index[rows].astype(str)) for name, rows in errors.isna().items() if rows.any()
    }
    assert missing == {
        "x1": list(months(5, "1990-05").astype(str)),
        "x2": list(months(6, "1995-05").astype(str)),
    }


def test_a_series_with_a_hole_in_every_year_is_left_out_by_name():
    data = volatile_panel(0)[0]
    data.iloc[3::12, 2] = np.nan
    result = uncertainty_index(data, own_lags=12, **SHORT)
    assert "x2" not in set(result["series"]["series"]) and result["index"].attrs["series"] == 15
    assert any("too few periods with all their lags: x2." in note for note in result.notes)


def grid_filter(y, mu, phi, sigma):
    """E(s_t | y up to t) by sums over a grid, with the exact density of ln ε²."""
    grid = mu + np.linspace(-8, 8, 801)
    move = stats.norm.pdf(grid[:, None], mu + phi * (grid - mu), sigma)
    belief, means = stats.norm.pdf(grid, mu, sigma / np.sqrt(1 - phi**2)), []
    for value in y:
        if not np.isnan(value):
            belief = belief * np.exp((value - grid - np.exp(value - grid)) / 2)
        means.append(belief @ grid / belief.sum())
        belief = move @ belief / belief.sum()
    return np.array(means)


@pytest.mark.parametrize("parameters", [(-1, 0.95, 0.25), (0.5, 0.7, 0.7)])
def test_the_one_sided_path_matches_a_filter_on_a_grid(parameters):
    (mu, phi, sigma), rng = parameters, np.random.default_rng(0)
    y = mu + lfilter([sigma], [1, -phi], rng.standard_normal(400)) + np.log(rng.standard_normal(400) ** 2)
    y[100:110] = np.nan
    exact, found = grid_filter(y, *parameters), filtered_path(y[None], np.array([parameters]))[0]
    assert np.std(found - exact) < 0.08 * np.std(exact) and abs(np.mean(found - exact)) < 0.02
    y[300:] += 5
    np.testing.assert_array_equal(filtered_path(y[None], np.array([parameters]))[0, :300], found[:300])


def test_the_one_sided_index_does_not_climb_before_an_episode():
    data = volatile_panel(1)[0]
    data.loc["1995-03":"1995-10"] *= 10
    index = uncertainty_index(data, **SHORT)["index"].query("horizon == 1").set_index("date")
    index = index[["uncertainty", "one_sided"]] / index[["uncertainty", "one_sided"]].median()
    assert index.loc["1995-02-01", "uncertainty"] > 1.5 > 1.2 > index.loc["1995-02-01", "one_sided"]
    assert index.loc["1995-06-01", "one_sided"] > 2


def test_the_posterior_sd_of_a_path_is_its_typical_error_and_grows_in_a_gap():
    rng, state = np.random.default_rng(0), volatile_panel(2, 500)[1].T
    y = state + np.log(rng.standard_normal(state.shape) ** 2)
    y[:, 200:240] = np.nan
    run = run_chains(y, rng.spawn(16), Prior(mu_mean=0), burn_in=200, draws=600)
    sd = np.sqrt(run.path_square - run.path**2)
    assert np.std((run.path - state) / sd) == pytest.approx(1, abs=0.1)
    # Far from any observation only the stationary distribution is left.
    assert sd[:, 220].mean() == pytest.approx(0.3 / np.sqrt(1 - 0.9**2), rel=0.15)


@pytest.mark.parametrize(("level", "lowest", "highest"), [(0.95, 0.9, 0.99), (0.68, 0.58, 0.78)])
def test_the_band_covers_the_true_index(level, lowest, highest):
    covered = []
    for seed in range(4):
        rng, state = np.random.default_rng(100 + seed), volatile_panel(seed, 500)[1]
        values = np.exp(state / 2) * rng.standard_normal(state.shape)
        truth = (np.exp((0.9 * state + 0.3**2 / 2) / 2) / values.std(axis=0)).mean(axis=1)[4:]
        keys = SHORT | {"horizons": [1], "level": level, "burn_in": 200, "draws": 400}
        index = uncertainty_index(pd.DataFrame(values, months(500)).add_prefix("x"), **keys)["index"]
        covered.append((index["lower"] < truth) & (truth < index["upper"]))
    assert lowest < np.mean(covered) < highest
