"""A file as grids of cells: text, numbers, dates or None."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import pandas as pd

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.data.limits import check_bytes, check_cells
from uncertainty_shocks.data.text import decode, split

Grid = list[list[object]]
ZIP, XLS, PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
TEXT_MEMBERS = (".csv", ".tsv", ".txt")


class Sheet(NamedTuple):
    grid: Grid
    separator: str | None = None  # of a text file
    name: str | None = None  # where the file has several sheets


def read_sheets(path: Path, sheet: str | None = None) -> Iterator[Sheet]:
    """The named sheet, or else each visible one in turn. The files in a zip archive count as sheets."""
    try:
        check_bytes(path.stat().st_size)
        content = path.read_bytes()
        # Publishers serve text as .xls, so the content says what a file is.
        if content.startswith(ZIP):
            yield from _archive(content, sheet)
        elif content.startswith(XLS):
            yield from _xls(content, sheet)
        elif sheet is not None:
            raise InputError("`sheet` applies to workbooks, and this is not one. Remove the key.")
        elif content.startswith(PARQUET):
            yield _from_frame(_parquet(path))
        elif path.suffix.lower() == ".dta":
            yield _from_frame(pd.read_stata(path, convert_categoricals=False))
        else:
            yield Sheet(*split_text(decode(content)))
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror or error}).") from error
    except Exception as error:  # each library has its own exceptions for a damaged file
        raise InputError(
            f"it is damaged, or locked by a password ({error}). Download or save it again."
        ) from error


def read_text(path: Path) -> str:
    """Decode a text file, or the first member of a zip archive."""
    content = path.read_bytes()
    if content.startswith(ZIP):
        with zipfile.ZipFile(path) as archive:
            content = archive.read(archive.namelist()[0])
    return decode(content)


def split_text(text: str) -> tuple[Grid, str]:
    rows, separator = split(text)
    return _grid(rows), separator


def _chosen(names: list[str], hidden: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return [name for name in names if name not in hidden]
    alike = [name for name in names if name.strip().lower() == sheet.strip().lower()]
    if not alike:
        raise InputError(f"it has no sheet '{sheet}'. {suggest(sheet, names)}")
    return [sheet] if sheet in names else alike[:1]


def _archive(content: bytes, sheet: str | None) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), unpacked=True)
        if "xl/workbook.xml" in archive.namelist():
            yield from _xlsx(content, sheet)
            return
        names = [
            member.as_posix()
            for member in map(PurePosixPath, archive.namelist())
            if member.suffix.lower() in TEXT_MEMBERS and not member.name.startswith(".")
        ]
        if not names:
            raise InputError("it is neither an Excel workbook nor a zipped CSV file. Save it as CSV or xlsx.")
        for name in _chosen(names, [], sheet):
            yield Sheet(*split_text(decode(archive.read(name))), name if len(names) > 1 else None)


# pandas would turn an error cell such as #REF! into a missing value, so workbooks are read without it.
def _xlsx(content: bytes, sheet: str | None) -> Iterator[Sheet]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    names = [page.title for page in book.worksheets]
    for name in _chosen(names, [n for n in names if book[n].sheet_state != "visible"], sheet):
        book[name].reset_dimensions()  # some programs record a wrong size
        with warnings.catch_warnings(action="ignore"):
            grid = _grid(book[name].iter_rows(values_only=True))
        yield Sheet(grid, name=name if len(names) > 1 else None)


def _xls(content: bytes, sheet: str | None) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    for name in _chosen(book.sheet_names(), [page.name for page in book if page.visibility], sheet):
        rows = (map(value, row) for row in book[name].get_rows())
        yield Sheet(_grid(rows), name=name if book.nsheets > 1 else None)


def _parquet(path: Path) -> pd.DataFrame:
    import pyarrow.parquet as pq

    metadata = pq.read_metadata(path)
    check_cells(metadata.num_rows * metadata.num_columns)
    return pd.read_parquet(path)


def _from_frame(frame: pd.DataFrame) -> Sheet:
    check_cells(frame.size)
    if not pd.api.types.is_integer_dtype(frame.index) or frame.index.name:
        frame = frame.reset_index(allow_duplicates=True)
    # Stata stores single precision by default: by way of text, 1.1 stays 1.1 and not 1.10000002.
    for name in frame.select_dtypes("float32"):
        frame[name] = frame[name].astype(str).astype(float)
    cells = frame.astype(object).where(frame.notna(), None)
    return Sheet(_grid([frame.columns, *cells.to_numpy().tolist()]))


def _grid(rows: Iterable[Iterable[object]]) -> Grid:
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
