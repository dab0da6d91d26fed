"""A grid of cells, each of them text, a number, a date or None."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.data.dates import as_text
from uncertainty_shocks.data.limits import check_cells

Row = list[object]
Grid = list[Row]
SAMPLE = 60


class Sheet(NamedTuple):
    grid: Grid
    separator: str | None = None  # of a text file
    name: str | None = None  # where the file has several sheets


class Page(NamedTuple):
    """A sheet that is not text, with the names of the file's others and what was noted in opening it."""

    grid: Grid
    name: str | None = None
    others: Sequence[str] = ()
    notes: Sequence[str] = ()

    def sheet(self) -> Sheet:
        return Sheet(self.grid, None, self.name)


def as_grid(rows: Iterable[Iterable[object]]) -> Grid:
    grid: Grid = []
    count = 0
    for row in rows:
        cells = [(c.replace("\u200b", "").strip() or None) if isinstance(c, str) else c for c in row]
        while cells and cells[-1] is None:
            cells.pop()
        count += len(cells)
        check_cells(count)
        grid.append(cells)
    return grid


def chosen_sheets(names: list[str], hidden: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return [name for name in names if name not in hidden]
    alike = [name for name in names if name.strip().lower() == sheet.strip().lower()]
    if not alike:
        raise InputError(f"it has no sheet '{sheet}'. {suggest(sheet, names)}")
    return [sheet] if sheet in names else alike[:1]


def label(cell: object) -> str:
    return "" if cell is None else " ".join(as_text(cell).split())


def key_of(cell: object) -> str:
    return label(cell).lower().rstrip(":")


def sampled(cells: Sequence[object]) -> Sequence[object]:
    return cells[:: len(cells) // SAMPLE + 1]


def mostly(test: Callable[[object], bool], cells: Sequence[object]) -> bool:
    """Whether a third of the cells pass, and at least two. Long columns are sampled."""
    sample = sampled(cells)
    return sum(map(test, sample)) >= max(2, len(sample) / 3)
