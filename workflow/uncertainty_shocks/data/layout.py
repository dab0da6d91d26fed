"""Find the dated table in a grid of cells: below any title, above any notes."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.cells import Grid
from uncertainty_shocks.data.dates import as_text, is_date, is_spelt_date, parse_dates, regular_periods
from uncertainty_shocks.data.limits import check_cells
from uncertainty_shocks.data.numbers import is_number

Row = list[object]
DATE_HEADER = re.compile(
    r"(sas|observation[_ ])?dates?|datum|fecha|period|time([_ ]period)?|month|quarter|yyyymm"
)
# Rows that describe or sum up the columns, and so may hold numbers without a date.
DESCRIPTION = re.compile(
    r"transform|tcode|factors|group|units?|multiplier|scale|source|title|frequency|notes?"
)
SUMMARY = re.compile(r"total|sum|average|mean|median|min(imum)?|max(imum)?|count|st(d|d?\.? ?dev)\.?")
SAMPLE = 60
FEWEST_DATA_ROWS = 10


class NoTable(InputError):
    """A sheet without dates, such as one of notes."""


class Layout(NamedTuple):
    header: Row
    body: Grid
    date_column: int
    described: dict[str, Row]  # rows between header and body, by their label


def label(cell: object) -> str:
    return "" if cell is None else " ".join(as_text(cell).split())


def _key(cell: object) -> str:
    return label(cell).lower().rstrip(":")


def is_date_header(cell: object) -> bool:
    return bool(DATE_HEADER.fullmatch(_key(cell)))


def mostly(test: Callable[[object], bool], cells: Sequence[object]) -> bool:
    """Whether a third of the cells pass, and at least two. Long columns are sampled."""
    sample = cells[:: len(cells) // SAMPLE + 1]
    return sum(map(test, sample)) >= max(2, len(sample) / 3)


def find_layout(grid: Grid, separator: str | None) -> Layout:
    rows = [row for row in grid if row]
    if not rows:
        raise NoTable("it is empty.")
    width = max(map(len, rows))
    check_cells(width * len(rows))
    rows = _upright(_join_date_columns([[*row, *[None] * (width - len(row))] for row in rows]))
    layout = _split(rows, _date_column(rows))
    if separator == " ":
        _check_widths(layout)
    return layout


def _join_date_columns(rows: Grid) -> Grid:
    """Replace the columns Year and Month (with any Day), or Year and Quarter, by one of dates."""
    for position, row in enumerate(rows[:SAMPLE]):
        labels = [_key(cell) for cell in row]
        unit = next((name for name in ("month", "quarter", "qtr", "period") if name in labels), None)
        if "year" not in labels or not unit or "date" in labels:
            continue
        parts = [labels.index(name) for name in ("year", unit, "day") if name in labels]
        dates: Row = ["date"]
        year = ""
        for later in rows[position + 1 :]:
            own_year, *within = (label(later[i]) for i in parts)
            year = own_year or year  # merged cells give the year once
            if not within[0] or is_date(within[0]):
                dates.append(within[0] or (None if is_date(own_year) else own_year or None))
            elif unit in ("quarter", "qtr"):
                dates.append(f"{year}q{within[0].lower().lstrip('q')}")
            else:
                dates.append("-".join([year, *within]))
        rest = [[cell for i, cell in enumerate(r) if i not in parts] for r in rows[position:]]
        return [[date, *others] for date, others in zip(dates, rest)]
    return rows


def _upright(rows: Grid) -> Grid:
    """Turn a table whose dates run along a row, as Eurostat's do."""
    for position, row in enumerate(rows[:SAMPLE]):
        dated = [i for i, cell in enumerate(row) if is_spelt_date(cell)]
        if len(dated) < 3 or dated[0] == 0:
            continue
        below = list(zip(*rows[position + 1 :]))
        if any(mostly(is_date if i < dated[0] else is_spelt_date, column) for i, column in enumerate(below)):
            break
        # The label next to the first date names the series. A label with nothing beside it is a note.
        series = [r[dated[0] - 1 :] for r in rows[position:] if any(r[i] is not None for i in dated)]
        return [list(column) for column in zip(*series)]
    return rows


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
            regular_periods(parse_dates([cell for cell in column if is_date(cell)], None, daily=False))
        except InputError:
            return False
        return True

    for test in (lambda c: any(map(is_date_header, c[:SAMPLE])), regular, lambda c: mostly(is_spelt_date, c)):
        candidates = [i for i in candidates if len(candidates) > 1 and test(columns[i])] or candidates
    return candidates[0]


def _split(rows: Grid, date_column: int) -> Layout:
    def holds_numbers(row: Row) -> bool:
        return any(is_number(cell) for i, cell in enumerate(row) if i != date_column)

    dated = [is_date(row[date_column]) for row in rows]
    start = next((i for i, row in enumerate(rows) if dated[i] and holds_numbers(row)), dated.index(True))
    used = [i for i, column in enumerate(zip(*rows[start:])) if i != date_column and set(column) != {None}]
    above = [row for row, is_dated in zip(rows[:start], dated) if not is_dated]
    header = _header(above, date_column, used)
    top = next(i for i, row in enumerate(rows) if row is header)
    end = max(i for i, is_dated in enumerate(dated) if is_dated)
    body, described = [], {}
    for i, row in enumerate(rows[top + 1 :], start=top + 1):
        key = _key(row[date_column])
        if dated[i]:
            body.append(row)
        elif not body and DESCRIPTION.fullmatch(key):
            described[key] = row
        elif row == header or (i > end and SUMMARY.fullmatch(key)):
            continue
        elif holds_numbers(row):
            where = f"after {label(body[-1][date_column])}" if body else "under the header"
            found = f"'{label(row[date_column])}' in place of a date" if key else "no date"
            raise InputError(f"the row of numbers {where} has {found}. Give it a date, or delete it.")
        elif body and i < end and all(row[j] is not None for j in used) and key == _key(header[date_column]):
            raise InputError(
                f"a second header, with other names, follows {label(body[-1][date_column])}. "
                "Give each table a file or sheet of its own."
            )
    if not body:
        raise NoTable("it has no dated rows under its header.")
    return Layout(header, body, date_column, described)


def _header(above: Grid, date_column: int, used: list[int]) -> Row:
    """The row that names the most columns; the upper one where a row of units follows it."""

    def merit(row: Row) -> tuple[bool, int, bool]:
        names = [label(row[i]) for i in used if row[i] is not None]
        first = row[date_column]
        describes = label(first).endswith(":") or bool(DESCRIPTION.fullmatch(_key(first)))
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
