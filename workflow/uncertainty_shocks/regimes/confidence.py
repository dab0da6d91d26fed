"""Confidence sets for the impact entries, and bands that hold when the shocks are weakly identified."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays, Floats
from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.mcmc.streams import stream
from uncertainty_shocks.regimes.diagnostics import sandwich
from uncertainty_shocks.regimes.pattern import entry_names
from uncertainty_shocks.regimes.profiles import Inversion, Profile
from uncertainty_shocks.regimes.solutions import Estimate
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import percentile_band

SET_COLUMNS = {"parameter": "str", "lower": "float64", "upper": "float64", "bounded": "bool"}
PROFILE_COLUMNS = {"parameter": "str", "value": "float64", "statistic": "float64"}
MOST_VARIABLES_BY_DEFAULT = 6
MOST_DRAWS, DIRECTIONS = 500, 100
TOO_NARROW = 1.5  # the ratio of an error that allows for fat tails to one that does not


@dataclass
class ConfidenceSets:
    sets: pd.DataFrame
    profiles: pd.DataFrame
    impacts: Floats  # (point, regime, variable, shock): matrices that the test accepts, in the form's units

    @property
    def irregular(self) -> list[str]:
        """The entries whose set is unbounded or in several pieces."""
        names = self.sets["parameter"]
        return list(names[names.duplicated() | ~self.sets["bounded"]].unique())

    @property
    def hulls(self) -> pd.DataFrame:
        return self.sets.groupby("parameter").agg(
            confidence_lower=("lower", "min"), confidence_upper=("upper", "max")
        )


def confidence_sets(estimate: Estimate, level: float, starts: int, wanted: bool = True) -> ConfidenceSets:
    """Of every entry that the pattern does not fix. Entries that it ties share one search."""
    pattern, form, test = estimate.problem.pattern, estimate.form, Inversion(estimate, level, starts)
    shape, point = estimate.chosen.impact.shape, pattern.generic()
    generic, slopes = pattern.impact(point), pattern.slopes(point)
    found: dict[float, Profile] = {}
    sets, profiles = [], []
    for name, (regime, row, shock) in zip(entry_names(shape[0], form.sample.names), np.ndindex(shape)):
        if not (wanted and slopes[regime, :, row, shock].any()):
            continue
        if (key := float(generic[regime, row, shock])) not in found:
            loadings = np.zeros(shape)
            loadings[regime, row, shock] = 1
            found[key] = test.profile(loadings)
        profile, unit = found[key], form.units[row]
        sets += [(name, unit * lower, unit * upper, bounded) for lower, upper, bounded in profile.intervals]
        profiles += [
            (name, unit * v, s) for v, s in zip(profile.values, profile.statistics) if np.isfinite(s)
        ]
    accepted = [pattern.impact(theta) for profile in found.values() for theta in profile.accepted]
    return ConfidenceSets(
        pd.DataFrame(sets, columns=list(SET_COLUMNS)).astype(SET_COLUMNS),
        pd.DataFrame(profiles, columns=list(PROFILE_COLUMNS)).astype(PROFILE_COLUMNS),
        np.array(accepted).reshape(-1, *shape),
    )


def fat_tail_notes(estimate: Estimate) -> list[str]:
    """The test takes the shocks' fourth moments to be those of a normal distribution."""
    slopes = estimate.problem.pattern.slopes(estimate.chosen.theta)
    normal, robust = (
        np.einsum("ipab,pq,iqab->iab", slopes, covariance, slopes, optimize=True).ravel()
        for covariance in (estimate.covariance, sandwich(estimate))
    )
    names = np.compress(robust > TOO_NARROW**2 * normal, entry_names(len(slopes), estimate.form.sample.names))
    note = (
        f"The shocks have fat tails, which the confidence sets ignore. Those of {listed(names, 3)} are too "
        f"narrow, by a factor of {TOO_NARROW} or more. There, take the bootstrap's band if it is wider."
    )
    return [Warn(note)] if len(names) else []


def robust_band(
    draws: Arrays, impacts: Floats, horizon: int, level: float, cumulated: Callable[[Floats], Floats]
) -> dict[str, Floats]:
    """(regime, horizon, variable, shock): quantiles over the slopes of min and max Ψ_h B over `impacts`."""
    _, n_regimes, n, _ = impacts.shape
    band: dict[str, Floats] = {side: np.empty((n_regimes, horizon + 1, n, n)) for side in ("lower", "upper")}
    directions = np.hstack([np.eye(n), stream(0, "regimes/directions", 0).standard_normal((n, DIRECTIONS))])
    for regime in range(n_regimes):
        slopes = np.ascontiguousarray(draws["coefficients"][:MOST_DRAWS, regime], float)
        psi = cumulated(np.array([dynamics.responses(own, np.eye(n), horizon) for own in slopes]))
        for shock in range(n):
            # A response is linear in the shock's column, so only the outermost columns matter.
            columns = impacts[:, regime, :, shock]
            along = columns @ directions
            paths = psi @ columns[np.union1d(along.argmin(axis=0), along.argmax(axis=0))].T
            for side, bound in percentile_band(paths.min(axis=-1), paths.max(axis=-1), level).items():
                band[side][regime, :, :, shock] = bound
    return band
