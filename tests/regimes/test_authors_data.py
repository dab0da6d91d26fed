import numpy as np
import pytest

from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.plan.config import shipped_papers

MODELS = shipped_papers()["abcf"]["models"]
SPREAD = "BAA_AAA (CS)"


@pytest.fixture(scope="module")
def run(mirror, kit):
    file = read_file(mirror / "abcf" / "DataSet.xlsx").loc["1960-08":"2015-04"]

    def estimate(model, columns=("UM1", "Dprod", "UF1"), **options):
        breaks, impact = MODELS["abcf_exogenous"]["breaks"], MODELS[model]["impact"]
        return kit.run(file[list(columns)], breaks, lags=4, impact=impact, starts=200, **options)

    return estimate


def test_the_base_model_gives_the_printed_numbers(run, kit):
    result = run("abcf_exogenous", variants=MODELS["abcf_checks"]["variants"])
    printed = {
        "overidentification": 8.0268,
        "overidentification[endogenous]": 7.3506,
        "overidentification[swapped]": 28.4665,
        "overidentification[lanne_lutkepohl]": 10.111,
        "no_breaks": 253.994,
        "no_covariance_breaks": 96.061,
        "normality[all]": 645.281,
        "normality[all,3]": 108.785,
    }
    found = result["tests"].set_index("test")["statistic"]
    np.testing.assert_allclose(found[list(printed)], list(printed.values()), atol=5e-4)
    third = [[0.0081, 0, 0.0037], [-0.1150, 0.6006, -0.0552], [0, 0, 0.0215]]
    np.testing.assert_allclose(kit.matrices(result)[2], third, atol=5e-5)
    np.testing.assert_allclose(kit.matrices(result, "se")[2, 1], [0.0617, 0.0453, 0.0653], atol=5e-5)
    multipliers = result["multipliers"].query("shock == 'UM1' and variable == 'Dprod'")["estimate"]
    np.testing.assert_allclose(multipliers, [-1.7019, -0.9397, -1.3018], atol=5e-5)


def test_the_endogenous_model_has_two_solutions_and_the_first_is_the_papers(run):
    table = run("abcf_endogenous")["solutions"].set_index("quantity")
    found = table.loc[["impact[1,UM1,Dprod]", "impact[2,UF1,UM1]"]]
    np.testing.assert_allclose(found, [[0.0003, -0.0016], [-0.0047, 0.0174]], atol=5e-5)


@pytest.mark.parametrize(
    ("model", "columns", "statistic", "df"),
    [
        ("abcf_exogenous", ["UR1", "Dprod", "UF1"], 2.359, 4),
        ("abcf_exogenous", ["UM1", "Dlemp", "UF1"], 7.959, 4),
        ("abcf_spread_financial", [SPREAD, "Dprod", "UF1"], 6.692, 4),
        ("abcf_spread_macro", ["UM1", "Dprod", SPREAD], 7.167, 3),
    ],
)
def test_the_other_systems(run, model, columns, statistic, df):
    test = run(model, columns)["tests"].iloc[0]
    assert (test["statistic"], test["df"]) == pytest.approx((statistic, df), abs=5e-4)
