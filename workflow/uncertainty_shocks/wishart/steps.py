"""The inverse Wishart VAR: chains that know no identification, and a summary that applies each."""

from functools import partial

import numpy as np

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.results import Result, conform
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var import dynamics
from uncertainty_shocks.var.outliers import outlier_notes
from uncertainty_shocks.var.sample import Sample, var_sample
from uncertainty_shocks.var.stability import roots_of_draws, stability
from uncertainty_shocks.vectors.tracing import LANES
from uncertainty_shocks.wishart import summary
from uncertainty_shocks.wishart.chains import run_chains
from uncertainty_shocks.wishart.hamiltonian import TARGET_ACCEPTANCE
from uncertainty_shocks.wishart.problem import problem_of
from uncertainty_shocks.wishart.responses import convolve
from uncertainty_shocks.wishart.restrictions import identifications, volatility_dates

FEWEST_VARIABLES, MOST_VARIABLES = 2, 6


def warm_up() -> None:
    dynamics.warm_up()
    convolve(np.zeros((1, 1, 1)), np.zeros((1, 1, 1)))


def _sample(model: Model) -> Sample:
    if not FEWEST_VARIABLES <= len(model.names) <= MOST_VARIABLES:
        raise InputError(
            f"The method wishart takes {FEWEST_VARIABLES} to {MOST_VARIABLES} variables, and `variables` has "
            f"{len(model.names)}."
        )
    acceptance = model.options.get("target_acceptance", TARGET_ACCEPTANCE)
    if model.options["sampler"] == "paper" and acceptance != TARGET_ACCEPTANCE:
        raise InputError("`target_acceptance` tunes `sampler: fast`, and does nothing under `paper`.")
    return var_sample(model.data, model.options["lags"], model.options["exclude"])


def sample_chains(model: Model, numbers: range) -> Arrays:
    sample = _sample(model)
    problem = problem_of(sample, model.options)
    if "identifications" in model.options:  # in a notebook, where a late refusal would lose the chains
        identifications(model.options["identifications"], sample)
    # Fast chains share their tuning within fixed groups, so a group always runs whole.
    size, parts = LANES if model.options["sampler"] == "fast" else 1, []
    groups = range(numbers[0] // size, numbers[-1] // size + 1)

    def report(done: int, share: float) -> None:
        model.progress((done + share) / len(groups))

    for done, group in enumerate(groups):
        members = range(group * size, (group + 1) * size)
        arrays = run_chains(
            problem,
            [model.stream("chain", number) for number in members],
            model.options,
            partial(report, done),
        )
        parts.append({name: array[np.isin(members, numbers)] for name, array in arrays.items()})
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def summarise(model: Model) -> Result:
    sample, chains = _sample(model), model.finished("sample_chains")
    problem = problem_of(sample, model.options)
    schemes = identifications(model.options["identifications"], sample)
    responses, response_notes = summary.response_tables(model, problem, chains, schemes)
    tables = summary.posterior_tables(model, problem, chains, volatility_dates(sample))
    draws = chains["draws"].reshape(-1, chains["draws"].shape[-1])
    coefficients = np.array([problem.form.split(draw)[-1][problem.form.n_links :] for draw in draws])
    tables["stability"], notes = stability(coefficients.mean(axis=0), roots_of_draws(coefficients))
    notes += outlier_notes(sample, model.options["exclude"]) + model.data_notes()
    notes += summary.scale_notes(problem, model.names) + summary.convergence_notes(tables)
    only_on = {note: list(responses) for note in response_notes}
    return Result(responses | tables | {"tests": conform("tests")}, notes + response_notes, only_on)
