"""Find the dated table in a grid of cells: below any title, above any notes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.dates import is_date, is_spelt_date, parse_dates, regular_periods
from uncertainty_shocks.data.grids import SAMPLE, Grid, Row, key_of, label, mostly
from uncertainty_shocks.data.layouts import (
    date_columns,
    frequencies,
    selection,
    sideways,
    stacked_header,
    year_by_period,
)
from uncertainty_shocks.data.layouts.periods import SUMMARY
from uncertainty_shocks.data.limits import check_cells
from uncertainty_shocks.data.numbers import is_number
from uncertainty_shocks.data.reading import NoTable, Reading

__all__ = ["Layout", "NoTable", "find_layout", "is_date_header", "label", "mostly"]

# Each takes rectangular rows and the Reading, and returns them with one date a row, or as they were.
RESHAPERS = (selection.selected, year_by_period.unfolded, date_columns.joined, sideways.upright)
DATE_HEADER = re.compile(
    r"(sas|observation[_ ])?dates?|datum|fecha|period|time([_ ]period)?|ref_date|month|quarter|yyyymm"
)
# Rows that describe or sum up the columns, and so may hold numbers without a date.
DESCRIPTION = re.compile(
    r"transform|tcode|factors|group|units?|multiplier|scale|source|title|frequency|notes?"
)
# A label that may be a mistyped date, and so is not passed over as a description.
ALMOST_A_DATE = re.compile(r"(?!base|basis)[^\W\d]{0,10}[\W\d]*\d\d[\W\d]*[^\W\d]{0,10}\d*")
FEWEST_DATA_ROWS = 10


class Layout(NamedTuple):
    header: Row
    body: Grid
    date_column: int
    described: dict[str, Row]  # rows between header and body, by their label


def is_date_header(cell: object) -> bool:
    return bool(DATE_HEADER.fullmatch(key_of(cell)))


def find_layout(grid: Grid, separator: str | None, reading: Reading | None = None) -> Layout:
    rows, reading = [row for row in grid if row], reading or Reading()
    if not rows:
        raise NoTable("it is empty.")
    width = max(map(len, rows))
    check_cells(width * len(rows))
    rows = [[*row, *[None] * (width - len(row))] for row in rows]
    for reshaped in RESHAPERS:
        rows = reshaped(rows, reading)
    date_column = _date_column(rows)
    rows = frequencies.one_table(rows, date_column, reading)
    others = frequencies.other_frequencies({row[date_column]: None for row in rows}, reading)
    layout = _split([row for row in rows if row[date_column] not in others], date_column, reading)
    if separator == " ":
        _check_widths(layout)
    return layout


def _date_column(rows: Grid) -> int:
    """A named column goes first, and one of bare numbers last: counts and prices can pass for dates."""
    columns = list(zip(*rows))
    candidates = [i for i, column in enumerate(columns) if mostly(is_date, column)]
    if not candidates:
        # A sheet full of numbers is the data: passing over it would read another in its place.
        full = any(mostly(is_number, column) for column in columns) and len(rows) > FEWEST_DATA_ROWS
        raise (InputError if full else NoTable)(
            "it has no column of dates such as 1999-01, 1999Q1 or 1999-01-31, with two rows or more."
        )

    def regular(column: Sequence[object]) -> bool:
        try:
            cells = [cell for cell in dict.fromkeys(column) if is_date(cell)]
            regular_periods(parse_dates(cells, None, daily=False))
        except InputError:
            return False
        return True

    for test in (lambda c: any(map(is_date_header, c[:SAMPLE])), regular, lambda c: mostly(is_spelt_date, c)):
        candidates = [i for i in candidates if len(candidates) > 1 and test(columns[i])] or candidates
    return candidates[0]


def _split(rows: Grid, date_column: int, reading: Reading) -> Layout:
    def holds_numbers(row: Row) -> bool:
        return any(is_number(cell) for i, cell in enumerate(row) if i != date_column)

    dates = {cell for cell in {row[date_column] for row in rows} if is_date(cell)}
    dated = [row[date_column] in dates for row in rows]
    if not dates:
        raise NoTable("it has no dated rows under its header.")
    start = next((i for i, row in enumerate(rows) if dated[i] and holds_numbers(row)), dated.index(True))
    used = [i for i, column in enumerate(zip(*rows[start:])) if i != date_column and set(column) != {None}]
    above = [row for row, is_dated in zip(rows[:start], dated) if not is_dated]
    header = _header(above, date_column, used)
    top = next(i for i, row in enumerate(rows) if row is header)
    end = max(i for i, is_dated in enumerate(dated) if is_dated)
    body: Grid = []
    described, between, skipped = {}, [], []
    for i, row in enumerate(rows[top + 1 :], start=top + 1):
        key = key_of(row[date_column])
        if dated[i]:
            body.append(row)
        elif not body and DESCRIPTION.fullmatch(key):
            described[key] = row
        elif row == header:
            continue
        elif i > end and SUMMARY.fullmatch(key):
            skipped.append(label(row[date_column]))
        elif not body and not holds_numbers(row):
            between.append(row)
        elif not body and key and not ALMOST_A_DATE.fullmatch(key):
            skipped.append(label(row[date_column]))
        elif holds_numbers(row):
            where = f"after {label(body[-1][date_column])}" if body else "under the header"
            found = f"'{label(row[date_column])}' in place of a date" if key else "no date"
            raise InputError(f"the row of numbers {where} has {found}. Give it a date, or delete it.")
        elif (
            body and i < end and all(row[j] is not None for j in used) and key == key_of(header[date_column])
        ):
            raise InputError(
                f"a second header, with other names, follows {label(body[-1][date_column])}. "
                "Give each table a file or sheet of its own."
            )
    if not body:
        raise NoTable("it has no dated rows under its header.")
    if skipped:
        reading.notes.append(f"Rows that have numbers and no date are skipped: {listed(skipped, 6)}.")
    below = [row for row in between if row[date_column] is None or is_date_header(row[date_column])]
    header = stacked_header.joined_header(header, rows[:top], below, body, date_column, reading)
    return Layout(header, body, date_column, described)


def _header(above: Grid, date_column: int, used: list[int]) -> Row:
    """The row that names the most columns; the upper one where a row of units follows it."""

    def merit(row: Row) -> tuple[bool, int, bool]:
        names = [label(row[i]) for i in used if row[i] is not None]
        first = row[date_column]
        describes = label(first).endswith(":") or bool(DESCRIPTION.fullmatch(key_of(first)))
        title = date_column > 0 and first is None and len(names) == 1
        return is_date_header(first) and len(names) == len(used), len(set(names)), not (describes or title)

    header = max(above, key=merit, default=None)
    if header is None or (used and not merit(header)[1]):
        raise InputError("it has no row of column names above the data. Add one.")
    return header


def _check_widths(layout: Layout) -> None:
    """Spaces cannot mark an empty cell, so in a short row the values may sit under the wrong names."""
    names = sum(cell is not None for cell in layout.header)
    for row in layout.body:
        if (count := sum(cell is not None for cell in row)) != names:
            raise InputError(
                f"the row {label(row[layout.date_column])} has {count} cells under {names} names. Where "
                "spaces separate cells, write NA for a missing value and put quotes around names with spaces."
            )
