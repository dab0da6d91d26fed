"""Invert the likelihood ratio test: the values of g = Σ c B, a sum of impact entries, that it accepts.

LR(v) = min {Q(θ): g(θ) = v} − min Q, and v is kept if that is at most the quantile of χ²(1). Unlike a
bootstrap or a standard error, this does not assume that the estimate is near the truth.

The search walks along v from every local optimum, each fit starting from the last. Where the shocks are told
apart by other regimes, a piece of the set may hold no optimum, so walks also start from points all over the
range.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import cycle, groupby, islice
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.regimes.newton import descend
from uncertainty_shocks.regimes.solutions import RESTARTS, SAME_MATRIX, Estimate

# g is held by a penalty of (STIFFNESS (g − v) / its standard error)², so it misses v by about 0.002 errors.
STIFFNESS = 30
POINTS_IN_RANGE, ERRORS_AROUND, HALVINGS = 41, np.linspace(-4, 4, 17), 9
BEYOND_THE_RANGE = 1.3
FAR_ABOVE = 10  # a walk ends where the statistic exceeds the quantile by this
IMPROVEMENT, SCOUTS = 1e-3, 3


class Point(NamedTuple):
    statistic: float
    theta: Floats


class Interval(NamedTuple):
    lower: float
    upper: float
    bounded: bool  # whether the test ends it on both sides, and not the range that g can take


@dataclass
class Profile:
    values: Floats  # of g, rising
    statistics: Floats  # infinite where the walks did not come, or found no admissible matrices
    intervals: list[Interval]
    accepted: list[Floats]  # the θ that were met inside the set


@dataclass
class Inversion:
    """The test of an estimate at a level. Everything is in the units of its reduced form."""

    estimate: Estimate
    level: float
    starts: int

    @cached_property
    def quantile(self) -> float:
        return float(chdtri(1, 1 - self.level))

    @cached_property
    def optima(self) -> list[Point]:
        found, best = self.estimate.problem.search(self.starts, self.quantile), self.estimate.chosen.statistic
        return [Point(max(solution.statistic - best, 0), solution.theta) for solution in found]

    @cached_property
    def leans(self) -> bool:
        return bool(self.estimate.problem.pattern.leans_on_other_regimes())

    @cached_property
    def restarts(self) -> list[Floats]:
        return [*self.estimate.starts, *map(self.estimate.problem.random_start, range(RESTARTS * self.leans))]

    def profile(self, loadings: Floats) -> Profile:
        """Of g = Σ loadings × B, for loadings (regime, variable, shock)."""
        return _Walk(self, loadings).profile()


class _Walk:
    def __init__(self, test: Inversion, loadings: Floats) -> None:
        estimate, self.test, self.loadings = test.estimate, test, loadings
        self.problem, self.pattern = estimate.problem, estimate.problem.pattern
        slope = np.einsum("ipab,iab->p", self.pattern.slopes(estimate.chosen.theta), loadings)
        # No entry can much exceed the standard deviation of its variable's innovation.
        deviations = np.sqrt(self.problem.covariances.diagonal(axis1=1, axis2=2))[:, :, None]
        self.reach = float((np.abs(loadings) * deviations).sum())
        self.error = min(float(np.sqrt(slope @ estimate.covariance @ slope)), self.reach / 10)
        self.is_diagonal = bool(np.all(loadings == loadings * np.eye(self.pattern.n)))
        self.stiffness = STIFFNESS / self.error
        self.pull = self.stiffness * self.pattern.weights * loadings[tuple(self.pattern.terms[:, :3].T)]
        self.best = self.problem.floor + estimate.chosen.statistic
        self.accepted: list[Floats] = []
        self.restarted: set[int] = set()

    def profile(self) -> Profile:
        seeds = {self._value(self.pattern.impact(point.theta)): point for point in self.test.optima}
        centre = self._value(self.test.estimate.chosen.impact)
        seeds[centre] = Point(0.0, self.test.estimate.chosen.theta)
        far = max(BEYOND_THE_RANGE * self.reach, abs(centre) + 8 * self.error)
        values = np.unique(
            [*np.linspace(-far, far, POINTS_IN_RANGE), *centre + self.error * ERRORS_AROUND, *seeds]
        )
        values = values[values > 0] if self.is_diagonal else values
        points = [seeds.get(value, Point(np.inf, np.empty(0))) for value in values]
        self.accepted += [point.theta for point in seeds.values()]
        self._spread(values, points, [place for place, value in enumerate(values) if value in seeds])
        self._scout(values, points)
        ends: list[tuple[float, bool]] = []
        for inside, run in groupby(range(len(values)), lambda place: self._accepts(points[place])):
            if inside:
                places = list(run)
                lower, upper = (
                    self._end(values, points, places[0], -1),
                    self._end(values, points, places[-1], 1),
                )
                # A gap that the test does not bound on either side holds fits at the edge of the admissible.
                ends = (
                    [*ends[:-1], upper] if ends and not (ends[-1][1] or lower[1]) else [*ends, lower, upper]
                )
        intervals = [Interval(a, b, firm and other) for (a, firm), (b, other) in zip(ends[::2], ends[1::2])]
        return Profile(values, np.array([point.statistic for point in points]), intervals, self.accepted)

    def _value(self, impact: Floats) -> float:
        return float((self.loadings * impact).sum())

    def _accepts(self, point: Point) -> bool:
        return point.statistic <= self.test.quantile

    def _fit(self, value: float, start: Point) -> Point:
        """The optimum at g = value that `start` leads to. Infinite if it only relabels or negates shocks."""
        problem, pattern = self.problem, self.pattern
        theta, objective, *_ = descend(
            start.theta,
            *(pattern.terms, pattern.weights, problem.covariances, problem.sizes, problem.likelihood),
            *(self.pull, self.stiffness * value),
        )
        if not np.isfinite(objective):
            return Point(np.inf, theta)
        impact = pattern.impact(theta)
        # A step from inside the set keeps the names of the shocks, however far they have turned.
        if not (self._accepts(start) and impact.diagonal(axis1=1, axis2=2).min() > 0):
            named = (
                problem.normalised(impact)
                if objective - self.best < self.test.quantile + FAR_ABOVE
                else impact
            )
            if named is None or abs(self._value(named) - self._value(impact)) > SAME_MATRIX * self.error:
                return Point(np.inf, theta)
            theta = pattern.nearest(named)
        point = Point(max(objective - self.best, 0), theta)
        self.accepted += [theta] * self._accepts(point)
        return point

    def _spread(self, values: Floats, points: list[Point], waiting: list[int]) -> None:
        """Refit each value from its neighbours until none improves, and afresh those next to the set."""
        while waiting:
            place = waiting.pop()
            for other in {place - 1, place + 1} & set(range(len(values))):
                found = self._fit(values[other], points[place])
                is_edge = self._accepts(points[place]) and not (
                    self._accepts(found) or self._accepts(points[other])
                )
                if is_edge and other not in self.restarted:
                    self.restarted.add(other)
                    found = self._restarted(values[other], found)
                if found.statistic < points[other].statistic - IMPROVEMENT:
                    points[other] = found
                    waiting += [other] * (found.statistic < self.test.quantile + FAR_ABOVE)

    def _scout(self, values: Floats, points: list[Point]) -> None:
        """Try a few more starts at each rejected value, and walk on from those that fit better."""
        starts = cycle(self.test.restarts)
        for place, value in enumerate(values if self.test.leans else ()):
            if abs(value) < self.reach and not self._accepts(points[place]):
                fits = [self._fit(value, Point(np.inf, start)) for start in islice(starts, SCOUTS)]
                found = min(fits, key=lambda point: point.statistic)
                if found.statistic < min(
                    points[place].statistic - IMPROVEMENT, self.test.quantile + FAR_ABOVE
                ):
                    points[place] = found
                    self._spread(values, points, [place])

    def _restarted(self, value: float, found: Point) -> Point:
        fits = [found, *(self._fit(value, Point(np.inf, start)) for start in self.test.restarts)]
        return min(fits, key=lambda point: point.statistic)

    def _end(self, values: Floats, points: list[Point], place: int, step: int) -> tuple[float, bool]:
        """Where the set ends beyond `place`, and whether it is the test that ends it there."""
        inside, point = float(values[place]), points[place]
        if place + step == len(values) or (place + step < 0 and not self.is_diagonal):
            return inside, False
        outside, beyond = (
            (float(values[place + step]), points[place + step]) if place + step >= 0 else (0.0, None)
        )
        for _ in range(HALVINGS):
            middle = (inside + outside) / 2
            found = self._fit(middle, point)
            if not self._accepts(found) and beyond and np.isfinite(beyond.statistic):
                found = min(found, self._fit(middle, beyond), key=lambda fit: fit.statistic)
            if self._accepts(found):
                inside, point = middle, found
            else:
                outside = middle
        at_the_quantile = point.statistic > 0.9 * self.test.quantile
        return inside, at_the_quantile and (self.is_diagonal or abs(inside) < self.reach)
