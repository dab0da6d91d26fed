"""The `paper` sampler: Metropolis within Gibbs, one Σ_t and one parameter at a time (the paper's appendix A).

It shares no density code with the fast sampler, so that each checks the other. Every acceptance ratio is
formed from whole densities. `work` is scratch space, (WORK, k, k).
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsv

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.compiled import kernel
from uncertainty_shocks.wishart.density import DOUBLINGS, VANISHED
from uncertainty_shocks.wishart.problem import Problem, process_of
from uncertainty_shocks.wishart.process import LINKS, unconditional_mean

WORK = 9
WALK_WEIGHT, TARGET_ACCEPTANCE = 100.0, 0.3
# The paper does not say how often it takes the independence proposal.
INDEPENDENT_SHARE = 0.5


@kernel
def _factor(matrix: Floats, root: Floats) -> float:
    """Fill the lower triangle of `root` with the Cholesky factor, and return the log determinant."""
    product = 1.0
    for i in range(len(matrix)):
        for j in range(i + 1):
            total = matrix[i, j]
            for n in range(j):
                total -= root[i, n] * root[j, n]
            root[i, j] = np.sqrt(total) if i == j else total / root[j, j]
        product *= root[i, i]
    return 2 * np.log(product)


@kernel
def _invert(matrix: Floats, inverse: Floats, root: Floats) -> float:
    """Returns the log determinant of `matrix`."""
    k, log_determinant = len(matrix), _factor(matrix, root)
    for j in range(k):
        root[j, j] = 1 / root[j, j]
        for i in range(j + 1, k):
            total = 0.0
            for n in range(j, i):
                total -= root[i, n] * root[n, j]
            root[i, j] = total / root[i, i]
    for i in range(k):
        for j in range(i + 1):
            total = 0.0
            for n in range(i, k):
                total += root[n, i] * root[n, j]
            inverse[i, j] = inverse[j, i] = total
    return log_determinant


@kernel
def _multiply(left: Floats, right: Floats, out: Floats) -> None:
    for i in range(len(left)):
        for j in range(len(left)):
            total = 0.0
            for n in range(len(left)):
                total += left[i, n] * right[n, j]
            out[i, j] = total


@kernel
def _expected(a: Floats, c: Floats, sigma: Floats, out: Floats, product: Floats) -> None:
    """out = C + A Σ A′."""
    _multiply(a, sigma, product)
    for i in range(len(a)):
        for j in range(i + 1):
            total = c[i, j]
            for n in range(len(a)):
                total += product[i, n] * a[j, n]
            out[i, j] = out[j, i] = total


@kernel
def _scaled(matrix: Floats, factor: float, out: Floats) -> None:
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            out[i, j] = factor * matrix[i, j]


@kernel
def _log_wishart(
    df: float, weight: float, mean: Floats, inverse: Floats, logdet: float, root: Floats
) -> float:
    """ln IW(Σ | df, weight × mean) but for the terms in df alone, from Σ⁻¹ and ln |Σ|."""
    k, trace = len(mean), 0.0
    for i in range(k):
        for j in range(k):
            trace += mean[i, j] * inverse[i, j]
    return 0.5 * (df * (k * np.log(weight) + _factor(mean, root)) - (df + k + 1) * logdet - weight * trace)


@kernel
def _draw_wishart(rng: np.random.Generator, df: float, scale: Floats, out: Floats, root: Floats) -> None:
    """out ~ IW(df, scale), as in process.py."""
    k = len(scale)
    _factor(scale, root)
    for j in range(k - 1, -1, -1):
        size = np.sqrt(2 * rng.standard_gamma(0.5 * (df - k + j + 1)))
        for i in range(j, k):
            root[i, j] /= size
        for n in range(j):
            normal = rng.standard_normal()
            for i in range(j, k):
                root[i, n] -= root[i, j] * normal
    for i in range(k):
        for j in range(i + 1):
            total = 0.0
            for n in range(j + 1):
                total += root[i, n] * root[j, n]
            out[i, j] = out[j, i] = total


@kernel
def _misfit(link: int, sigma: Floats, inverse: Floats, residual: Floats, b: Floats, work: Floats) -> float:
    """ε′ Σ⁻¹ ε, where ε = residual − B f(Σ) and `b` is B′."""
    k, error, total, row = len(sigma), work[0, 0], 0.0, 0
    if link == 1:
        _factor(sigma, work[1])
    for i in range(k):
        error[i] = residual[i]
    for i in range(k):
        for j in range(0 if link == 3 else i, i + 1):
            value = np.log(sigma[i, i]) if link == 0 else work[1, i, i] if link == 1 else sigma[i, j]
            for n in range(k):
                error[n] -= b[row, n] * value
            row += 1
    for i in range(k):
        for j in range(k):
            total += error[i] * inverse[i, j] * error[j]
    return total


@kernel
def update_states(
    rng: np.random.Generator,
    sigmas: Floats,
    process: tuple[Floats, Floats, float],
    first: tuple[Floats, float],
    regression: tuple[int, Floats, Floats, Floats],
) -> float:
    """Steps 1 to 3, on Σ_0 to Σ_T. `first` is Σ̄ and v₀. Returns the share of accepted proposals."""
    (a, c, nu), (link, b, residuals, observed) = process, regression
    last, k, accepted = len(sigmas) - 1, len(a), 0
    work = np.zeros((WORK, k, k))
    root, mean, scale, proposed, inverse = work[2], work[3], work[4], work[5], work[6]
    next_inverse, next_mean = work[7], work[8]
    for t in range(last + 1):
        df = nu if t else first[1]
        if t:
            _expected(a, c, sigmas[t - 1], mean, root)
        else:
            _scaled(first[0], 1.0, mean)
        next_logdet = _invert(sigmas[min(t + 1, last)], next_inverse, root)
        independent = t > 0 and rng.random() < INDEPENDENT_SHARE
        if independent:
            proposal_df = nu + 1 if t == last else nu
            for i in range(k):
                for j in range(k):
                    scale[i, j] = (nu - k - 1) * mean[i, j] + residuals[t - 1, i] * residuals[t - 1, j]
        else:
            proposal_df = WALK_WEIGHT + k + 1
            _scaled(sigmas[t], WALK_WEIGHT, scale)
        _draw_wishart(rng, proposal_df, scale, proposed, root)
        log_ratio = 0.0
        for sign in range(1, -2, -2):
            sigma = proposed if sign > 0 else sigmas[t]
            if sign < 0 and not independent:
                _scaled(proposed, WALK_WEIGHT, scale)
            logdet = _invert(sigma, inverse, root)
            term = _log_wishart(df, df - k - 1, mean, inverse, logdet, root)
            term -= _log_wishart(proposal_df, 1.0, scale, inverse, logdet, root)
            if t and observed[t - 1]:
                term -= 0.5 * (logdet + _misfit(link, sigma, inverse, residuals[t - 1], b, work))
            if t < last:
                _expected(a, c, sigma, next_mean, root)
                term += _log_wishart(nu, nu - k - 1, next_mean, next_inverse, next_logdet, root)
            log_ratio += sign * term
        if np.log(rng.random()) < log_ratio:
            _scaled(proposed, 1.0, sigmas[t])
            accepted += 1
    return accepted / (last + 1)


@kernel
def _log_process(
    theta: Floats, states: tuple[Floats, Floats, Floats], prior: Floats, c_scale: Floats, work: Floats
) -> float:
    """The conditional density of θ's A, C and ν, in which the last is taken with respect to ν itself."""
    (sigmas, inverses, logdets), k = states, len(c_scale)
    a_mean, a_sd, c_df, shape, rate, first_df = prior[0], prior[1], prior[2], prior[3], prior[4], prior[5]
    a, c, root, mean, power, scratch = work[0], work[1], work[2], work[3], work[4], work[5]
    nu, place = k + 3 + np.exp(theta[-1]), k * k
    total = (shape - 1) * np.log(nu) - rate * nu
    for i in range(k):
        for j in range(k):
            a[i, j] = power[i, j] = theta[i * k + j]
            total -= 0.5 * ((a[i, j] - a_mean * (i == j)) / a_sd) ** 2
            root[i, j] = scratch[j, i] = 0.0 if j > i else np.exp(theta[place]) if i == j else theta[place]
            place += j <= i
        total += (k + 1 - i) * theta[place - 1]
        total -= (len(sigmas) - 1) * (math.lgamma(0.5 * (nu - i)) + 0.5 * nu * np.log(2.0))
    _multiply(root, scratch, c)
    total -= 0.5 * (c_df + k + 1) * _invert(c, scratch, root)
    for i in range(k):
        total -= 0.5 * c_scale[i] * scratch[i, i]
    _scaled(c, 1.0, mean)
    for _ in range(DOUBLINGS):
        _expected(power, mean, mean, mean, scratch)
        _multiply(power, power, scratch)
        _scaled(scratch, 1.0, power)
    for value in power.flat:
        if not (abs(value) < VANISHED and a[0, 0] > 0):
            return -np.inf
    total += _log_wishart(first_df, first_df - k - 1, mean, inverses[0], logdets[0], root)
    for t in range(1, len(sigmas)):
        _expected(a, c, sigmas[t - 1], mean, root)
        total += _log_wishart(nu, nu - k - 1, mean, inverses[t], logdets[t], root)
    return total


