"""The rows and regressors of a VAR with a constant, checked once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.windows import excluded

COLLINEAR = 1e-7


@dataclass(frozen=True)
class Sample:
    values: Floats  # (periods, n): all the data, lags included
    lags: int
    rows: Integers  # (T,): the periods on the left-hand side
    dates: pd.PeriodIndex  # (T,)
    names: list[str]

    def design(self, values: Floats | None = None) -> tuple[Floats, Floats]:
        """y_t, (T, n), and the regressors (1, y_{t−1}, …, y_{t−p}), (T, 1 + np), of the data or `values`."""
        values = self.values if values is None else values
        lagged = values.take(self.rows[:, None] - np.arange(self.lags + 1), axis=0).reshape(
            len(self.rows), -1
        )
        n = values.shape[1]
        targets = lagged[:, :n].copy()
        lagged[:, n - 1] = 1
        return targets, lagged[:, n - 1 :]


def var_sample(data: pd.DataFrame, lags: int, exclude: Sequence[Sequence[str]] = ()) -> Sample:
    """A row is dropped if its own period or one of its lags lies in an `exclude` window."""
    sample = unchecked_sample(data, lags, exclude)
    require_full_rank(sample)
    return sample


def unchecked_sample(data: pd.DataFrame, lags: int, exclude: Sequence[Sequence[str]] = ()) -> Sample:
    """As `var_sample`, for callers that check parts of the sample with `require_full_rank`."""
    values = np.ascontiguousarray(data.to_numpy(dtype=float))
    if not np.isfinite(values).all():
        row, column = np.argwhere(~np.isfinite(values))[0]
        raise InputError(f"{data.columns[column]} has no finite value at {data.index[row]}.")
    left_out = excluded(data.index, exclude)
    rows = np.array(
        [t for t in range(lags, len(data)) if not left_out[t - lags : t + 1].any()], dtype=np.int64
    )
    return Sample(values, lags, rows, data.index[rows], list(data.columns))


def require_full_rank(sample: Sample, what: str = "the sample") -> None:
    """Refuse too few rows, a constant series, and series that determine each other."""
    n, n_rows = len(sample.names), len(sample.rows)
    n_regressors = 1 + n * sample.lags
    if n_rows <= n_regressors + n:
        raise InputError(
            f"{what} has {n_rows} usable rows, and {n} variables with {sample.lags} lags need at least "
            f"{n_regressors + n + 1} ({n_regressors} regressors). Lower `lags`, or use more data."
        )
    targets, regressors = sample.design()
    columns = np.hstack([targets, regressors[:, 1:]])
    spread = columns.std(axis=0)
    flat = spread <= 1e-12 * np.abs(columns).max(axis=0)
    if flat.any():
        raise InputError(f"{sample.names[flat.argmax() % n]} is constant in {what}.")
    _, singular, vectors = np.linalg.svd((columns - columns.mean(axis=0)) / spread, full_matrices=False)
    null = vectors[singular < COLLINEAR * singular[0]]
    if len(null):
        weight = np.abs(null).max(axis=0).reshape(-1, n).max(axis=0)
        guilty = [name for name, size in zip(sample.names, weight) if size > 1e-4]
        fault = "is an exact function of its own lags" if len(guilty) == 1 else "are collinear"
        raise InputError(f"{listed(guilty)} {fault} in {what}. Drop or change one variable.")
