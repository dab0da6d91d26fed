"""The steps that the workflow runs."""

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


def point_estimate(model: Model) -> Estimate:
    return estimate_on(reduced_form(model.data, model.options), model.options)


def bootstrap(model: Model, numbers: range) -> Arrays:
    # Every chunk repeats the first bootstrap, on the same streams. That costs less than a job of its own.
    first = (model.stream("bias", number) for number in range(model.options["bias_replications"]))
    second = Bootstrap(point_estimate(model), model.options["block_length"], first)
    return second.replicate(model.streams("bootstrap", numbers))


def summarise(model: Model) -> Result:
    return summary(model, point_estimate(model))


def warm_up() -> None:
    dynamics.warm_up()
    pattern = make_pattern("recursive", ["a", "b"], np.ones(2), 2)
    Problem(pattern, np.array([np.eye(2)] * 2), np.full(2, 10.0), likelihood=True).descend(pattern.generic())
