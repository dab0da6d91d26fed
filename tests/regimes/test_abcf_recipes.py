"""The authors' recipes give the numbers that they print."""

import numpy as np
import pytest

from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.papers.abcf import recipes
from uncertainty_shocks.plan.config import shipped_papers

SIZES = np.array([280.0, 285, 88])


@pytest.fixture(scope="module")
def data(mirror):
    return read_file(mirror / "abcf" / "DataSet.xlsx").loc["1960-08":"2015-04", ["UM1", "Dprod", "UF1"]]


def test_table_1(data):
    residuals = recipes.pooled_residuals(data.to_numpy(), 4)
    statistics = [recipes.portmanteau(part) for part in (residuals, *np.split(residuals, [280, 565]))]
    np.testing.assert_allclose(statistics, [19.216, 35.521, 51.729, 79.523], atol=1e-3)
    assert recipes.white_test(data.to_numpy(), 4, SIZES) == pytest.approx(4.221, abs=5e-4)


def test_the_one_sided_hessian_gives_the_printed_errors_and_a_short_step_gives_ours(data, kit, monkeypatch):
    pattern = shipped_papers()["abcf"]["models"]["abcf_endogenous"]["impact"]
    result = kit.run(data, ["1984-03", "2007-12"], lags=4, impact=pattern, confidence_sets=False)
    impact, covariances = (
        kit.matrices(result),
        result["covariances"]["covariance"].to_numpy().reshape(-1, 3, 3)[:3],
    )
    raw = recipes.refitted(impact, np.array([[1, 1, 1], [1, 1, -1], [1, 1, 1]]), covariances, SIZES)

    def errors():
        return recipes.one_sided_errors(raw, recipes.directions(impact), covariances, SIZES)[:, 1, 0]

    # A second difference has rounding noise of its own, on top of the print's half a digit.
    np.testing.assert_allclose(errors(), [0.1969, 0.1634, 0.2130], atol=1e-4)
    monkeypatch.setattr(recipes, "STEP", 5e-6)
    np.testing.assert_allclose(errors(), kit.matrices(result, "se")[:, 1, 0], rtol=0.05)
