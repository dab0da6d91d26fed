"""A fast way through a large text in long form. Whatever is unusual in it is left to the general way."""

import io
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.grids import Row, as_grid, key_of
from uncertainty_shocks.data.layout import find_layout
from uncertainty_shocks.data.layouts.frequencies import kinds_of, other_frequencies
from uncertainty_shocks.data.layouts.long_form import Coded, Wide, roles, widened
from uncertainty_shocks.data.layouts.selection import column_named, wanted_values
from uncertainty_shocks.data.limits import check_cells
from uncertainty_shocks.data.numbers import shown_mark
from uncertainty_shocks.data.reading import Reading
from uncertainty_shocks.data.text import split

FEWEST_CHARACTERS, HEAD_ROWS = 500_000, 100
BLOCK_BYTES = 2**22
MISSING = ["", ".", "..", ":", "NA", "N/A", "NaN"]


def read_long_text(text: str, reading: Reading) -> Wide | None:
    if len(text) < FEWEST_CHARACTERS or reading.table:
        return None
    try:
        rows, separator = split("".join(islice(io.StringIO(text[:100_000]), HEAD_ROWS)))
        grid = as_grid(rows)
        header, body, date_column, _ = find_layout(grid, separator)
        labels, values = roles(header, list(zip(*body)), date_column)
        mark = reading.decimal or shown_mark((row[i] for row in body for i in values), separator)
    except InputError:
        return None
    if header != grid[0] or not labels or not values or separator == " ":
        return None
    chosen = {name: column_named(name, header) for name in reading.select}
    if (columns := _columns(text, separator, len(header), values, mark, reading)) is None or set(
        chosen.values()
    ) & set(values):
        return None
    kept = np.ones(len(columns[date_column].codes), dtype=bool)
    if len(kinds_of(columns[date_column].cells)) < len(columns[date_column].cells):
        return None
    for name, i in chosen.items():
        wanted = wanted_values(name, reading.select[name], _subset(columns[i], kept).cells)
        kept &= np.array([key_of(cell) in wanted for cell in columns[i].cells])[columns[i].codes]
    if others := other_frequencies(_subset(columns[date_column], kept).cells, reading):
        kept &= np.array([cell not in others for cell in columns[date_column].cells])[
            columns[date_column].codes
        ]
    named = {i: _subset(columns[i], kept) for i in labels}
    return widened(
        header,
        _subset(columns[date_column], kept),
        named,
        {i: columns[i] if kept.all() else columns[i][kept] for i in values},
        reading,
    )


def _columns(
    text: str, separator: str, width: int, values: list[int], mark: str | None, reading: Reading
) -> list[Any] | None:
    """Coded labels, and arrays of values: floats where the mark is known and all are plain, and else text."""
    import pyarrow as pa
    from pyarrow import csv

    names, content = list(map(str, range(width))), pa.py_buffer(text.encode())
    check_cells(int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n")) * width))
    missing = MISSING + [code for code in reading.missing or () if isinstance(code, str)]
    for kind in [pa.float64()] * bool(mark) + [pa.string()]:
        types = {
            name: kind if int(name) in values else pa.dictionary(pa.int32(), pa.string()) for name in names
        }
        try:
            table = csv.read_csv(
                content,
                csv.ReadOptions(column_names=names, skip_rows=1, use_threads=False, block_size=BLOCK_BYTES),
                csv.ParseOptions(delimiter=separator, newlines_in_values='"' in text),
                csv.ConvertOptions(column_types=types, null_values=missing, decimal_point=mark or "."),
            ).unify_dictionaries()
        except pa.ArrowInvalid:
            continue
        columns = [column.combine_chunks() for column in table.columns]
        arrays = {i: columns[i].to_numpy(zero_copy_only=False) for i in values}
        if kind == pa.string():
            arrays = {i: np.array(_tidied(array.tolist()), dtype=object) for i, array in arrays.items()}
        elif any(np.isinf(array).any() for array in arrays.values()):
            continue
        return [arrays[i] if i in values else _coded(column) for i, column in enumerate(columns)]
    return None


def _tidied(cells: list[str]) -> Row:
    return as_grid([[*cells, "end"]])[0][:-1]


def _coded(column: Any) -> Coded:
    distinct = Coded.of(_tidied(column.dictionary.to_pylist()))
    return Coded(distinct.codes[column.indices.to_numpy()], distinct.cells)


def _subset(column: Coded, kept: Any) -> Coded:
    if kept.all():
        return column
    codes, places = pd.factorize(column.codes[kept])
    return Coded(codes, [column.cells[place] for place in places])
