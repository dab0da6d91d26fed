"""The driver: streams, mixing and bad input."""

import numpy as np
import pytest
from scipy.signal import lfilter

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.mcmc.diagnostics import rhat_and_ess
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.volatility.kalman import Prior
from uncertainty_shocks.volatility.sampler import log_squares, run_chains


def run(y, numbers, **options):
    return run_chains(y[numbers], [stream(1, "test", n) for n in numbers], Prior(), **options)


@pytest.mark.parametrize("n_periods", [61, 64])
def test_a_chain_depends_on_its_own_stream_alone(n_periods):
    y = np.log(np.random.default_rng(0).standard_normal((37, n_periods)) ** 2)
    everything = run(y, list(range(37)), burn_in=50, draws=230)
    for numbers, threads in [(list(range(36, -1, -1)), 3), ([21], 1), ([5, 36, 0], 2)]:
        some = run(y, numbers, burn_in=50, draws=230, threads=threads)
        np.testing.assert_array_equal(some.draws, everything.draws[numbers])
        np.testing.assert_array_equal(some.path, everything.path[numbers])


def test_chains_on_the_same_data_differ():
    assert len(np.unique(run(np.zeros((20, 30)), list(range(20)), burn_in=0, draws=1).draws[:, 0])) == 20


def test_thinning_keeps_every_nth_draw():
    y = np.linspace(-3, 1, 30)[None]
    whole, thinned = (run(y, [0], burn_in=5, draws=450, thin=thin) for thin in (1, 7))
    np.testing.assert_array_equal(thinned.draws, whole.draws[..., 6::7])


def test_chains_mix_and_recover_the_truth():
    rng = np.random.default_rng(0)
    path = -1 + lfilter([0.35], [1, -0.92], rng.standard_normal(800))[200:]
    y = np.tile(path + np.log(rng.standard_normal(600) ** 2), (16, 1))
    chains = run(y, list(range(16)), burn_in=500, draws=2000)
    draws = chains.draws.swapaxes(0, 1)
    rhat, ess = rhat_and_ess(draws)
    assert rhat.max() < 1.01
    assert ess.min() > 0.25 * 16 * 2000
    assert (np.abs(draws.mean(axis=(1, 2)) - [-1, 0.92, 0.35]) < 4 * draws.std(axis=(1, 2))).all()
    assert np.mean((chains.path.mean(axis=0) - path) ** 2) < 0.5 * path.var()


def test_only_exact_zeros_bring_an_offset():
    assert log_squares(np.array([0.3, 1e-9, -0.2]))[1] == 0
    squares, offset = log_squares(np.array([0.3, 0.0, -0.2]))
    assert offset == pytest.approx(1e-5 * 0.13 / 3)
    np.testing.assert_allclose(np.exp(squares), np.array([0.09, 0, 0.04]) + offset)


@pytest.mark.parametrize("values", [[0.0, 0.0], [1.0, np.nan], [1.0, np.inf]])
def test_zero_or_missing_series_are_refused(values):
    with pytest.raises(InputError, match="finite values that are not all zero"):
        log_squares(np.array(values))


def test_a_run_must_keep_a_draw_and_have_a_stream_for_each_chain():
    with pytest.raises(InputError, match="leave no draw"):
        run(np.zeros((1, 9)), [0], burn_in=0, draws=3, thin=4)
    with pytest.raises(ValueError, match="2 chains need as many streams"):
        run_chains(np.zeros((2, 9)), [stream(1, "test")], Prior(), burn_in=0, draws=1)
