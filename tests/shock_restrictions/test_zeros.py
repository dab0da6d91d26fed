"""Exact zeros, against closed forms and rotations that are built to meet them."""

import numpy as np
import pytest
from scipy.linalg import null_space
from statsmodels.tsa.api import VAR

from restricted import identify
from simulated import as_array, simulated_var
from uncertainty_shocks.core.errors import InputError


def bounds(result):
    return [as_array(result["responses"], f"set_{side}") for side in ("lower", "upper")]


def reduced_form(data):
    var = VAR(data.to_numpy()).fit(1)
    return var.ma_rep(4) @ np.linalg.cholesky(np.cov(var.resid.T))


@pytest.mark.parametrize("n", [2, 3, 5])
def test_a_triangle_of_zeros_is_the_cholesky_factor(n):
    data = next(simulated_var(n, 80))
    names = list(data)
    zeros = {
        name: {"shock": names[i + 1 :], "response": name, "equals": 0} for i, name in enumerate(names[:-1])
    }
    result = identify(data, zeros, replications=3, solutions=5)
    for bound in bounds(result):
        np.testing.assert_allclose(bound, reduced_form(data), atol=1e-7)
    assert result["bands"]["empty_share"].item() == 0 and result["solutions"].empty


@pytest.mark.parametrize("n", [3, 4])
def test_zeros_and_signs_give_the_range_of_columns_that_are_built_to_meet_them(n):
    data = next(simulated_var(n, 80))
    theta, constraints = (
        reduced_form(data),
        {
            "zero": {"shock": "a", "response": "b", "at_least": 0, "at_most": 0},
            # On impact this sign repeats the zero.
            "sign": {"shock": "a", "response": "b", "horizons": [0, 1], "at_least": 0},
            "other": {"shock": "a", "response": "c", "at_least": 0},
        },
    )
    q = np.random.default_rng(0).standard_normal((200_000, n - 1)) @ null_space(theta[0, [1]]).T
    paths = theta @ (q / np.linalg.norm(q, axis=1, keepdims=True)).T
    paths = paths[..., (paths[0, 0] > 0) & (paths[1, 1] >= 0) & (paths[0, 2] >= 0)]
    result = identify(data, constraints)
    lower, upper = (bound[..., 0] for bound in bounds(result))
    np.testing.assert_allclose(lower, paths.min(axis=-1), atol=0.01)
    np.testing.assert_allclose(upper, paths.max(axis=-1), atol=0.01)
    assert max(abs(lower[0, 1]), abs(upper[0, 1])) < 1e-12
    assert result["constraints"]["pass_rate"].isna().tolist() == [True, False, False, False]


def test_a_search_that_fails_claims_no_proof():
    data = next(simulated_var(4, 80))
    # Two shocks cannot both make 64% of an innovation's variance.
    size = 0.8 * reduced_form(data)[0, 0, 0]
    with pytest.raises(InputError, match=r"found no solution.*no proof"):
        identify(data, {"both": {"shock": ["a", "b"], "response": "a", "at_least": size}})


def test_with_two_variables_an_empty_set_is_proved_empty():
    data = next(simulated_var(2, 80))
    size = 0.72 * reduced_form(data)[0, 0, 0]
    with pytest.raises(InputError, match="the identified set is empty"):
        identify(data, {"both": {"shock": ["a", "b"], "response": "a", "at_least": size}})
