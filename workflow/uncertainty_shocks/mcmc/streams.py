"""Random streams that depend on what is computed, never on where or in which batch."""

import hashlib
from functools import lru_cache

import numpy as np

WORD = 2**32


def stream(seed: int, name: str, *numbers: int) -> np.random.Generator:
    """The generator of one chain or replication: a function of the seed, a name and its own numbers."""
    if max(numbers, default=0) >= WORD:
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(_key(name), *numbers)))
    # The same sequence from ready words, which takes half the time.
    words = np.array([*_first_words(seed, name), *numbers], dtype=np.uint32)
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(words)))


def _key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "little")


@lru_cache(maxsize=64)
def _first_words(seed: int, name: str) -> tuple[int, ...]:
    """The seed in 32-bit words, at least the four of numpy's pool, and then the name's key."""
    return (*_words(int(seed), 4), *_words(_key(name), 1))


def _words(number: int, fewest: int) -> list[int]:
    return [number // WORD**place % WORD for place in range(max(fewest, -(-number.bit_length() // 32)))]
