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
from uncertainty_shocks.endogenous_sv import checks
from uncertainty_shocks.endogenous_sv.chain import Run, run_chain
from uncertainty_shocks.endogenous_sv.problem import checked_problem
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes import diagnostics
from uncertainty_shocks.regimes import steps as regimes
from uncertainty_shocks.regimes.profiles import Inversion
from uncertainty_shocks.regimes.solutions import Estimate
from uncertainty_shocks.shock_restrictions import steps as shock_restrictions
from uncertainty_shocks.shock_restrictions.problem import Problem
from uncertainty_shocks.validation.trust.worlds import NAMES, UF, UM, Simulated, Y
from uncertainty_shocks.var.bands import percentile_band
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import var_sample

LEVEL, STARTS = 0.9, 30
RECESSION_MONTHS = 19
LARGE = {"percentile": 75}
# ABCF's equation (18).
PATTERN = [
    [["free", "free", 0], ["free", "free", 0], [0, 0, "free"]],
    [["free", "same", "free"], ["free", "free", 0], ["free", 0, "free"]],
    [["same", "same", "free"], ["free", "free", "free"], ["same", 0, "free"]],
]
QUIET_DATES = 3  # as many as LMN have at which both uncertainty shocks are at least zero
# As (variable, shock) of the impact matrix.
PARAMETERS = {
    "feedback": (UM, Y),
    "effect": (Y, UM),
    "financial feedback": (UF, Y),
    "financial effect": (Y, UF),
}
# From a sample, a seed and a number of draws to (estimate, lower, upper), (3, variable, shock). A list under
# `warnings` receives those that a user would get about the identification.
Estimator = Callable[..., Floats]


def _model(method: str, sample: Simulated, seed: int, order: list[str], **options: Any) -> Model:
    options = checked({"lags": 1, "horizon": 0, **options}, method_named(method).schema)
    return Model(method, seed, options, sample.data[order], sample.external)


def _with_band(estimate: Floats, lowest: Floats, highest: Floats, order: list[str] = NAMES) -> Floats:
    if not len(lowest):
        raise InputError("every replication failed.")
    places = [order.index(name) for name in NAMES]
    return np.array([estimate, *percentile_band(lowest, highest, LEVEL).values()])[:, places][:, :, places]


def _true_events(sample: Simulated, seed: int) -> dict[str, Any]:
    """The kinds of constraint that LMN have, at dates where they hold."""
    shocks = sample.shocks
    trough = shocks["Y"].rolling(RECESSION_MONTHS).sum().idxmin()
    large = [("UM", shocks["UM"].idxmax()), *(("UF", date) for date in shocks["UF"].nlargest(2).index)]
    both_up = shocks[(shocks[["UM", "UF"]] >= 0).all(axis=1)].sample(QUIET_DATES, random_state=seed).index
    return {
        f"{name} in {date}": {"shock": name, "date": str(date), "at_least": LARGE} for name, date in large
    } | {
        "recession": {"shock": "Y", "sum": [str(trough - RECESSION_MONTHS + 1), str(trough)], "at_most": 0},
        "both up": {"shock": ["UM", "UF"], "date": list(map(str, both_up)), "at_least": 0},
        "stocks": {"shock": ["UM", "UF"], "correlation": "stocks", "at_most": 0},
        "gold": {"shock": ["UM", "UF"], "correlation": "gold", "at_least": 0},
    }


def by_events(
    sample: Simulated, seed: int, draws: int, warnings: list[str] | None = None, guessed: bool = False
) -> Floats:
    """The estimate is the set's middle. `guessed` dates are the innovations' peaks, as in `compare`."""
    peaks = {name: {"shock": name, "peak_of": name, "at_least": LARGE} for name in ("UM", "UF")}
    constraints = peaks if guessed else _true_events(sample, seed)
    model = _model("shock_restrictions", sample, seed, NAMES, constraints=constraints, rotations=1000)
    problem = Problem(model)
    middle = np.mean(problem.solve_main().found.ranges(problem.reduced.factor), axis=0)
    bounds = shock_restrictions.bootstrap(model, range(draws))
    if warnings is not None and bounds["empty"].mean() > 1 - LEVEL:
        warnings.append("The set is often empty.")
    return _with_band(middle, bounds["lower"][:, 0], bounds["upper"][:, 0])


