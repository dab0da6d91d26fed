"""Tests on the least-squares VAR: its residuals, and Granger causality."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.var.least_squares import Var, net_of_controls, spread
from uncertainty_shocks.var.sample import Sample

AUTOCORRELATION_LAGS, PORTMANTEAU_LAGS, ARCH_LAGS = 5, 16, 4


class Outcome(NamedTuple):
    test: str
    statistic: float
    df: int
    p_value: float


def chi_squared(name: str, statistic: float, df: int) -> Outcome:
    return Outcome(name, statistic, df, float(chdtrc(df, max(statistic, 0))) if df else np.nan)


def breusch_godfrey(residuals: Floats, regressors: Floats, rows: Integers) -> float:
    """T (n − tr Σ_η⁻¹ Σ_e), with e the residuals of η on the regressors and its own lags, zero if missing."""
    size, n = residuals.shape
    if size <= regressors.shape[1] + n * (AUTOCORRELATION_LAGS + 1):
        return np.nan
    padded = np.zeros((rows[-1] + 1 + AUTOCORRELATION_LAGS, n))
    padded[rows + AUTOCORRELATION_LAGS] = residuals
    wider = np.hstack([regressors, *(padded[rows + lag] for lag in range(AUTOCORRELATION_LAGS))])
    left = residuals - wider @ np.linalg.lstsq(wider, residuals)[0]
    return float(size * (n - np.trace(np.linalg.solve(residuals.T @ residuals, left.T @ left))))


def portmanteau(residuals: Floats, rows: Integers, lags: int) -> float:
    """T² Σ_l tr(C_l′ C_0⁻¹ C_l C_0⁻¹) / (T − l), where C_l = Σ η_t η_{t−l}′ / T."""
    size, white = len(rows), np.zeros((rows[-1] + 1, residuals.shape[1]))
    if size <= 2 * lags:
        return np.nan
    white[rows] = _whitened(residuals)
    return float(
        sum(np.sum((white[lag:].T @ white[:-lag]) ** 2) / (size - lag) for lag in range(1, lags + 1))
    )


def _whitened(residuals: Floats) -> Floats:
    centred = residuals - residuals.mean(axis=0)
    return np.asarray(centred @ np.linalg.inv(np.linalg.cholesky(centred.T @ centred / len(centred))).T)


def jarque_bera(residuals: Floats) -> float:
    """T Σ (skewness² / 6 + excess kurtosis² / 24) over the recursively orthogonalised residuals."""
    white = _whitened(residuals)
    return float(
        len(white) * np.sum((white**3).mean(axis=0) ** 2 / 6 + ((white**4).mean(axis=0) - 3) ** 2 / 24)
    )


def arch(residual: Floats, rows: Integers) -> float:
    """Engle's T R², of η_t² on a constant and its lags."""
    squares = np.full(rows[-1] + 1 + ARCH_LAGS, np.nan)
    squares[rows + ARCH_LAGS] = residual**2
    windows = np.lib.stride_tricks.sliding_window_view(squares, ARCH_LAGS + 1)
    windows = windows[np.isfinite(windows).all(axis=1)]
    if len(windows) <= 2 * (ARCH_LAGS + 1):
        return np.nan
    *lagged, target = (windows - windows.mean(axis=0)).T
    fitted = np.linalg.lstsq(np.transpose(lagged), target)[0] @ lagged
    return float(len(target) * (fitted @ fitted) / (target @ target))


def residual_tests(sample: Sample, var: Var) -> Iterator[Outcome]:
    n, lags = len(sample.names), max(PORTMANTEAU_LAGS, 2 * sample.lags)
    regressors = np.hstack([sample.basis, net_of_controls(sample, sample.design()[1][:, 1:])])
    statistic = breusch_godfrey(var.residuals, regressors, sample.rows)
    yield chi_squared("autocorrelation", statistic, AUTOCORRELATION_LAGS * n * n)
    yield chi_squared(
        "portmanteau", portmanteau(var.residuals, sample.rows, lags), n * n * (lags - sample.lags)
    )
    yield chi_squared("normality", jarque_bera(var.residuals), 2 * n)
    for name, residual in zip(sample.names, var.residuals.T):
        yield chi_squared(f"arch[{name}]", arch(residual, sample.rows), ARCH_LAGS)


def granger_tests(sample: Sample, var: Var) -> Iterator[Outcome]:
    """Wald tests that a variable's lags are absent from another's equation, or from all the others'.

    The robust ones take White's covariance, with the factor T / (T − k).
    """
    names, n, lagged = sample.names, len(sample.names), net_of_controls(sample, sample.design()[1][:, 1:])
    root = spread(lagged)
    influence = root @ (lagged @ root).T  # (X′X)⁻¹X′
    inflation = len(lagged) / (len(lagged) - sample.n_regressors)
    for j, i in permutations(range(n), 2):
        slopes, own = var.coefficients[1 + j :: n, i], influence[j::n]
        scores = own * var.residuals[:, i]
        for kind, covariance in (
            ("granger", var.covariance[i, i] * own @ own.T),
            ("granger_robust", inflation * scores @ scores.T),
        ):
            statistic = slopes @ np.linalg.lstsq(covariance, slopes)[0]
            yield chi_squared(f"{kind}[{names[j]},{names[i]}]", statistic, sample.lags)
    for j in range(n if n > 2 else 0):
        others, own = np.arange(n) != j, influence[j::n]
        slopes = var.coefficients[1 + j :: n, others]
        explained = slopes.T @ np.linalg.solve(own @ own.T, slopes)
        statistic = np.trace(np.linalg.solve(var.covariance[others][:, others], explained))
        yield chi_squared(f"granger[{names[j]}]", statistic, slopes.size)
