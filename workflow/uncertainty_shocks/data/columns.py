"""From a column of dates and named columns of cells to a table of numbers."""

import datetime
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.calendar_columns import repeat_the_date
from uncertainty_shocks.data.clock import in_zone, time_notes
from uncertainty_shocks.data.dates import REPEAT_ADVICE, parse_dates, regular_periods
from uncertainty_shocks.data.grids import label
from uncertainty_shocks.data.missing_codes import jump_notes, without_codes
from uncertainty_shocks.data.numbers import GROUPED, check_thousands, is_number, parse_cells, shown_mark
from uncertainty_shocks.data.reading import OtherFrequency, Reading

# Dates whose reading needs no mention: the year comes first, in four digits, and is no fraction.
EVIDENT = re.compile(r"\d{4}(-\d\d|\W?[^\W\d]|\d\d$|\d{4}$).*|[^\W\d]+\W*\d?\W*\d{4}")
Named = Mapping[int, tuple[str, Any]]  # by position: a name, and its cells or an array of floats


def column_dates(cells: Sequence[object], reading: Reading) -> list[datetime.date]:
    if reading.timezone:
        cells = in_zone(cells, reading.timezone)
    dates = parse_dates(cells, reading.day_first, daily=reading.average)
    reading.notes += time_notes(cells, reading.average)
    if not EVIDENT.fullmatch(label(cells[-1])):
        ends = (f"'{label(cells[i])}' as {dates[i]:%Y-%m-%d}" for i in (0, -1))
        reading.notes.append(f"The dates are read from {' to '.join(ends)}.")
    return dates


def series_frame(
    dates: list[datetime.date], named: Named, separator: str | None, reading: Reading, gaps: bool = False
) -> tuple[pd.DataFrame, dict[str, int]]:
    """The table, and each series' position in the file."""
    places = [str(date) for date in (dates if reading.average else regular_periods(dates, gaps))]
    series, positions = _numbers(named, places, separator, reading)
    matrix = np.array(list(series.values()), dtype=float).reshape(len(series), len(dates)).T
    if (calendar := repeat_the_date(matrix, dates)).any():
        reading.notes.append(
            f"Columns that repeat the date are skipped: {listed(np.compress(calendar, list(series)))}."
        )
    names = [name for name, skipped in zip(series, calendar) if not skipped]
    matrix = without_codes(matrix[:, ~calendar], names, reading)
    if np.isnan(matrix).all():
        raise InputError(" ".join(["it has no column of numbers.", *reading.notes]))
    reading.notes += jump_notes(matrix, names, places)
    if (empty := np.isnan(matrix).all(axis=0)).any():
        reading.notes.append(f"No values in the rows that are read: {listed(np.compress(empty, names), 6)}.")
    frame = pd.DataFrame(matrix, columns=names)
    if reading.average:
        days = pd.DatetimeIndex(dates)
        if days.has_duplicates:
            repeated = days[days.duplicated()][0]
            raise InputError(f"the date {repeated:%Y-%m-%d} appears more than once. {REPEAT_ADVICE}")
        frame = frame.groupby(days.to_period("M")).mean()
        dates = list(frame.index.to_timestamp().date)
    periods = regular_periods(dates, gaps)
    _check_frequency(periods, reading)
    frame = frame.set_axis(periods).reindex(pd.period_range(periods.min(), periods.max(), name="date"))
    return frame, {name: positions[name] for name in names}


def _check_frequency(periods: pd.PeriodIndex, reading: Reading) -> None:
    found = "monthly" if periods.freqstr[0] == "M" else "quarterly"
    if reading.frequency not in (None, found):
        advice = " A model's own `frequency: quarterly` averages them." * (found == "monthly")
        raise OtherFrequency(f"`frequency` is {reading.frequency}, but it has only {found} rows.{advice}")


def _numbers(
    named: Named, places: list[str], separator: str | None, reading: Reading
) -> tuple[dict[str, Any], dict[str, int]]:
    codes = {code for code in reading.missing or () if isinstance(code, str)}
    unparsed = {
        i: [None if cell in codes else cell for cell in cells] if codes else cells
        for i, (_, cells) in named.items()
        if not (isinstance(cells, np.ndarray) and cells.dtype == float)
    }
    mark = reading.decimal or _decimal_mark(
        {named[i][0]: cells for i, cells in unparsed.items()}, places, separator, reading
    )
    series: dict[str, Any] = {}
    positions, texts = {}, []
    for i, (name, cells) in named.items():
        if (numbers := parse_cells(name, unparsed[i], places, mark) if i in unparsed else cells) is None:
            texts.append(name)
            continue
        name = "date_" if name == "date" else name
        if name in series:
            if not any(map(is_number, cells)):
                continue
            raise InputError(f"two columns are named '{name}'. Rename one.")
        series[name], positions[name] = numbers, i
    if texts:
        reading.notes.append(f"Columns of text are skipped: {listed(dict.fromkeys(texts), 6)}.")
    return series, positions


def _decimal_mark(
    columns: Mapping[str, Sequence[object]], places: list[str], separator: str | None, reading: Reading
) -> str:
    if mark := shown_mark((cell for cells in columns.values() for cell in cells), separator):
        reading.notes += ["The comma is read as the decimal mark."] * (mark == ",")
        return mark
    for name, cells in columns.items():
        check_thousands(name, cells, places)
    texts = (cell for cells in columns.values() for cell in cells if isinstance(cell, str))
    if doubtful := next(filter(GROUPED.fullmatch, texts), None):
        reading.notes.append(
            f"The point in '{doubtful}' is read as the decimal mark. If it marks thousands, set `decimal`."
        )
    return "."
