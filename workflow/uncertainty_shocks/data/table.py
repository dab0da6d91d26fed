"""Find the dated table in a grid of cells: below any title, above any notes."""

from pathlib import Path

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.cells import Grid, read_grid
from uncertainty_shocks.data.dates import as_text, is_date, parse_dates, regular_periods
from uncertainty_shocks.data.numbers import decimal_mark, parse_number

DATE_HEADERS = {
    "date",
    "dates",
    "sasdate",
    "observation_date",
    "period",
    "time",
    "time_period",
    "month",
    "quarter",
}


def read_file(
    path: Path | str,
    *,
    sheet: str | None = None,
    average: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    """A table of series by month or quarter, oldest first. `average` takes monthly means of daily data."""
    grid, separator = read_grid(Path(path), sheet)
    return table_from_grid(grid, separator, average=average, decimal=decimal, day_first=day_first)


def table_from_grid(
    grid: Grid,
    separator: str | None,
    *,
    average: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    rows = [row for row in grid if any(cell is not None for cell in row)]
    width = max(map(len, rows), default=0)
    rows = _join_year_and_month([[*row, *[None] * (width - len(row))] for row in rows])
    date_column = _date_column(rows)
    header, body = _header_and_body(rows, date_column)
    dates = parse_dates([row[date_column] for row in body], day_first, daily=average)
    cells = _named_columns(header, body, date_column)
    mark = decimal or decimal_mark((cell for column in cells.values() for cell in column), separator)
    series = {}
    for name, column in cells.items():
        numbers = [parse_number(cell, mark) for cell in column]
        if not any(number is not None and not np.isnan(number) for number in numbers):
            continue  # labels or comments
        if None in numbers:
            row = numbers.index(None)
            raise InputError(
                f"column '{name}' holds '{column[row]}' at {dates[row]:%Y-%m}, which is not a number."
            )
        series[name] = numbers
    if not series:
        raise InputError("it has no column of numbers.")
    frame = pd.DataFrame(series, dtype=float)
    if average:
        days = pd.DatetimeIndex(dates)
        if days.has_duplicates:
            raise InputError(f"the date {days[days.duplicated()][0]:%Y-%m-%d} appears more than once.")
        frame = frame.groupby(days.to_period("M")).mean()
        dates = list(frame.index.to_timestamp().date)
    return frame.set_axis(regular_periods(dates)).sort_index()


def _label(cell: object) -> str:
    return "" if cell is None else " ".join(as_text(cell).split())


def _join_year_and_month(rows: Grid) -> Grid:
    """Replace the columns Year and Month, or Year and Quarter, by one of dates."""
    for position, row in enumerate(rows):
        labels = [_label(cell).lower() for cell in row]
        unit = next((name for name in ("month", "quarter") if name in labels), None)
        if "year" in labels and unit and "date" not in labels and "day" not in labels:
            year, within = labels.index("year"), labels.index(unit)
            link = "-" if unit == "month" else "q"
            dates = [
                f"{_label(r[year])}{link}{_label(r[within]).lower().lstrip('q')}"
                for r in rows[position + 1 :]
            ]
            rest = [[cell for i, cell in enumerate(r) if i not in (year, within)] for r in rows[position:]]
            return [[date, *others] for date, others in zip(["date", *dates], rest)]
    return rows


def _date_column(rows: Grid) -> int:
    """The first column of dates. A named one goes first, since five-digit counts pass for Excel dates."""
    columns = list(zip(*rows))
    named = [
        i for i, column in enumerate(columns) if any(_label(c).lower() in DATE_HEADERS for c in column[:50])
    ]
    for i in [*named, *range(len(columns))]:
        if sum(map(is_date, columns[i])) >= max(2, len(rows) / 3):
            return i
    raise InputError("it has no column of dates such as 1999-01, 1999Q1 or 1999-01-31.")


def _header_and_body(rows: Grid, date_column: int) -> tuple[list[object], Grid]:
    def filled(row: list[object]) -> list[object]:
        return [cell for i, cell in enumerate(row) if i != date_column and cell is not None]

    def holds_numbers(row: list[object]) -> bool:
        return any(parse_number(cell, mark) is not None for cell in filled(row) for mark in ".,")

    dated = [i for i, row in enumerate(rows) if is_date(row[date_column])]
    above = rows[: dated[0]]
    # The header is the fullest row above the data, and the upper one where a row of units follows it.
    header = max(range(len(above)), key=lambda i: (len(filled(above[i])), -i), default=None)
    if header is None or not filled(rows[header]):
        raise InputError("it has no row of column names above the data.")
    for row in rows[header + 1 :]:
        if not is_date(row[date_column]) and row != rows[header] and holds_numbers(row):
            raise InputError(f"a row of numbers has '{_label(row[date_column])}' in place of a date.")
    return rows[header], [rows[i] for i in dated]


def _named_columns(header: list[object], body: Grid, date_column: int) -> dict[str, list[object]]:
    columns: dict[str, list[object]] = {}
    for i, name in enumerate(map(_label, header)):
        cells = [row[i] for row in body]
        if i == date_column or all(cell is None for cell in cells) or (not name and i < date_column):
            continue
        if not name:
            stray = next(row for row in body if row[i] is not None)
            raise InputError(f"column {i + 1} has no name, but holds '{stray[i]}' at {stray[date_column]}.")
        if name in columns:
            raise InputError(f"two columns are named '{name}'.")
        columns["date_" if name == "date" else name] = cells
    return columns
