"""MATLAB's .mat files that hold dates, with a matrix and its names or with one vector for each series."""

import datetime
import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data import limits
from uncertainty_shocks.data.dates import is_date, parse_dates
from uncertainty_shocks.data.grids import Grid, Page, Row, as_grid, chosen_sheets, sampled

HEADER_BYTES, COMPRESSED = 128, 15
DATENUMS = (620_000, 804_000)  # the years 1700 to 2200
ADVICE = "Save dates, a matrix and a cell array of its columns' names, or write a CSV file with writetable."
Variables = dict[str, Any]


def matlab_pages(content: bytes, sheet: str | None) -> Iterator[Page]:
    """Each table that the variables make, under the name of its matrix."""
    from scipy.io import loadmat

    if b"MATLAB 7.3" in content[:20]:
        raise InputError(
            "it is a MATLAB file of version 7.3, which is not read. Save it with save(..., '-v7')."
        )
    _check_size(content)
    with warnings.catch_warnings(action="ignore"):
        variables = _flattened(loadmat(io.BytesIO(content), simplify_cells=True))
    limits.check_cells(sum(value.size for value in variables.values()))
    tables = dict(_tables(variables))
    if not tables:
        holds = listed([_described(name, value) for name, value in variables.items()], 15) or "nothing"
        raise InputError(
            f"it is a MATLAB file with no table of dates and named series. It holds {holds}. {ADVICE}"
        )
    for name in chosen_sheets(list(tables), [], sheet):
        others = [other for other in tables if other != name]
        yield Page(as_grid(tables[name]), name if others else None, others)


def _check_size(content: bytes) -> None:
    order, position, total = "<" if content[126:128] == b"IM" else ">", HEADER_BYTES, 0
    while position + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}II", content, position)
        element, position = content[position + 8 : position + 8 + length], position + 8 + length
        if kind == COMPRESSED:
            total += len(zlib.decompressobj().decompress(element, limits.MOST_UNPACKED_BYTES + 1))
            limits.check_bytes(total, unpacked=True)


def _flattened(stored: Mapping[str, Any], prefix: str = "") -> Variables:
    found: Variables = {}
    for name, value in stored.items():
        if isinstance(value, dict):
            found |= _flattened(value, f"{prefix}{name}.")
        elif not name.startswith("__"):
            found[prefix + name] = (
                np.array(value, dtype=object) if isinstance(value, list) else np.asarray(value)
            )
    return found


def _described(name: str, value: Any) -> str:
    if value.dtype.names:
        return "an object such as a table or timetable, which only MATLAB can open"
    kind = "numbers" if value.dtype.kind in "fiub" else "text or cells"
    return f"{name} ({' × '.join(map(str, value.shape))} {kind})" if value.shape else f"{name} (one value)"


def _cells(values: Any) -> Row:
    """NaN and MATLAB's empty cell as None."""
    cells = (cell.item() if isinstance(cell, np.generic) else cell for cell in values)
    return [None if isinstance(cell, np.ndarray) or cell != cell else cell for cell in cells]


def _dates(value: Any) -> Row | None:
    """From text, years with fractions, 196007, datenums, or two columns of year and month or quarter."""
    if value.dtype.kind in "fiu" and value.ndim == 2 and value.shape[1] in (2, 3, 6):
        cells: Row = [f"{year:g}:{period:g}" for year, period in value[:, :2]]
    elif value.ndim != 1 or len(value) < 3:
        return None
    elif value.dtype.kind in "fiu" and DATENUMS[0] < value.min() and value.max() < DATENUMS[1]:
        cells = [datetime.date.fromordinal(int(number) - 366) for number in value]
    else:
        cells = _cells(value)
    try:
        dates = parse_dates(cells, None, daily=False) if all(map(is_date, sampled(cells))) else []
    except InputError:
        return None
    return cells if dates and (np.diff([date.toordinal() for date in dates]) > 0).all() else None


def _tables(variables: Variables) -> Iterator[tuple[str, Grid]]:
    # A rising count of five digits can pass for Excel's dates, so a telling name goes first.
    by_name = sorted(variables, key=lambda name: not re.search("(?i)date|time|year|period", name))
    calendars = {name: cells for name in by_name if (cells := _dates(variables[name]))}
    texts = [
        [cell.strip() for cell in value]
        for name, value in variables.items()
        if name not in calendars and value.ndim == 1 and all(isinstance(cell, str) for cell in value)
    ]
    for name, value in variables.items():
        if value.ndim == 2 and value.dtype.kind == "O":
            yield name, [_cells(row) for row in value]
        elif value.ndim == 2 and value.dtype.kind in "fiu" and name not in calendars:
            for matrix in value, value.T:
                if grid := _named_matrix(matrix, list(calendars.values()), texts):
                    yield name, grid
                    break
    for length in dict.fromkeys(map(len, calendars.values())):
        name, dates = next(item for item in calendars.items() if len(item[1]) == length)
        vectors = {
            other.rpartition(".")[2]: _cells(value)
            for other, value in variables.items()
            if other != name and value.shape == (length,) and value.dtype.kind in "fiu"
        }
        if vectors:
            yield f"vectors by {name}", [["date", *vectors], *map(list, zip(dates, *vectors.values()))]


def _named_matrix(matrix: Any, calendars: list[Row], texts: list[list[str]]) -> Grid | None:
    dates = next((cells for cells in calendars if len(cells) == len(matrix)), None)
    if own := _dates(matrix[:, 0]) if dates is None else None:
        dates, matrix, texts = own, matrix[:, 1:], [*texts, *(names[1:] for names in texts)]
    names = next((names for names in texts if len(names) == matrix.shape[1]), None)
    if dates is None or names is None:
        return None
    unique = [f"{name} ({i + 1})" if name in names[:i] else name for i, name in enumerate(names)]
    return [["date", *unique], *([date, *_cells(row)] for date, row in zip(dates, matrix))]
