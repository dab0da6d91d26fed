"""A grid's `vary`, as labelled choices. A choice sets one or more paths of a model, such as variables.UM."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.schema import checked
from uncertainty_shocks.plan.config import SCHEMAS, Config
from uncertainty_shocks.plan.models import keys_of, methods
from uncertainty_shocks.plan.recipes import name_of

Label = str | int | float


class Choice(NamedTuple):
    label: Label
    changes: Config  # values by path


def settable() -> set[str]:
    keys = {key for method in methods().values() for key in keys_of(method)}
    return keys - {"extends", "title"} | {"model", "order"}


def is_windows(key: str, values: Any) -> bool:
    if key != "sample" or not isinstance(values, dict):
        return False
    return any(isinstance(values.get(kind), int) for kind in ("rolling", "expanding"))


def choices_of(key: str, values: Any, base: Config, where: str) -> list[Choice]:
    """`base` is the base model's checked config."""
    where = f"{where}.{key}"
    if is_windows(key, values):
        return list(_windows(checked(values, SCHEMAS["windows"], where), base, where))
    if not values or not isinstance(values, (list, dict)):
        raise InputError(f"{where} needs a list of values, or a mapping of labels to values.")
    labelled = values.items() if isinstance(values, dict) else [(label_of(key, v), v) for v in values]
    choices = [Choice(label, _changes(key, value, where)) for label, value in labelled]
    labels = [str(choice.label) for choice in choices]
    for label in (label for label in labels if labels.count(label) > 1):
        raise InputError(f"{where} has two values called '{label}'. Remove one, or give each a label.")
    return choices


def _changes(key: str, value: Any, where: str) -> Config:
    known, head = settable(), key.split(".")[0]
    if head in known and not (key == "method" and isinstance(value, dict)):
        return {key: value}
    # Any other name stands for several keys that change together.
    unknown = [path for path in value if path.split(".")[0] not in known] if isinstance(value, dict) else []
    if not isinstance(value, dict) or (
        unknown and suggest(head, known).startswith("Did") and key != "method"
    ):
        raise InputError(f"Unknown key '{where}'. {suggest(head, sorted(known))}")
    for path in unknown:
        raise InputError(f"Unknown key '{path}' under {where}. {suggest(path.split('.')[0], sorted(known))}")
    return dict(value)


def label_of(key: str, value: Any) -> Label:
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    if isinstance(value, (int, float, str)):
        return value
    if key == "sample" and isinstance(value, list) and len(value) == 2:
        return f"{value[0] or 'start'} to {value[1] or 'end'}"
    if isinstance(value, list):
        return ", ".join(str(label_of("sample" if key == "exclude" else "", v)) for v in value) or "none"
    if "series" in value or "events" in value:
        return name_of(value)
    return ", ".join(f"{name} {label_of(name, part)}" for name, part in value.items()) or "base"


def _windows(given: Config, base: Config, where: str) -> Iterator[Choice]:
    if "rolling" in given and "expanding" in given:
        raise InputError(f"{where} takes `rolling` or `expanding`, and not both.")
    span = given.get("over") or base.get("sample") or [None, None]
    if not all(span) or ("Q" in span[0]) != ("Q" in span[1]):
        raise InputError(
            f"{where} needs the first and last date, both months or both quarters, as in "
            "`over: [1960-01, 2019-12]`. The model's `sample` does not give them."
        )
    year, spelling = (4, "{}Q{}") if "Q" in span[0] else (12, "{}-{:02}")
    first, last = (int(date[:4]) * year + int(date[5:]) - 1 for date in span)
    length = given.get("rolling") or given["expanding"]
    if length > last - first + 1:
        raise InputError(f"{where}: {span[0]} to {span[1]} is shorter than a window of {length} periods.")
    # Counted back from the end, so that the last window has the newest data.
    for end in reversed(range(last, first + length - 2, -given.get("step", year))):
        start = end - length + 1 if "rolling" in given else first
        sample = [spelling.format(period // year, period % year + 1) for period in (start, end)]
        yield Choice(label_of("sample", sample), {"sample": sample})
