"""The series that a config names, in vintages whose series come and go."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.data.vintages import SUCCESSORS
from uncertainty_shocks.index.members import OTHERS, UNGROUPED

RENAMED = {a.lower(): b.lower() for pair in SUCCESSORS.items() for a, b in (pair, pair[::-1])}


def local_names(names: Iterable[str], columns: Iterable[str]) -> dict[str, str]:
    """The column of each name that has one: its own, or one that differs in case or by a renaming."""
    names, columns = list(names), list(columns)
    unclaimed = {column.lower(): column for column in columns if column not in names}
    found = {}
    for name in names:
        if name in columns:
            found[name] = name
        elif column := unclaimed.pop(name.lower(), None) or unclaimed.pop(
            RENAMED.get(name.lower(), ""), None
        ):
            found[name] = column
    return found


def local_options(options: Mapping[str, Any], columns: Iterable[str]) -> dict[str, Any]:
    """`options` with the series under their names among `columns`, and without those that are absent."""
    columns, local = list(columns), dict(options)
    local["drop"] = list(local_names(options["drop"], columns).values())
    transformed = local_names(options["transforms"], columns)
    local["transforms"] = {column: options["transforms"][name] for name, column in transformed.items()}
    if "series" in options:
        local["series"] = list(local_names(options["series"], columns).values())
        if not local["series"]:
            raise InputError("it has none of the series that `series` names.")
    if group_of := options.get("group_of"):
        grouped = local_names((name for names in group_of.values() for name in names), columns)
        local["group_of"] = {
            group: [grouped[name] for name in names if name in grouped] for group, names in group_of.items()
        }
    return local


def require_in_some_vintage(files: Iterable[Path], options: Mapping[str, Any]) -> None:
    """Refuse a series or group that no file has. `files` are in order, and as few are read as will do."""
    group_of = options.get("group_of") or {}
    keys = {key: options.get(key) or [] for key in ("drop", "transforms", "series")}
    keys |= {f"group_of.{group}": names for group, names in group_of.items()}
    series = [(key, name) for key, names in keys.items() for name in names]
    known_series: dict[str, None] = {}
    known_groups = dict.fromkeys([*group_of, OTHERS if group_of else UNGROUPED])
    groups = [group for group in options.get("groups") or [] if group not in known_groups]
    files = list(files)
    # The newest and the oldest hold nearly every name between them.
    for path in [*files[-1:], *files[:-1]]:
        if not series and not groups:
            return
        try:
            frame = read_file(path)
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from None
        known_series |= dict.fromkeys(frame)
        known_groups |= dict.fromkeys(frame.attrs.get("groups", {}).values())
        series = [(key, name) for key, name in series if not local_names([name], frame)]
        groups = [group for group in groups if group not in known_groups]
    if series:
        key, name = series[0]
        raise InputError(f"`{key}` names '{name}', which is in no vintage. {suggest(name, known_series)}")
    if groups:
        hint = suggest(groups[0], known_groups) if len(known_groups) > 1 else "Form groups with `group_of`."
        raise InputError(f"`groups` names '{groups[0]}', which is in no vintage. {hint}")
