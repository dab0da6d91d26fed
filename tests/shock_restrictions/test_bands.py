from itertools import product

import numpy as np
import pandas as pd
import pytest

from restricted import identify, random_problem
from simulated import simulated_var
from uncertainty_shocks.shock_restrictions.bands import shortest_cover
from uncertainty_shocks.shock_restrictions.constraints import Condition
from uncertainty_shocks.shock_restrictions.resampling import EventBootstrap
from uncertainty_shocks.shock_restrictions.system import ReducedForm
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import var_sample


@pytest.mark.parametrize(("count", "level"), [(1, 0.9), (7, 0.5), (40, 0.9), (40, 0.68)])
def test_the_robust_region_is_the_shortest_that_brute_force_finds(count, level):
    rng = np.random.default_rng(count)
    lower = rng.standard_normal(count)
    upper = lower + rng.exponential(size=count)
    enough = [(a, b) for a, b in product(lower, upper) if np.mean((lower >= a) & (upper <= b)) >= level]
    assert shortest_cover(lower, upper, level) == min(enough, key=lambda ends: ends[1] - ends[0])


def test_the_bootstrap_holds_the_events_and_keeps_the_external_covariance():
    data, shocks = simulated_var(periods=80)
    data.iloc[30] += 8
    series = (shocks["a"].ewm(alpha=0.4).mean() - 6.0 * (np.arange(80) == 30) + 3).to_numpy()[1:]
    sample, rng = var_sample(data, 1), np.random.default_rng(0)
    reduced = ReducedForm.of(fit(sample, rows_lost=1), {"s": series})
    bootstrap = EventBootstrap(sample, reduced, [Condition("event", 0, 0, "", 1, 0, None, rows=(29, 30))])
    draws = [bootstrap.innovations(rng) for _ in range(6000)]
    residuals = np.array([draw[0] for draw in draws])
    assert (residuals[:, 29:31] == reduced.var.residuals[29:31]).all() and residuals[:, 28].std(
        axis=0
    ).min() > 0.5
    covariances = np.array([np.cov(external["s"], eta.T)[0, 1:] for eta, external in draws])
    gap = covariances.mean(axis=0) - np.cov(series, reduced.var.residuals.T)[0, 1:]
    assert (np.abs(gap) < 4 * covariances.std(axis=0) / np.sqrt(len(draws))).all()


@pytest.mark.parametrize("n", [2, 3, 4])
def test_bands_enclose_the_set_and_report_the_empty_share(n):
    data, external, constraints = random_problem(n, 1)
    result = identify(data, constraints, external=external, replications=150, posterior_draws=150)
    table, bands = result["responses"], result["bands"].set_index("band")
    for prefix in "", "robust_":
        assert (table[f"{prefix}lower"] <= table["set_lower"] + 1e-3).mean() > 0.95
        assert (table[f"{prefix}upper"] >= table["set_upper"] - 1e-3).mean() > 0.95
    assert (bands["draws"] == 150).all()
    pd.testing.assert_series_equal(bands["empty_share"], 1 - bands["with_a_set"] / 150, check_names=False)


def test_robust_bands_of_a_point_equal_its_closed_form_posterior():
    """With B_aa at its largest, the impact of a on a is √Ω_aa, which is inverse chi a posteriori."""
    from scipy.stats import chi2

    data = next(simulated_var(periods=120))
    table = identify(data, {}, horizon=0, posterior_draws=1500, level=0.9)["parameters"].iloc[0]
    squares = (fit(var_sample(data, 1)).residuals[:, 0] ** 2).sum()
    assert table["robust_lower"] == pytest.approx(0, abs=1e-6)
    assert table["robust_upper"] == pytest.approx(np.sqrt(squares / chi2(119 - 4 - 2).ppf(0.1)), rel=0.01)
