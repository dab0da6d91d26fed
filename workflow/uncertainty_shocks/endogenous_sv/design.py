"""From a sample and the options to the kernels' data and prior."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.endogenous_sv.state import Data, Prior
from uncertainty_shocks.var.sample import Sample

FLAT_UNLESS_GIVEN = ("Pi_variance", "phi_variance", "A_variance")
CONTROL_SIZE = 10  # in standard deviations of the measure


@dataclass(frozen=True)
class Form:
    """Which model is estimated. The fields are the config keys of the same names."""

    specification: int = 2
    restrict: str = "none"
    errors: str = "normal"
    priors: Mapping[str, float] = field(default_factory=dict)

    def prior(self, n: int, lags: int, controls: int = 0) -> Prior:
        """For n economic variables, and so many regressors after the lags."""
        options = checked(vars(self), method_named("endogenous_sv").schema)
        values: dict[str, Any] = {key: float(value) for key, value in options["priors"].items()}
        k = (n + 1) * lags + controls
        precisions = [1 / values.pop(key, np.inf) for key in FLAT_UNLESS_GIVEN]
        precision = np.tile(np.repeat(precisions, [k, 1, n]), (n, 1))
        precision[:, k - controls : k] = 0
        delta_mean = np.zeros(k + n)
        delta_mean[n] = values.pop("delta_own_mean")
        if self.restrict == "phi":
            precision[:, k] = np.inf
        if self.restrict == "psi":
            values["psi_variance"] = 0.0
        if self.specification == 1:
            values["beta_variance"] = 0.0
        return Prior(precision, delta_mean, **values, student=self.errors == "student", random_walk=False)


def stacked(values: Floats, lags: int) -> Floats:
    """z (K, periods − lags), from values (periods, n + 1) with the uncertainty measure last."""
    lagged = [values[lags - lag : len(values) - lag] for lag in range(1, lags + 1)]
    return np.ascontiguousarray(np.hstack([*lagged, values[lags:, -1:], values[lags:, :-1]]).T)


def demeaned_data(
    values: Floats, lags: int, rows: Integers | None = None, controls: Floats | None = None
) -> Data:
    """The periods from the first of `rows` to the last. Means are over those rows and their lags.

    `controls` (T, d) are regressors on the rows, which follow the lags.
    """
    rows = np.arange(lags, len(values)) if rows is None else rows
    observed = np.isin(np.arange(rows[0], rows[-1] + 1), rows).astype(float)
    centred = (values - means_of(values, lags, rows))[rows[0] - lags : rows[-1] + 1]
    z = stacked(centred, lags) * observed
    if controls is not None and controls.size:
        padded = np.zeros((controls.shape[1], len(observed)))
        padded[:, observed > 0] = controls.T
        z = np.vstack([z[: -values.shape[1]], padded, z[-values.shape[1] :]])
    return Data(np.ascontiguousarray(z), observed)


def means_of(values: Floats, lags: int, rows: Integers) -> Floats:
    return np.asarray(values[np.unique(rows[:, None] - np.arange(lags + 1))].mean(axis=0))


def control_map(sample: Sample, delta_variance: float = 1) -> Floats:
    """M, (1 + d, 1 + d), or empty: the sampler's regressors after the lags are (1, controls) M.

    They are centred, and so large that the prior of δ leaves their coefficients free. With controls the
    model needs a constant, since the lags of a trending series have other means than the series.
    """
    if not sample.controls:
        return np.empty((1, 0))
    size = CONTROL_SIZE * sample.values[sample.rows, -1].std() / np.sqrt(delta_variance)
    weights = np.diag(size / np.append(1, sample.outside.std(axis=0)))
    weights[0, 1:] = -sample.outside.mean(axis=0) * weights.diagonal()[1:]
    return weights


def mapped(controls: Floats, weights: Floats) -> Floats:
    return np.column_stack([np.ones(len(controls)), controls]) @ weights
