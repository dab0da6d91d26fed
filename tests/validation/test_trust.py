import numpy as np
import pandas as pd
import pytest

from uncertainty_shocks.plan.build import make_plan
from uncertainty_shocks.regimes.profiles import Inversion
from uncertainty_shocks.studies.trust.exhibits import accuracy
from uncertainty_shocks.validation.trust.estimators import ESTIMATORS, regimes_estimate
from uncertainty_shocks.validation.trust.replications import replicate
from uncertainty_shocks.validation.trust.worlds import UF, UM, Y, simulate

DESIGN = next(
    job.params for name, job in make_plan({}).graph.jobs.items() if name.startswith("validate/trust/")
)


def sample(world, feedback, length):
    return simulate(
        DESIGN | {"regimes": [length] * 3}, DESIGN["worlds"][world], feedback, np.random.default_rng(0)
    )


@pytest.mark.parametrize("world", DESIGN["worlds"])
@pytest.mark.parametrize("feedback", [False, True])
def test_the_truth_is_the_regression_of_the_innovations_on_the_shocks(world, feedback):
    found = sample(world, feedback, 3000)
    values = found.data.to_numpy()
    innovations = values[1:] - values[:-1] @ np.transpose(DESIGN["slopes"])
    np.testing.assert_allclose(np.linalg.lstsq(found.shocks, innovations)[0].T, found.impact, atol=0.07)
    assert found.impact[UM, Y] == pytest.approx(feedback * DESIGN["worlds"][world]["feedback"])


@pytest.mark.parametrize(
    ("world", "feedback", "method"),
    [("CCM", True, "CCM"), ("CCM", False, "Uncertainty first")],
)
def test_a_method_recovers_its_own_model_from_a_long_sample(world, feedback, method):
    found = sample(world, feedback, 2000)
    estimate, lower, upper = ESTIMATORS[method](found, 0, 40)
    for place in (UM, Y), (Y, UM):
        # A 90% band is 3.3 standard errors wide.
        assert abs(estimate - found.impact)[place] <= (upper - lower)[place] < 0.5


def test_regimes_recover_abcfs_model_when_the_shocks_have_exact_moments():
    """With sampling noise they do not: the feedback hangs on one correlation of 0.03."""
    found = sample("ABCF", True, 2000)
    impacts = np.array(DESIGN["worlds"]["ABCF"]["impact"], dtype=float)
    impacts[:, UM, Y] = found.impact[UM, Y]
    values = [np.zeros(3)]
    for impact, shocks in zip(impacts, np.split(found.shocks.to_numpy(), 3)):
        for shock in np.linalg.qr(shocks - shocks.mean(axis=0)).Q * np.sqrt(len(shocks)):
            values.append(DESIGN["slopes"] @ values[-1] + impact @ shock)
    found.data[:] = values
    np.testing.assert_allclose(ESTIMATORS["ABCF"](found, 0, 20)[0], found.impact, atol=0.05)


def test_the_set_holds_the_truth_and_the_wrong_ordering_misses_it():
    found = sample("LMN", True, 1000)
    for method, holds in ("LMN", True), ("Uncertainty first", False):
        _, lower, upper = ESTIMATORS[method](found, 0, 40)[:, Y, UM]
        assert (lower < found.impact[Y, UM] < upper) == holds


def test_a_replication_does_not_depend_on_its_chunk():
    design = DESIGN | {"draws": 20, "worlds": {"CCM": DESIGN["worlds"]["CCM"]}}
    later = replicate(design, range(2)).query("replication == 1").reset_index(drop=True)
    pd.testing.assert_frame_equal(later, replicate(design, range(1, 2)), check_exact=True)


def test_wrong_calls_by_their_definition():
    bands = [(-2, -0.5), (-2, 1), (0.5, 1), (np.nan, np.nan)]
    rows = [("effect", "w", bool(truth), "m", truth, sum(b) / 2, *b) for truth in (-1, 0) for b in bands]
    columns = ["parameter", "world", "feedback", "method", "truth", "estimate", "lower", "upper"]
    table = accuracy(pd.DataFrame(rows, columns=columns).eval("warned = lower > 0"))
    np.testing.assert_allclose(table["unwarned_false_claim"], [0, 1 / 3])
    expected = [[3, 2 / 3, 2 / 3, 2 / 3, 1 / 3], [3, -1 / 3, 1 / 3, 2 / 3, 2 / 3]]
    np.testing.assert_allclose(table[["answered", "bias", "coverage", "wrong_call", "false_claim"]], expected)


def test_confidence_sets_cover_the_two_weakly_identified_entries():
    """Bootstrap bands cover about 75% here, and walks from the optima alone 55% of the second entry."""
    covered = []
    for number in range(50):
        found = simulate(DESIGN, DESIGN["worlds"]["ABCF"], number % 2, np.random.default_rng(number))
        test = Inversion(estimate := regimes_estimate(found, 0), 0.9, 30)
        for (row, shock), truth in ((UM, Y), found.impact[UM, Y]), ((UF, UM), -0.47):
            loadings = np.zeros((3, 3, 3))
            loadings[1, row, shock] = estimate.form.units[row]
            covered.append(
                any(lower <= truth <= upper for lower, upper, _ in test.profile(loadings).intervals)
            )
    assert np.reshape(covered, (-1, 2)).mean(axis=0).min() >= 0.8


def test_ccm_warns_where_there_is_no_heteroskedasticity_and_not_in_its_own_model():
    for world, expected in ("LMN", True), ("CCM", False):
        warnings = []
        ESTIMATORS["CCM"](sample(world, True, 220), 0, 20, warnings=warnings)
        assert bool(warnings) == expected
