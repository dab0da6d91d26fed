"""Conditions as inequalities on the rotation.

With B = PQ and z_t = P⁻¹η_t, shock j is q_j′z_t. Most conditions are then linear in one column of Q, and
cut a cap from the sphere. The others are in curved.py. A rotation is stored as Q′: rotation[j] is q_j.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats, Integers
from uncertainty_shocks.shock_restrictions.constraints import Condition, branches
from uncertainty_shocks.shock_restrictions.curved import Curved, evaluated, make_curved
from uncertainty_shocks.shock_restrictions.percentiles import quantiles
from uncertainty_shocks.var.dynamics import responses
from uncertainty_shocks.var.least_squares import Var

NEGLIGIBLE = 1e-9
THINNEST = 1e-6  # two bounds that are closer than this are an equality


class Caps(NamedTuple):
    """q_column · normal ≥ level, for unit normals."""

    column: Integers  # (m,)
    normal: Floats  # (m, n)
    level: Floats  # (m,)

    def take(self, indices: list[int] | Integers) -> "Caps":
        return Caps(self.column[indices], self.normal[indices], self.level[indices])

    def surely_disjoint(self) -> bool:
        """Whether a cap is empty, or two on one column lie further apart than their radii reach."""
        radii = np.arccos(np.clip(self.level, -1, 1))
        gaps = np.arccos(np.clip(self.normal @ self.normal.T, -1, 1)) - radii[:, None] - radii
        return bool(self.level.max() > 1 or (gaps[self.column[:, None] == self.column] > THINNEST).any())

    def split(self) -> tuple["Caps", "Caps"]:
        """The inequalities, and the equalities q_column · normal = level that pairs of opposite caps make."""
        same = self.column[:, None] == self.column
        opposite = same & (self.normal @ self.normal.T < NEGLIGIBLE**1.5 - 1)
        room = -(self.level[:, None] + self.level)
        first, second = np.nonzero(np.triu(opposite & (room > -NEGLIGIBLE) & (room < THINNEST)))
        if not len(first):
            return self, self.take(first)
        exact = Caps(self.column[first], self.normal[first], (self.level[first] - self.level[second]) / 2)
        # A cap whose quantity the equalities fix has no inside. It goes if it holds, or else empties the set.
        level = self.level.copy()
        for i, normal in enumerate(self.normal):
            own = exact.take(np.flatnonzero(exact.column == self.column[i]))
            weights = np.linalg.lstsq(own.normal.T, normal)[0]
            if np.abs(weights @ own.normal - normal).max() < THINNEST:
                level[i] = -2 if weights @ own.level >= level[i] - THINNEST else 2
        return self._replace(level=level), exact


@dataclass(frozen=True)
class ReducedForm:
    var: Var
    factor: Floats  # (n, n): P
    whitened: Floats  # (T, n): z_t
    external: Mapping[str, Floats]
    periods: Integers | None = None  # (T,): the number of each row's date, if there may be gaps

    @classmethod
    def of(cls, var: Var, external: Mapping[str, Floats], periods: Integers | None = None) -> "ReducedForm":
        return cls(var, *var.whitened(), external, periods)

    def curved(self, conditions: list[Condition]) -> Curved:
        theta = self.responses(
            max((len(c.rows) for c in conditions if c.share_of is not None), default=1) - 1
        )
        periods = np.arange(len(self.whitened)) if self.periods is None else self.periods
        return make_curved(conditions, self.whitened, theta, periods)

    def responses(self, horizon: int) -> Floats:
        """Ψ_h P, (horizon + 1, variable, n): a response to shock j is its product with q_j."""
        return responses(self.var.coefficients, self.factor, horizon)

    def diagonal(self) -> Floats:
        """The unit rows of P. B has a positive diagonal where q_j · row j > 0."""
        return self.factor / np.sqrt((self.factor**2).sum(axis=1, keepdims=True))

    def vectors(self, conditions: list[Condition]) -> Floats:
        """(conditions, n): each condition's quantity is the product of its row with q_shock."""
        z, vectors = self.whitened, np.empty((len(conditions), len(self.factor)))
        correlations = {}
        for name, series in self.external.items():
            centred = series - series.mean()
            correlations[name] = centred @ z / np.sqrt(centred @ centred * (len(z) - 1))
        horizons = [c.response[0] for c in conditions if c.response]
        theta = self.responses(max(horizons)) if horizons else vectors
        for i, c in enumerate(conditions):
            if c.response:
                vectors[i] = theta[c.response]
            elif c.series:
                vectors[i] = correlations[c.series]
            elif len(c.rows) == 1:
                vectors[i] = z[c.rows[0]]
            else:
                # Residuals sum to zero over the whole sample, and rounding must not give that a direction.
                total = z.take(c.rows, axis=0).sum(axis=0)
                vectors[i] = total if total @ total > NEGLIGIBLE**2 else 0
        return vectors


