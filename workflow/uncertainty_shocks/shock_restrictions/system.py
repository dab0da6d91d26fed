"""Conditions as inequalities on the rotation.

With B = PQ and z_t = P⁻¹η_t, shock j is q_j′z_t. Every condition is then linear in one column of Q, and
cuts a cap from the sphere. A rotation is stored as Q′, so that rotation[j] is q_j.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.shock_restrictions.constraints import Condition, branches
from uncertainty_shocks.shock_restrictions.percentiles import quantiles
from uncertainty_shocks.var.dynamics import responses
from uncertainty_shocks.var.least_squares import Var

NEGLIGIBLE = 1e-9


class Caps(NamedTuple):
    """q_column · normal ≥ level, for unit normals."""

    column: Integers  # (m,)
    normal: Floats  # (m, n)
    level: Floats  # (m,)

    def take(self, indices: list[int] | Integers) -> "Caps":
        return Caps(self.column[indices], self.normal[indices], self.level[indices])


@dataclass(frozen=True)
class ReducedForm:
    var: Var
    factor: Floats  # (n, n): P
    whitened: Floats  # (T, n): z_t
    external: Mapping[str, Floats]

    @classmethod
    def of(cls, var: Var, external: Mapping[str, Floats]) -> "ReducedForm":
        return cls(var, *var.whitened(), external)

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

    @property
    def n(self) -> int:
        return int(self.caps.normal.shape[1])

    def parts(self) -> list[Caps]:
        return [self.caps.take(branch) for branch in self.branches]

    def with_caps(self, more: Caps) -> "System":
        """The same set, cut by further caps. They go first, to leave the diagonal's last."""
        caps, shift = Caps._make(map(np.concatenate, zip(more, self.caps))), len(more.level)
        wider = [[*range(shift), *(i + shift for i in branch)] for branch in self.branches]
        return System(caps, wider, self.vectors, self.thresholds)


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
    if relative := [i for i, c in enumerate(conditions) if c.percentile]:
        shares = np.array([conditions[i].percentile for i in relative], dtype=float) / 100
        cosines = (units[relative] * diagonal[shocks[relative]]).sum(axis=1)
        thresholds[relative] = lengths[relative] * quantiles(cosines, shares, n)
    # A quantity that is zero for every rotation passes always (level −2) or never (level 2).
    always = np.where(sides * thresholds > 0, 2.0, -2.0)
    levels = np.divide(sides * thresholds, lengths, out=always, where=lengths > 0)
    caps = Caps(
        np.concatenate([shocks, np.arange(n)]),
        np.vstack([sides[:, None] * units, diagonal]),
        np.concatenate([levels, np.zeros(n)]),
    )
    signs = list(range(len(conditions), len(conditions) + n))
    return System(caps, [branch + signs for branch in branches(conditions)], vectors, thresholds)
