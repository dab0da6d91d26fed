"""Three ways to draw a bootstrap sample's innovations from the residuals."""

from collections.abc import Callable, Sequence

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers

Draw = Callable[[np.random.Generator], Floats]
# Mammen's two points have mean 0, variance 1 and skewness 1. Signs alone would leave η η′ as it is, and
# give the impact matrix no band.
MAMMEN = np.array([1 - np.sqrt(5), 1 + np.sqrt(5)]) / 2
MAMMEN_LOWER_SHARE = MAMMEN[1] / np.sqrt(5)


def independent(pool: Floats) -> Draw:
    return lambda rng: pool.take(rng.integers(len(pool), size=len(pool)), axis=0)


def wild(pool: Floats) -> Draw:
    """Each residual stays at its date, times a random weight."""
    return lambda rng: pool * np.where(rng.random((len(pool), 1)) < MAMMEN_LOWER_SHARE, *MAMMEN)


def usual_block_length(rows: int) -> int:
    """5.03 T^¼, the rule of Jentsch and Lunsford (2019), with at least four blocks."""
    return max(min(round(5.03 * rows**0.25), rows // 4), 1)


class MovingBlocks:
    """Runs of `length` rows of `pool` (T, n), drawn within each of the `spans`."""

    def __init__(self, pool: Floats, length: int, spans: Sequence[slice] = ()) -> None:
        self.pool = pool
        firsts: list[int] = []
        choices, block_of, offsets, means = [], [], [], []
        for span in spans or [slice(0, len(pool))]:
            size = span.stop - span.start
            number, offset = np.divmod(np.arange(size), length)
            block_of.append(len(firsts) + number)
            offsets.append(offset)
            firsts += [span.start] * (number[-1] + 1)
            choices += [size - length + 1] * (number[-1] + 1)
            # Each place in a block is centred on its own mean (Brüggemann, Jentsch and Trenkler 2016).
            blocks = np.lib.stride_tricks.sliding_window_view(pool[span], length, axis=0)
            means.append(blocks.mean(axis=0).T[offset])
        self.choices, self.block_of = np.array(choices), np.concatenate(block_of)
        self.offsets, self.means = np.array(firsts)[self.block_of] + np.concatenate(offsets), np.vstack(means)

    def rows(self, rng: np.random.Generator) -> Integers:
        picks = (rng.random(len(self.choices)) * self.choices).astype(np.int64)
        return np.asarray(picks[self.block_of] + self.offsets)

    def __call__(self, rng: np.random.Generator) -> Floats:
        return self.pool.take(self.rows(rng), axis=0) - self.means
