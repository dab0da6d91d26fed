"""The bootstrap of LMN's appendix: residuals are resampled, except at the dates of the events."""

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.shock_restrictions.constraints import Condition
from uncertainty_shocks.shock_restrictions.system import ReducedForm
from uncertainty_shocks.var.dynamics import simulate
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample


class ExternalProcess:
    """S_t = d_0 + ρ S_{t−1} + d′η_t + e_t, equations (A1) and (A2), started at the sample's S_1.

    ρ is the slope of an AR(1), and e the residual of least squares. d is calibrated: the expected covariance
    of S* and η*, which is linear in d, equals the sample's.
    """

    def __init__(self, series: Floats, residuals: Floats, held: Flags) -> None:
        size = len(series)
        self.start, self.rows = series[:, None].copy(), np.arange(1, size)
        rho = np.polyfit(series[:-1], series[1:], 1)[0]
        regressors = np.column_stack([np.ones(size - 1), series[:-1], residuals[1:]])
        fitted = regressors @ np.linalg.lstsq(regressors, series[1:])[0]
        self.noise = np.concatenate([[0], series[1:] - fitted])
        self.coefficients = np.array([[series[1:].mean() - rho * series[:-1].mean()], [rho]])
        # Free dates have mean zero, so only the held ones and each date's own variance count.
        mean = residuals * held[:, None]
        centred = mean - mean.mean(axis=0)
        base = self._path(self.noise * held)
        through_mean = np.column_stack([self._path(column) - self._path(np.zeros(size)) for column in mean.T])
        own_weight = 1 - np.cumsum(rho ** np.arange(size))[::-1] / size
        slope = centred.T @ through_mean + own_weight[1:][~held[1:]].sum() * residuals.T @ residuals / size
        self.loadings = np.linalg.solve(slope, residuals.T @ series - centred.T @ base)

    def _path(self, innovations: Floats) -> Floats:
        return simulate(self.coefficients, self.start, self.rows, innovations[1:, None].copy())[:, 0]

    def draw(self, residuals: Floats, rows: np.ndarray) -> Floats:
        return self._path(residuals @ self.loadings + self.noise[rows])


class EventBootstrap:
    def __init__(self, sample: Sample, reduced: ReducedForm, conditions: list[Condition]) -> None:
        self.sample, self.var = sample, reduced.var
        self.drift = self.var.drift(sample)
        # Without a constant the residuals have a mean, which the innovations must not.
        self.pool = self.var.residuals - (not sample.constant) * self.var.residuals.mean(axis=0)
        self.held = np.isin(np.arange(len(sample.rows)), [row for c in conditions for row in c.rows])
        self.held_rows = np.flatnonzero(self.held)
        self.processes = {
            name: ExternalProcess(series, self.pool, self.held) for name, series in reduced.external.items()
        }

    def innovations(self, rng: np.random.Generator) -> tuple[Floats, dict[str, Floats]]:
        """η*, (T, n), and the external series that go with it."""
        rows = rng.integers(len(self.held), size=(1 + len(self.processes), len(self.held)))
        rows[:, self.held_rows] = self.held_rows
        residuals = self.pool.take(rows[0], axis=0)
        return residuals, {
            name: p.draw(residuals, r) for (name, p), r in zip(self.processes.items(), rows[1:])
        }

    def draw(self, rng: np.random.Generator) -> ReducedForm:
        residuals, external = self.innovations(rng)
        values = simulate(self.var.coefficients, self.sample.values, self.sample.rows, residuals + self.drift)
        return ReducedForm.of(fit(self.sample, values, rows_lost=1), external, self.sample.rows)
