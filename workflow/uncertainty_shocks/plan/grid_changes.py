"""A model's entry with the changes of one cell of a grid."""

from contextlib import suppress
from typing import Any, NamedTuple

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.requirements import refuse_meaningless
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.plan.config import Config, Settings
from uncertainty_shocks.plan.models import extended, keys_of, method_of
from uncertainty_shocks.plan.recipes import name_of

ENDS = ("sample.first", "sample.last")


class Changed(NamedTuple):
    name: str  # of the model that it starts from, which also fixes its random numbers
    entry: Config
    dropped: list[str]  # that model's keys which the cell's method does not take


def changed(settings: Settings, base: str, changes: Config, shock: str | None, where: str) -> Changed:
    """`shock` is for a method that identifies one shock, where neither the model nor the cell names it."""
    name = changes.get("model", base)
    if not isinstance(name, str) or name not in settings.models:
        raise InputError(f"{where}: no model is named '{name}'. {suggest(name, settings.models)}")
    entry, dropped = extended(settings.models, name), list[str]()
    if changes.get("method", entry["method"]) != entry["method"]:
        entry, dropped = _under_method(entry, changes, shock, where)
    # A whole key comes before a path into it, and the order after the variables.
    for path in sorted(changes.keys() - {"model"}, key=lambda path: (path == "order", path.count("."), path)):
        entry = _with(entry, path, changes[path], where)
    return Changed(name, entry, [key for key in dropped if key not in changes])


def _under_method(entry: Config, changes: Config, shock: str | None, where: str) -> tuple[Config, list[str]]:
    method, kept = method_of(changes, where), {}
    keys = keys_of(method)
    for key, value in entry.items():
        if key in keys and key not in method.needs:
            with suppress(InputError):
                refuse_meaningless(method, {key: value})
                checked(value, keys[key] if key not in ("shock", "instrument", "exogenous") else {})
                kept[key] = value
    dropped = [key for key, value in entry.items() if key not in kept and value is not None]
    return ({"shock": shock} if "shock" in keys else {}) | kept, dropped


def _with(entry: Config, path: str, value: Any, where: str) -> Config:
    if path == "order":
        places = [_place(entry, name, where) for name in (value if isinstance(value, list) else [value])]
        return entry | {"variables": [entry["variables"][place] for place in places]}
    if path in ENDS:
        sample = list(entry.get("sample") or [None, None])
        sample[ENDS.index(path)] = value
        return entry | {"sample": sample}
    if path.startswith("variables."):
        return _with_variable(entry, path.removeprefix("variables."), value, where)
    head, *rest = path.split(".")
    return entry | {head: _replaced(entry.get(head), rest, value, f"{where}: {path}")}


def _replaced(old: Any, path: list[str], value: Any, where: str) -> Any:
    if not path:
        return value
    if not isinstance(old := {} if old is None else old, dict):
        raise InputError(f"{where} leads into a value that has no keys.")
    if value is None and path[0] not in old:
        raise InputError(f"{where} removes nothing. {suggest(path[0], old)}")
    return old | {path[0]: _replaced(old.get(path[0]), path[1:], value, where)}


def _place(entry: Config, name: Any, where: str) -> int:
    if not isinstance(entry.get("variables"), list):
        raise InputError(f"{where}: the model has no list of `variables`.")
    if name not in (names := [name_of(variable) for variable in entry["variables"]]):
        raise InputError(f"{where}: the model has no variable '{name}'. {suggest(name, names)}")
    return names.index(name)


def _with_variable(entry: Config, path: str, value: Any, where: str) -> Config:
    """A name replaces the series and keeps its steps. A mapping replaces both, and null drops it."""
    variables = list(entry.get("variables") or [])
    names = [name_of(variable) for variable in variables]
    name = max((n for n in names if f"{path}.".startswith(f"{n}.")), key=len, default=path.split(".")[0])
    place, steps = _place(entry, name, where), path.removeprefix(name).split(".")[1:]
    old = variables[place] if isinstance(variables[place], dict) else {"series": variables[place]}
    if steps:
        new = _replaced(old, steps, value, f"{where}: variables.{path}")
    else:
        new = value if isinstance(value, dict) else old | {"series": value, "events": None}
    variables[place : place + 1] = [new | {"name": name}] if steps or value is not None else []
    return entry | {"variables": variables}
