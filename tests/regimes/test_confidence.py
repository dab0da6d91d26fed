"""The inverted likelihood ratio test, against closed forms and against plain refits with the entry fixed."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq, minimize
from scipy.stats import chi2

from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.plan.config import shipped_papers

ABCF = shipped_papers()["abcf"]["models"]
EXOGENOUS, ENDOGENOUS = (ABCF[f"abcf_{name}"]["impact"] for name in ("exogenous", "endogenous"))
TRUTH = np.array(
    [
        [[1.12, 0, 0], [-0.14, 0.75, 0], [0, 0, 2.59]],
        [[0.75, 0, 0.4], [-0.09, 0.46, 0], [0, 0, 2.76]],
        [[0.75, 0, 0.54], [-0.12, 0.6, -0.08], [0, 0, 2.1]],
    ]
)
QUANTILE = chi2.ppf(0.9, 1)


def set_of(result, name):
    return (
        result["confidence_sets"].query("parameter == @name")[["lower", "upper", "bounded"]].to_numpy(float)
    )


def test_the_set_of_a_standard_deviation_has_its_closed_form(kit):
    result = kit.run(*kit.simulate(), impact="recursive", level=0.9)
    estimate = kit.matrices(result)[1, 0, 0]

    def excess(value):
        ratio = (estimate / value) ** 2
        return 200 * (ratio - 1 - np.log(ratio)) - QUANTILE

    ends = brentq(excess, estimate / 2, estimate), brentq(excess, estimate, 2 * estimate)
    np.testing.assert_allclose(set_of(result, "impact[2,a,a]"), [[*ends, True]], rtol=5e-4)
    free = result["parameters"].dropna(subset="se")["parameter"]
    assert list(result["confidence_sets"]["parameter"]) == list(free)
    assert not result["bands"]["weak"].item() and result["responses"]["robust_lower"].isna().all()


def test_the_ends_of_a_scaled_entry_are_where_a_plain_refit_reaches_the_quantile(kit):
    result = kit.run(*kit.simulate(), level=0.9)
    covariances = result["covariances"]["covariance"].to_numpy().reshape(3, 2, 2)[:2]
    first, second = kit.matrices(result)

    def objective(free, value):
        later = np.array([[free[0], value], [free[1], free[2]]])
        sigmas = np.array([b @ b.T for b in (later * free[3:], later)])
        ratios = np.linalg.solve(sigmas, covariances)
        return 200 * (np.trace(ratios, axis1=1, axis2=2) - np.log(np.linalg.det(ratios)) - 2).sum()

    start = [second[0, 0], *second[1], *np.diag(first) / np.diag(second)]
    ((*ends, bounded),) = set_of(result, "impact[2,a,b]")
    assert bounded and [minimize(objective, start, args=end).fun for end in ends] == pytest.approx(
        [QUANTILE] * 2, abs=0.03
    )


def test_a_feedback_that_the_data_cannot_fix_gets_the_whole_range_and_a_wider_band(kit):
    data, breaks = kit.simulate(TRUTH, size=280, exact=True)
    data += 1e-3 * np.random.default_rng(0).standard_normal(data.shape)  # or the rank condition fails
    result = kit.run(
        data, breaks, impact=ENDOGENOUS, level=0.9, replications=100, bias_replications=0, horizon=2
    )
    ((lower, upper, bounded),) = set_of(result, "impact[1,a,b]")
    assert lower < -0.65 and upper > 0.65 and not bounded
    assert result["bands"]["weak"].item() and any("too narrow" in note for note in result.warnings)
    table, hulls = result["responses"], result["parameters"].dropna(subset="se")
    impact = table.query("horizon == 0").sort_values(["regime", "variable", "shock"]).iloc[hulls.index]
    np.testing.assert_allclose(
        impact[["robust_lower", "robust_upper"]], hulls[["confidence_lower", "confidence_upper"]], atol=0.02
    )
    assert table["estimate"].between(table["robust_lower"] - 1e-9, table["robust_upper"] + 1e-9).all()


def test_a_nested_test_warns_only_where_the_wider_model_is_not_identified_under_the_null(kit):
    data, breaks = kit.simulate(TRUTH, size=280, seed=1)
    no_feedback = ABCF["abcf_checks"]["variants"]["no_feedback"]
    variants = {"wide": {"impact": ENDOGENOUS}, "middle": no_feedback}
    result = kit.run(data, breaks, impact=EXOGENOUS, variants=variants, confidence_sets=False)
    assert result["tests"]["test"].str.startswith("nested").sum() == 3 and result["confidence_sets"].empty
    assert [note.split()[3] for note in result.warnings if "no evidence" in note] == ["nested[main,wide]"]


def test_on_the_authors_data_every_feedback_up_to_0_007_fits(kit, mirror):
    data = read_file(mirror / "abcf" / "DataSet.xlsx").loc["1960-08":"2015-04", ["UM1", "Dprod", "UF1"]]
    data = pd.DataFrame(data.to_numpy(), data.index, ["UM", "Y", "UF"])
    result = kit.run(data, ["1984-03", "2007-12"], lags=4, impact=ENDOGENOUS, level=0.9)
    ((lower, upper, bounded),) = set_of(result, "impact[1,UM,Y]")
    assert lower < -0.007 and upper > 0.007 and not bounded
    inside = result["profiles"].query("parameter == 'impact[1,UM,Y]' and abs(value) < 0.007")["statistic"]
    assert inside.max() == pytest.approx(8.0268 - 7.3506, abs=0.02)
