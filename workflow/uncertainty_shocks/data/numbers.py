"""Cells as numbers, with either decimal mark."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from uncertainty_shocks.core.errors import InputError

MISSING = {
    ".",
    "..",
    "...",
    ":",
    "-",
    "--",
    "–",
    "—",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "nd",
    "null",
    "none",
    "#n/a",
}
SPACES = str.maketrans({"−": "-", " ": "", "\u00a0": "", "\u202f": "", "'": "", "’": ""})
NUMBER = {
    mark: re.compile(
        rf"[+-]?((\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+)(\{mark}\d*)?|\{mark}\d+)(e[+-]?\d+)?",
        flags=re.IGNORECASE,
    )
    for mark, other in (".,", ",.")
}


def decimal_mark(cells: Iterable[object], separator: str | None) -> str:
    """The mark that the cells themselves show. `1,234` alone shows none, and is refused."""
    undecided = []
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(cell.translate(SPACES))]
            if len(fitting) == 1:
                return fitting[0]
            if fitting:
                undecided.append(cell)
    doubtful = [cell for cell in undecided if "," in cell or separator == ";"]
    if doubtful:
        raise InputError(f'numbers such as \'{doubtful[0]}\' are ambiguous. Set `decimal` to "." or ",".')
    return "."


def parse_number(cell: object, mark: str) -> float | None:
    """The number in a cell: NaN if it is missing, None if it is something else."""
    if cell is None or (isinstance(cell, str) and cell.lower() in MISSING):
        return math.nan
    if isinstance(cell, str):
        text = cell.translate(SPACES)
        if not NUMBER[mark].fullmatch(text):
            return None
        cell = float(text.replace("," if mark == "." else ".", "").replace(mark, "."))
    return float(cell) if isinstance(cell, (int, float, Decimal)) and math.isfinite(cell) else None
