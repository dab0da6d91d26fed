"""All horizons and variables of y_{t+h} = β_h s_t + γ′w_t + u_t at once, by instrumental variables.

Net of the controls w, the reduced form is y = N z + e and the first stage s = Π z + v, so β = Π⁻¹N. Without
an instrument z is s. Each estimate's error is a sum over the rows of their influence, which gives every
variance and covariance.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.local_projections.design import STATES, Design
from uncertainty_shocks.var.ratios import Ratio, bartlett_sums

SPARE_ROWS = 10
COLLINEAR = 1e-10  # a share of a sum of squares
FIXED = 1e-9  # a residual this small, next to its variable, is that of an identity


@dataclass(frozen=True)
class Projections:
    responses: Ratio  # (horizon, variable, state)
    influence: Floats  # (horizon, T, variable, state): of each row on the estimates
    rows: Floats  # (horizon,)
    usual_f: Floats  # (state,): of the first stage on impact


def project(design: Design, leads: Floats, sound: Flags, bandwidths: Sequence[int]) -> Projections:
    """`leads` are (horizon, T, n), of which the `sound` ones, (horizon, T), are used."""
    kept, n, q = sound & design.usable, leads.shape[2], design.shocks.shape[1]
    _require_rows(design, kept)
    fixed = np.hstack([design.shocks, design.instruments])
    columns = np.concatenate([leads, np.broadcast_to(fixed, (len(leads), *fixed.shape))], axis=2)
    net = _net_of_controls(design.controls, columns, kept)
    explained, z = net[..., : n + q], net[..., n + q :]
    gram = z.mT @ z
    if (flat := np.linalg.eigvalsh(gram)[:, 0] <= COLLINEAR * (design.instruments**2).sum()).any():
        raise InputError(
            f"the shock or its instrument is constant{' in one state' * (q > 1)}, or a function of the "
            f"controls, on the rows of horizon {flat.argmax()}."
        )
    leverage = z @ np.linalg.inv(gram)
    slopes = leverage.mT @ explained
    residuals, first = explained - z @ slopes, slopes[..., n:]
    inverse, v = np.linalg.inv(first), residuals[..., n:]
    beta = inverse @ slopes[..., :n]
    u = residuals[..., :n] - v @ beta
    # On impact the shock's own variable, and those ordered before it, are fitted exactly.
    identity = np.linalg.norm(u[0], axis=0) < FIXED * np.linalg.norm(leads[0, kept[0]], axis=0)
    u[0][:, identity], beta[0][:, identity] = 0, beta[0][:, identity].round(9) + 0.0
    weights = leverage @ inverse.mT
    influence = u[..., None] * weights[:, :, None]
    # With N and D scaled so that D is one, N − rD has the influence of β less (r − β) times that of D.
    of_divisor, estimate = (v * weights)[:, :, None], beta.mT
    own, cross, divisor = np.empty((3, *estimate.shape))
    for h, lags in enumerate(bandwidths):
        sums = bartlett_sums(np.concatenate([influence[h], of_divisor[h]], axis=1), lags)
        products, squares = (sums * sums[:, n:]).sum(axis=0), (sums**2).sum(axis=0)
        own[h], cross[h], divisor[h] = squares[:n], products[:n], squares[n:]
    covariance = cross + estimate * divisor
    ratio = Ratio(estimate, np.ones(1), own + estimate * (cross + covariance), divisor, covariance)
    freedom = design.weights[kept[0]].sum(axis=0) - design.controls.shape[1] / q - 1
    with np.errstate(divide="ignore"):
        usual_f = (
            first[0].diagonal() ** 2 / np.linalg.inv(gram[0]).diagonal() * freedom / (v[0] ** 2).sum(axis=0)
        )
    return Projections(ratio, influence, kept.sum(axis=1), usual_f)


def _require_rows(design: Design, kept: Flags) -> None:
    counts = kept @ design.weights
    needed = design.controls.shape[1] // counts.shape[1] + 1 + SPARE_ROWS
    if counts.min() >= needed:
        return
    horizon = int((counts.min(axis=1) < needed).argmax())
    state = int(counts[horizon].argmin())
    cure = f"Lower `horizon` to {horizon - 1}, or `lags`." if horizon else "Lower `lags`, or use more data."
    if counts.shape[1] > 1 and counts[horizon].sum() >= 2 * needed:
        raise InputError(
            f"state: the {STATES[state]} state hardly occurs. It has {counts[horizon, state]:.0f} usable "
            f"rows at horizon {horizon}, and needs {needed}. Change the state, or lower `lags`."
        )
    raise InputError(
        f"horizon {horizon} has {counts[horizon].sum():.0f} usable rows, and needs "
        f"{needed * counts.shape[1]}. {cure}"
    )


def _net_of_controls(controls: Floats, columns: Floats, kept: Flags) -> Floats:
    """The residuals of `columns` (horizon, T, m) on the rows that a horizon keeps, and else zero."""
    lengths = np.linalg.norm(controls, axis=0)
    vectors, singular, _ = np.linalg.svd(controls[:, lengths > 0] / lengths[lengths > 0], full_matrices=False)
    basis = vectors[:, singular > COLLINEAR * singular[0]]
    # The basis is orthonormal on all usable rows, so a horizon only has to take out those that it loses.
    lost = [basis[rows] for rows in ~kept & controls.any(axis=1)]
    # The ridge is for a control that is zero on all that a horizon keeps.
    grams = (1 + 1e-13) * np.eye(basis.shape[1]) - np.array([rows.T @ rows for rows in lost])
    columns = columns * kept[..., None]
    return np.asarray((columns - basis @ np.linalg.solve(grams, basis.T @ columns)) * kept[..., None])
