"""Paths of the pruned solution y = y1 + y2 + y3, in which each order feeds on the lower ones only.

y1 = g_w w1                                                  w1 = (y1(-1)[states], shocks)
y2 = g_w w2 + g_ww (w1, w1)/2 + g_ττ/2                       w2 = (y2(-1)[states], 0)
y3 = g_w w3 + g_ww (w1, w2) + g_www (w1, w1, w1)/6 + g_wττ w1/2     w3 = (y3(-1)[states], 0)
"""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.dsge.perturbation import Solution


def stochastic_steady_state(solution: Solution) -> Floats:
    """Where y comes to rest, as a deviation, if shocks are expected but none occurs. It is all in y2."""
    states = solution.states
    g_s, constant = solution.g_w[:, : len(states)], solution.g_tt / 2
    return constant + g_s @ np.linalg.solve(np.eye(len(states)) - g_s[states], constant[states])


def simulate(solution: Solution, shocks: Floats) -> Floats:
    """Deviations (period, variable) under `shocks` (period, shock), from the stochastic steady state."""
    g, n_states = solution, len(solution.states)
    parts, w = np.zeros((3, len(g.g_w))), np.zeros((3, g.g_w.shape[1]))
    parts[1] = stochastic_steady_state(solution)
    path = np.empty((len(shocks), len(g.g_w)))
    for t, shock in enumerate(shocks):
        w[:, :n_states], w[0, n_states:] = parts[:, g.states], shock
        parts, slope = w @ g.g_w.T, g.g_ww @ w[0]
        parts[1] += (slope @ w[0] + g.g_tt) / 2
        parts[2] += slope @ w[1] + (g.g_www @ w[0] @ w[0] / 6 + g.g_wtt / 2) @ w[0]
        path[t] = parts.sum(axis=0)
    return path


def impulse_response(solution: Solution, shock: str, horizon: int) -> Floats:
    """(horizon, variable): the path after one shock of size one, less the stochastic steady state."""
    shocks = np.zeros((horizon + 1, len(solution.system.shocks)))
    shocks[0, solution.system.shocks.index(shock)] = 1
    return simulate(solution, shocks) - stochastic_steady_state(solution)
