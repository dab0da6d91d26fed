"""Excel workbooks. pandas would take #REF! for a missing value, and any formula's saved 0 for a number."""

import io
import re
import struct
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.grids import Grid, Page, as_grid, chosen_sheets

Formulas = dict[tuple[int, int], bool]  # by row and column: whether it is =NA()
# Record types of the binary format, and the tokens of NA() after any that only annotate.
BEGIN, FORMULA, WORKSHEET = 0x0809, 0x0006, 0x0010
NA_TOKENS = re.compile(rb"(\x19...)*([\x21\x41\x61]\x0a\x00|[\x22\x42\x62]\x00\x0a\x00|\x1c\x2a)", re.DOTALL)


def xlsx_pages(content: bytes, sheet: str | None) -> Iterator[Page]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        has_formulas = any(re.search(rb"<(\w+:)?f[ >/]", part) for part in parts)
        # Programs that cannot calculate ask Excel to do so on opening.
        stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))

    def opened(values: bool) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)

    book, written = opened(True), opened(False) if has_formulas else None
    names = [page.title for page in book.worksheets]
    hidden = [name for name in names if book[name].sheet_state != "visible"]
    for name in chosen_sheets(names, hidden, sheet):
        book[name].reset_dimensions()  # some programs record a wrong size
        with warnings.catch_warnings(action="ignore"):
            grid = as_grid(book[name].iter_rows(values_only=True))
            formulas = _xlsx_formulas(written[name]) if written else {}
        yield _page(grid, formulas, stale, name, names, hidden)


def _xlsx_formulas(page: Any) -> Formulas:
    page.reset_dimensions()
    return {
        (i, j): bool(re.fullmatch(r"=\+?(NA\(\)|#N/A)", str(cell.value).upper().replace(" ", "")))
        for i, row in enumerate(page.iter_rows())
        for j, cell in enumerate(row)
        if cell.data_type == "f"
    }


def xls_pages(content: bytes, sheet: str | None) -> Iterator[Page]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    names, hidden = book.sheet_names(), [page.name for page in book if page.visibility]
    formulas = dict(zip(names, _xls_formulas(content)))
    for name in chosen_sheets(names, hidden, sheet):
        grid = as_grid(map(value, row) for row in book[name].get_rows())
        yield _page(grid, formulas.get(name, {}), False, name, names, hidden)


def _xls_formulas(content: bytes) -> list[Formulas]:
    """Of each worksheet. xlrd gives only the value that was saved with a formula."""
    from xlrd.compdoc import CompDoc

    document = CompDoc(content, logfile=io.StringIO())
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    sheets: list[Formulas] = []
    position = 0
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        record, position = stream[position + 4 : position + 4 + length], position + 4 + length
        if kind == BEGIN and struct.unpack_from("<H", record, 2)[0] == WORKSHEET:
            sheets.append({})
        elif kind == FORMULA and sheets:
            row, column, size = struct.unpack_from("<HH16xH", record)
            sheets[-1][row, column] = bool(NA_TOKENS.fullmatch(record[22 : 22 + size]))
    return sheets


def _page(
    grid: Grid, formulas: Formulas, stale: bool, name: str, names: list[str], hidden: list[str]
) -> Page:
    others = [other for other in names if other != name and other not in hidden]
    return Page(grid, name if len(names) > 1 else None, others, _blank_unreal(grid, formulas, stale))


def _blank_unreal(grid: Grid, formulas: Formulas, stale: bool) -> list[str]:
    """Empty the cells of =NA(), and of formulas that were never calculated. Returns the notes.

    Those show as a column whose formulas all have 0 or nothing, in a sheet that is `stale` or has no other.
    """
    from openpyxl.utils import get_column_letter

    def saved(row: int, column: int) -> object:
        return grid[row][column] if row < len(grid) and column < len(grid[row]) else None

    rows_of: dict[int, list[int]] = defaultdict(list)
    notes = []
    for (row, column), is_na in formulas.items():
        rows_of[column] += [row] * (not is_na)
    empty = [column for column, rows in rows_of.items() if not any(saved(row, column) for row in rows)]
    unreal = [
        (row, column) for column in empty if stale or len(empty) == len(rows_of) for row in rows_of[column]
    ]
    numbered = [
        place for place, is_na in formulas.items() if is_na and isinstance(saved(*place), (int, float))
    ]
    if numbered:
        notes.append(f"{len(numbered):,} cells of =NA() were saved as numbers, and are read as missing.")
    if unreal:
        cells = listed([f"{get_column_letter(column + 1)}{row + 1}" for row, column in unreal], 3)
        note = f"The formulas in {cells} seem never to have been calculated, and are read as missing."
        notes.append(Warn(f"{note} Open and save the file in a spreadsheet, or paste their values."))
    for row, column in *unreal, *numbered:
        if saved(row, column) is not None:
            grid[row][column] = None
    return notes
