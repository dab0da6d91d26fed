"""The deterministic steady state, f(y, y, y, 0) = 0, by Newton's method from a guess or a closed form."""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.dsge.derivatives import Derivatives, formulas
from uncertainty_shocks.dsge.system import NoSteadyState, System, Values

TOLERANCE, MOST_STEPS = 1e-12, 50


def find_steady_state(system: System, parameters: Values, guess: Values) -> tuple[Floats, Derivatives]:
    """The variables in levels, and the derivatives there."""
    levels, n = np.array([guess[name] for name in system.variables], dtype=float), len(system.variables)
    in_levels = np.array([name in system.in_levels for name in system.variables])
    for name, level in zip(system.variables, levels):
        if name not in system.in_levels and not level > 0:
            raise NoSteadyState(f"{name} must be positive, and is {level:.3g}")
    for _ in range(MOST_STEPS):
        try:
            derivatives = formulas(system).at({**parameters, **dict(zip(system.variables, levels))})
            if not all(np.isfinite(tensor).all() for tensor in derivatives.by_order):
                raise OverflowError
        except (ArithmeticError, ValueError, TypeError):  # a TypeError is a complex power
            raise NoSteadyState("the equations have no finite real value where it was sought") from None
        residuals, jacobian = derivatives.by_order[0], derivatives.jacobian()
        misses = np.abs(residuals) / np.maximum(1, np.abs(jacobian).max(axis=1))
        if misses.max() < TOLERANCE:
            return levels, derivatives
        step = np.linalg.lstsq(jacobian[:, : 3 * n].reshape(n, 3, n).sum(axis=1), -residuals)[0]
        levels = np.where(in_levels, levels + step, levels * np.exp(step.clip(-1, 1)))
    raise NoSteadyState(f"nothing was found that solves '{system.equations[misses.argmax()]}'")
