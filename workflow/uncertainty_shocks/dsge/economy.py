"""The solved model at one calibration, in the units of the VAR's observables."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.dsge.gertler_karadi import SYSTEM, VARIABLES, steady_state
from uncertainty_shocks.dsge.perturbation import solve
from uncertainty_shocks.dsge.pruning import impulse_response, stochastic_steady_state
from uncertainty_shocks.dsge.system import NoSteadyState, Values

SHOCKS, LEVEL_SHOCKS = ("tfp_volatility", "quality_volatility"), ("tfp", "quality")
OBSERVABLES = ("output", "price_level", "policy_rate", "spread")
# These are shown in percent. Volatility shocks leave TFP unmoved, so the trend drops out.
MECHANISM = {
    "consumption": "c",
    "investment": "I",
    "net_investment": "J",
    "utilisation": "U",
    "hours": "L",
    "capital_price": "Q",
    "net_worth": "n",
    "inflation": "Pi",
}
PERCENT, ANNUAL_PERCENT = 100, 400
# In logs. Beyond it, the correction for risk is no longer small beside the point of expansion.
LARGE_RISK_CORRECTION = 0.25


class Economy:
    def __init__(self, calibration: Values) -> None:
        self.calibration = calibration
        try:
            self.levels, self.constants = steady_state(calibration)
        except ArithmeticError:
            raise NoSteadyState("its values are too large or too small to compute") from None
        self.solution = solve(SYSTEM, {**calibration, **self.constants}, self.levels)

    def _paths(self, horizon: int) -> dict[str, Floats]:
        """Each variable's responses (shock, horizon)."""
        paths = np.array([impulse_response(self.solution, shock, horizon) for shock in SHOCKS])
        return dict(zip(SYSTEM.variables, np.moveaxis(paths, -1, 0)))

    def responses(self, horizon: int) -> Floats:
        """(shock, observable, horizon)."""
        return _observed(self._paths(horizon))

    def mechanism(self, horizon: int) -> Floats:
        """(shock, variable, horizon). Net investment may be zero, so it is in percent of gross investment."""
        paths = self._paths(horizon)
        paths["J"] = paths["J"] / self.levels["I"]
        return PERCENT * np.stack([paths[name] for name in MECHANISM.values()], axis=1)

    def variances(self, horizon: int) -> tuple[Floats, Floats]:
        """Next quarter's conditional variance at rest (observable, 1), and its response (shock, ., horizon).

        To leading order in the level shocks, a surprise is the sum of b (h'/h̄) ε' over the two, with b the
        first-order impact. Its variance is the sum of b² exp(2 σ_h²) (h/h̄)^(2 ρ_h).
        """
        columns = [len(self.solution.states) + SYSTEM.shocks.index(shock) for shock in LEVEL_SHOCKS]
        loadings = _observed(dict(zip(SYSTEM.variables, self.solution.g_w[:, columns, None])))
        rho, sigma = (
            np.array([self.calibration[f"{name}_h{process}"] for process in ("a", "zeta")])[:, None, None]
            for name in ("rho", "sigma")
        )
        at_rest = loadings**2 * np.exp(2 * sigma**2)
        return at_rest.sum(axis=0), at_rest * np.expm1(2 * sigma * rho ** np.arange(1, horizon + 2))

    def caveats(self) -> list[str]:
        """Signs that the expansion has strayed from where it holds."""
        shifts = dict(zip(SYSTEM.variables, stochastic_steady_state(self.solution)))
        notes: list[str] = []
        # Utility has no natural scale.
        name = max(shifts.keys() - {"v", "e", *SYSTEM.in_levels}, key=lambda name: abs(shifts[name]))
        if abs(shifts[name]) > LARGE_RISK_CORRECTION:
            notes.append(
                Warn(
                    f"Risk moves the steady state of {VARIABLES[name]} by {shifts[name]:.2f} in logs, "
                    "so a third-order expansion may be inaccurate. Lower the shocks' sizes."
                )
            )
        if self.levels["s"] + shifts["s"] <= 0:
            notes.append(
                Warn(
                    "The spread is not positive at the stochastic steady state, "
                    "so banks' incentive constraint may not bind as the model assumes. Change `calibration`."
                )
            )
        return notes


def _observed(paths: dict[str, Floats]) -> Floats:
    """(shock, observable, horizon), with the trend put back into output."""
    output, prices = paths["y"] + paths["g"].cumsum(axis=-1), paths["Pi"].cumsum(axis=-1)
    return np.stack(
        [PERCENT * output, PERCENT * prices, ANNUAL_PERCENT * paths["i"], ANNUAL_PERCENT * paths["s"]], axis=1
    )
