"""From a sample and the options to the kernels' data and prior."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.endogenous_sv.state import Data, Prior

FLAT_UNLESS_GIVEN = ("Pi_variance", "phi_variance", "A_variance")


@dataclass(frozen=True)
class Form:
    """Which model is estimated. The fields are the config keys of the same names."""

    specification: int = 2
    restrict: str = "none"
    errors: str = "normal"
    priors: Mapping[str, float] = field(default_factory=dict)

    def prior(self, n: int, lags: int) -> Prior:
        """For n economic variables."""
        options = checked(vars(self), method_named("endogenous_sv").schema)
        values: dict[str, Any] = {key: float(value) for key, value in options["priors"].items()}
        k = (n + 1) * lags
        precisions = [1 / values.pop(key, np.inf) for key in FLAT_UNLESS_GIVEN]
        precision = np.tile(np.repeat(precisions, [k, 1, n]), (n, 1))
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


def demeaned_data(values: Floats, lags: int, rows: Integers | None = None) -> Data:
    """The periods from the first of `rows` to the last. Means are over those rows and their lags."""
    rows = np.arange(lags, len(values)) if rows is None else rows
    used = np.unique(rows[:, None] - np.arange(lags + 1))
    observed = np.isin(np.arange(rows[0], rows[-1] + 1), rows).astype(float)
    centred = (values - values[used].mean(axis=0))[rows[0] - lags : rows[-1] + 1]
    return Data(stacked(centred, lags) * observed, observed)
