"""Own percentiles, shares of an episode and stated sizes, against many plain rotations."""

import numpy as np
import pytest

from restricted import PlainSet, identify
from simulated import as_array, simulated_var
from uncertainty_shocks.core.errors import InputError

DATA, SHOCKS = simulated_var(3, 60)
ROTATIONS = 300_000  # 60,000 miss an island of the set with a share of 0.8
SIGN = {"sign": {"shock": "b", "response": "b", "horizons": [1], "at_least": 0.2}}
PEAK = int(SHOCKS["a"].to_numpy()[5:].argmax()) + 4  # as a row of the residuals
DATE, START = str(DATA.index[PEAK + 1]), str(DATA.index[PEAK - 1])


@pytest.fixture(scope="module")
def plain():
    """Responses (solution, horizon, variable, shock) and shocks (solution, date, shock)."""
    found = PlainSet(DATA, None, SIGN, ROTATIONS)
    return found.var.ma_rep(4)[None] @ found.impact[:, None], found.var.resid @ found.inverse.mT


def assert_range(result, paths):
    """No narrower than the plain solutions', and mostly little wider. They can miss a tiny island."""
    lower, upper = (as_array(result["responses"], f"set_{side}") for side in ("lower", "upper"))
    gaps = np.array([paths.min(axis=0) - lower, upper - paths.max(axis=0)]) / np.ptp(paths, axis=0)
    assert gaps.min() > -0.02 and np.quantile(gaps, 0.8) < 0.06


def test_an_own_percentile_ranks_a_shock_among_its_other_dates(plain):
    theta, shocks = plain
    sums = np.lib.stride_tricks.sliding_window_view(shocks[..., 0], 3, axis=1).sum(axis=-1)
    kept = shocks[:, PEAK, 0] >= np.percentile(shocks[..., 0], 95, axis=1)
    kept &= sums[:, PEAK - 2] <= np.percentile(sums, 99, axis=1)
    constraints = {
        "large": {"shock": "a", "date": DATE, "at_least": {"own_percentile": 95}},
        "brief": {"shock": "a", "sum": [START, DATE], "at_most": {"own_percentile": 99}},
    }
    result = identify(DATA, SIGN | constraints, rotations=20_000, solutions=50, replications=2)
    assert_range(result, theta[kept])
    rates = result["constraints"].set_index("constraint")["pass_rate"]
    assert rates["all together"] == pytest.approx(kept.sum() / ROTATIONS, abs=0.015)
    assert result["conditions"]["own_percentile"].dropna().tolist() == [95, 99]


@pytest.mark.parametrize("limit", [{"at_least": 0.8}, {"at_least": "largest"}, {"at_most": "smallest"}])
def test_a_share_is_that_of_the_episodes_contributions(plain, limit):
    theta, shocks = plain
    parts = np.abs((theta[:, :3, 1] * shocks[:, PEAK : PEAK - 3 : -1]).sum(axis=1))
    kept = {
        0.8: parts[:, 0] >= 0.8 * parts.sum(axis=1),
        "largest": parts.argmax(axis=1) == 0,
        "smallest": parts.argmin(axis=1) == 0,
    }[next(iter(limit.values()))]
    story = {"shock": "a", "share_of": "b", "episode": [START, DATE], **limit}
    assert_range(identify(DATA, SIGN | {"story": story}), theta[kept])


def test_a_zero_holds_beside_a_curved_condition():
    large = {"shock": "a", "date": DATE, "at_least": {"own_percentile": 90}}
    result = identify(DATA, {"large": large, "zero": {"shock": "c", "response": "a", "equals": 0}})
    row = result["responses"].query("shock == 'c' and variable == 'a'")[["set_lower", "set_upper"]].to_numpy()
    assert np.abs(row[0]).max() < 1e-12 < np.ptp(row[1])


@pytest.mark.parametrize("n", [3, 4])
def test_a_stated_size_holds_in_every_solution(n):
    data = next(simulated_var(n, 60))
    constraints = {"own": {"shock": "a", "response": "a", "horizons": [0], "at_least": 0.6}}
    found = PlainSet(data, None, constraints, 100_000)
    theta = found.var.ma_rep(4)[None] @ found.impact[:, None]
    theta[..., 0] *= -2 / theta[:, :1, :1, 0]
    result = identify(data, constraints, shock_size={"a": -2}, replications=20)
    for side, bound in ("lower", theta.min(axis=0)), ("upper", theta.max(axis=0)):
        np.testing.assert_allclose(
            as_array(result["responses"], f"set_{side}")[..., 0], bound[..., 0], atol=0.06
        )
        assert as_array(result["responses"], side)[0, 0, 0] == pytest.approx(-2)
    with pytest.raises(InputError, match="hardly move b on impact"):
        identify(data, constraints, shock_size={"b": 1})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"response": "a", "at_least": {"own_percentile": 75}}, "goes with `date`, `peak_of` or `sum`"),
        ({"share_of": "a", "at_least": 0.5}, "needs an `episode`"),
        ({"share_of": "a", "episode": DATE, "at_least": 50}, "between 0 and 1"),
        ({"date": DATE, "at_least": "largest"}, "goes with `share_of` only"),
        ({"date": DATE, "at_least": "large"}, "'large' is not allowed"),
        ({"date": DATE, "equals": 0, "at_most": 1}, "equals goes with neither"),
        ({"date": "1982-01", "at_least": 1}, "a dummy takes up all of 1982-01"),
    ],
)
def test_faulty_constraints_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        identify(DATA, {"x": {"shock": "a", **keys}}, dummies=["1982-01"])
