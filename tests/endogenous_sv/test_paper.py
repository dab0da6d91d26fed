"""The paper's exhibits read the right models, in the right units."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from feedback import SHORT, frame, truth
from uncertainty_shocks.endogenous_sv import endogenous_sv
from uncertainty_shocks.papers.ccm.exhibits import table_1
from uncertainty_shocks.papers.ccm.statistics import BIVARIATE, level_responses
from uncertainty_shocks.plan.build import make_plan


@pytest.mark.parametrize("dataset", ["starter", "papers"])
def test_each_row_of_table_1_reads_the_model_that_it_names(dataset):
    jobs = make_plan({"dataset": dataset}).graph.jobs
    for rows in BIVARIATE.values():
        options = [jobs[f"summary/{model}"].params["options"] for model, _ in rows]
        forms = [own | own["variants"].get(variant, {}) for own, (_, variant) in zip(options, rows)]
        found = [(form["restrict"], form["specification"]) for form in forms]
        assert found == [("none", 2), ("psi", 2), ("none", 1), ("psi", 1)]


def test_a_bayes_factor_is_the_rows_model_against_the_columns():
    def table(model, name):
        variants = ["main", "beta0", "psi0", "psi0_beta0"]
        values = np.array([10.0, 4, 11, 5]) + model.endswith("psi0")
        columns = {"bridge": values, "harmonic_mean": 2 * values, "bridge_error": 0.1, "harmonic_spread": 1}
        return pd.DataFrame({"variant": variants} | columns)

    found = table_1(SimpleNamespace(table=table)).data.query("estimator == 'bridge sampling'")
    assert list(found["vs. ψ ≠ 0, β ≠ 0"]) == [0, 1, -6, -5] * 2


def test_differences_are_cumulated_and_fractions_become_percent():
    data = frame(truth(3)).set_axis(["IP", "ORDER", "S&P", "U"], axis=1)
    result = endogenous_sv(data, lags=1, **SHORT)
    shown = level_responses(SimpleNamespace(table=lambda model, name: result[name]), "any")
    stored = result["responses"].set_index("variable")
    for name, column, factor in [
        ("IP", "cumulated_estimate", 1),
        ("ORDER", "estimate", 100),
        ("S&P", "cumulated_estimate", 100),
        ("U", "estimate", 1),
    ]:
        np.testing.assert_allclose(
            shown["estimate"][shown["variable"] == name], factor * stored[column][name]
        )
