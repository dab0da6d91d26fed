"""A user's file as a table of series by month or quarter."""

import datetime
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.cells import Grid, read_sheets
from uncertainty_shocks.data.dates import REPEAT_ADVICE, is_date, is_spelt_date, parse_dates, regular_periods
from uncertainty_shocks.data.layout import Layout, NoTable, find_layout, is_date_header, label, mostly
from uncertainty_shocks.data.numbers import decimal_mark, is_number, parse_column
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
) -> pd.DataFrame:
    """A table of series by month or quarter, oldest first. `average` takes monthly means of daily data.

    Without `sheet`, a workbook gives its first sheet that has dates.
    """
    undated = []
    for grid, separator, name in read_sheets(Path(path), sheet):
        try:
            return table_from_grid(grid, separator, average=average, decimal=decimal, day_first=day_first)
        except NoTable as error:
            undated.append(str(error))
        except InputError as error:
            if name is None:
                raise
            raise InputError(f"in the sheet '{name}', {error} `sheet` picks another.") from error
    raise InputError(max(undated, key=len, default="it has no visible sheet. Set `sheet`."))


def table_from_grid(
    grid: Grid,
    separator: str | None,
    *,
    average: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    layout = _widened(find_layout(grid, separator))
    dates = parse_dates([row[layout.date_column] for row in layout.body], day_first, daily=average)
    columns = _value_columns(layout, dates, day_first, average)
    mark = decimal or decimal_mark((cell for column in columns.values() for cell in column), separator)
    places = [str(date) for date in (dates if average else regular_periods(dates))]
    series, positions = {}, {}
    for i, cells in columns.items():
        name = label(layout.header[i])
        if (numbers := parse_column(name, cells, places, mark)) is None:
            continue
        name = "date_" if name == "date" else name
        if name in series:
            if not any(map(is_number, cells)):
                continue
            raise InputError(f"two columns are named '{name}'. Rename one.")
        series[name], positions[name] = numbers, i
    frame = pd.DataFrame(series, dtype=float)
    if not frame.notna().any(axis=None):
        raise InputError("it has no column of numbers.")
    if average:
        days = pd.DatetimeIndex(dates)
        if days.has_duplicates:
            repeated = days[days.duplicated()][0]
            raise InputError(f"the date {repeated:%Y-%m-%d} appears more than once. {REPEAT_ADVICE}")
        frame = frame.groupby(days.to_period("M")).mean()
        dates = list(frame.index.to_timestamp().date)
    frame = frame.set_axis(regular_periods(dates)).sort_index()
    frame.attrs = _codes_and_groups(layout, positions)
    return frame


def _widened(layout: Layout) -> Layout:
    """SDMX files (ECB, Eurostat, OECD, BIS) hold one value a row. Give each series a column."""
    names = [label(cell).upper() for cell in layout.header]
    if "OBS_VALUE" not in names:
        return layout
    value, when = names.index("OBS_VALUE"), layout.date_column
    # The dimensions, which tell series apart, come before the date.
    dimensions = [names.index("KEY")] if "KEY" in names else range(when)
    varying = [
        i for i in dimensions if names[i] != "LAST UPDATE" and len({row[i] for row in layout.body}) > 1
    ]
    series: dict[str, dict[object, object]] = {}
    for row in layout.body:
        name = "_".join(label(row[i]) for i in varying) or "OBS_VALUE"
        if row[when] in series.setdefault(name, {}):
            raise InputError(f"{name} has two values at {label(row[when])}. {REPEAT_ADVICE}")
        series[name][row[when]] = row[value]
    dates = dict.fromkeys(row[when] for row in layout.body)
    body = [[date, *(values.get(date) for values in series.values())] for date in dates]
    return Layout(["date", *series], body, 0, {})


def _value_columns(
    layout: Layout, dates: list[datetime.date], day_first: bool | None, daily: bool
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
                _check_same_dates(layout, other_dates, dates, day_first, daily)
                other_dates = None
            columns[i] = cells
        elif stray := next((row for row in body if is_number(row[i])), None):
            raise InputError(
                f"column {i + 1} has no name, but holds '{stray[i]}' at {label(stray[date_column])}. "
                "Name it, or look in that row for a number that its comma has split."
            )
    return columns


def _check_same_dates(
    layout: Layout, column: int, dates: list[datetime.date], day_first: bool | None, daily: bool
) -> None:
    rows = [(row, date) for row, date in zip(layout.body, dates) if row[column] is not None]
    others = parse_dates([row[column] for row, _ in rows], day_first, daily)
    # Two spellings of one period may name different days of it. Daily values only need the same month.
    unit = "M" if daily else regular_periods(dates).freqstr[0]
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
