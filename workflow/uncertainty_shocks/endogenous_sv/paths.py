"""The fast sampler's moves on one log volatility, from a Gaussian approximation that Metropolis corrects.

A period's log likelihood in l = β m + g is approximated by terms[3] l − terms[2] l² / 2, whose slope and
curvature are its averages over the burn-in. They depend on neither the present path nor its parameters.
"""

import numpy as np

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import inline, kernel
from uncertainty_shocks.endogenous_sv.conditionals import log_likelihood
from uncertainty_shocks.endogenous_sv.state import ALPHA, BETA, ETA, RHO, Prior

PROCESS_TRIES = 4
# Rows of Work.paths. The first four are the factorisation.
INVERSE, SOLVED, ALPHA_COLUMN, BETA_COLUMN, NOISE, PROPOSAL, ERROR, OWN_PART = range(8)


@kernel
def approximate(observed: Floats, reference: Floats, terms: Floats) -> None:
    for t in range(len(observed)):
        square, cross = terms[0, t] * reference[2, t], terms[1, t] * reference[1, t]
        curvature = square / 2 - cross / 4
        curvature = curvature if curvature > 0 else 0.0
        terms[2, t] = curvature
        terms[3, t] = (square - cross - observed[t]) / 2 + curvature * reference[0, t]


@inline
def _error(level: float, observed: float, terms: Floats, t: int) -> float:
    exact = log_likelihood(level, observed, terms[0, t], terms[1, t])
    return exact - level * (terms[3, t] - 0.5 * terms[2, t] * level)


@kernel
def _total_error(m: Floats, observed: Floats, terms: Floats, beta: float, g: Floats, errors: Floats) -> float:
    """The log likelihood less its approximation. `errors` gets each period's part."""
    for t in range(len(m)):
        errors[t] = _error(beta * m[t] + g[t + 1], observed[t], terms, t)
    total = 0.0
    for t in range(len(m)):
        total += errors[t]
    return total


@kernel
def draw_blocks(
    length: int,
    m: Floats,
    observed: Floats,
    terms: Floats,
    prior: Prior,
    process: Floats,
    g: Floats,
    paths: Floats,
    rng: np.random.Generator,
) -> float:
    """Stretches of g between fixed ends, from a random first knot. Returns the share accepted."""
    beta, alpha, rho, tightness = process[BETA], process[ALPHA], process[RHO], 1 / process[ETA]
    last, link = len(m), rho * tightness
    inverse, solved, new, errors = paths[INVERSE], paths[SOLVED], paths[PROPOSAL], paths[ERROR]
    _total_error(m, observed, terms, beta, g, errors)
    first, stop, tried, accepted = 0, min(1 + int(rng.random() * length), last + 1), 0, 0
    while first <= last:
        carried, mean = 0.0, g[first - 1] if first else 0.0
        for t in range(first, stop):
            if t:
                diagonal = tightness + terms[2, t - 1]
                shift = alpha * tightness + terms[3, t - 1] - terms[2, t - 1] * beta * m[t - 1]
            else:
                diagonal, shift = 1 / prior.log_h0_variance, prior.log_h0_mean / prior.log_h0_variance
            if t < last:
                diagonal, shift = diagonal + rho * link, shift - alpha * link
            carried = 1 / (diagonal - link * link * carried)
            mean = (shift + link * mean) * carried
            inverse[t], solved[t] = carried, mean
        following, gain = g[stop] if stop <= last else 0.0, 0.0
        for t in range(stop - 1, first - 1, -1):
            following = (
                solved[t] + link * inverse[t] * following + np.sqrt(inverse[t]) * rng.standard_normal()
            )
            new[t] = following
            if t:
                gain += _error(beta * m[t - 1] + following, observed[t - 1], terms, t - 1) - errors[t - 1]
        tried += stop - first
        if rng.random() < np.exp(gain):
            accepted += stop - first
            for t in range(first, stop):
                g[t] = new[t]
        first, stop = stop, min(stop + length, last + 1)
    return accepted / tried


