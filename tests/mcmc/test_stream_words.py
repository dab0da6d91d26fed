import hashlib

import numpy as np
import pytest

from uncertainty_shocks.mcmc.streams import stream


@pytest.mark.parametrize("seed", [0, 2019, 2**40, 2**200 + 5])
@pytest.mark.parametrize("numbers", [(), (0,), (7, 2**32 - 1), (2**32,)])
def test_a_stream_is_numpys_sequence_spawned_by_its_name_and_numbers(seed, numbers):
    key = int.from_bytes(hashlib.sha256(b"m/replicate").digest()[:8], "little")
    expected = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(key, *numbers)))
    assert stream(seed, "m/replicate", *numbers).random() == expected.random()
