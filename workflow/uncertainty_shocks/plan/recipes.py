"""Resolve the series that a config names into recipes over sources (see data/series.py)."""

import re
from dataclasses import dataclass, field
from typing import Any

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.plan.config import SCHEMAS, Settings, shipped_datasets
from uncertainty_shocks.plan.graph import Graph
from uncertainty_shocks.plan.sources import source_path

NESTED = ("series", "plus", "minus", "times", "over", "before", "scale_like")
INDEX_COLUMN = re.compile(r"(?P<index>.+?)(?P<version>_pca|_one_sided)?_h(?P<horizon>\d+)")


class Unavailable(InputError):
    """Something shipped that this dataset lacks, or that the user's config removed."""


class NotPlanned(Exception):
    """A model whose shock is needed, and which has to be planned first."""

    def __init__(self, model: str) -> None:
        self.model = model


def name_of(entry: Any) -> str:
    """Its `name`, or else its column."""
    while isinstance(entry, dict) and entry.get("name") is None:
        entry = entry.get("series") or "events"
    return str(entry["name"] if isinstance(entry, dict) else str(entry).split(".", 1)[-1])


@dataclass
class Resolver:
    """Collects the inputs that its recipes read, and the stand-ins among them."""

    graph: Graph
    settings: Settings
    inputs: dict[str, str] = field(default_factory=dict)
    stand_ins: list[str] = field(default_factory=list)
    indexes: dict[str, dict[str, Any]] = field(
        default_factory=dict
    )  # their `exclude`, and if used `smoothed`

    def named(self, entry: Any, where: str) -> tuple[str, dict[str, Any]]:
        """A variable's name, by default its column, and its recipe."""
        recipe = self.recipe(entry, where)
        return name_of(entry), recipe

    def recipe(self, entry: Any, where: str) -> dict[str, Any]:
        if isinstance(entry, str):
            source, dot, column = entry.partition(".")
            return self._leaf(source, column, where) if dot else self._plain(entry, where)
        if not isinstance(entry, dict):
            raise InputError(f"{where} must name a series, as in mine.ip, and not be {entry!r}.")
        entry = checked(entry, SCHEMAS["series"], where)
        if ("series" in entry) == ("events" in entry):
            raise InputError(f"{where} needs the key 'series', or else 'events'.")
        if "filter" in entry and len(entry["filter"]) != 1:
            raise InputError(f"{where}.filter needs one of the keys hp and hamilton.")
        entry.pop("name", None)
        if (stand_in := entry.pop("stand_in", None)) and stand_in not in self.stand_ins:
            self.stand_ins.append(stand_in)
        return {
            key: self.recipe(part, f"{where}.{key}") if key in NESTED else part for key, part in entry.items()
        }

    def _plain(self, name: str, where: str) -> dict[str, Any]:
        settings = self.settings
        if name in settings.series:
            own = name.removeprefix("compare_") in (settings.user.get("compare") or {})
            return self.recipe(settings.series[name], name.replace("_", ".", 1) if own else where)
        if others := [other for other, dataset in shipped_datasets().items() if name in dataset["series"]]:
            raise Unavailable(f"the dataset {settings.dataset} has no {name}; the dataset {others[0]} has it")
        example = f"{next(iter(settings.files), 'source')}.{name}"
        raise InputError(
            f"{where}: no series is named '{name}'. Write a file's column as {example}, or use a plain name. "
            f"{suggest(name, settings.series)}"
        )

    def _leaf(self, source: str, column: str, where: str) -> dict[str, Any]:
        if source == "index":
            source, path = self._index(column, where)
        elif source == "model" and source not in self.settings.files:
            source, column, path = self._shock(column, where)
        else:
            path = self.source(source, where)
        self.inputs[f"source/{source}"] = path
        return {"source": source, "column": column}

    def source(self, name: str, where: str) -> str:
        known = [*self.settings.files, *self.settings.sources]
        if name not in known:
            raise InputError(f"{where}: no file or source is named '{name}'. {suggest(name, known)}")
        return source_path(name)

    def _shock(self, column: str, where: str) -> tuple[str, str, str]:
        model, _, shock = column.partition(".")
        if model not in self.settings.models or not shock:
            raise InputError(
                f"{where}: write another model's shock as model.<its name>.<the shock>. "
                f"{suggest(model, self.settings.models) * bool(shock)}".strip()
            )
        if not (job := self.graph.jobs.get(f"summary/{model}")):
            raise NotPlanned(model)
        if "shocks" not in job.outputs:
            raise InputError(
                f"{where}: the method of {model}, {job.params['method']}, estimates no series of shocks."
            )
        return f"model/{model}", shock, job.outputs["shocks"]

    def _index(self, column: str, where: str) -> tuple[str, str]:
        if not (match := INDEX_COLUMN.fullmatch(column)):
            raise InputError(f"{where}: write an index with its horizon, as in index.{column}_h1.")
        name = match["index"]
        if (whole := name + (match["version"] or "")) in self.settings.indexes:
            name = whole
        if name not in self.settings.indexes:
            raise InputError(f"{where}: no index is named '{name}'. {suggest(name, self.settings.indexes)}")
        if not (job := self.graph.jobs.get(f"index/{name}")):
            raise Unavailable(f"the config removes the index {name}")
        if int(match["horizon"]) not in job.params["horizons"]:
            raise InputError(
                f"{where} needs horizon {match['horizon']}, which indexes.{name}.horizons lacks."
            )
        owner = job.hints["config"].get("from", name)
        built = self.graph.jobs[f"index/{owner}"].hints["config"]
        smoothed = "vintages" not in built and column != f"{name}_one_sided_h{match['horizon']}"
        smoothed |= self.indexes.get(owner, {}).get("smoothed", False)
        self.indexes[owner] = {"exclude": built["exclude"], "smoothed": smoothed}
        return f"index/{name}", job.outputs["index"]
