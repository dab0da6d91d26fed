"""Kernels that rebuild a VAR's data, fit it again and trace its responses, many times over.

A path is flat, oldest first, so that a period and its lags are one stretch of memory. Every step then adds
multiples of such stretches to another, which the processor does in vectors.
"""

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats, Integers
from uncertainty_shocks.core.compiled import inline, kernel


@inline
def _add(
    target: Floats, at: int, size: int, weights: Floats, first: int, step: int, count: int,
    source: Floats, start: int, stride: int,
) -> None:  # fmt: skip
    """target[at + i] += Σ_k weights[first + k step] source[start + k stride + i], for k < count, i < size."""
    # Unsigned indices spare the check for negative ones, which would keep the loop from being vectorised.
    to, last = np.uint64(at), count - 1
    for k in range(0, count, 4):
        w0 = weights[first + k * step]
        w1 = weights[first + (k + 1) * step] if k + 1 <= last else 0.0
        w2 = weights[first + (k + 2) * step] if k + 2 <= last else 0.0
        w3 = weights[first + (k + 3) * step] if k + 3 <= last else 0.0
        s0, s1 = np.uint64(start + k * stride), np.uint64(start + min(k + 1, last) * stride)
        s2, s3 = np.uint64(start + min(k + 2, last) * stride), np.uint64(start + min(k + 3, last) * stride)
        for i in range(np.uint64(size)):
            target[to + i] += (
                w0 * source[s0 + i] + w1 * source[s1 + i] + (w2 * source[s2 + i] + w3 * source[s3 + i])
            )


