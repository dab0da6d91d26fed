"""Which series a model needs, and the sources that hold them."""

from typing import Any, NamedTuple

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.methods import Method
from uncertainty_shocks.core.schema import values_with_format
from uncertainty_shocks.plan.config import Config, Settings
from uncertainty_shocks.plan.graph import Graph
from uncertainty_shocks.plan.recipes import Resolver, Unavailable

# A partial series may have gaps, bounds no sample, and may be one of the model's variables.
SERIES_FORMATS = ("series", "partial_series")


class DataRequest(NamedTuple):
    inputs: dict[str, str]
    params: Config  # for data/assembly.py
    unavailable: dict[str, str]  # the outside series that the dataset lacks, and why


def data_request(graph: Graph, settings: Settings, where: str, method: Method, config: Config) -> DataRequest:
    resolver = Resolver(graph, settings)
    variables: dict[str, Any] = {}
    for i, entry in enumerate(config["variables"], start=1):
        label, recipe = resolver.named(entry, f"{where}.variables[{i}]")
        if label in variables or label == "date":
            raise InputError(f"{where}.variables[{i}]: the name '{label}' is taken. Give it a `name`.")
        variables[label] = recipe
    indexes = {"indexes": dict(resolver.indexes)} if resolver.indexes else {}
    external, unavailable = {}, {}
    whole, partial = (list(values_with_format(config, method.schema, kind)) for kind in SERIES_FORMATS)
    for label in set(partial) & set(variables) & set(config["external"]):
        raise InputError(f"{where}: '{label}' names both a variable and an outside series. Rename one.")
    partial = [label for label in partial if label not in (*variables, *whole)]
    for label in dict.fromkeys([*whole, *partial]):
        if label in partial and "." not in label and label not in (*config["external"], *settings.series):
            raise InputError(
                f"{where}: no variable or series is named '{label}'. {suggest(label, variables)}"
            )
        try:
            external[label] = resolver.recipe(config["external"].get(label, label), where)
        except Unavailable as reason:
            unavailable[label] = str(reason)
    panels = list(dict.fromkeys(values_with_format(config, method.schema, "panel")))
    return DataRequest(
        resolver.inputs | {f"source/{panel}": resolver.source(panel, where) for panel in panels},
        {"variables": variables, "external": external, "stand_ins": resolver.stand_ins}
        | {"panels": panels, "partial": partial}
        | indexes
        | {key: config.get(key, []) for key in ("exclude", "exogenous")}
        | {key: config.get(key) for key in ("sample", "frequency")},
        unavailable,
    )
