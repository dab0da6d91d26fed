"""Dates along a row (Eurostat, IMF)."""

from uncertainty_shocks.data.dates import is_date, is_spelt_date
from uncertainty_shocks.data.grids import SAMPLE, Grid, label, mostly
from uncertainty_shocks.data.layouts.periods import is_year
from uncertainty_shocks.data.reading import Reading


def upright(rows: Grid, reading: Reading) -> Grid:
    for position, row in enumerate(rows[:SAMPLE]):
        dated = [i for i, cell in enumerate(row) if is_spelt_date(cell)]
        if len(dated) < 3 or dated[0] == 0:
            continue
        first = dated[0]
        while first > 1 and is_year(row[first - 1]):  # annual values come before their year's months
            first -= 1
        below = list(zip(*rows[position + 1 :]))
        if any(mostly(is_date if i < first else is_spelt_date, column) for i, column in enumerate(below)):
            break
        # A label with nothing beside it is a note.
        series = [own for own in rows[position + 1 :] if any(own[i] is not None for i in dated)]
        names = _names([own[:first] for own in series])
        reading.notes.append("The dates run along a row, so each row is read as a series.")
        turned = [row[first - 1 :], *([name, *own[first:]] for name, own in zip(names, series))]
        return [list(column) for column in zip(*turned)]
    return rows


def _names(labels: Grid) -> list[object]:
    """The label next to the first value, or where those repeat, the labels that tell the rows apart."""
    nearest = [own[-1] for own in labels]
    if len(set(nearest)) == len(nearest):
        return nearest
    names = [""] * len(labels)
    for column in zip(*labels):
        longer = [f"{name}_{label(cell)}".strip("_") for name, cell in zip(names, column)]
        names = longer if len(set(longer)) > len(set(names)) else names
    return [name or own for name, own in zip(names, nearest)]
