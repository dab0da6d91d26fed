"""The key `select`: only the rows with given values in given columns."""

from collections.abc import Iterable, Sequence

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.data.grids import SAMPLE, Grid, key_of, label
from uncertainty_shocks.data.reading import Reading


def column_named(name: str, header: Sequence[object]) -> int:
    for exact in label, key_of:
        if exact(name) in (names := list(map(exact, header))):
            return names.index(exact(name))
    raise InputError(f"`select` names no column '{name}'. {suggest(name, filter(None, map(label, header)))}")


def wanted_values(name: str, wanted: object, present: Iterable[object]) -> set[str]:
    """As `key_of` gives them."""
    values, labels = (
        wanted if isinstance(wanted, (list, tuple)) else [wanted],
        list(dict.fromkeys(map(label, present))),
    )
    for value in values:
        if key_of(value) not in map(key_of, labels):
            choices = suggest(label(value), filter(None, labels))
            raise InputError(f"`select` finds no row whose {name} is '{value}'. {choices}")
    return set(map(key_of, values))


def selected(rows: Grid, reading: Reading) -> Grid:
    if not reading.select:
        return rows
    keys, head = set(map(key_of, reading.select)), rows[:SAMPLE]
    top = head.index(
        max(head, key=lambda row: (len(keys & set(map(key_of, row))), len(row) - row.count(None)))
    )
    body = rows[top + 1 :]
    for name, wanted in reading.select.items():
        column = column_named(name, rows[top])
        values = wanted_values(name, wanted, {row[column]: None for row in body})
        body = [row for row in body if key_of(row[column]) in values]
    return rows[: top + 1] + body
