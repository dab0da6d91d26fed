"""The third-order expansion of the policy y = g(w, τ) around the deterministic steady state.

w stacks last period's states and this period's shocks, and τ scales all future shocks. Differentiating
E f(g(w', τ), g(w, τ), w) = 0 with w' = (g(w, τ)[states], τ ε) gives a linear equation for each derivative of
g. The shocks are symmetric, so those of odd order in τ vanish.
"""

import math
from dataclasses import dataclass

import numpy as np

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.dsge.derivatives import formulas
from uncertainty_shocks.dsge.first_order import stable_solution
from uncertainty_shocks.dsge.steady_state import find_steady_state
from uncertainty_shocks.dsge.system import NoStableSolution, System, Values

MOST_DOUBLINGS = 60


@dataclass(frozen=True)
class Solution:
    """Derivatives of the policy, each (variable, w, ...), with t for τ."""

    system: System
    steady_state: Floats  # in levels
    states: Integers
    roots: Floats
    g_w: Floats
    g_ww: Floats
    g_tt: Floats
    g_www: Floats
    g_wtt: Floats


def solve(system: System, parameters: Values, guess: Values) -> Solution:
    """`guess` is the steady state, or a point from which Newton's method finds it."""
    levels, f = find_steady_state(system, parameters, guess)
    leads, states = formulas(system).leads, formulas(system).states
    n, n_states, n_shocks = len(levels), len(states), len(system.shocks)
    n_w, s, u = n_states + n_shocks, slice(n_states), slice(n_states, None)
    f_lead, f_now, f_lag, f_shock = np.split(f.jacobian(), [n, 2 * n, 3 * n], axis=1)

    g_s, roots = stable_solution(f_lead, f_now, f_lag, states)
    # The effect on f of today's y, directly and through tomorrow's.
    total = f_now.copy()
    total[:, states] += f_lead @ g_s
    inverse = np.linalg.inv(total)
    g_w = np.hstack([g_s, -inverse @ f_shock])
    h_w, feedback = g_w[states], inverse @ f_lead[:, leads]

    def policy_term(known: Floats) -> Floats:
        """X (variable, w, ...) such that total X + f_lead X(h_w, ...) + known = 0."""
        direct = _times(-inverse, known)
        among_states = direct[(slice(None), *[s] * (known.ndim - 1))][leads]
        expected = _sylvester(feedback[leads], h_w[:, s], among_states)
        direct -= _times(feedback, _on_each_axis(expected, h_w))
        return direct

    def arguments(lead: Floats, now: Floats | None = None) -> Floats:
        """A change in the arguments of f, (argument, direction), from those in y(+1) and y."""
        change = np.zeros((f.n_arguments, lead[0].size))
        change[:n], change[n : 2 * n] = lead.reshape(n, -1), 0 if now is None else now.reshape(n, -1)
        return change

    x_w, x_e = arguments(g_s @ h_w, g_w), arguments(g_w[:, u])
    x_w[np.r_[2 * n + states, 3 * n : f.n_arguments], np.arange(n_w)] = 1

    g_ww = policy_term(f.along(x_w, x_w))
    g_ee = _trace(g_ww[:, u, u])
    g_tt = -np.linalg.solve(total + f_lead, f_lead @ g_ee + _trace(f.along(x_e, x_e)))

    h_ww, h_tt = g_ww[states], g_tt[states]
    next_w = h_w.T @ g_ww[:, s]  # (variable, w, w'): how w moves tomorrow's g_w
    x_ww = arguments(next_w[..., s] @ h_w + _times(g_s, h_ww), g_ww)
    mixed = f.along(x_w, x_ww) + _times(f_lead, next_w[..., s]) @ h_ww.reshape(n_states, n_w**2)
    mixed = mixed.reshape(n, n_w, n_w, n_w)
    cubic = f.along(x_w, x_w, x_w)
    for axis in 1, 2, 3:
        cubic += mixed.swapaxes(1, axis)
    g_www = policy_term(cubic)

    x_tt, x_we = arguments(g_ee + g_tt + g_s @ h_tt, g_tt), arguments(next_w[..., u])
    g_wtt = policy_term(
        _trace(f.along(x_w, x_e, x_e))
        + f.along(x_w, x_tt)[..., 0]
        + 2 * _trace(f.along(x_we, x_e).reshape(n, n_w, n_shocks, n_shocks))
        + f_lead @ (_trace(g_www[:, s, u, u]) @ h_w + next_w[..., s] @ h_tt)
    )
    return Solution(system, levels, states, roots, g_w, g_ww, g_tt, g_www, g_wtt)


def _times(matrix: Floats, tensor: Floats) -> Floats:
    return np.tensordot(matrix, tensor, axes=1)


def _trace(tensor: Floats) -> Floats:
    """The expectation of a quadratic form in the shocks, which are the last two axes."""
    return np.trace(tensor, axis1=-2, axis2=-1)


def _on_each_axis(tensor: Floats, matrix: Floats) -> Floats:
    """X (H ⊗ ... ⊗ H), without forming the Kronecker product."""
    for _ in range(tensor.ndim - 1):
        rest = tensor.shape[2:]
        turned = tensor.reshape(*tensor.shape[:2], math.prod(rest)).swapaxes(1, 2) @ matrix
        tensor = turned.reshape(len(tensor), *rest, matrix.shape[1])
    return tensor


def _sylvester(feedback: Floats, transition: Floats, direct: Floats) -> Floats:
    """X + K X (H ⊗ ... ⊗ H) = D, as the sum of (−K)^j D (H^j ⊗ ... ⊗ H^j). Each step doubles the terms.

    K's roots are the inverses of the unstable ones and H's are the stable ones, so the sum converges.
    """
    total, power = direct, -feedback
    for _ in range(MOST_DOUBLINGS):
        rest = _times(power, _on_each_axis(total, transition))
        total = total + rest
        # The next step would add about the square of this share.
        if np.abs(rest).max(initial=0) <= 1e-11 * np.abs(total).max(initial=0):
            return total
        power, transition = power @ power, transition @ transition
    raise NoStableSolution("a root lies so near the unit circle that the higher-order terms diverge")
