"""Random streams that depend on what is computed, never on where or in which batch."""

import hashlib

import numpy as np


def stream(seed: int, name: str, *numbers: int) -> np.random.Generator:
    """The generator of one chain or replication: a function of the seed, a name and its own numbers."""
    name_key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "little")
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(name_key, *numbers)))
