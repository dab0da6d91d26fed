"""The steps that the workflow runs."""

from dataclasses import replace

import numpy as np

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.regimes.bootstrap import Bootstrap
from uncertainty_shocks.regimes.pattern import make_pattern
from uncertainty_shocks.regimes.reduced_form import reduced_form
from uncertainty_shocks.regimes.solutions import Estimate, Problem
from uncertainty_shocks.regimes.summary import summary
from uncertainty_shocks.regimes.variants import estimate_on
from uncertainty_shocks.var import dynamics

SEARCH_SHARE = 0.2  # of a job's progress


def point_estimate(model: Model) -> Estimate:
    form = reduced_form(model.data, model.options, model.external)
    return estimate_on(form, model.options, progress=lambda share: model.progress(SEARCH_SHARE * share))


def bootstrap(model: Model, numbers: range) -> Arrays:
    # Every chunk repeats the first bootstrap, on the same streams. That costs less than a job of its own.
    first = (model.stream("bias", number) for number in range(model.options["bias_replications"]))
    second = Bootstrap(point_estimate(model), model.options["block_length"], first)
    rest = replace(model, progress=lambda share: model.progress(SEARCH_SHARE + (1 - SEARCH_SHARE) * share))
    return second.replicate(rest.streams("bootstrap", numbers))


def summarise(model: Model) -> Result:
    return summary(model, point_estimate(model))


def warm_up() -> None:
    dynamics.warm_up()
    pattern = make_pattern("recursive", ["a", "b"], np.ones(2), 2)
    Problem(pattern, np.array([np.eye(2)] * 2), np.full(2, 10.0), likelihood=True).descend(pattern.generic())
