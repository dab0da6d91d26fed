"""Which of the estimated series an index averages, and the group of each."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from uncertainty_shocks.core.errors import InputError, suggest

UNGROUPED, OTHERS = "all series", "other series"
Groups = Mapping[str, Sequence[str]]


def require_known(key: str, names: Iterable[str], known: Sequence[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"`{key}` names '{name}', which is in no panel. {suggest(name, known)}")


def members(
    facts: Mapping[str, Any],
    series: Sequence[str] | None = None,
    group_of: Groups | None = None,
    groups: Sequence[str] | None = None,
) -> dict[str, str]:
    """The group of each chosen series. `facts` are the `attrs` of the forecast errors."""
    found = dict(facts["groups"])
    known = [*found, *facts.get("left_out", [])]
    if group_of:
        found = _regrouped(found, group_of, known)
    names = list(dict.fromkeys([*found.values(), *(group_of or ())]))
    for group in groups or []:
        if group not in names:
            hint = "Form groups with `group_of`." if names == [UNGROUPED] else suggest(group, names)
            raise InputError(f"`groups` names '{group}', which the panel lacks. {hint}")
    require_known("series", series or [], known)
    found = {name: group for name, group in found.items() if not groups or group in groups}
    found = {name: group for name, group in found.items() if not series or name in series}
    if not found:
        raise InputError("`series` and `groups` choose none of the series that the index has kept.")
    return found


def _regrouped(old: dict[str, str], group_of: Groups, known: Sequence[str]) -> dict[str, str]:
    new: dict[str, str] = {}
    for group, names in group_of.items():
        require_known(f"group_of.{group}", names, known)
        for name in names:
            if name in new:
                raise InputError(f"`group_of` puts '{name}' in both {new[name]} and {group}.")
            new[name] = group
    return {name: new.get(name, OTHERS if group == UNGROUPED else group) for name, group in old.items()}
