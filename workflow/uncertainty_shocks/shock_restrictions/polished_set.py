"""The set of any number of variables: random points in it, the best of which is polished for each bound."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.shock_restrictions.identified_set import IdentifiedSet, Range
from uncertainty_shocks.shock_restrictions.many_variables import polish, pull_inside, well_separated
from uncertainty_shocks.shock_restrictions.system import Caps, System, unit_rows

# Each pair is for a replication, and for the estimate itself.
POINTS_WANTED = {False: 64, True: 400}
DISTINCT_COSINE = {False: 0.995, True: 0.999}
BARRIER_STAGES = {False: 2, True: 4}
STARTS_PER_POINT = 4
FIRST_BARRIER = 0.003
MOST_POINTS_KEPT = 3000
BLOCK = 512


class PolishedSet(IdentifiedSet):
    def __init__(self, system: System, precise: bool, rng: np.random.Generator) -> None:
        self.precise, self.parts, wanted, n = precise, [], POINTS_WANTED[precise], system.n
        for caps in system.parts():
            caps = caps.take(np.flatnonzero(caps.level > -1))
            starts = _signed(np.linalg.qr(rng.standard_normal((STARTS_PER_POINT * wanted, n, n)))[0], caps)
            if caps.level.max() < 1 and (found := pull_inside(caps, starts, wanted)):
                # No turn leads from a rotation to a reflection, unless a free column can change its sign.
                proper = (np.linalg.det(starts[:found]) > 0) | (len(set(caps.column[:-n])) < n - 1)
                self.parts += [(caps, starts[:found][kind]) for kind in (proper, ~proper) if kind.any()]
        super().__init__(np.concatenate([np.empty((0, n, n)), *(points for _, points in self.parts)]))

    def linear_range(self, shock: int, vectors: Floats) -> Range:
        return self._range(shock, vectors)

    def quadratic_range(self, shock: int, matrices: Floats) -> Range:
        return self._range(shock, matrices.reshape(len(matrices), -1))

    def _range(self, shock: int, forms: Floats) -> Range:
        """`forms` are vectors (count, n), or flattened matrices (count, n²)."""
        units, lengths = unit_rows(np.concatenate([-forms, forms]))
        # Functions that point the same way share an optimum, and one's may be another's best start.
        thinned = np.ascontiguousarray(units[:: 1 + len(units) // MOST_POINTS_KEPT])
        distinct = thinned[well_separated(thinned, DISTINCT_COSINE[self.precise])]
        best = np.full(len(units), -np.inf)
        for i, (caps, first) in enumerate(self.parts):
            points = first
            # Starts from a few points only reach optima that the best of all points would lead away from.
            for starts in (first[::7], first[1::31], None, None) if self.precise else (None,):
                starts = points if starts is None or not len(starts) else starts
                points = np.concatenate([points, self._polished(caps, shock, distinct, starts)])
            best = np.maximum(best, _best_of(points[:, shock], units)[1])
            if self.precise:
                final = self._polished(caps, shock, units, points)[:, shock]
                best = np.maximum(best, (_features(final, units) * units).sum(axis=1))
                self.parts[i] = caps, points[:: 1 + len(points) // MOST_POINTS_KEPT]
        self.points = np.concatenate([points for _, points in self.parts])
        low, high = (best * lengths).reshape(2, -1)
        return -low, high

    def _polished(self, caps: Caps, shock: int, units: Floats, points: Floats) -> Floats:
        index, _, spread = _best_of(points[:, shock], units)
        rotations, n = points.take(index, axis=0), points.shape[1]
        # A column that no condition concerns can take its sign afterwards.
        concerned = np.isin(caps.column, [shock, *caps.column[:-n]])
        barriers, stages = FIRST_BARRIER * (spread + 1e-4), BARRIER_STAGES[self.precise]
        polish(
            caps.take(np.flatnonzero(concerned)),
            shock,
            units.reshape(len(units), -1, n),
            barriers,
            stages,
            rotations,
        )
        return _signed(rotations, caps)


def _signed(rotations: Floats, caps: Caps) -> Floats:
    return rotations * np.copysign(
        1, (rotations * caps.normal[-rotations.shape[1] :]).sum(axis=2, keepdims=True)
    )


def _features(q: Floats, units: Floats) -> Floats:
    """Rows whose product with a form is its value at q."""
    return q if units.shape[1] == q.shape[1] else (q[:, :, None] * q[:, None, :]).reshape(len(q), -1)


def _best_of(q: Floats, units: Floats) -> tuple[Integers, Floats, Floats]:
    """For each form: the index of its best point, its value there and its spread over the points."""
    features, blocks = _features(q, units), []
    for start in range(0, len(units), BLOCK):
        values = units[start : start + BLOCK] @ features.T
        index = values.argmax(axis=1)
        top = values[np.arange(len(index)), index]
        blocks.append((index, top, top - values.min(axis=1)))
    index, value, spread = map(np.concatenate, zip(*blocks))
    return index, value, spread
