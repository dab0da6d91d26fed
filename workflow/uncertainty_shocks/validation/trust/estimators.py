"""Each method's estimate of the impact matrix of (UM, Y, UF), with its 90% band."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from uncertainty_shocks.cholesky import steps as cholesky
from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.endogenous_sv.chain import Run, run_chain
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes import steps as regimes
from uncertainty_shocks.shock_restrictions import steps as shock_restrictions
from uncertainty_shocks.shock_restrictions.problem import Problem
from uncertainty_shocks.validation.trust.worlds import NAMES, Simulated
from uncertainty_shocks.var.bands import percentile_band
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import var_sample

LEVEL = 0.9
RECESSION_MONTHS = 19
LARGE = {"percentile": 75}
# ABCF's equation (18).
PATTERN = [
    [["free", "free", 0], ["free", "free", 0], [0, 0, "free"]],
    [["free", "same", "free"], ["free", "free", 0], ["free", 0, "free"]],
    [["same", "same", "free"], ["free", "free", "free"], ["same", 0, "free"]],
]
# From a sample, a seed and a number of draws to (estimate, lower, upper), (3, variable, shock).
Estimator = Callable[[Simulated, int, int], Floats]


def _model(method: str, sample: Simulated, seed: int, order: list[str], **options: Any) -> Model:
    options = checked({"lags": 1, "horizon": 0, **options}, method_named(method).schema)
    return Model(method, seed, options, sample.data[order], sample.external)


def _with_band(estimate: Floats, lowest: Floats, highest: Floats, order: list[str] = NAMES) -> Floats:
    if not len(lowest):
        raise InputError("every replication failed.")
    places = [order.index(name) for name in NAMES]
    return np.array([estimate, *percentile_band(lowest, highest, LEVEL).values()])[:, places][:, :, places]


def by_events(sample: Simulated, seed: int, draws: int) -> Floats:
    """Constraints like LMN's, at the true dates of the largest shocks. The estimate is the set's middle."""
    shocks = sample.shocks
    trough = shocks["Y"].rolling(RECESSION_MONTHS).sum().idxmin()
    constraints = {
        name: {"shock": name, "date": str(shocks[name].idxmax()), "at_least": LARGE} for name in ("UM", "UF")
    } | {
        "recession": {"shock": "Y", "sum": [str(trough - RECESSION_MONTHS + 1), str(trough)], "at_most": 0},
        "stocks": {"shock": ["UM", "UF"], "correlation": "stocks", "at_most": 0},
        "gold": {"shock": ["UM", "UF"], "correlation": "gold", "at_least": 0},
    }
    model = _model("shock_restrictions", sample, seed, NAMES, constraints=constraints, rotations=1000)
    problem = Problem(model)
    middle = np.mean(problem.solve_main().found.ranges(problem.reduced.factor), axis=0)
    bounds = shock_restrictions.bootstrap(model, range(draws))
    return _with_band(middle, bounds["lower"][:, 0], bounds["upper"][:, 0])


def by_regimes(sample: Simulated, seed: int, draws: int) -> Floats:
    """ABCF's endogenous pattern at the true breaks, averaged over the periods."""
    breaks = [str(sample.data.index[end]) for end in np.cumsum(sample.sizes)[:-1]]
    options = {"breaks": breaks, "impact": PATTERN, "starts": 30, "bias_replications": draws}
    model = _model("regimes", sample, seed, NAMES, **options)
    estimate = regimes.point_estimate(model)
    impacts = regimes.bootstrap(model, range(draws))["impact"] * estimate.form.units[:, None]
    means = np.average(impacts, axis=1, weights=sample.sizes)
    sound = means[np.isfinite(means).all(axis=(1, 2))]
    return _with_band(np.average(estimate.impact, axis=0, weights=sample.sizes), sound, sound)


def by_volatility(sample: Simulated, seed: int, draws: int) -> Floats:
    """CCM's model with UM as the measure. Only its row and its column are estimated."""
    order = ["UF", "Y", "UM"]
    run = Run(burn_in=2 * draws, draws=4 * draws)
    found = run_chain(sample.data[order].to_numpy(), 1, np.random.default_rng(seed), run=run)
    impacts = np.full((run.draws, 3, 3), np.nan)
    impacts[:, :, -1], impacts[:, -1, :-1] = found.responses(0)[:, 0], found.psi
    return _with_band(np.median(impacts, axis=0), impacts, impacts, order)


def by_ordering(sample: Simulated, seed: int, draws: int, order: list[str]) -> Floats:
    model = _model("cholesky", sample, seed, order)
    impacts = cholesky.replicate(model, range(draws))["responses"][:, 0]
    return _with_band(fit(var_sample(model.data, 1)).whitened()[0], impacts, impacts, order)


ESTIMATORS: dict[str, Estimator] = {
    "LMN": by_events,
    "ABCF": by_regimes,
    "CCM": by_volatility,
    "Uncertainty first": partial(by_ordering, order=["UF", "UM", "Y"]),
    "Uncertainty last": partial(by_ordering, order=["Y", "UF", "UM"]),
}
