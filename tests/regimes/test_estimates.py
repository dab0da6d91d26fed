import numpy as np
import pandas as pd
import pytest
from scipy.linalg import block_diag, eigh
from scipy.optimize import minimize
from statsmodels.tools.numdiff import approx_hess
from statsmodels.tsa.api import VAR
from statsmodels.tsa.tsatools import duplication_matrix, vech

from simulated import as_array
from uncertainty_shocks.regimes import steps

TIED = [[["a1", 0], ["free", "free"]], [["2*a1", "c"], ["0.1 - c", "free"]]]


def covariances(result):
    table = result["covariances"].query("regime != 'all'")
    return table["covariance"].to_numpy().reshape(-1, *[table["variable"].nunique()] * 2)


def statistic(result, name="overidentification"):
    return result["tests"].set_index("test").loc[name]


def test_the_default_recovers_the_matrices_behind_exact_covariances(kit):
    for truth in kit.TWO, kit.THREE:
        result = kit.run(*kit.simulate(truth, exact=True))
        np.testing.assert_allclose(kit.matrices(result), truth, atol=1e-6)
        assert statistic(result)["statistic"] < 1e-8
        assert result["solutions"].shape[1] == 2  # relabellings are not listed


def test_two_regimes_give_the_generalised_eigenvectors(kit):
    result = kit.run(*kit.simulate(kit.THREE[:2]))
    first, second = covariances(result)
    ratios, vectors = eigh(second, first)
    impact = kit.matrices(result)
    np.testing.assert_allclose(np.abs(impact[0]), np.abs(np.linalg.inv(vectors).T), atol=1e-7)
    np.testing.assert_allclose((impact[1, 0] / impact[0, 0]) ** 2, ratios)


def test_recursive_regimes_are_statsmodels_on_each_subsample(kit):
    data, breaks = kit.simulate(kit.THREE)
    result = kit.run(data, breaks, impact="recursive", lags=2, horizon=8)
    for regime, rows in enumerate([slice(0, 201), slice(199, 401), slice(399, None)], start=1):
        fit = VAR(data.to_numpy()[rows]).fit(2)
        factor, chosen = np.linalg.cholesky(fit.sigma_u_mle), f"regime == {regime}"
        np.testing.assert_allclose(
            as_array(result["responses"].query(chosen), "estimate"), fit.ma_rep(8) @ factor, atol=1e-8
        )
        np.testing.assert_allclose(
            as_array(result["variance_shares"].query(chosen), "estimate"),
            fit.fevd(9).decomp.transpose(1, 0, 2),
            atol=1e-8,
        )
        np.testing.assert_allclose(
            result["multipliers"].query(chosen)["estimate"],
            (fit.long_run_effects() @ factor).ravel(),
            atol=1e-8,
        )
        assert result["regimes"]["log_likelihood"][regime - 1] == pytest.approx(fit.llf)
    shocks = result["shocks"]["estimate"].to_numpy().reshape(-1, 3)
    np.testing.assert_allclose(shocks[-200:] @ factor.T, fit.resid, atol=1e-8)


@pytest.mark.parametrize("estimator", ["likelihood", "minimum_distance"])
@pytest.mark.parametrize("scaled", [False, True])
def test_optimum_and_errors_are_those_of_the_objective_written_out(kit, estimator, scaled):
    data, breaks = kit.simulate(np.array([[[1, 0], [0.4, 1]], [[2, 0.5], [-0.4, 0.8]]]))
    impact = [[["free", 0.2], ["free", "free"]], "scaled"] if scaled else TIED
    result = kit.run(data * [3, 0.5], breaks, impact=impact, estimator=estimator)
    sample, inverse = covariances(result), np.linalg.pinv(duplication_matrix(2))
    weight = np.linalg.inv(block_diag(*(2 * inverse @ np.kron(s, s) @ inverse.T / 200 for s in sample)))

    def build(x):
        if scaled:
            return np.array([[x[0], 0.2], [x[1], x[2]]]) * np.array([[[1, 1]], [x[3:]]])
        return np.array([[[x[0], 0], [x[1], x[2]]], [[2 * x[0], x[3]], [0.1 - x[3], x[4]]]])

    def objective(x):
        implied = build(x) @ build(x).mT
        if estimator == "minimum_distance":
            gap = np.concatenate([vech(s - g) for s, g in zip(sample, implied)])
            return gap @ weight @ gap
        ratio = np.linalg.solve(implied, sample)
        return 200 * (np.trace(ratio, axis1=1, axis2=2) - np.log(np.linalg.det(ratio)) - 2).sum()

    plain = minimize(objective, [3, 0.1, 0.5, 1 if scaled else 0, 0.5], method="BFGS")
    np.testing.assert_allclose(kit.matrices(result), build(plain.x), atol=1e-4)
    assert statistic(result)[["statistic", "df"]].tolist() == pytest.approx([plain.fun, 1])
    slopes = np.array([(build(plain.x + h) - build(plain.x - h)).ravel() / 2e-6 for h in 1e-6 * np.eye(5)])
    errors = np.sqrt(np.diag(slopes.T @ (2 * np.linalg.inv(approx_hess(plain.x, objective))) @ slopes))
    np.testing.assert_allclose(result["parameters"]["se"].fillna(0), errors, rtol=2e-3)


