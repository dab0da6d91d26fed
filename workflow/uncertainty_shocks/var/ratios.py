"""Confidence sets for a ratio of estimates that hold when the divisor is near zero."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.var.bands import Levels, by_suffix

WEAK_F = 10
EXACT = 1e-12  # a variance this small, next to that of its parts, is that of a normalisation


@dataclass(frozen=True)
class Ratio:
    """N / D, with the variances of N and D and their covariance. All broadcast against each other."""

    numerator: Floats
    divisor: Floats
    of_numerator: Floats
    of_divisor: Floats
    covariance: Floats

    @property
    def estimate(self) -> Floats:
        return self.numerator / self.divisor

    @property
    def error(self) -> Floats:
        """By the delta method."""
        parts = self.of_numerator + self.estimate**2 * self.of_divisor
        variance = parts - 2 * self.estimate * self.covariance
        return np.sqrt(np.where(variance > EXACT * parts, variance, 0)) / np.abs(self.divisor)

    def accepted(self, critical: Floats | float) -> Arrays:
        """The r with (N − rD)² ≤ critical² var(N − rD): Anderson and Rubin's set, which is Fieller's.

        An unbounded one is ±inf. If it is two rays, it leaves out `gap_lower` to `gap_upper`.
        """
        a = self.divisor**2 - critical**2 * self.of_divisor
        b = self.numerator * self.divisor - critical**2 * self.covariance
        c = self.numerator**2 - critical**2 * self.of_numerator
        discriminant, fixed = b**2 - a * c, self.error == 0
        reach = np.sqrt(np.maximum(discriminant, 0)) / np.abs(a)
        roots = {"lower": b / a - reach, "upper": b / a + reach}
        ends = {
            side: np.where(a > 0, roots[side], end) for side, end in (("lower", -np.inf), ("upper", np.inf))
        }
        rays = (a < 0) & (discriminant > 0) & ~fixed
        return {side: np.where(fixed, self.estimate, end) for side, end in ends.items()} | {
            f"gap_{side}": np.where(rays, root, np.nan) for side, root in roots.items()
        }

    def sets(self, level: Levels) -> Arrays:
        return {
            f"{name}{suffix}": bound
            for suffix, one in by_suffix(level).items()
            for name, bound in self.accepted(NormalDist().inv_cdf((1 + one) / 2)).items()
            if not (suffix and name.startswith("gap"))
        }

    def times(self, size: float) -> "Ratio":
        return Ratio(
            size * self.numerator,
            self.divisor,
            size**2 * self.of_numerator,
            self.of_divisor,
            size * self.covariance,
        )


def bartlett_sums(scores: Floats, lags: int) -> Floats:
    """(T + lags, ...), whose sums of products are Newey and West's covariances of the sum of `scores`."""
    if not lags:
        return scores
    running = np.zeros((len(scores) + 2 * lags + 1, *scores.shape[1:]))
    np.cumsum(scores, axis=0, out=running[lags + 1 : -lags])
    running[-lags:] = running[-lags - 1]
    return (running[lags + 1 :] - running[: -lags - 1]) / np.sqrt(lags + 1)


def strength_notes(
    usual: float, robust: float, bands_are_robust: bool, subject: str = "The instrument"
) -> list[str]:
    if robust >= WEAK_F:
        return [f"{subject} has a first-stage F of {usual:.1f}, and a robust one of {robust:.1f}."]
    misleading = f" The usual F of {usual:.1f} assumes a constant variance, and misleads." * bool(
        usual >= WEAK_F
    )
    advice = (
        "Report the Anderson-Rubin sets, and not the estimates or their errors."
        if bands_are_robust
        else "These bands are then too narrow. Use `bands: anderson_rubin`."
    )
    return [
        Warn(
            f"{subject} is weak: its robust first-stage F is {robust:.1f}, under {WEAK_F}.{misleading} "
            f"{advice}"
        )
    ]


def unbounded_notes(lower: Floats, level: float) -> list[str]:
    note = (
        f"The {100 * level:g}% sets are unbounded: the data cannot rule out that the instrument has no "
        "effect, so they put no limit on the responses. Only a stronger instrument or more data can help."
    )
    return [Warn(note)] * bool(np.isinf(lower).any())
