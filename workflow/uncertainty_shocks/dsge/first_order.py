"""The linear solution by the QZ decomposition (Klein 2000), with Blanchard and Kahn's conditions."""

import numpy as np
from scipy.linalg import ordqz

from uncertainty_shocks.core.arrays import Floats, Integers
from uncertainty_shocks.dsge.system import ManySolutions, NoStableSolution

NEGLIGIBLE = 1e-9


def stable_solution(lead: Floats, now: Floats, lag: Floats, states: Integers) -> tuple[Floats, Floats]:
    """G (variable, state) such that y = G y(-1)[states] solves lead y(+1) + now y + lag y(-1) = 0.

    Also returns the moduli of the finite roots, in rising order.
    """
    n, n_states = len(now), len(states)
    scale = np.abs(np.hstack([lead, now, lag])).max(axis=1, keepdims=True).clip(min=np.finfo(float).tiny)
    # later (y[states], y(+1)) = earlier (y(-1)[states], y)
    later, earlier = np.zeros((2, n_states + n, n_states + n))
    later[:n_states, :n_states], later[n_states:, n_states:] = np.eye(n_states), lead / scale
    earlier[np.arange(n_states), n_states + states] = 1
    earlier[n_states:] = -np.hstack([lag[:, states], now]) / scale
    _, _, alpha, beta, _, z = ordqz(earlier, later, sort="iuc")
    alpha, beta = np.abs(alpha), np.abs(beta)
    if (np.maximum(alpha, beta) < NEGLIGIBLE).any():
        raise ManySolutions("the equations do not determine every variable")
    roots = np.sort(alpha[beta > NEGLIGIBLE] / beta[beta > NEGLIGIBLE])
    n_stable, n_bounded = (roots < 1 - NEGLIGIBLE).sum(), (roots < 1 + NEGLIGIBLE).sum()
    count = f"for {n_states} states, so the Blanchard-Kahn condition fails"
    if n_stable < n_states:
        raise NoStableSolution(f"{n_stable} roots lie inside the unit circle {count}")
    if n_bounded > n_states:
        raise ManySolutions(f"{n_bounded} roots lie inside or on the unit circle {count}")
    top, bottom = z[:n_states, :n_states], z[n_states:, :n_states]
    if np.linalg.svd(top, compute_uv=False).min(initial=1) < NEGLIGIBLE:
        raise NoStableSolution(
            "a state explodes whatever agents do, so the Blanchard-Kahn rank condition fails"
        )
    return np.linalg.solve(top.T, bottom.T).T, roots
