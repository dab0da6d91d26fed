"""A user's file as a table of series by month or quarter."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.notes import ranked
from uncertainty_shocks.data.cells import Text, open_sheets
from uncertainty_shocks.data.columns import column_dates, series_frame
from uncertainty_shocks.data.dates import is_date, is_spelt_date, parse_dates, regular_periods
from uncertainty_shocks.data.grids import Grid, Page, key_of, label, mostly
from uncertainty_shocks.data.layout import Layout, find_layout, is_date_header
from uncertainty_shocks.data.layouts.long_form import VALUE, Coded, Wide, roles, widened
from uncertainty_shocks.data.layouts.long_text import read_long_text
from uncertainty_shocks.data.numbers import is_number
from uncertainty_shocks.data.reading import NoTable, OtherFrequency, Reading
from uncertainty_shocks.data.transforms import CODES

FRED_GROUPS = dict(
    enumerate(
        ["output", "labour", "housing", "consumption", "money", "interest rates", "prices", "stock market"],
        start=1,
    )
)
# What pandas calls the row numbers that it once wrote.
ROW_NUMBERS = "Unnamed: 0"


def read_file(
    path: Path | str,
    *,
    sheet: str | None = None,
    average: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
    missing: Sequence[float | str] | None = None,
    frequency: str | None = None,
    select: Mapping[str, object] | None = None,
    table: int | None = None,
    timezone: str | None = None,
) -> pd.DataFrame:
    """A table of series by month or quarter, oldest first. The arguments are the keys of docs/files.md.

    `attrs["notes"]` says what the reader decided by itself, and what it doubts.
    """
    if frequency not in (None, "monthly", "quarterly"):
        raise InputError(f"`frequency` cannot be '{frequency}'. Write monthly or quarterly.")
    keys = Reading(average, decimal, day_first, missing, frequency, select or {}, table, timezone)
    pages, undated, unsuited = open_sheets(Path(path), sheet), [], []
    for page in pages:
        try:
            frame, reading = _read_page(page, keys)
        except NoTable as error:
            undated.append(str(error))
        except InputError as error:
            message = (
                f"in the sheet '{page.name}', {error} `sheet` picks another." if page.name else str(error)
            )
            # Another sheet may suit. But one with a fault is never passed over for what may be other data.
            if not isinstance(error, OtherFrequency):
                raise InputError(message) from error
            unsuited.append(message)
        else:
            read = [page.name]
            for name, other in _unfolded_sheets(pages, keys) if reading.unfolded else ():
                if other.index.freq == frame.index.freq and not set(other) & set(frame):
                    frame, read = pd.concat([frame, other], axis=1), [*read, name]
                    frame = frame.reindex(pd.period_range(frame.index.min(), frame.index.max(), name="date"))
                    reading.notes += other.attrs["notes"]
            if (others := [name for name in page.others if name not in read]) and sheet is None:
                reading.notes.append(
                    f"The sheet '{page.name}' is read. `sheet` picks another: {listed(others, 8)}."
                )
            frame.attrs["notes"] = ranked(reading.notes)
            return frame
    # Daily data can be averaged, and annual ones are of no use.
    unsuited.sort(key=lambda message: "`average" not in message)
    raise InputError(
        next(iter(unsuited), max(undated, key=len, default="it has no visible sheet. Set `sheet`."))
    )


def _unfolded_sheets(
    pages: Iterator[Page | Text], keys: Reading
) -> Iterator[tuple[str | None, pd.DataFrame]]:
    """A sheet of years by months holds one series, so a workbook of them is one table."""
    for page in pages:
        try:
            frame, reading = _read_page(page, keys)
        except InputError:
            continue
        if reading.unfolded:
            frame.attrs["notes"] = reading.notes
            yield page.name, frame


def _read_page(page: Page | Text, keys: Reading) -> tuple[pd.DataFrame, Reading]:
    if isinstance(page, Text) and (wide := read_long_text(page.text, reading := replace(keys, notes=[]))):
        return _long_frame(wide, None, reading), reading
    reading = replace(keys, sheet_name=page.name, notes=[*page.notes] if isinstance(page, Page) else [])
    grid, separator, _ = page.sheet()
    return _grid_frame(grid, separator, reading), reading


def table_from_grid(
    grid: Grid,
    separator: str | None,
    *,
    average: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    return _grid_frame(grid, separator, Reading(average, decimal, day_first))


def _grid_frame(grid: Grid, separator: str | None, reading: Reading) -> pd.DataFrame:
    layout = find_layout(grid, separator, reading)
    header, columns = layout.header, list(zip(*layout.body))
    labels, values = roles(header, columns, layout.date_column)
    coded, numbers = (
        {i: Coded.of(columns[i]) for i in labels},
        {i: np.array(columns[i], object) for i in values},
    )
    if wide := widened(header, Coded.of(columns[layout.date_column]), coded, numbers, reading):
        return _long_frame(wide, separator, reading)
    dates = column_dates(columns[layout.date_column], reading)
    named = {i: (label(header[i]), cells) for i, cells in _value_columns(layout, dates, reading).items()}
    if labels and len(values) == 1 and VALUE.fullmatch(key_of(header[values[0]])):
        # One series of a long table, whose other columns are constant descriptions of it.
        named = {i: column for i, column in named.items() if i in values or len(set(column[1])) > 1}
    frame, positions = series_frame(dates, named, separator, reading)
    frame.attrs = _codes_and_groups(layout, positions)
    return frame


def _long_frame(wide: Wide, separator: str | None, reading: Reading) -> pd.DataFrame:
    """A long table has no rows for periods without values, so its dates may have gaps."""
    named = dict(enumerate(zip(wide.names, wide.cells.T)))
    return series_frame(column_dates(wide.dates, reading), named, separator, reading, gaps=True)[0]


def _value_columns(
    layout: Layout, dates: list[datetime.date], reading: Reading
) -> dict[int, Sequence[object]]:
    """The named columns by position, without any further ones of dates."""
    header, body, date_column, _ = layout
    columns: dict[int, Sequence[object]] = {}
    other_dates = None
    for i, cells in enumerate(zip(*body)):
        name = label(header[i])
        filled = [cell for cell in cells if cell is not None]
        if i == date_column or name == ROW_NUMBERS or (not name and (i < date_column or not filled)):
            continue
        if mostly(is_date if is_date_header(name) else is_spelt_date, filled):
            # Tables pasted side by side: what lies to the right belongs to these dates.
            if i > date_column and len(set(filled)) > 0.9 * len(filled):
                other_dates = i
        elif name:
            if other_dates is not None and any(map(is_number, cells)):
                _check_same_dates(layout, other_dates, dates, reading)
                other_dates = None
            columns[i] = cells
        elif stray := next((row for row in body if is_number(row[i])), None):
            raise InputError(
                f"column {i + 1} has no name, but holds '{stray[i]}' at {label(stray[date_column])}. "
                "Name it, or look in that row for a number that its comma has split."
            )
    return columns


def _check_same_dates(layout: Layout, column: int, dates: list[datetime.date], reading: Reading) -> None:
    rows = [(row, date) for row, date in zip(layout.body, dates) if row[column] is not None]
    others = parse_dates([row[column] for row, _ in rows], reading.day_first, reading.average)
    # Two spellings of one period may name different days of it. Daily values only need the same month.
    unit = "M" if reading.average else regular_periods(dates).freqstr[0]
    for (row, date), other in zip(rows, others):
        if pd.Period(date, unit) != pd.Period(other, unit):
            raise InputError(
                f"column {column + 1} holds the date {label(row[column])} in the row of "
                f"{label(row[layout.date_column])}. Align the rows and keep one column of dates."
            )


def _codes_and_groups(layout: Layout, positions: dict[str, int]) -> dict[str, dict[str, object]]:
    """What FRED-MD's row `Transform:`, and a row `group`, say of each series."""

    def by_name(row: list[object]) -> dict[str, str]:
        return {name: re.sub(r"[.,]0+$", "", label(row[i])) for name, i in positions.items()}

    attrs: dict[str, dict[str, object]] = {}
    if row := layout.described.get("transform") or layout.described.get("tcode"):
        known = {str(n): n for n in CODES} | {name: name for name in [*CODES.values(), "log_return"]}
        for name, code in by_name(row).items():
            if code.lower() not in known:
                raise InputError(f"column '{name}' has the transformation code '{code}'. Give it 1 to 7.")
        attrs["codes"] = {name: known[code.lower()] for name, code in by_name(row).items()}
    if row := layout.described.get("group"):
        titles = {str(number): title for number, title in FRED_GROUPS.items()} if attrs else {}
        attrs["groups"] = {name: titles.get(group, group) for name, group in by_name(row).items() if group}
    return attrs