@kernel
def update_process(
    rng: np.random.Generator, theta: Floats, sigmas: Floats, prior: Floats, c_scale: Floats, steps: Floats
) -> Floats:
    """Steps 5 to 7: a random walk on ν, each entry of C's factor, and each of A. Returns which moved."""
    k, moved = len(c_scale), np.zeros(len(theta))
    work, inverses, logdets = np.zeros((WORK, k, k)), np.zeros((len(sigmas), k, k)), np.zeros(len(sigmas))
    for t in range(len(sigmas)):
        logdets[t] = _invert(sigmas[t], inverses[t], work[0])
    states = sigmas, inverses, logdets
    density = _log_process(theta, states, prior, c_scale, work)
    for i in range(len(theta) - 1, -1, -1):
        old, step = theta[i], steps[i] * rng.standard_normal()
        theta[i] = np.log(np.exp(old) + step) if i == len(theta) - 1 else old + step
        proposed = _log_process(theta, states, prior, c_scale, work)
        if np.log(rng.random()) < proposed - density:
            density, moved[i] = proposed, 1
        else:
            theta[i] = old
    return moved


@dataclass
class SingleMove:
    """One chain."""

    rng: np.random.Generator
    theta: Floats
    sigmas: Floats  # (T + 1, k, k)
    steps: Floats  # of the random walks

    def sweep(self, problem: Problem, adaptation: float = 0.0) -> float:
        """Returns the share of the states that moved."""
        form, prior, rng = problem.form, problem.form.prior, self.rng
        a, c, nu = process_of(form, form.as_draw(self.theta))
        coefficients = form.split(self.theta)[3]
        b, slopes = coefficients[: form.n_links], coefficients[form.n_links :]
        regression = (
            LINKS.index(form.link),
            b,
            problem.targets - problem.regressors @ slopes,
            problem.observed,
        )
        first = unconditional_mean(a, c), float(prior.initial_df)
        share = update_states(rng, self.sigmas, (a, c, nu), first, regression)

        precision, shift = problem.coefficient_conditional(np.linalg.cholesky(self.sigmas))
        upper, noise = np.linalg.cholesky(precision).T, rng.standard_normal(len(shift))
        self.theta[form.n_process :] = dtrsv(upper, dtrsv(upper, shift, trans=1) + noise)

        numbers = [prior.a_mean, prior.a_sd, prior.c_df, prior.nu_shape, prior.nu_rate, prior.initial_df]
        constants = np.array(numbers, dtype=float), np.array(prior.c_scale, dtype=float)
        moved = update_process(rng, self.theta[: form.n_process], self.sigmas, *constants, self.steps)
        self.steps *= np.exp(adaptation * (moved - TARGET_ACCEPTANCE))
        return share


def started(problem: Problem, rng: np.random.Generator) -> SingleMove:
    form, theta = problem.form, problem.starting_point(rng)
    a, c, _ = process_of(form, form.as_draw(theta))
    sigmas = np.tile(unconditional_mean(a, c), (len(problem.targets) + 1, 1, 1))
    return SingleMove(rng, theta, sigmas, np.full(form.n_process, 0.02))
