"""Run all the steps of a method in this process."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import pandas as pd

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.methods import Method, method_named
from uncertainty_shocks.core.requirements import IDLE_EXTERNAL, refuse_meaningless, require_sound
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.core.schema import checked, values_with_format
from uncertainty_shocks.data.frames import by_period
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.estimation.summary import summarised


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
    method, given = method_named(method_name), dict(options)
    external = given.pop("external", external)
    refuse_meaningless(method, given)
    given = checked(given, method.schema)
    frame = pd.DataFrame() if data is None else by_period(data)
    require_sound(method, given, frame.shape[1])
    finished: dict[str, Arrays] = {}
    model = Model(
        name,
        checked(seed, {"type": "integer", "minimum": 0}, "seed"),
        given,
        frame,
        pd.DataFrame() if external is None else _outside(external, method, given).reindex(frame.index),
        finished=lambda work: finished.get(work, {}),
    )
    steps = import_module(method.steps)
    for kind, work in method.work.items():
        if count := model.options[work.count]:
            finished[kind] = getattr(steps, kind)(model, range(count))
    return summarised(method, model)


def _outside(external: Any, method: Method, options: Mapping[str, Any]) -> pd.DataFrame:
    if not isinstance(external, (pd.DataFrame, pd.Series)):
        raise InputError("`external` must be a DataFrame of the outside series, indexed by dates.")
    named = [
        name for kind in ("series", "panel") for name in values_with_format(options, method.schema, kind)
    ]
    if not named and not method.names_outside_series:
        raise InputError(IDLE_EXTERNAL)
    return by_period(pd.DataFrame(external))