def test_units_and_levels_do_not_matter(kit):
    data, breaks = kit.simulate(kit.THREE)
    units = np.array([1e-6, 1, 1e7])
    plain, other = kit.run(data, breaks), kit.run((data + 1e4) * units, breaks)
    np.testing.assert_allclose(kit.matrices(other) / units[:, None], kit.matrices(plain), atol=1e-6)


def test_common_slopes_are_the_whole_samples(kit):
    data, breaks = kit.simulate()
    result, fit = kit.run(data, breaks, slopes="common", horizon=3), VAR(data.to_numpy()).fit(1)
    np.testing.assert_allclose(covariances(result)[1], fit.resid[200:].T @ fit.resid[200:] / 200)
    second = as_array(result["responses"].query("regime == 2"), "estimate")
    np.testing.assert_allclose(second, fit.ma_rep(3) @ kit.matrices(result)[1], atol=1e-10)


def test_both_roots_of_a_quadratic_are_listed_and_either_can_be_chosen(kit):
    data, breaks = kit.simulate(exact=True)
    impact = [[["free", "free"], [-0.3, "free"]], [["free", "free"], ["free", 0.9]]]
    first, second = (kit.run(data, breaks, impact=impact, starts=100, solution=i) for i in (1, 2))
    table = first["solutions"].set_index("quantity")
    found = table.iloc[4:].to_numpy().T.reshape(-1, 2, 2, 2)
    assert len(found) == 2 and table.loc["own_share"].is_monotonic_decreasing
    np.testing.assert_allclose(found @ found.mT, [kit.TWO @ kit.TWO.mT] * 2, atol=1e-6)
    np.testing.assert_allclose([kit.matrices(first), kit.matrices(second)], found)
    assert any("2 solutions fit equally well" in note for note in first.notes)


def test_only_nested_variants_are_tested_against_each_other(kit):
    variants = {
        "lower": {"impact": ["lower", "scaled", "scaled"]},
        "recursive": {"impact": "recursive"},
        "common": {"impact": ["lower", "scaled", "scaled"], "slopes": "common"},
    }
    tests = kit.run(*kit.simulate(kit.THREE), variants=variants)["tests"].set_index("test")
    assert list(tests.filter(like="nested", axis=0).index) == [
        "nested[lower,main]",
        "nested[lower,recursive]",
    ]
    gap = tests.loc["overidentification[lower]"] - tests.loc["overidentification"]
    assert tests.loc["nested[lower,main]"].tolist()[:2] == pytest.approx([gap["statistic"], 3])


def test_an_excluded_window_has_no_influence(kit):
    data, breaks = kit.simulate()
    wild, options = data.copy(), {"exclude": [["1985-01", "1985-06"]], "replications": 20}
    wild.loc["1985-01":"1985-06"] = 1e6
    first, second = (kit.run(frame, breaks, bias_replications=20, **options) for frame in (data, wild))
    assert first["regimes"]["rows"].tolist() == [193, 200, 393]
    for table in "responses", "tests", "rolling_covariances":
        pd.testing.assert_frame_equal(first[table], second[table])


def test_a_count_of_breaks_finds_the_best_dates(kit):
    data, _ = kit.simulate(kit.TWO[[0, 1, 0]], size=25)
    found = steps.point_estimate(kit.model(data, 2)).form.edges
    targets, regressors = data.to_numpy()[1:], np.column_stack([np.ones(75), data[:-1]])

    def cost(rows):
        left = targets[rows] - regressors[rows] @ np.linalg.lstsq(regressors[rows], targets[rows])[0]
        return len(left) * np.log(np.linalg.det(left.T @ left / len(left)))

    splits = [(a, b) for a in range(10, 56) for b in range(a + 10, 66)]
    best = min(splits, key=lambda split: sum(map(cost, np.split(np.arange(75), split))))
    assert tuple(found[1:-1]) == best


@pytest.mark.parametrize("slopes", ["by_regime", "common"])
def test_estimated_breaks_are_near_the_truth_and_get_no_p_value(kit, slopes):
    data, breaks = kit.simulate(kit.THREE)
    result = kit.run(data, 2, slopes=slopes)
    for found, true in zip(result["regimes"]["last"], breaks):
        assert abs((pd.Period(found) - pd.Period(true)).n) <= 3
    assert pd.isna(statistic(result, "no_covariance_breaks")["p_value"])
    assert result.notes[0].startswith("Estimated breaks")


def test_moving_a_break_gives_the_model_with_that_break(kit):
    data, (first, second) = kit.simulate(kit.THREE)
    table = kit.run(data, [first, second], move_breaks=3)["break_sensitivity"]
    moved, date = table[(table["break"] == 2) & (table["shift"] == -3)], pd.Period(second) - 3
    other = kit.run(data, [first, str(date)])
    np.testing.assert_allclose(moved["estimate"], other["parameters"]["estimate"], atol=1e-6)
    assert moved["statistic"].iloc[0] == pytest.approx(statistic(other)["statistic"])
    assert set(moved["date"]) == {date.to_timestamp()}


def test_rolling_covariances_are_those_of_each_window(kit):
    data, breaks = kit.simulate()
    table = kit.run(data, breaks)["rolling_covariances"].set_index(["window", "date"]).sort_index()
    for window, first in ("recursive", 0), ("10 years", 180):
        expected = VAR(data.to_numpy()[first:301]).fit(1).sigma_u_mle
        np.testing.assert_allclose(
            table.loc[window, data.index[300].to_timestamp()]["estimate"], expected.ravel()
        )
