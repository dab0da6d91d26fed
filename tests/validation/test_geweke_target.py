from functools import partial

import pytest

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.tables import write_arrays
from uncertainty_shocks.validation.geweke_jobs import compare_chunks, run_cases, verdict
from uncertainty_shocks.validation.samplers import volatility


def judged(case, folder):
    paths = {f"volatility/{start}": folder / f"{start}.parquet" for start in (0, 64)}
    for start, path in zip((0, 64), paths.values()):
        write_arrays(path, run_cases({("volatility", "fast"): case}, 1, start, 64, 100))
    tests = compare_chunks(paths)["geweke"]
    assert (
        list(tests)[:5] == ["model", "sampler", "statistic", "z", "p_value"]
        and (tests["chains"] == 128).all()
    )
    return verdict(tests)


def test_a_correct_sampler_passes(tmp_path):
    assert "Every sampler passes" in judged(volatility.run, tmp_path)


def test_a_wrong_sampler_fails_the_target_by_name(tmp_path):
    def wrong(y, state, proposals, prior, *rest):
        volatility.sweep(y, state, proposals, prior._replace(mu_sd=1.0), *rest)

    with pytest.raises(InputError, match=r"fails for volatility, sampler fast \(variance\[mu\]"):
        judged(partial(volatility.run, step=wrong), tmp_path)
