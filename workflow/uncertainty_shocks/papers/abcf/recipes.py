"""The computations that give ABCF's printed numbers where ours differ. They serve the replication alone.

An impact is (regime, variable, shock), in the data's own units. Its free parameters are the first matrix's
entries that are not zero, and the changes from each regime to the next.
"""

import numpy as np
from scipy import optimize

from uncertainty_shocks.core.arrays import Floats

STEP = np.finfo(float).eps ** 0.25  # of MATLAB's fminunc, for parameters below one
PORTMANTEAU_LAGS = 5


def directions(impact: Floats) -> Floats:
    """∂ impact / ∂θ, (parameter, regime, variable, shock)."""
    free = np.argwhere(np.abs(np.diff(impact, axis=0, prepend=0)) > 1e-12)
    slopes = np.zeros((len(free), *impact.shape))
    for slope, (regime, variable, shock) in zip(slopes, free):
        slope[regime:, variable, shock] = 1
    return slopes


def _errors(slopes: Floats, information: Floats) -> Floats:
    return np.sqrt(np.einsum("piab,pq,qiab->iab", slopes, np.linalg.inv(information), slopes))


def _negative_log_likelihood(impact: Floats, covariances: Floats, sizes: Floats) -> float:
    implied = impact @ impact.mT
    traces = np.trace(np.linalg.solve(implied, covariances), axis1=1, axis2=2)
    return float(sizes @ (np.linalg.slogdet(implied).logabsdet + traces)) / 2


def refitted(impact: Floats, signs: Floats, covariances: Floats, sizes: Floats) -> Floats:
    """The optimum nearest the estimate whose columns have `signs` (regime, shock), with its ties unsigned."""
    slopes = directions(impact) * np.sqrt(covariances[0].diagonal())[:, None]
    design = slopes.reshape(len(slopes), -1).T

    def gradient(theta: Floats) -> Floats:
        inverse = np.linalg.inv(np.tensordot(theta, slopes, 1))
        each = inverse.mT - inverse.mT @ inverse @ covariances @ inverse.mT
        return (sizes[:, None, None] * each).ravel() @ design

    start = np.linalg.lstsq(design, (impact * signs[:, None]).ravel())[0]
    return np.asarray(np.tensordot(optimize.root(gradient, start, tol=1e-12).x, slopes, 1))


def one_sided_errors(impact: Floats, slopes: Floats, covariances: Floats, sizes: Floats) -> Floats:
    """From H_jk = [f(θ + h_j + h_k) − f(θ + h_j) − f(θ + h_k) + f(θ)] / (h_j h_k), h_j = STEP sign θ_j."""
    theta = np.linalg.lstsq(slopes.reshape(len(slopes), -1).T, impact.ravel())[0]
    steps = STEP * np.sign(theta) * np.maximum(np.abs(theta), 1)
    moves = [np.zeros_like(impact), *(step * slope for step, slope in zip(steps, slopes))]
    f = np.array(
        [[_negative_log_likelihood(impact + a + b, covariances, sizes) for a in moves] for b in moves]
    )
    return _errors(slopes, (f[1:, 1:] - f[1:, :1] - f[:1, 1:] + f[0, 0]) / np.outer(steps, steps))


def distance_errors(impact: Floats, slopes: Floats, covariances: Floats, sizes: Floats) -> Floats:
    """From (J′V⁻¹J)⁻¹ at `impact`, with V_i = 2 D⁺(S_i ⊗ S_i)D⁺′ / T_i."""
    change = np.linalg.solve(covariances, slopes @ impact.mT + impact @ slopes.mT)
    return _errors(slopes, np.einsum("i,piab,qiba->pq", sizes / 2, change, change))


def distance(impact: Floats, covariances: Floats, sizes: Floats) -> float:
    """Σ T_i tr[(S_i⁻¹ (B_i B_i′ − S_i))²] / 2."""
    gap = np.linalg.solve(covariances, impact @ impact.mT - covariances)
    return float(sizes @ np.trace(gap @ gap, axis1=1, axis2=2)) / 2


def _lagged(values: Floats, lags: int) -> Floats:
    return np.hstack([values[lags - lag : -lag] for lag in range(1, lags + 1)])


def _residuals(targets: Floats, regressors: Floats) -> Floats:
    design = np.column_stack([np.ones(len(targets)), regressors / np.abs(regressors).max(axis=0)])
    return targets - design @ np.linalg.lstsq(design, targets)[0]


def pooled_residuals(values: Floats, lags: int) -> Floats:
    return _residuals(values[lags:], _lagged(values, lags))


def portmanteau(residuals: Floats) -> float:
    """T² Σ_l tr(C_l′ C_0⁻¹ C_l C_0⁻¹) / (T − l), where C_l has the divisor T − l and nothing is demeaned."""
    size, total = len(residuals), 0.0
    inverse = np.linalg.inv(residuals.T @ residuals / size)
    for lag in range(1, PORTMANTEAU_LAGS + 1):
        product = residuals[lag:].T @ residuals[:-lag] / (size - lag)
        total += np.trace(product.T @ inverse @ product @ inverse) / (size - lag)
    return size**2 * total


def white_test(values: Floats, lags: int, sizes: Floats) -> float:
    """Rao's F for the residuals' products on the regressors and their squares.

    The regressors are lags of each variable times each regime's dummy, with one common constant.
    """
    regime = np.repeat(np.arange(len(sizes)), (sizes + lags * (np.arange(len(sizes)) == 0)).astype(int))
    regressors = _lagged(np.hstack([values * (regime == i)[:, None] for i in range(len(sizes))]), lags)
    residuals, (rows, columns) = _residuals(values[lags:], regressors), np.triu_indices(values.shape[1])
    products = residuals[:, rows] * residuals[:, columns]
    left, total = (
        _residuals(products, np.hstack([regressors, regressors**2])),
        products - products.mean(axis=0),
    )
    log_ratio = np.linalg.slogdet(total.T @ total).logabsdet - np.linalg.slogdet(left.T @ left).logabsdet
    p, q = len(rows), 2 * regressors.shape[1]
    root = np.sqrt((p**2 * q**2 - 4) / (p**2 + q**2 - 5))
    freedom = (len(left) - regressors.shape[1] - 2 - (p + q + 1) / 2) * root - p * q / 2 + 1
    return float(np.expm1(log_ratio / root) * freedom / (p * q))
