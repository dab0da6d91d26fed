"""The instrument on a VAR's rows, its strength, and the responses that it identifies.

With z correlated with one shock alone, Γ = E η_t z_t is proportional to that shock's impact. A response to a
unit move of variable j is then the ratio Ψ_h Γ / Γ_j.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.data.windows import closed, excluded
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.diagnostics import Outcome, chi_squared
from uncertainty_shocks.var.least_squares import Var, fit, net_of_controls, spread
from uncertainty_shocks.var.ratios import Ratio, bartlett_sums
from uncertainty_shocks.var.sample import Sample

FEWEST_ROWS, FEWEST_MOVES = 20, 3


@dataclass(frozen=True)
class Proxy:
    sample: Sample
    var: Var
    own: int  # the variable whose shock it is
    values: Floats  # (T,): zero where it is not `covered`
    covered: Flags

    @property
    def weights(self) -> Floats:
        return centred_weights(self.values, self.covered)

    @property
    def impact(self) -> Floats:
        """(n,), of a shock of one standard deviation that raises its variable: Γ / √(Γ′Ω⁻¹Γ)."""
        gamma = self.weights @ self.var.residuals
        return np.asarray(
            gamma * np.sign(gamma[self.own]) / np.sqrt(gamma @ np.linalg.solve(self.var.covariance, gamma))
        )

    @property
    def shock(self) -> Floats:
        """b′Ω⁻¹η_t, (T,)."""
        return np.asarray(self.var.residuals @ np.linalg.solve(self.var.covariance, self.impact))


def centred_weights(values: Floats, covered: Flags) -> Floats:
    """w, (..., T), such that w′η is the covariance of z and η over the covered rows."""
    count = covered.sum(axis=-1, keepdims=True)
    return np.asarray(covered * (values - values.sum(axis=-1, keepdims=True) / count) / count)


def proxy_of(model: Model) -> Proxy:
    sample, options, name = model.sample(), model.options, model.options["instrument"]
    if options["shock"] not in model.names:
        raise InputError(
            f"shock: the model has no variable '{options['shock']}'. {suggest(options['shock'], model.names)}"
        )
    values, span = model.series("instrument")[sample.rows], (sample.dates[0], sample.dates[-1])
    covered = np.isfinite(values)
    if "instrument_sample" in options:
        covered &= excluded(sample.dates, [closed(options["instrument_sample"], span)], "instrument_sample")
    if covered.sum() < FEWEST_ROWS:
        raise InputError(
            f"instrument: {name} has a value in {covered.sum()} of the usable periods from {span[0]} to "
            f"{span[1]}, and needs {FEWEST_ROWS}. Check its dates, `sample` and `instrument_sample`."
        )
    if (moves := covered.sum() - np.unique(values[covered], return_counts=True)[1].max()) < FEWEST_MOVES:
        fault = f"moves in only {moves} periods, and needs {FEWEST_MOVES}" if moves else "is constant"
        raise InputError(f"instrument: {name} {fault} from {span[0]} to {span[1]}.")
    proxy = Proxy(
        sample, fit(sample), model.names.index(options["shock"]), np.where(covered, values, 0), covered
    )
    if np.linalg.norm(_surprise(proxy)) < 1e-7 * np.linalg.norm(proxy.weights):
        raise InputError(
            f"instrument: {name} is a function of the VAR's regressors, so it holds no surprise."
        )
    return proxy


def _surprise(proxy: Proxy) -> Floats:
    """The weights, net of all regressors."""
    basis = np.linalg.qr(proxy.sample.regressors()).Q
    return np.asarray(proxy.weights - basis @ (basis.T @ proxy.weights))


def unit_responses(model: Model, proxy: Proxy) -> Ratio:
    """(horizon + 1, variable, 1). The covariances sum each row's influence on the slopes and on Γ.

    That on Ψ_h Γ follows the VAR's own recursion, u_h = Σ_l A_l u_{h−l} + dA (Ψ_{h−1} Γ, …, Ψ_{h−p} Γ).
    """
    sample, var, horizon, n = proxy.sample, proxy.var, model.options["horizon"], len(model.names)
    gamma, lagged = proxy.weights @ var.residuals, net_of_controls(sample, sample.design()[1][:, 1:])
    theta, root = dynamics.responses(var.coefficients, gamma[:, None].copy(), horizon), spread(lagged)
    leverage = lagged @ root @ root.T
    # Time runs backward along the last axis, so that what follows a horizon is its lags.
    states, size = np.append(theta[::-1], np.zeros(lagged.shape[1])), lagged.shape[1]
    influence = np.zeros((len(lagged), len(states)))
    influence[:, horizon * n : (horizon + 1) * n] = _surprise(proxy)[:, None] * var.residuals - np.outer(
        proxy.covered / proxy.covered.sum(), gamma
    )
    for start in range(horizon * n, 0, -n):
        before = slice(start, start + size)
        pushed = var.residuals * (leverage @ states[before])[:, None]
        influence[:, start - n : start] = influence[:, before] @ var.coefficients[1:] + pushed
    scores = np.zeros((len(sample.values), horizon + 1, n, 1))
    scores[sample.rows] = influence[:, : (horizon + 1) * n].reshape(-1, horizon + 1, n, 1)[:, ::-1]
    scores = bartlett_sums(model.cumulated(scores), model.options["newey_west_lags"])
    own = scores[:, 0, proxy.own, 0]
    return Ratio(
        model.cumulated(theta),
        gamma[proxy.own],
        (scores**2).sum(axis=0),
        own @ own,
        np.tensordot(own, scores, 1),
    )


def first_stage(proxy: Proxy, responses: Ratio) -> Iterator[Outcome]:
    """F statistics of the variable's residual on a constant and the instrument, and the Wald test of Γ_j."""
    z, residual = proxy.weights[proxy.covered], proxy.var.residuals[proxy.covered, proxy.own]
    slope = z @ residual / (z @ z)
    left = residual - residual.mean() - slope * z
    yield chi_squared("first_stage", slope**2 * (z @ z) * (len(z) - 2) / (left @ left), 1)
    yield chi_squared("first_stage_robust", (slope * (z @ z)) ** 2 / (z**2 @ left**2), 1)
    yield chi_squared("first_stage_wald", float(responses.divisor**2 / responses.of_divisor), 1)


def reliabilities(proxy: Proxy) -> dict[str, float]:
    """Squared correlations with the shock. Where it is not zero, that is Mertens and Ravn's measure."""
    shock, moves = proxy.shock, proxy.values != 0
    z = proxy.values[moves]
    return {
        "reliability": np.corrcoef(proxy.values[proxy.covered], shock[proxy.covered])[0, 1] ** 2,
        "reliability_nonzero": np.corrcoef(z, shock[moves])[0, 1] ** 2 if np.ptp(z) else np.nan,
    }
