"""Kilian's (1998) bootstrap-after-bootstrap, resampling within each regime at fixed breaks."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from uncertainty_shocks.core.arrays import Arrays, Flags, Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.regimes.reduced_form import ReducedForm, fit_products
from uncertainty_shocks.regimes.solutions import Estimate
from uncertainty_shocks.var import dynamics

BATCH = 100
HALVINGS = 7  # finds the share of the correction to within 0.01, the step that Kilian takes


class Resampler:
    """Rebuilds the data from the first lags, drawing the residuals in moving blocks of length `block`."""

    def __init__(self, form: ReducedForm, block: int) -> None:
        if block > 1 and block > form.sizes.min() / 2:
            raise InputError(
                f"block_length is {block}, and regime {form.sizes.argmin() + 1} has {form.sizes.min():.0f} "
                "rows. A regime must hold at least two blocks."
            )
        self.form, self.block, self.n = form, block, len(form.units)
        regressors = form.coefficients.shape[1]
        self.freedom = form.sizes - regressors * (form.sizes / form.sizes.sum() if form.common else 1)
        # Residuals vary less than innovations do, by the degrees of freedom that the fit took.
        inflation = np.sqrt(form.sizes / self.freedom)
        self.pool = form.residuals * np.repeat(inflation, np.diff(form.edges))[:, None]
        firsts: list[int] = []
        choices, block_of, offsets, means = [], [], [], []
        for span in form.spans:
            size = span.stop - span.start
            number, offset = np.divmod(np.arange(size), block)
            block_of.append(len(firsts) + number)
            offsets.append(offset)
            firsts += [span.start] * (number[-1] + 1)
            choices += [size - block + 1] * (number[-1] + 1)
            # Each place in a block is centred on its own mean (Brüggemann, Jentsch and Trenkler 2016).
            blocks = np.lib.stride_tricks.sliding_window_view(self.pool[span], block, axis=0)
            means.append(blocks.mean(axis=0).T[offset])
        self.choices, self.block_of = np.array(choices), np.concatenate(block_of)
        self.offsets, self.means = np.array(firsts)[self.block_of] + np.concatenate(offsets), np.vstack(means)
        # The constant is one more cell at the end of the path.
        cells = (form.sample.rows[:, None] - np.arange(form.sample.lags + 1))[:, :, None] * self.n
        cells = (cells + np.arange(self.n)).reshape(len(cells), -1)
        self.cells = np.insert(cells, self.n, form.sample.values.size, axis=1)

    def innovations(self, rng: np.random.Generator) -> Floats:
        picks = (rng.random(len(self.choices)) * self.choices).astype(np.int64)
        return self.pool.take(picks[self.block_of] + self.offsets, axis=0) - self.means

    def products(self, coefficients: Floats, rng: np.random.Generator) -> list[Floats]:
        """Each regime's cross products of (y, regressors) in one simulated sample."""
        form, innovations = self.form, self.innovations(rng)
        path, spans = form.sample.values, form.spans
        for own, part, span in zip(coefficients, form.parts, spans):
            path = dynamics.simulate(own, path, part.rows, innovations[span])
        columns = np.append(path, 1.0).take(self.cells)
        return [columns[span].T @ columns[span] for span in spans]

    def fits(
        self, coefficients: Floats, rngs: Iterable[np.random.Generator]
    ) -> Iterator[tuple[Floats, Floats]]:
        """Batches of coefficients and residual cross products. A sample that overflows gives NaN."""
        rngs = iter(rngs)
        while batch := [self.products(coefficients, rng) for rng in islice(rngs, BATCH)]:
            products = np.array(batch)
            broken = ~(np.linalg.slogdet(np.nan_to_num(products, posinf=0, neginf=0)).sign > 0).all(axis=1)
            products[broken] = np.eye(products.shape[-1])
            fitted, cross = fit_products(products, self.n, self.form.common)
            cross[broken] = np.nan
            yield fitted, cross


