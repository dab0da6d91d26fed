"""Outliers, holes and factors, on panels whose truth is known."""

import numpy as np
import pytest

from uncertainty_shocks.data import cleaning
from uncertainty_shocks.data.cleaning import fill_holes, outliers
from uncertainty_shocks.data.factors import count_factors, principal_components, standardise


def factor_panel(n_factors, shape=(200, 60), noise=0.3):
    rng = np.random.default_rng(1)
    common = rng.normal(size=(shape[0], n_factors)) @ rng.normal(size=(n_factors, shape[1]))
    return common + noise * rng.normal(size=shape)


def test_outliers_lie_over_ten_ranges_from_the_median():
    # The median is 4, and the quartiles are 2 and 6.
    inner = [1, 2, 3, 4, 5, 6, 7, np.nan]
    panel = np.array([[-36, *inner, 44], [-36.1, *inner, 44.1], [0] * 9 + [5]]).T
    assert np.argwhere(outliers(panel)).tolist() == [[0, 1], [9, 1]]


def test_em_recovers_holes_to_the_level_of_the_noise():
    truth = 50 + factor_panel(3)
    holes = np.random.default_rng(2).random(truth.shape) < 0.1
    filled, converged = fill_holes(np.where(holes, np.nan, truth))
    assert converged
    np.testing.assert_array_equal(filled[~holes], truth[~holes])
    # The noise is 0.3; column means would miss by 1.7.
    assert np.sqrt(np.mean((filled - truth)[holes] ** 2)) < 0.34


def test_em_says_when_it_stops_early(monkeypatch):
    monkeypatch.setattr(cleaning, "MOST_EM_STEPS", 1)
    panel = factor_panel(3)
    panel[:50, 0] = np.nan
    assert not fill_holes(panel)[1]


@pytest.mark.parametrize("shape", [(200, 60), (60, 200)])
@pytest.mark.parametrize("n_factors", [1, 3, 6])
def test_bai_ng_finds_the_number_of_factors(n_factors, shape):
    panel = factor_panel(n_factors, shape, noise=1)
    assert count_factors(standardise(panel), 12) == n_factors
    assert count_factors(standardise(panel), 2) == min(n_factors, 2)


@pytest.mark.parametrize("shape", [(40, 10), (10, 40)])
def test_components_are_the_truncated_svd(shape):
    panel = standardise(factor_panel(2, shape))
    factors, loadings = principal_components(panel, 2)
    u, s, vt = np.linalg.svd(panel)
    np.testing.assert_allclose(factors @ loadings.T, u[:, :2] * s[:2] @ vt[:2], atol=1e-10)
    np.testing.assert_allclose(loadings.T @ loadings, shape[1] * np.eye(2), atol=1e-10)
