"""The recursive bootstrap of a VAR with constant coefficients."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.var import dynamics, resampling
from uncertainty_shocks.var.bias import corrected
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.refits import many_responses, refit
from uncertainty_shocks.var.sample import Sample, var_sample

NUMBERS_IN_A_BATCH = 200_000
Streams = Iterable[np.random.Generator]


class Bootstrap:
    """Rebuilds the data from their first lags and the controls. `scheme` is bootstrap, wild or block."""

    def __init__(self, sample: Sample, scheme: str = "bootstrap", block_length: int | None = None) -> None:
        var, rows = fit(sample), sample.rows
        self.sample, self.truth, self.freedom = sample, var.coefficients, len(rows) - sample.n_regressors
        self.bias: Floats | None = None
        # Residuals vary less than innovations do, by the degrees of freedom that the fit took.
        pool = np.sqrt(len(rows) / self.freedom) * (var.residuals - var.residuals.mean(axis=0))
        self.draw = innovations_from(pool, scheme, block_length)
        # Centring keeps the cross products accurate for series in levels.
        self.values = np.ascontiguousarray(sample.values - sample.constant * sample.values[rows].mean(axis=0))
        self.rebuilt = np.isin(np.arange(len(self.values)), rows)
        firsts = np.flatnonzero(np.diff(rows, prepend=-1) > 1)
        self.runs = np.column_stack([firsts, rows[firsts] - sample.lags, np.diff(firsts, append=len(rows))])

    def correct_bias(self, streams: Streams) -> None:
        """Measure the slopes' bias by a first bootstrap, and take it out of all that follow (Kilian 1998)."""
        total, count = np.zeros_like(self.truth), 0
        for fitted, impacts in self.fits(streams):
            sound = fitted[np.isfinite(impacts).all(axis=(1, 2))]
            total, count = total + sound.sum(axis=0), count + len(sound)
        if count:
            self.bias = total / count - self.truth
            self.bias[0] = 0
            self.truth = corrected(self.truth, self.bias)

    def fits(self, streams: Streams) -> Iterator[tuple[Floats, Floats]]:
        """Batches of slopes (count, 1 + np, n) and Cholesky factors (count, n, n). NaN marks an overflow."""
        refitted, nothing = self.refitter(), np.empty((0, len(self.sample.rows)))
        for batch in self.batches(map(self.draw, streams)):
            fitted, factors, _ = refitted(batch, nothing)
            yield (
                fitted if self.bias is None else corrected(fitted, self.bias),
                factors / np.sqrt(self.freedom),
            )

    def batches(self, draws: Iterator[Any]) -> Iterator[Any]:
        while batch := list(islice(draws, 1 + NUMBERS_IN_A_BATCH // self.values.size)):
            yield np.array(batch)

    def refitter(self) -> Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]:
        """`refit`, as a function of the innovations and the outside series."""
        basis, (targets, lagged) = self.sample.basis, self.sample.design(self.values)
        # The constant and the controls take up what the slopes leave, whether corrected or not.
        drift = basis @ (basis.T @ (targets - lagged[:, 1:] @ self.truth[1:]))
        return partial(refit, self.truth, self.values, self.rebuilt, self.runs, basis.T.ravel(), drift)


def innovations_from(pool: Floats, scheme: str, block_length: int | None) -> resampling.Draw:
    if scheme != "block":
        return resampling.wild(pool) if scheme == "wild" else resampling.independent(pool)
    if block_length and block_length > len(pool) / 2:
        raise InputError(f"block_length is {block_length}, and the {len(pool)} rows must hold two blocks.")
    return resampling.MovingBlocks(pool, block_length or resampling.usual_block_length(len(pool)))


def warm_up() -> None:
    dynamics.warm_up()
    rng, dates = np.random.default_rng(0), pd.period_range("2000-01", periods=9, freq="M")
    bootstrap = Bootstrap(var_sample(pd.DataFrame({"a": rng.standard_normal(9)}, dates), 1))
    many_responses(*next(bootstrap.fits([rng])), 1)
