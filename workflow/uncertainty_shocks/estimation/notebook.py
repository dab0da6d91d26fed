"""Run all the steps of a method in this process."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import pandas as pd

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.notes import ranked
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.data.frames import by_period
from uncertainty_shocks.estimation.model import Model


def estimate(
    method_name: str,
    data: pd.DataFrame | None,
    options: Mapping[str, Any],
    *,
    name: str,
    seed: int,
    external: pd.DataFrame | None = None,
) -> Result:
    """The numbers that the workflow gives a model of this name, seed and options, at standard effort."""
    method = method_named(method_name)
    finished: dict[str, Arrays] = {}
    model = Model(
        name,
        checked(seed, {"type": "integer", "minimum": 0}, "seed"),
        checked(dict(options), method.schema),
        pd.DataFrame() if data is None else by_period(data),
        finished=lambda work: finished.get(work, {}),
    )
    if external is not None:
        model.external = by_period(external).reindex(model.data.index)
    steps = import_module(method.steps)
    for kind, work in method.work.items():
        if count := model.options[work.count]:
            finished[kind] = getattr(steps, kind)(model, range(count))
    result: Result = steps.summarise(model)
    result.notes = ranked(result.notes)
    return result
