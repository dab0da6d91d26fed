"""The model's parameters as the paper writes them, and their names in the tables."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.endogenous_sv.state import split


@dataclass(frozen=True)
class Parameters:
    """One value, or draws along leading axes. The k lags run (y_{t−1}, m_{t−1}, y_{t−2}, …)."""

    Pi: Floats  # (n, k)
    phi: Floats  # (n,)
    A: Floats  # (n, n), unit lower triangular
    delta: Floats  # (k,)
    psi: Floats  # (n,)
    sigma2_u: Floats  # ()
    beta: Floats  # (n,), as are the rest
    alpha: Floats
    rho: Floats  # the paper's δ_j
    sigma2_eta: Floats
    log_h0: Floats
    nu: Floats  # infinite for normal errors

    @classmethod
    def from_flat(cls, flat: Floats, n: int, k: int) -> Self:
        """From the sampler's structural form, (..., size)."""
        coefficients, delta, psi, sigma2, volatility = split(np.asarray(flat, dtype=float), n, k)
        triangle = coefficients[..., k + 1 :]
        slopes = -np.linalg.solve(triangle, coefficients[..., : k + 1])
        processes = np.moveaxis(volatility, -1, 0)
        return cls(slopes[..., :k], slopes[..., k] + 0.0, triangle, delta, psi, sigma2[..., 0], *processes)

    def named(self, names: Sequence[str]) -> dict[str, Floats]:
        """Each scalar by its name in the tables. `names` has the uncertainty measure last."""
        economic, columns = names[:-1], {"sigma2_u": self.sigma2_u}
        lagged = [f"{name},{lag + 1}" for lag in range(self.delta.shape[-1] // len(names)) for name in names]
        for kind in (entry.name for entry in fields(self)):
            if kind not in ("Pi", "A", "delta", "sigma2_u") and not np.isinf(getattr(self, kind)).all():
                columns |= {f"{kind}[{name}]": getattr(self, kind)[..., j] for j, name in enumerate(economic)}
        for j, name in enumerate(economic):
            columns |= {f"A[{name},{other}]": self.A[..., j, i] for i, other in enumerate(economic[:j])}
        columns |= {f"delta[{label}]": self.delta[..., i] for i, label in enumerate(lagged)}
        for j, name in enumerate(economic):
            columns |= {f"Pi[{name},{label}]": self.Pi[..., j, i] for i, label in enumerate(lagged)}
        return columns

    def reduced_form(self) -> Floats:
        """(..., n + 1, k): the slopes of (y_t, m_t) on their lags, equations (20a) to (20d)."""
        delta = self.delta[..., None, :]
        return np.concatenate([self.Pi + self.phi[..., None] * delta, delta], axis=-2)

    def economic_impact(self, variances: Floats) -> Floats:
        """(..., n + 1, shock): ε_j = 1 moves m by ψ_j and y by φψ_j + A⁻¹e_j √λ_j, for λ = `variances`."""
        psi = self.psi[..., None, :]
        direct = np.linalg.inv(self.A) * np.sqrt(variances)
        return np.concatenate([self.phi[..., None] * psi + direct, psi], axis=-2)

    def responses(self, horizon: int, impact: Floats | None = None) -> Floats:
        """(..., horizon + 1, n + 1), to an `impact` on (y, m): by default ũ of one standard deviation."""
        slopes, size = self.reduced_form(), np.sqrt(self.sigma2_u)[..., None]
        if impact is None:
            impact = np.concatenate([self.phi * size, size], axis=-1)
        width, k = slopes.shape[-2:]
        # Time runs backward along the last axis, so that the k values after a period are its lags.
        path = np.zeros((*slopes.shape[:-2], (horizon + 1) * width + k - width))
        path[..., horizon * width : (horizon + 1) * width] = impact
        for start in range(horizon * width, 0, -width):
            path[..., start - width : start] = np.matvec(slopes, path[..., start : start + k])
        return path[..., : (horizon + 1) * width].reshape(*path.shape[:-1], horizon + 1, width)[..., ::-1, :]