@kernel
def _factorise(
    rho: float, eta: float, m: Floats, terms: Floats, prior: Prior, paths: Floats
) -> tuple[float, float, float, float, float, float]:
    """LDL′ of the approximate precision of (g, α, β): tridiagonal, with two full columns.

    Returns the log density of (artanh ρ, ln σ²_η) with all those integrated out, then the law of the last
    two: β ~ N(mean, sd²) and α | β ~ N(intercept + slope β, sd²). A fixed one has the mean and sd zero.
    """
    last, tightness = len(m), 1 / eta
    link = rho * tightness
    aa, ab, bb, a_shift, b_shift, squares = last * tightness, 0.0, 0.0, 0.0, 0.0, 0.0
    inverse = solved = a = b = log_inverse = 0.0
    product = 1.0
    for t in range(last + 1):
        if t:
            own_b = terms[2, t - 1] * m[t - 1]
            diagonal, shift, own_a = tightness + terms[2, t - 1], terms[3, t - 1], -tightness
            bb, b_shift = bb + own_b * m[t - 1], b_shift + shift * m[t - 1]
        else:
            diagonal, own_a, own_b = 1 / prior.log_h0_variance, 0.0, 0.0
            shift = prior.log_h0_mean * diagonal
        if t < last:
            diagonal, own_a = diagonal + rho * link, own_a + link
        inverse = 1 / (diagonal - link * link * inverse)
        shift, own_a, own_b = shift + link * solved, own_a + link * a, own_b + link * b
        solved, a, b = shift * inverse, own_a * inverse, own_b * inverse
        paths[INVERSE, t], paths[SOLVED, t] = inverse, solved
        paths[ALPHA_COLUMN, t], paths[BETA_COLUMN, t] = a, b
        aa, ab, bb = aa - own_a * a, ab - own_a * b, bb - own_b * b
        a_shift, b_shift, squares = a_shift - shift * a, b_shift - shift * b, squares + shift * solved
        product *= inverse * tightness
        if t % 16 == 15:
            log_inverse, product = log_inverse + np.log(product), 1.0
    density = 0.5 * (squares + log_inverse + np.log(product * eta))
    density -= prior.sigma2_eta_shape * np.log(eta) + prior.sigma2_eta_scale * tightness
    intercept = slope = alpha_sd = beta_mean = beta_sd = 0.0
    if not prior.random_walk:
        aa, a_shift = aa + 1 / prior.alpha_variance, a_shift + prior.alpha_mean / prior.alpha_variance
        intercept, slope, alpha_sd = a_shift / aa, -ab / aa, 1 / np.sqrt(aa)
        bb, b_shift, gap = bb + ab * slope, b_shift + a_shift * slope, rho - prior.rho_mean
        density += 0.5 * (a_shift * intercept - gap * gap / prior.rho_variance)
        density += np.log(alpha_sd * (1 - rho * rho))
    if prior.beta_variance > 0:
        bb, b_shift = bb + 1 / prior.beta_variance, b_shift + prior.beta_mean / prior.beta_variance
        beta_mean, beta_sd = b_shift / bb, 1 / np.sqrt(bb)
        density += 0.5 * b_shift * beta_mean + np.log(beta_sd)
    return density, beta_mean, beta_sd, intercept, slope, alpha_sd


@kernel
def walk_process(
    step: float,
    moments: Floats,
    m: Floats,
    observed: Floats,
    terms: Floats,
    prior: Prior,
    process: Floats,
    g: Floats,
    paths: Floats,
    rng: np.random.Generator,
) -> float:
    """A random walk on (ρ, σ²_η) with fresh (α, β), holding the path's whitened residuals.

    Were the approximation exact, this would sample them with the path integrated out. Returns the share
    of tries accepted.
    """
    last, noise, new, errors, own = len(m), paths[NOISE], paths[PROPOSAL], paths[ERROR], paths[OWN_PART]
    inverse, solved, a, b = paths[INVERSE], paths[SOLVED], paths[ALPHA_COLUMN], paths[BETA_COLUMN]
    alpha, beta, link = process[ALPHA], process[BETA], process[RHO] / process[ETA]
    density = _factorise(process[RHO], process[ETA], m, terms, prior, paths)[0]
    density += _total_error(m, observed, terms, beta, g, errors)
    for t in range(last + 1):
        following = link * inverse[t] * g[t + 1] if t < last else 0.0
        noise[t] = (g[t] - solved[t] + a[t] * alpha + b[t] * beta - following) / np.sqrt(inverse[t])
    rho_sd = np.sqrt(moments[2])
    tilt = moments[4] / rho_sd
    eta_sd, accepted = np.sqrt(max(moments[3] - tilt * tilt, 0.1 * moments[3])), 0
    for _ in range(PROCESS_TRIES):
        first, second = step * rng.standard_normal(), step * rng.standard_normal()
        rho = 1.0 if prior.random_walk else np.tanh(np.arctanh(process[RHO]) + rho_sd * first)
        eta = process[ETA] * np.exp(tilt * first + eta_sd * second)
        proposed, beta, beta_sd, alpha, slope, alpha_sd = _factorise(rho, eta, m, terms, prior, paths)
        beta += beta_sd * rng.standard_normal()
        alpha += slope * beta + alpha_sd * rng.standard_normal()
        for t in range(last + 1):
            own[t] = solved[t] - a[t] * alpha - b[t] * beta + np.sqrt(inverse[t]) * noise[t]
        following, link = 0.0, rho / eta
        for t in range(last, -1, -1):
            following = own[t] + link * inverse[t] * following
            new[t] = following
        proposed += _total_error(m, observed, terms, beta, new, errors)
        if rng.random() < np.exp(proposed - density):
            density, accepted = proposed, accepted + 1
            process[BETA], process[ALPHA], process[RHO], process[ETA] = beta, alpha, rho, eta
            for t in range(last + 1):
                g[t] = new[t]
    return accepted / PROCESS_TRIES


@kernel
def learn(
    gain: float, m: Floats, process: Floats, g: Floats, scale: Floats, reference: Floats, moments: Floats
) -> None:
    """Move the running means toward the present state."""
    for t in range(len(m)):
        reference[0, t] += gain * (process[BETA] * m[t] + g[t + 1] - reference[0, t])
        reference[1, t] += gain * (scale[t] - reference[1, t])
        reference[2, t] += gain * (scale[t] * scale[t] - reference[2, t])
    first = np.arctanh(process[RHO]) - moments[0] if process[RHO] < 1 else 0.0
    second = np.log(process[ETA]) - moments[1]
    moments[0] += gain * first
    moments[1] += gain * second
    moments[2] += gain * (first * first + 1e-4 - moments[2])
    moments[3] += gain * (second * second + 1e-4 - moments[3])
    moments[4] += gain * (first * second - moments[4])
