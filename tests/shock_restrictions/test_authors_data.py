import numpy as np
import pandas as pd
import pytest

from restricted import identify
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.plan.config import shipped_papers


@pytest.fixture(scope="module")
def result(mirror):
    file = read_file(mirror / "lmn" / "Replication_data_Ludvigson.xlsx")
    gold = read_file(mirror / "lmn" / "MacroTrends_Data_Download.csv")["real"]
    external = pd.DataFrame({"stock_return": file["S"], "gold_return": np.log(gold).diff()})
    data = file[["Um", "ip", "Uf"]].set_axis(["UM", "Y", "UF"], axis=1)
    constraints = shipped_papers()["lmn"]["models"]["lmn_base"]["constraints"]
    return identify(data, constraints, external=external, lags=6, horizon=60, replications=1000)


def test_the_set_is_the_reference_set_or_a_hair_wider(result, reference):
    table = pd.read_csv(reference / "lmn_set.csv").merge(
        result["responses"], on=["shock", "variable", "horizon"], suffixes=("_scan", "")
    )
    width = table["set_upper_scan"] - table["set_lower_scan"]
    assert len(table) == 72
    assert ((table["set_lower_scan"] - table["set_lower"]) / width).between(-1e-4, 0.01).all()
    assert ((table["set_upper"] - table["set_upper_scan"]) / width).between(-1e-4, 0.01).all()


def test_the_thresholds_are_the_reference_ones(result):
    np.testing.assert_allclose(
        result["conditions"]["threshold"][:4], [4.1654, 4.5653, 4.7359, 4.0460], atol=1e-4
    )


def test_most_replications_are_empty_and_the_rest_keep_the_finding(result):
    assert 0.55 < result["bands"]["empty_share"].item() < 0.70
    production = result["responses"].query("shock == 'UF' and variable == 'Y' and horizon >= 1")
    assert (production["upper"] < 0).all()
