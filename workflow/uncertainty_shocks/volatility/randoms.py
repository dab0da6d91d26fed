"""Uniform and normal numbers for chains side by side, in arithmetic that vectorises.

Each lane has its own SFC64 generator, the same as NumPy's, seeded from that chain's stream.
"""

from collections.abc import Sequence
from math import factorial

import numpy as np
from numpy.typing import NDArray

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import inline, kernel
from uncertainty_shocks.vectors.lanes import LANES

Generators = NDArray[np.uint64]  # (4, LANES): the state of each lane's SFC64

ONE_BITS, ROOT_HALF_BITS = (int(np.float64(x).view(np.int64)) for x in (1, np.sqrt(0.5)))
# Taylor coefficients in x², highest first, of artanh(x) / x, sin(x) / x and cos(x).
ARTANH = tuple(1 / (2 * k + 1) for k in range(7, -1, -1))
SINE = tuple((-1) ** k / factorial(2 * k + 1) for k in range(7, -1, -1))
COSINE = tuple((-1) ** k / factorial(2 * k) for k in range(8, -1, -1))


def lane_generators(streams: Sequence[np.random.Generator]) -> Generators:
    """One generator for each of up to LANES streams. Spare lanes repeat the others."""
    states = [np.random.SFC64(rng.integers(2**63, size=4)).state["state"]["state"] for rng in streams]
    return np.column_stack([states[lane % len(states)] for lane in range(LANES)])


@kernel
def fill_uniform(generators: Generators, out: Floats) -> None:
    """Fill out (rows, LANES) with the midpoints of 2⁵² equal cells of (0, 1), so never with 0 or 1."""
    state = generators.reshape(4 * LANES)
    for row in range(len(out)):
        for i in range(out.shape[1]):
            a, b, c, count = state[i], state[LANES + i], state[2 * LANES + i], state[3 * LANES + i]
            bits = a + b + count
            state[i] = b ^ (b >> np.uint64(11))
            state[LANES + i] = c + (c << np.uint64(3))
            state[2 * LANES + i] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + bits
            state[3 * LANES + i] = count + np.uint64(1)
            one_to_two = np.uint64((bits >> np.uint64(12)) | np.uint64(ONE_BITS)).view(np.float64)
            out[row, i] = one_to_two - (1 - 2.0**-53)


@inline
def _polynomial(coefficients: tuple[float, ...], x: float) -> float:
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = total * x + coefficient
    return total


@inline
def _log(x: float) -> float:
    """ln x = e ln 2 + 2 artanh((m − 1) / (m + 1)), where x = 2^e m and √½ ≤ m < √2."""
    bits = np.float64(x).view(np.int64)
    exponent = (bits - ROOT_HALF_BITS) >> 52
    mantissa = float(np.int64(bits - (exponent << 52)).view(np.float64))
    ratio = (mantissa - 1) / (mantissa + 1)
    return float(np.int32(exponent)) * 0.6931471805599453 + 2 * ratio * _polynomial(ARTANH, ratio * ratio)


@kernel
def fill_normal(generators: Generators, out: Floats) -> None:
    """Fill out (an even number of rows, LANES) with standard normals by Box and Muller, exact to 1e-9."""
    fill_uniform(generators, out)
    flat, half = out.reshape(out.size), out.size // 2
    first, second = flat[:half], flat[half:]
    for i in range(half):
        first[i] = np.sqrt(-2 * _log(first[i]))
    for i in range(half):
        # The series converge fast on half the angle, which is then doubled.
        radius, angle = first[i], np.pi * (second[i] - 0.5)
        sine, cosine = angle * _polynomial(SINE, angle * angle), _polynomial(COSINE, angle * angle)
        first[i], second[i] = radius * (cosine * cosine - sine * sine), radius * 2 * sine * cosine
