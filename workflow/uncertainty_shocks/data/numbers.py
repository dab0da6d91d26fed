"""Cells as numbers, with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from statistics import median

import numpy as np

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.data import missing_codes

MISSING = re.compile(r"\.{1,3}|\.[a-z]|:|-{1,3}|#?n/?a|#n/a n/a|#nv|<na>|n\.[ad]\.?|nan|nd|null|none|missing")
SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "$": None, "€": None, "£": None})
# Eurostat's flags follow the value: `1.2 p` is provisional, `: c` confidential.
FLAGS = re.compile(r"(?<=[\d:%])( +[bcdefnprsuz]{1,3}| *\([bcdefnprsuz]{1,3}\))$")
NEGATIVE = re.compile(r"\(([\d.,' ]+) ?%?\)|([\d.,' ]+)-")
NUMBER = {
    mark: re.compile(rf"[+-]?((\d+|[1-9]\d{{0,2}}([{other}' ]\d{{3}})+)(\{mark}\d*)?|\{mark}\d+)(e[+-]?\d+)?")
    for mark, other in (".,", ",.")
}
PLAIN = re.compile(r"-?[0-9]+([.,][0-9]+)?")
GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
SENTINELS = missing_codes.SENTINELS


def _bare(cell: str) -> str:
    """A cell without its flag, percent sign or currency sign, and with a minus sign in front."""
    if PLAIN.fullmatch(cell):
        return cell
    # NFKC would also turn the footnote mark in 1.5² into a digit.
    text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in cell)
    text = FLAGS.sub("", text.lower().translate(SIGNS).lstrip("'")).removesuffix("%").strip()
    negative = NEGATIVE.fullmatch(text)
    return f"-{negative[1] or negative[2]}" if negative else text


def decimal_mark(cells: Iterable[object], separator: str | None) -> str:
    return shown_mark(cells, separator) or "."


def shown_mark(cells: Iterable[object], separator: str | None) -> str | None:
    """The mark that the cells themselves show, if any. `1,234` alone shows none, and is refused."""
    doubtful = None
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(_bare(cell))]
            if len(fitting) == 1:
                return fitting[0]
            if fitting and ("," in cell or separator == ";"):
                doubtful = doubtful or cell
    if doubtful:
        raise InputError(f'numbers such as \'{doubtful}\' are ambiguous. Set `decimal` to "." or ",".')
    return None


def parse_number(cell: object, mark: str) -> float | None:
    """The number in a cell: NaN if it is missing, None if it is something else."""
    if cell is None:
        return math.nan
    if isinstance(cell, str) and mark == "." and "," not in cell and PLAIN.fullmatch(cell):
        cell = float(cell)
    elif isinstance(cell, str):
        text = _bare(cell)
        if not NUMBER[mark].fullmatch(text):
            return math.nan if MISSING.fullmatch(text) else None
        cell = float(re.sub("[,' ]" if mark == "." else "[.' ]", "", text).replace(mark, "."))
    return float(cell) if isinstance(cell, (int, float, Decimal)) and math.isfinite(cell) else None


def is_number(cell: object) -> bool:
    """Whether a cell holds a number under either decimal mark."""
    return any((n := parse_number(cell, mark)) is not None and not math.isnan(n) for mark in ".,")


def check_thousands(name: str, cells: Sequence[object], places: Sequence[str]) -> None:
    """Where no cell shows the decimal mark, 998 beside 1.020 suggests that the point groups thousands."""
    dotted = [i for i, cell in enumerate(cells) if isinstance(cell, str) and GROUPED.fullmatch(cell)]
    whole = [abs(int(cell)) for cell in cells if isinstance(cell, str) and re.fullmatch(r"-?\d{2,3}", cell)]
    # 32 is halfway from 1 to 1,000, in logarithms.
    if dotted and whole and median(whole) > 32 * median(abs(float(str(cells[i]))) for i in dotted):
        raise InputError(
            f"column '{name}' holds '{cells[dotted[0]]}' at {places[dotted[0]]}, among whole numbers such as "
            f'{max(whole)}. Set `decimal` to "," if the point marks thousands, and otherwise to ".".'
        )


def parse_column(name: str, cells: Sequence[object], places: Sequence[str], mark: str) -> list[float] | None:
    """As `parse_cells`, with the usual codes for a missing value as NaN."""
    if (numbers := parse_cells(name, cells, places, mark)) is None:
        return None
    codes = missing_codes.usual_codes(np.array(numbers))
    return [math.nan if number in codes else number for number in numbers]


def parse_cells(name: str, cells: Sequence[object], places: Sequence[str], mark: str) -> list[float] | None:
    """The numbers of a column, or None for one of labels. `places` dates the cells, for messages."""
    parsed = [parse_number(cell, mark) for cell in cells]
    numbers = [number for number in parsed if number is not None]
    present = [i for i, number in enumerate(parsed) if number is not None and not math.isnan(number)]
    if None in parsed:
        if not present and not any(map(_meant_as_number, cells)):
            return None
        row = parsed.index(None)
        fault, fix = "is not a number", "Correct the cell, or list it under `missing` if it means no value."
        if is_number(cells[row]):
            fault, fix = f"lacks the decimal mark '{mark}'", "Use one mark throughout, or set `decimal`."
        raise InputError(f"column '{name}' holds '{cells[row]}' at {places[row]}, which {fault}. {fix}")
    # A bare 0.035 among percentages may mean 3.5% or 0.035%.
    by_percent = {"%" in str(cells[i]): i for i in reversed(present) if numbers[i] != 0}
    if len(by_percent) == 2:
        signed, bare = by_percent[True], by_percent[False]
        raise InputError(
            f"column '{name}' holds '{cells[signed]}' at {places[signed]} but '{cells[bare]}' at "
            f"{places[bare]}. Give the percent sign to all its values or to none."
        )
    return numbers


def _meant_as_number(cell: object) -> bool:
    """Dropping a column of `1.2bn` or `#REF!` as labels would shrink a panel unnoticed."""
    pattern = r"[^\w]{0,2}\d+([.,]\d+)? ?[^\d\s]{0,4}|#[A-Z/0]+[!?]"
    return is_number(cell) or (isinstance(cell, str) and bool(re.fullmatch(pattern, cell)))
