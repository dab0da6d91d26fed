"""The Minnesota prior in its conjugate form, after Giannone, Lenza and Primiceri (2015).

Ω ~ IW(n + 2, diag ψ). Given Ω, the coefficient of equation i on lag l of variable j is normal with the
variance Ω_ii λ² / (l^decay ψ_j), about zero but for the own first lag. The prior enters as rows of data.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.posterior import FlatPosterior, Posterior
from uncertainty_shocks.var.sample import Sample

LOOSE_VARIANCE = 1e7  # of the constant and the controls
TIGHTNESS_RANGE, TIGHTNESS_MODE, TIGHTNESS_SD = (1e-4, 5.0), 0.2, 0.4
DECAY, PERSISTENT = 2, 0.6
Rows = tuple[Floats, Floats]  # regressors (m, k) and targets (m, n)


def _triangle(rows: Floats) -> Floats:
    """The upper triangular R with R'R = rows' rows."""
    return np.asarray(np.linalg.qr(rows, mode="r"))


class MinnesotaPosterior(Posterior):
    """`keys` are those under `minnesota` in a config."""

    def __init__(self, sample: Sample, keys: Mapping[str, Any]) -> None:
        self.sample, self.keys = sample, keys
        self.scales, self.persistence = _autoregressions(sample)
        self.own_means = _own_means(sample.names, keys.get("own_lag_mean", 1))
        # A triangle stands for all the data, so that the search costs the same in any sample.
        triangle = _triangle(np.hstack([sample.regressors(), sample.design()[0]]))
        self.data = triangle[:, : sample.n_regressors], triangle[:, sample.n_regressors :]
        self.dummies = _dummy_observations(sample, keys)
        self.tightness = keys.get("tightness") or self._best_tightness()
        root, centre, scale = self._updated(self.tightness, self.dummies, self.data)
        freedom = len(sample.names) + 2 + len(self.dummies[0]) + len(sample.rows)
        super().__init__(sample, centre, np.linalg.inv(root), scale, freedom)

    def _prior_rows(self, tightness: float) -> Rows:
        sample, n = self.sample, len(self.scales)
        lags = np.repeat(np.arange(1.0, sample.lags + 1), n)
        variances, means = np.full(sample.n_regressors, LOOSE_VARIANCE), np.zeros((sample.n_regressors, n))
        first = int(sample.constant)
        decayed = lags ** self.keys.get("decay", DECAY) * np.tile(self.scales, sample.lags)
        variances[first : first + len(lags)] = tightness**2 / decayed
        means[first : first + n] = np.diag(self.own_means)
        return np.diag(variances**-0.5), means * variances[:, None] ** -0.5

    def _updated(self, tightness: float, *blocks: Rows) -> tuple[Floats, Floats, Floats]:
        """The root R of the precision (k, k), the mean (k, n) and the scale (n, n), given these rows."""
        rows = np.vstack([np.hstack(block) for block in (self._prior_rows(tightness), *blocks)])
        triangle, k = _triangle(rows), self.sample.n_regressors
        root, left = triangle[:k, :k], triangle[k:, k:]
        return root, np.linalg.solve(root, triangle[:k, k:]), np.diag(self.scales) + left.T @ left

    def log_marginal_likelihood(self, tightness: float) -> float:
        """ln p(Y | λ): the ratio of the normalising constants after the data and before."""
        n, size, constants = len(self.scales), len(self.sample.rows), []
        for blocks, count in ([self.dummies], 0), ([self.dummies, self.data], size):
            root, _, scale = self._updated(tightness, *blocks)
            half = (n + 2 + len(self.dummies[0]) + count) / 2
            constants.append(
                special.multigammaln(half, n)
                - half * np.linalg.slogdet(scale).logabsdet
                - n * np.log(np.abs(root.diagonal())).sum()
            )
        return float(constants[1] - constants[0] - n * size / 2 * np.log(np.pi))

    def _best_tightness(self) -> float:
        """The mode under a gamma hyperprior, whose log density is (mode ln λ − λ) / scale."""
        scale = (np.sqrt(TIGHTNESS_MODE**2 + 4 * TIGHTNESS_SD**2) - TIGHTNESS_MODE) / 2

        def loss(log: float) -> float:
            return float(
                -self.log_marginal_likelihood(np.exp(log)) - (TIGHTNESS_MODE * log - np.exp(log)) / scale
            )

        best = optimize.minimize_scalar(loss, bounds=np.log(TIGHTNESS_RANGE), options={"xatol": 1e-6})
        return float(np.exp(best.x))

    def table(self) -> pd.DataFrame:
        values = {
            "tightness": self.tightness,
            "log_marginal_likelihood": self.log_marginal_likelihood(self.tightness),
        }
        values |= {f"scale[{name}]": scale for name, scale in zip(self.sample.names, self.scales)}
        return pd.DataFrame({"quantity": list(values), "value": np.array(list(values.values()), dtype=float)})

    def notes(self) -> list[str]:
        how = "as given" if "tightness" in self.keys else "chosen by the marginal likelihood"
        notes = [f"The Minnesota prior has the tightness {self.tightness:.3g}, {how}."]
        fleeting = np.compress((self.persistence < PERSISTENT) & (self.own_means == 1), self.sample.names)
        if len(fleeting):
            notes.append(
                Warn(
                    f"The Minnesota prior pulls {listed(fleeting)} toward a random walk, but the "
                    f"autocorrelation is under {PERSISTENT}. For a growth rate set "
                    f"`minnesota: {{own_lag_mean: {{{fleeting[0]}: 0}}}}`."
                )
            )
        return notes


def _autoregressions(sample: Sample) -> tuple[Floats, Floats]:
    """Each variable's mean squared residual ψ and slope in an AR(1), on every period that the VAR reads."""
    rows = np.unique(sample.rows[:, None] - np.arange(sample.lags))
    single = replace(sample, lags=1, rows=rows, constant=True, controls={})
    fits = [fit(replace(single, values=column[:, None]), rows_lost=0) for column in sample.values.T]
    return np.array([var.covariance.item() for var in fits]), np.array(
        [var.coefficients[1, 0] for var in fits]
    )


