"""Geweke's test passes the sampler that ships, fails planted errors, and has the size it claims."""

from functools import partial

import numpy as np
import pytest
from scipy.signal import lfilter

from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.validation.geweke import GewekeRun, compare, pooled, quantiles
from uncertainty_shocks.validation.samplers.volatility import CASES, PERIODS, run
from uncertainty_shocks.volatility.sweep import RANDOMS_PER_MOVE, sweep

LEVEL = 1e-3  # for all statistics together, by Bonferroni
JUMPING = PERIODS + RANDOMS_PER_MOVE  # the first random number of the jumps


def passes(case, chunks):
    table = compare(pooled([case(stream(2019, "geweke", chunk), 500) for chunk in range(chunks)]))
    return table["p_value"].min() > LEVEL / len(table)


@pytest.mark.parametrize("key", CASES)
def test_the_sampler_leaves_the_joint_distribution_invariant(key):
    assert passes(CASES[key], 16)


def wrong_prior_scale(y, state, proposals, prior, normal, uniform, work):
    sweep(y, state, proposals, prior._replace(sigma_scale=prior.sigma_scale**0.5), normal, uniform, work)


def missing_jacobian(y, state, proposals, prior, normal, uniform, work):
    sweep(
        y,
        state,
        proposals,
        prior._replace(phi_a=prior.phi_a - 1, phi_b=prior.phi_b - 1),
        normal,
        uniform,
        work,
    )


def path_noise_two_percent_small(y, state, proposals, prior, normal, uniform, work):
    normal[:PERIODS] *= 0.98
    sweep(y, state, proposals, prior, normal, uniform, work)


def no_jumps(y, state, proposals, prior, normal, uniform, work):
    uniform[JUMPING + 2 :: RANDOMS_PER_MOVE] = np.inf
    sweep(y, state, proposals, prior, normal, uniform, work)


def no_walk(y, state, proposals, prior, normal, uniform, work):
    uniform[PERIODS] = np.inf
    sweep(y, state, proposals, prior, normal, uniform, work)


@pytest.mark.parametrize("step", [no_jumps, no_walk])
def test_each_move_passes_without_the_other_to_hide_its_errors(step):
    assert passes(partial(run, step=step), 16)


def walk_ratio_squared(y, state, proposals, prior, normal, uniform, work):
    uniform[PERIODS] **= 0.5
    no_jumps(y, state, proposals, prior, normal, uniform, work)


def jump_ratio_squared(y, state, proposals, prior, normal, uniform, work):
    uniform[JUMPING + 2 :: RANDOMS_PER_MOVE] **= 0.5
    no_walk(y, state, proposals, prior, normal, uniform, work)


def jumps_from_another_density(y, state, proposals, prior, normal, uniform, work):
    uniform[JUMPING::RANDOMS_PER_MOVE] **= 1.3
    no_walk(y, state, proposals, prior, normal, uniform, work)


def indicators_skewed(y, state, proposals, prior, normal, uniform, work):
    uniform[:PERIODS] **= 1.05
    sweep(y, state, proposals, prior, normal, uniform, work)


PLANTED = [
    wrong_prior_scale,
    missing_jacobian,
    path_noise_two_percent_small,
    walk_ratio_squared,
    jump_ratio_squared,
    jumps_from_another_density,
    indicators_skewed,
]


@pytest.mark.parametrize("step", PLANTED)
def test_a_planted_error_fails(step):
    assert not passes(partial(run, step=step), 16)


@pytest.mark.parametrize(("n_chains", "n_draws"), [(1, 6400), (5, 1400), (64, 20)])
def test_z_scores_are_standard_under_autocorrelation(n_chains, n_draws):
    rng, names = np.random.default_rng(0), tuple(map(str, range(400)))
    shocks = rng.standard_normal((n_chains, n_draws, len(names)))
    shocks[:, 1:] *= np.sqrt(1 - 0.9**2)
    chains = lfilter([1], [1, -0.9], shocks, axis=1)
    table = compare(GewekeRun(names, chains, rng.standard_normal((3000, len(names)))))
    # Errors that ignored autocorrelation would give a spread near 3.
    assert 0.85 < table["z"].std() < 1.2
    assert 0.025 < (table["p_value"] < 0.05).mean() < 0.1


def test_a_wrong_spread_shows_in_the_variance_and_the_quantiles():
    rng = np.random.default_rng(0)
    wide = GewekeRun(("a", "b"), rng.normal(0, [1, 2], (40, 500, 2)), rng.standard_normal((20_000, 2)))
    assert compare(wide).query("z > 5")["statistic"].tolist() == ["variance[b]"]
    points = quantiles(wide, 9)
    np.testing.assert_allclose(points["chain"], points["prior"] * np.repeat([1, 2], 9), atol=0.1)


def test_a_broken_run_is_refused():
    with pytest.raises(ValueError, match="draws of b are not all finite"):
        GewekeRun(("a", "b"), np.full((2, 50, 2), [0, np.nan]), np.zeros((9, 2)))
