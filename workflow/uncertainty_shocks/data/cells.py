"""A file as grids of cells: text, numbers, dates or None."""

import bz2
import gzip
import io
import lzma
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO, NamedTuple

import pandas as pd

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data import limits
from uncertainty_shocks.data.grids import Grid, Page, Sheet, as_grid, chosen_sheets
from uncertainty_shocks.data.limits import check_bytes, check_cells
from uncertainty_shocks.data.matlab import matlab_pages
from uncertainty_shocks.data.text import decode, split
from uncertainty_shocks.data.workbooks import xls_pages, xlsx_pages

__all__ = ["Grid", "Sheet", "Text", "open_sheets", "read_sheets", "read_text", "split_text"]

ZIP, XLS, PARQUET, MATLAB = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"MATLAB "
TEXT_MEMBERS = (".csv", ".tsv", ".txt")
UNPACKERS: dict[bytes, Callable[[BinaryIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


class Text(NamedTuple):
    """A delimited text that is not yet split, since a long one has a faster way."""

    text: str
    name: str | None = None
    others: Sequence[str] = ()

    def sheet(self) -> Sheet:
        with _as_input_error():
            return Sheet(*split_text(self.text), self.name)


def read_sheets(path: Path, sheet: str | None = None) -> Iterator[Sheet]:
    """The named sheet, or else each visible one in turn. The files in a zip archive count as sheets."""
    for found in open_sheets(path, sheet):
        yield found.sheet()


def open_sheets(path: Path, sheet: str | None) -> Iterator[Page | Text]:
    with _as_input_error():
        check_bytes(path.stat().st_size)
        content = _unpacked(path.read_bytes())
        # Publishers serve text as .xls, so the content says what a file is.
        if content.startswith(ZIP):
            yield from _archive(content, sheet)
        elif content.startswith(XLS):
            yield from xls_pages(content, sheet)
        elif content.startswith(MATLAB) and b"MAT-file" in content[:30]:
            yield from matlab_pages(content, sheet)
        elif sheet is not None:
            raise InputError("`sheet` applies to workbooks, and this is not one. Remove the key.")
        elif content.startswith(PARQUET):
            yield _from_frame(_parquet(content))
        elif ".dta" in map(str.lower, path.suffixes[-2:]):
            yield _from_frame(pd.read_stata(io.BytesIO(content), convert_categoricals=False))
        else:
            yield Text(decode(content))


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each library has its own exceptions for a damaged file
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"it cannot be read ({error.strerror}).") from error
        raise InputError(
            f"it is damaged, or locked by a password ({error}). Download or save it again."
        ) from error


def _unpacked(content: bytes) -> bytes:
    for mark, unpacker in UNPACKERS.items():
        if content.startswith(mark):
            with unpacker(io.BytesIO(content)) as stream:
                content = stream.read(limits.MOST_UNPACKED_BYTES + 1)
            check_bytes(len(content), unpacked=True)
            break
    return content


def read_text(path: Path) -> str:
    """Decode a text file, or the first member of a zip archive."""
    content = path.read_bytes()
    if content.startswith(ZIP):
        with zipfile.ZipFile(path) as archive:
            content = archive.read(archive.namelist()[0])
    return decode(content)


def split_text(text: str) -> tuple[Grid, str]:
    rows, separator = split(text)
    return as_grid(rows), separator


def _archive(content: bytes, sheet: str | None) -> Iterator[Page | Text]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), unpacked=True)
        if "xl/workbook.xml" in archive.namelist():
            yield from xlsx_pages(content, sheet)
            return
        names = [
            member.as_posix()
            for member in map(PurePosixPath, archive.namelist())
            if member.suffix.lower() in TEXT_MEMBERS and not member.name.startswith(".")
        ]
        if not names:
            raise InputError("it is neither an Excel workbook nor a zipped CSV file. Save it as CSV or xlsx.")
        for name in chosen_sheets(names, [], sheet):
            others = [other for other in names if other != name]
            yield Text(decode(archive.read(name)), name if others else None, others)


def _parquet(content: bytes) -> pd.DataFrame:
    import pyarrow.parquet as pq

    metadata = pq.read_metadata(io.BytesIO(content))
    check_cells(metadata.num_rows * metadata.num_columns)
    return pd.read_parquet(io.BytesIO(content))


def _from_frame(frame: pd.DataFrame) -> Page:
    check_cells(frame.size)
    if not pd.api.types.is_integer_dtype(frame.index) or frame.index.name:
        frame = frame.reset_index(allow_duplicates=True)
    # Stata stores single precision by default: by way of text, 1.1 stays 1.1 and not 1.10000002.
    for name in frame.select_dtypes("float32"):
        frame[name] = frame[name].astype(str).astype(float)
    cells = frame.astype(object).where(frame.notna(), None)
    return Page(as_grid([frame.columns, *cells.to_numpy().tolist()]))