def _own_means(names: list[str], given: float | Mapping[str, float]) -> Floats:
    if not isinstance(given, Mapping):
        return np.full(len(names), float(given))
    for name in set(given) - set(names):
        raise InputError(
            f"minnesota.own_lag_mean: the model has no variable '{name}'. {suggest(name, names)}"
        )
    return np.array([given.get(name, 1) for name in names], dtype=float)


def _dummy_observations(sample: Sample, keys: Mapping[str, Any]) -> Rows:
    """Rows in which the variables stay at the mean of their first lags: each by itself, or all together."""
    n, start = len(sample.names), sample.values[sample.rows[0] - sample.lags : sample.rows[0]].mean(axis=0)
    levels = [np.empty((0, 1 + n))]  # the constant, then the variables
    if "sum_of_coefficients" in keys:
        levels.append(np.column_stack([np.zeros(n), np.diag(start)]) / keys["sum_of_coefficients"])
    if "single_unit_root" in keys:
        levels.append(np.append(1.0, start)[None] / keys["single_unit_root"])
    rows = np.vstack(levels)
    constant, targets = rows[:, : int(sample.constant)], rows[:, 1:]
    controls = np.zeros((len(rows), len(sample.controls)))
    return np.hstack([constant, np.tile(targets, sample.lags), controls]), targets


def posterior_of(sample: Sample, options: Mapping[str, Any]) -> Posterior:
    if options.get("prior") == "minnesota":
        return MinnesotaPosterior(sample, options.get("minnesota", {}))
    return FlatPosterior(sample)