def is_stable(coefficients: Floats) -> Flags:
    """Whether all roots are inside the unit circle, for VARs (count, 1 + np, n)."""
    count, size, n = coefficients[:, 1:].shape
    power = np.tile(np.eye(size, k=-n), (count, 1, 1))
    power[:, :n] = coefficients[:, 1:].mT
    # Squaring costs less than eigenvalues. A power of the companion matrix whose norm is below one proves
    # stability, and the power 2²⁰ tells roots apart to about 1e-5.
    stable, undecided = np.zeros(count, dtype=bool), np.arange(count)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(10):
            power = power @ power
            power = power @ power
            norms = np.einsum("kij,kij->k", power, power)
            stable[undecided[norms < 1]] = True
            still = (norms >= 1) & (norms < 1e60)
            power, undecided = power[still], undecided[still]
    return stable


def long_run(coefficients: Floats, impacts: Floats) -> Floats:
    """(I − A_1 − … − A_p)⁻¹ B for VARs (..., 1 + np, n); NaN where the responses have no sum."""
    n, leading = impacts.shape[-1], impacts.shape[:-2]
    stable = is_stable(coefficients.reshape(-1, *coefficients.shape[-2:])).reshape(leading)
    total = coefficients[..., 1:, :].reshape(*leading, -1, n, n).sum(axis=-3).mT
    multipliers = np.full(impacts.shape, np.nan)
    multipliers[stable] = np.linalg.solve(np.eye(n) - total[stable], impacts[stable])
    return multipliers


def corrected(coefficients: Floats, bias: Floats) -> Floats:
    """Less as much of the bias as leaves each VAR stable. One that is not stable is left as it is."""
    flat = coefficients.reshape(-1, *coefficients.shape[-2:])
    bias = np.broadcast_to(bias, coefficients.shape).reshape(flat.shape)
    share = is_stable(flat).astype(float)
    crossing = np.flatnonzero((share > 0) & ~is_stable(flat - bias))
    share[crossing] = 0
    for halving in range(1, HALVINGS + 1 if len(crossing) else 0):
        trial = share[crossing] + 0.5**halving
        share[crossing] += 0.5**halving * is_stable(flat[crossing] - trial[:, None, None] * bias[crossing])
    return (flat - share[:, None, None] * bias).reshape(coefficients.shape)


class Bootstrap:
    """The first bootstrap, if it gets any streams, measures the slopes' bias. The second gives the bands."""

    def __init__(self, estimate: Estimate, block: int, bias_streams: Iterable[np.random.Generator]) -> None:
        form = estimate.form
        self.estimate, self.resampler, self.truth = estimate, Resampler(form, block), form.coefficients
        self.bias: Floats | None = None
        total, count = np.zeros_like(self.truth), 0
        for fitted, cross in self.resampler.fits(self.truth, bias_streams):
            sound = fitted[np.isfinite(cross).all(axis=(1, 2, 3))]
            total, count = total + sound.sum(axis=0), count + len(sound)
        if count:
            self.bias = total / count - self.truth
            # The constant moves with the slopes, so that the residuals keep their mean of zero.
            means = [(form.sample if form.common else part).design()[1].mean(axis=0) for part in form.parts]
            self.bias[:, 0] = -np.einsum("ik,ikn->in", np.array(means)[:, 1:], self.bias[:, 1:])
            self.truth = corrected(self.truth, self.bias)

    def replicate(self, rngs: Iterable[np.random.Generator]) -> Arrays:
        """`coefficients`, `impact` and `multipliers` by replication and regime. A failed impact is NaN."""
        sizes, batches = self.estimate.form.sizes, []
        divisors = sizes if self.bias is None else self.resampler.freedom
        for fitted, cross in self.resampler.fits(self.truth, rngs):
            impacts = np.full_like(cross, np.nan)
            for impact, covariances in zip(impacts, cross / divisors[:, None, None]):
                if found := self.estimate.follow(covariances, sizes):
                    impact[:] = found[0]
            # The correction leaves many replications a hair from a unit root, where a multiplier would
            # measure nothing but that hair. So the multipliers go without it.
            slopes = fitted if self.bias is None else corrected(fitted, self.bias)
            slopes = slopes.astype(np.float32)
            batches.append(
                {"coefficients": slopes, "impact": impacts, "multipliers": long_run(fitted, impacts)}
            )
        return {key: np.concatenate([batch[key] for batch in batches]) for key in batches[0]}