@kernel
def _ahead(coefficients: Floats) -> Floats:
    """Flat (n, p, n): what a unit of each variable adds to each variable 1 to p periods later."""
    size, n = len(coefficients) - 1, coefficients.shape[1]
    ahead = np.empty(n * size)
    for lag in range(size // n):
        for j in range(n):
            for i in range(n):
                ahead[j * size + lag * n + i] = coefficients[1 + lag * n + j, i]
    return ahead


@kernel
def _rebuild(
    ahead: Floats, values: Floats, rebuilt: Flags, drift: Floats, innovations: Floats, path: Floats
) -> None:
    """Periods that are not `rebuilt` keep their `values`. `drift` and `innovations` are (T, n)."""
    n, row = values.shape[1], 0
    size = len(ahead) // n
    path.fill(0)
    for t in range(len(values)):
        for i in range(n):
            if rebuilt[t]:
                path[t * n + i] += drift[row, i] + innovations[row, i]
            else:
                path[t * n + i] = values[t, i]
        row += rebuilt[t]
        _add(path, (t + 1) * n, size, path, t * n, 1, n, ahead, 0, size)


@kernel
def _cross_products(
    path: Floats, runs: Integers, basis: Floats, n: int, m: int, cross: Floats, along: Floats
) -> None:
    """The upper triangle of Σ w_t w_t′, flat (m, m), for w_t = (y_{t−p}, …, y_t) net of `basis`, flat (d, T).

    `runs` has the first row, its period less the lags, and the count of each unbroken run of rows.
    """
    total = runs[-1, 0] + runs[-1, 2]
    d = len(basis) // total
    cross.fill(0)
    along.fill(0)
    for run in range(len(runs)):
        row, start, count = runs[run, 0], runs[run, 1] * n, runs[run, 2]
        for j in range(n):
            _add(cross, j * m, m, path, start + j, n, count, path, start, n)
        for j in range(d):
            _add(along, j * m, m, basis, j * total + row, 1, count, path, start, n)
    # One period later, a sum differs only by the first and the last term of each run.
    ends = np.empty(2)
    for a in range(n, m):
        for b in range(a, m):
            cross[a * m + b] = cross[(a - n) * m + b - n]
        for run in range(len(runs)):
            start, stride = runs[run, 1] * n + a - n, runs[run, 2] * n
            ends[0], ends[1] = -path[start], path[start + stride]
            _add(cross, a * m + a, m - a, ends, 0, 1, 2, path, start, stride)
    negative = -along
    for a in range(m):
        _add(cross, a * m + a, m - a, negative, a, m, d, along, a, m)


@kernel
def _factorise(cross: Floats, m: int, weights: Floats) -> None:
    """Its upper Cholesky factor, in place. NaN if it has none."""
    for a in range(m):
        for k in range(a):
            weights[k] = -cross[k * m + a]
        _add(cross, a * m + a, m - a, weights, 0, 1, a, cross, a, m)
        scale = 1 / np.sqrt(cross[a * m + a])
        for b in range(a, m):
            cross[a * m + b] *= scale


@kernel
def refit(
    coefficients: Floats, values: Floats, rebuilt: Flags, runs: Integers, basis: Floats, drift: Floats,
    innovations: Floats, outside: Floats,
) -> tuple[Floats, Floats, Floats]:  # fmt: skip
    """The coefficients (count, 1 + np, n), with a constant of zero, and the lower Cholesky factors of η′η,
    (count, n, n), in the samples that `innovations` (count, T, n) give.

    The third is z′η, (count, n), for a series z in each row of `outside`, (count, T) or (0, T). It must be
    net of `basis`.
    """
    count, n, size = len(innovations), values.shape[1], len(coefficients) - 1
    m, ahead = size + n, _ahead(coefficients)
    fitted, factors = np.zeros((count, 1 + size, n)), np.zeros((count, n, n))
    path, cross, weights = np.empty(values.size + size), np.empty(m * m), np.empty(m)
    along, solution = np.empty(len(basis) // len(drift) * m), np.empty(size)
    moments, sums = np.zeros((len(outside), n)), np.empty(m)
    for number in range(count):
        _rebuild(ahead, values, rebuilt, drift, innovations[number], path)
        _cross_products(path, runs, basis, n, m, cross, along)
        _factorise(cross, m, weights)
        sums.fill(0)
        for run in range(len(runs) if len(outside) else 0):
            _add(sums, 0, m, outside[number], runs[run, 0], 1, runs[run, 2], path, runs[run, 1] * n, n)
        for i in range(n):
            for j in range(i + 1):
                factors[number, i, j] = cross[(size + j) * m + size + i]
        # The transpose goes into the lower triangle, so that back substitution runs along rows.
        for a in range(size):
            for b in range(a):
                cross[a * m + b] = cross[b * m + a]
        for i in range(n):
            for a in range(size):
                solution[a] = cross[a * m + size + i]
            for a in range(size - 1, -1, -1):
                slope = solution[a] / cross[a * m + a]
                fitted[number, 1 + size - n - a + 2 * (a % n), i] = slope
                sums[size + i] -= slope * sums[a]
                for b in range(np.uint64(a)):
                    solution[b] -= slope * cross[np.uint64(a * m) + b]
            if len(outside):
                moments[number, i] = sums[size + i]
    return fitted, factors, moments


@kernel
def many_responses(coefficients: Floats, impacts: Floats, horizon: int) -> Floats:
    """(count, horizon + 1, n, shock) in single precision, from (count, 1 + np, n) and (count, n, shock)."""
    count, n, n_shocks = impacts.shape
    size = coefficients.shape[1] - 1
    theta, path = np.empty((count, horizon + 1, n, n_shocks), np.float32), np.empty((horizon + 1) * n + size)
    for number in range(count):
        ahead = _ahead(coefficients[number])
        for shock in range(n_shocks):
            path.fill(0)
            for i in range(n):
                path[i] = impacts[number, i, shock]
            for h in range(horizon + 1):
                for i in range(n):
                    theta[number, h, i, shock] = path[h * n + i]
                _add(path, (h + 1) * n, size, path, h * n, 1, n, ahead, 0, size)
    return theta