def regimes_estimate(sample: Simulated, seed: int) -> Estimate:
    """ABCF's endogenous pattern at the true breaks."""
    breaks = [str(sample.data.index[end]) for end in np.cumsum(sample.sizes)[:-1]]
    return regimes.point_estimate(
        _model("regimes", sample, seed, NAMES, breaks=breaks, impact=PATTERN, starts=STARTS)
    )


def by_regimes(sample: Simulated, seed: int, draws: int, warnings: list[str] | None = None) -> Floats:
    """Impacts averaged over the periods. The band spans the confidence set, for PARAMETERS only."""
    estimate, shares = regimes_estimate(sample, seed), np.divide(sample.sizes, sum(sample.sizes))
    test, found = Inversion(estimate, LEVEL, STARTS), np.full((3, 3, 3), np.nan)
    found[0] = np.average(estimate.impact, axis=0, weights=shares)
    for variable, shock in PARAMETERS.values():
        loadings, ends = np.zeros((len(shares), 3, 3)), (0.0, 0.0)
        loadings[:, variable, shock] = shares
        if found[0, variable, shock]:  # and not fixed at zero
            pieces = test.profile(loadings).intervals
            ends = pieces[0].lower, pieces[-1].upper
        found[1:, variable, shock] = np.multiply(ends, estimate.form.units[variable])
    if warnings is not None:
        fit = diagnostics.chi_squared("", estimate.chosen.statistic, estimate.problem.pattern.n_restrictions)
        warnings += diagnostics.weakness_notes(estimate) + ["Rejected."] * (
            fit.p_value < diagnostics.REJECTED
        )
    return found


def by_volatility(sample: Simulated, seed: int, draws: int, warnings: list[str] | None = None) -> Floats:
    """CCM's model with each measure in turn. Only the impacts between it and Y are kept."""
    run, rng = Run(burn_in=2 * draws, draws=4 * draws), np.random.default_rng(seed)
    impacts = np.full((run.draws, 3, 3), np.nan)
    # UM is left out beside UF: the economic variables are recursive, so it would assume the feedback away.
    for measure, order in (UM, ["UF", "Y", "UM"]), (UF, ["Y", "UF"]):
        found = run_chain(sample.data[order].to_numpy(), 1, rng, run=run)
        impacts[:, Y, measure], impacts[:, measure, Y] = found.responses(0)[:, 0, -2], found.psi[:, -1]
        if warnings is not None:
            problem = checked_problem(_model("endogenous_sv", sample, seed, order), 1)
            tests = checks.heteroskedasticity_tests(problem)
            # A warning that names the other measure alone casts no doubt on these impacts.
            warnings += ["Too little heteroskedasticity in Y."] * bool(
                tests["p_value"].iloc[-1] > checks.SIGNIFICANCE
            )
    return _with_band(np.median(impacts, axis=0), impacts, impacts)


def by_ordering(
    sample: Simulated, seed: int, draws: int, order: list[str], warnings: list[str] | None = None
) -> Floats:
    """An ordering cannot be tested, so it adds no `warnings`."""
    model = _model("cholesky", sample, seed, order)
    impacts = cholesky.replicate(model, range(draws))["responses"][:, 0]
    return _with_band(fit(var_sample(model.data, 1)).whitened()[0], impacts, impacts, order)


ESTIMATORS: dict[str, Estimator] = {
    "LMN": by_events,
    "LMN, guessed dates": partial(by_events, guessed=True),
    "ABCF": by_regimes,
    "CCM": by_volatility,
    "Uncertainty first": partial(by_ordering, order=["UF", "UM", "Y"]),
    "Uncertainty last": partial(by_ordering, order=["Y", "UF", "UM"]),
}