@dataclass(frozen=True)
class System:
    caps: Caps  # one for each condition, then the n that make B's diagonal positive
    branches: list[list[int]]  # the caps of each part of the set
    vectors: Floats  # (conditions, n)
    thresholds: Floats  # (conditions,), in the units of their quantities
    curved: Curved | None = None  # the conditions that are not linear. Their caps pass every rotation.
    curved_caps: tuple[int, ...] = ()  # which caps those are

    @property
    def n(self) -> int:
        return int(self.caps.normal.shape[1])

    def parts(self) -> list[Caps]:
        return [self.caps.take(branch) for branch in self.branches]

    def curved_parts(self) -> list[Curved]:
        """For each branch. There must be some."""
        assert self.curved is not None
        places = [[i for i, cap in enumerate(self.curved_caps) if cap in branch] for branch in self.branches]
        return list(map(self.curved.take, places))

    def passes(self, rotations: Floats) -> Flags:
        """(rotation, cap): whether it meets that condition."""
        heights = np.einsum("rcd,cd->rc", rotations[:, self.caps.column], self.caps.normal)
        passed: Flags = heights >= self.caps.level
        if self.curved is not None:
            passed[:, self.curved_caps] = evaluated(self.curved, rotations)[1] >= 0
        return passed

    def equalities(self) -> int:
        """The most that a branch has."""
        if not (self.caps.normal @ self.caps.normal.T < NEGLIGIBLE**1.5 - 1).any():
            return 0
        return max(len(caps.split()[1].level) for caps in self.parts())

    def with_caps(self, more: Caps) -> "System":
        """The same set, cut by further caps. They go first, to leave the diagonal's last."""
        caps, shift = Caps._make(map(np.concatenate, zip(more, self.caps))), len(more.level)
        wider = [[*range(shift), *(i + shift for i in branch)] for branch in self.branches]
        return replace(
            self, caps=caps, branches=wider, curved_caps=tuple(i + shift for i in self.curved_caps)
        )


def unit_rows(vectors: Floats) -> tuple[Floats, Floats]:
    """The directions and lengths of the rows. A row of zeros stays zero."""
    lengths = np.sqrt((vectors**2).sum(axis=1))
    return vectors / np.where(lengths > 0, lengths, 1)[:, None], lengths


def make_system(conditions: list[Condition], reduced: ReducedForm) -> System:
    n, diagonal, vectors = len(reduced.factor), reduced.diagonal(), reduced.vectors(conditions)
    units, lengths = unit_rows(vectors)
    shocks = np.array([c.shock for c in conditions], dtype=np.int64)
    sides = np.array([c.side for c in conditions], dtype=float)
    thresholds = np.array([c.threshold or 0 for c in conditions], dtype=float)
    if relative := [i for i, c in enumerate(conditions) if c.percentile and not c.own]:
        shares = np.array([conditions[i].percentile for i in relative], dtype=float) / 100
        cosines = (units[relative] * diagonal[shocks[relative]]).sum(axis=1)
        thresholds[relative] = lengths[relative] * quantiles(cosines, shares, n)
    # A quantity that is zero for every rotation passes always (level −2) or never (level 2).
    always = np.where(sides * thresholds > 0, 2.0, -2.0)
    levels = np.divide(sides * thresholds, lengths, out=always, where=lengths > 0)
    bent = tuple(i for i, c in enumerate(conditions) if c.is_curved)
    levels[list(bent)] = -2
    thresholds[[i for i in bent if conditions[i].threshold is None]] = np.nan
    caps = Caps(
        np.concatenate([shocks, np.arange(n)]),
        np.vstack([sides[:, None] * units, diagonal]),
        np.concatenate([levels, np.zeros(n)]),
    )
    signs = list(range(len(conditions), len(conditions) + n))
    curved = reduced.curved([conditions[i] for i in bent]) if bent else None
    return System(
        caps, [branch + signs for branch in branches(conditions)], vectors, thresholds, curved, bent
    )
