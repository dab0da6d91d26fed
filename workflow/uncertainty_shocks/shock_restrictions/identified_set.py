"""The identified set, and the range over it of linear and quadratic functions of one column of Q."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.shock_restrictions.many_variables import polish, pull_inside, well_separated
from uncertainty_shocks.shock_restrictions.rotations import uniform_draws
from uncertainty_shocks.shock_restrictions.system import Caps, System, unit_rows
from uncertainty_shocks.shock_restrictions.three_variables import admits, edge_points

Range = tuple[Floats, Floats]
# Each pair is for a replication and for the estimate itself.
EDGE_DEPTH = {False: 8, True: 11}
POINTS_WANTED = {False: 48, True: 400}
STARTS_PER_POINT = 4
DISTINCT_COSINE = 0.999
FIRST_BARRIER = 0.003
MOST_POINTS_KEPT = 4000


@kernel
def _extremes(features: Floats, forms: Floats) -> Range:
    """The least and greatest of features (points, k) times forms (k, count), without storing the product."""
    count = forms.shape[1]
    lowest, highest, values = np.full(count, np.inf), np.full(count, -np.inf), np.empty(count)
    for point in range(len(features)):
        values[:] = 0
        for k in range(len(forms)):
            weight, row = features[point, k], forms[k]
            for i in range(count):
                values[i] += weight * row[i]
        for i in range(count):
            lowest[i] = values[i] if values[i] < lowest[i] else lowest[i]
            highest[i] = values[i] if values[i] > highest[i] else highest[i]
    return lowest, highest


class IdentifiedSet:
    """A set known only by some of its rotations, `points` (count, n, n)."""

    def __init__(self, points: Floats) -> None:
        self.points = points

    def __bool__(self) -> bool:
        return len(self.points) > 0

    def linear_range(self, shock: int, vectors: Floats) -> Range:
        """Bounds of c′q_shock for each row c of `vectors`."""
        return _extremes(np.ascontiguousarray(self.points[:, shock]), np.ascontiguousarray(vectors.T))

    def quadratic_range(self, shock: int, matrices: Floats) -> Range:
        """Bounds of q′Mq for each symmetric M of `matrices` (count, n, n)."""
        q, (rows, columns) = self.points[:, shock], np.triu_indices(matrices.shape[1])
        forms = matrices[:, rows, columns] * np.where(rows == columns, 1, 2)
        return _extremes(np.ascontiguousarray(q[:, rows] * q[:, columns]), np.ascontiguousarray(forms.T))

    def ranges(self, forms: Floats, quadratic: bool = False) -> Range:
        """Bounds (..., shock) of vectors (..., n), or of matrices (..., n, n), for every shock."""
        n, shape = forms.shape[-1], forms.shape[: -2 if quadratic else -1]
        bounds = np.full((2, *shape, n), np.nan)
        flat = forms.reshape(-1, n, n) if quadratic else forms.reshape(-1, n)
        for shock in range(n if self else 0):
            low, high = self.quadratic_range(shock, flat) if quadratic else self.linear_range(shock, flat)
            bounds[0, ..., shock], bounds[1, ..., shock] = low.reshape(shape), high.reshape(shape)
        return bounds[0], bounds[1]


class WalkedSet(IdentifiedSet):
    """Three variables: the edges, and the stationary points of each function that lie inside."""

    def __init__(self, system: System, precise: bool) -> None:
        parts = system.parts()
        edges = [edge_points(caps, EDGE_DEPTH[precise]) for caps in parts]
        self.parts = [caps for caps, points in zip(parts, edges) if len(points)]
        super().__init__(np.concatenate(edges))

    def linear_range(self, shock: int, vectors: Floats) -> Range:
        (low, high), (units, lengths) = super().linear_range(shock, vectors), unit_rows(vectors)
        for caps in self.parts:
            low = np.where(admits(caps, shock, -units), -lengths, low)
            high = np.where(admits(caps, shock, units), lengths, high)
        return low, high

    def quadratic_range(self, shock: int, matrices: Floats) -> Range:
        (low, high), (values, vectors) = super().quadratic_range(shock, matrices), np.linalg.eigh(matrices)
        directions = np.ascontiguousarray(vectors.swapaxes(1, 2)).reshape(-1, 3)
        for caps in self.parts:
            inside = (admits(caps, shock, directions) | admits(caps, shock, -directions)).reshape(-1, 3)
            low = np.minimum(low, np.where(inside, values, np.inf).min(axis=1))
            high = np.maximum(high, np.where(inside, values, -np.inf).max(axis=1))
        return low, high


class PolishedSet(IdentifiedSet):
    """Any number of variables: points from random starts, the best of which is polished for each bound."""

    def __init__(self, system: System, precise: bool, rng: np.random.Generator) -> None:
        self.precise, self.parts, wanted = precise, [], POINTS_WANTED[precise]
        for caps in system.parts():
            caps = caps.take(np.flatnonzero(caps.level > -1))
            starts = np.linalg.qr(rng.standard_normal((STARTS_PER_POINT * wanted, system.n, system.n)))[0]
            starts *= np.sign((starts * caps.normal[-system.n :]).sum(axis=2, keepdims=True))
            if caps.level.max() < 1 and (found := pull_inside(caps, starts, wanted)):
                # No turn leads from a rotation to a reflection, so each kind is searched by itself.
                proper = np.linalg.det(starts[:found]) > 0
                self.parts += [(caps, starts[:found][kind]) for kind in (proper, ~proper) if kind.any()]
        super().__init__(np.concatenate([np.empty((0, system.n, system.n)), *(p for _, p in self.parts)]))

    def linear_range(self, shock: int, vectors: Floats) -> Range:
        forms = np.zeros((len(vectors), vectors.shape[1] + 1, vectors.shape[1]))
        forms[:, -1] = vectors
        return self._range(shock, forms)

    def quadratic_range(self, shock: int, matrices: Floats) -> Range:
        return self._range(shock, np.concatenate([matrices, np.zeros_like(matrices[:, :1])], axis=1))

    def _range(self, shock: int, forms: Floats) -> Range:
        units, lengths = unit_rows(np.concatenate([-forms, forms]).reshape(2 * len(forms), -1))
        best = np.full(len(units), -np.inf)
        for i, (caps, points) in enumerate(self.parts):
            # Functions that point the same way share an optimum, and one's may be another's best start.
            distinct = units[well_separated(units[: 4 * MOST_POINTS_KEPT], DISTINCT_COSINE)]
            for _ in range(1 + self.precise):
                points = np.concatenate([points, _polished(caps, shock, distinct, points)])
            best = np.maximum(best, _best_of(points[:, shock], units)[1])
            if self.precise:
                final = _polished(caps, shock, units, points)
                best = np.maximum(best, (_features(final[:, shock]) * units).sum(axis=1))
                self.parts[i] = caps, points[:: 1 + len(points) // MOST_POINTS_KEPT]
        self.points = np.concatenate([points for _, points in self.parts])
        low, high = (best * lengths).reshape(2, -1)
        return -low, high


def _features(q: Floats) -> Floats:
    """Rows whose product with a flattened form (n + 1, n) is q′Mq + c′q."""
    return (np.hstack([q, np.ones((len(q), 1))])[:, :, None] * q[:, None, :]).reshape(len(q), -1)


def _best_of(q: Floats, units: Floats) -> tuple[Floats, Floats, Floats]:
    """For each form: the index of its best point, its value there and its spread over the points."""
    used, blocks = units.any(axis=0), []
    features = _features(q)[:, used]
    for start in range(0, len(units), 512):
        values = units[start : start + 512, used] @ features.T
        blocks.append([values.argmax(axis=1), values.max(axis=1), np.ptp(values, axis=1)])
    index, value, spread = map(np.concatenate, zip(*blocks))
    return index, value, spread


def _polished(caps: Caps, shock: int, units: Floats, points: Floats) -> Floats:
    index, _, spread = _best_of(points[:, shock], units)
    rotations, n = points.take(index.astype(np.int64), axis=0), points.shape[1]
    polish(caps, shock, units.reshape(-1, n + 1, n), FIRST_BARRIER * (spread + 1e-4), rotations)
    return rotations


def exact_set(system: System, rng: np.random.Generator, precise: bool = True) -> IdentifiedSet:
    return WalkedSet(system, precise) if system.n == 3 else PolishedSet(system, precise, rng)


def sampled_set(system: System, rotations: int, rng: np.random.Generator) -> IdentifiedSet:
    """Those of so many uniform rotations that pass, up to 100,000."""
    return IdentifiedSet(uniform_draws(system, min(rotations, 100_000), rotations, rng)[0])
