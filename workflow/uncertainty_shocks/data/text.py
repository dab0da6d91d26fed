"""Decode a text file and split it into cells."""

import codecs
import csv
import io
from collections import Counter
from itertools import islice

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data.dates import is_spelt_date
from uncertainty_shocks.data.limits import check_cells
from uncertainty_shocks.data.web_page import is_web_page

SEPARATORS = "\t;|,"
SAMPLE_ROWS = 200
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(content: bytes) -> str:
    encoding = next((name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if is_web_page(text):
        raise InputError("it is a web page, not a table. Download the data again, or save them as CSV.")
    if "\0" in text:
        raise InputError("it is damaged, or is not a table. Save it again as CSV or xlsx.")
    return text


def split(text: str) -> tuple[list[list[str]], str]:
    """The rows of a delimited text, and its separator."""
    separator = _separator(text)
    check_cells(text.count("\n") + (text.count(separator) if separator != " " else 0))
    # A quote that never closes swallows every later row, and this extra one with them.
    *rows, last = _rows(text + "\nend", separator)
    if last != ["end"]:
        opened = " ".join(last[-1].split())[:30]
        raise InputError(f"the quotation mark before '{opened}' is never closed. Close or delete it.")
    return rows, separator


def _rows(text: str, separator: str, most: int | None = None) -> list[list[str]]:
    lines = islice(io.StringIO(text, newline=None), most)
    if separator == " ":
        return list(csv.reader(map(str.strip, lines), delimiter=" ", skipinitialspace=True))
    return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))


def _separator(text: str) -> str:
    samples = {}
    for separator in SEPARATORS + " ":
        try:
            samples[separator] = [row for row in _rows(text, separator, SAMPLE_ROWS) if len(row) > 1]
        except csv.Error:  # under the wrong separator a wide row is one overlong cell
            samples[separator] = []
    # The right separator sets the dates free, whatever the other cells hold.
    dated = {s: sum(any(map(is_spelt_date, row[:20])) for row in rows) for s, rows in samples.items()}
    counts = {s: max(Counter(map(len, samples[s])).values(), default=0) for s in SEPARATORS}
    for separator in SEPARATORS:
        if dated[separator] >= max(2, max(counts.values()) / 2):
            return separator
    if (
        not any(counts.values())
        or dated[" "] >= max(2, max(counts.values()) / 2) > counts["\t"] + counts[";"]
    ):
        return " "
    # Decimal commas split every row too, so the comma is tried last.
    return next(s for s in SEPARATORS if counts[s] >= max(counts.values()) / 2)
