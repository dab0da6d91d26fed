"""Forecasts from the end of the sample, with their intervals."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.core.results import conform, long_table
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.bands import normal_band, percentile_band
from uncertainty_shocks.var.least_squares import Var
from uncertainty_shocks.var.posterior import Posterior
from uncertainty_shocks.var.sample import Sample

FAN_LEVELS = (0.5, 0.68)
PREDICTIVE_DRAWS = 4000


class Forecaster:
    """For `steps` periods after `last`, the last period of the sample's data."""

    def __init__(self, sample: Sample, last: pd.Period, steps: int, levels: Sequence[float]) -> None:
        self.sample, self.steps, self.dates = sample, steps, pd.period_range(last + 1, periods=steps)
        self.levels = sorted({*levels, *(level for level in FAN_LEVELS if level < max(levels))})
        self.idle_periods = int(len(sample.values) - 1 - sample.rows[-1])  # after the last row
        self.start = sample.values[-sample.lags :]
        self.controls = sample.controls_at(len(sample.values) + np.arange(steps))

    def path(self, coefficients: Floats, innovations: Floats) -> Floats:
        """(steps, n), where `innovations` (steps, n) are all that the constant and the lags leave."""
        values, rows = np.vstack([self.start, innovations]), self.sample.lags + np.arange(self.steps)
        own = np.ascontiguousarray(coefficients, dtype=float), values, rows, np.ascontiguousarray(innovations)
        return dynamics.simulate(*own)[rows]

    def drift(self, var: Var) -> Floats:
        return (
            self.controls @ var.loadings
            if self.sample.controls
            else np.zeros((self.steps, len(var.covariance)))
        )

    def normal(self, var: Var) -> pd.DataFrame:
        """Normal intervals with the variance Σ_{s<h} Ψ_s Ω Ψ_s′, which takes the coefficients as known."""
        theta = dynamics.responses(var.coefficients, np.linalg.cholesky(var.covariance), self.steps - 1)
        mean, error = (
            self.path(var.coefficients, self.drift(var)),
            np.sqrt((theta**2).sum(axis=2).cumsum(axis=0)),
        )
        return self._table(mean, error, normal_band(mean, error, self.levels))

    def predictive(self, posterior: Posterior, rng: np.random.Generator) -> pd.DataFrame:
        paths = []
        for _ in range(PREDICTIVE_DRAWS):
            var = posterior.draw(rng)
            noise = (
                rng.standard_normal((self.steps, len(var.covariance))) @ np.linalg.cholesky(var.covariance).T
            )
            paths.append(self.path(var.coefficients, self.drift(var) + noise))
        return self.of_paths(np.array(paths))

    def of_paths(self, paths: Floats) -> pd.DataFrame:
        """The medians and quantiles of simulated `paths` (draw, steps, n)."""
        return self._table(
            np.median(paths, axis=0), paths.std(axis=0), percentile_band(paths, paths, self.levels)
        )

    def _table(self, estimate: Floats, error: Floats, band: dict[str, Floats]) -> pd.DataFrame:
        axes = {"date": self.dates.to_timestamp(), "variable": self.sample.names}
        return conform("forecasts", long_table(axes, estimate=estimate, se=error, **band))

    def notes(self) -> list[str]:
        sample, notes = self.sample, []
        if any(lag is not None for _, lag in sample.controls):
            notes.append(
                "The forecasts continue each exogenous series by its own autoregression, and their intervals "
                "take that path as known."
            )
        if self.idle_periods:
            notes.append(
                Warn(
                    "The forecasts start in or just after an `exclude` window, which the VAR was not fitted "
                    f"to. End `sample` at {sample.dates[-1]}, or further from the window."
                )
            )
        return notes
