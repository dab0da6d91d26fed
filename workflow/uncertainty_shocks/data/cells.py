"""A file as a grid of cells: text, numbers, dates or None."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from pathlib import Path

import pandas as pd

from uncertainty_shocks.core.errors import InputError, suggest

Grid = list[list[object]]
SEPARATORS = "\t;|,"
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_grid(path: Path, sheet: str | None = None) -> tuple[Grid, str | None]:
    """The cells of a table, and its separator if it is a text file."""
    suffix = path.suffix.lower()
    try:
        if suffix in (".xlsx", ".xlsm", ".xls"):
            return _workbook(path, sheet), None
        if suffix in (".parquet", ".dta"):
            frame = pd.read_parquet(path) if suffix == ".parquet" else pd.read_stata(path)
            if isinstance(frame.index, (pd.DatetimeIndex, pd.PeriodIndex)) or frame.index.name:
                frame = frame.reset_index()
            return [list(frame.columns), *_cells(frame)], None
        return split_text(read_text(path))
    except InputError:
        raise
    except Exception as error:  # each library has its own exceptions for a damaged file
        raise InputError(f"it cannot be read as {suffix or 'text'} ({error}).") from error


def read_text(path: Path) -> str:
    """Decode a text file, or the first member of a zip archive."""
    content = path.read_bytes()
    if path.suffix.lower() == ".zip":
        with zipfile.ZipFile(path) as archive:
            content = archive.read(archive.namelist()[0])
    encoding = next((name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    if re.match(r"\s*<(!doctype|html)", text, flags=re.IGNORECASE):
        raise InputError("it is a web page, not a table.")
    return text.lstrip("\ufeff").rstrip("\x1a\0")


def split_text(text: str) -> tuple[Grid, str]:
    def rows(separator: str) -> list[list[str]]:
        return list(csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True))

    def rows_of_equal_width(separator: str) -> int:
        return max(Counter(len(row) for row in rows(separator) if len(row) > 1).values(), default=0)

    # Decimal commas split every row too, so the comma is tried last.
    counts = {separator: rows_of_equal_width(separator) for separator in SEPARATORS}
    separator = next(s for s in SEPARATORS if counts[s] >= 0.5 * max(counts.values()))
    if counts[separator] == 0:
        separator, text = " ", re.sub(r"(?m)^ +| +$", "", text)
    return [[_tidy(cell) for cell in row] for row in rows(separator)], separator


def _workbook(path: Path, sheet: str | None) -> Grid:
    with warnings.catch_warnings(action="ignore"), pd.ExcelFile(path) as book:
        if sheet is not None and sheet not in book.sheet_names:
            raise InputError(f"it has no sheet '{sheet}'. {suggest(sheet, book.sheet_names)}")
        # Only empty cells are missing here; an error cell such as #DIV/0! arrives as one too.
        return _cells(book.parse(sheet or 0, header=None, dtype=object, keep_default_na=False))


def _cells(frame: pd.DataFrame) -> Grid:
    return [[_tidy(cell) for cell in row] for row in frame.astype(object).to_numpy().tolist()]


def _tidy(cell: object) -> object:
    if isinstance(cell, str):
        return cell.replace("\u200b", "").strip() or None
    return None if pd.api.types.is_scalar(cell) and pd.isna(cell) else cell
