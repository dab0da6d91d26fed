"""Cells that hold one part of a date: a year, or a month or quarter without its year."""

import re

from uncertainty_shocks.data.dates import MONTH_NUMBERS, QUARTER_NUMERALS, plain_text
from uncertainty_shocks.data.grids import label

YEAR = re.compile(r"1[7-9]\d\d|2[01]\d\d")
# What stands in place of a date in the rows that close a table.
SUMMARY = re.compile(r"total|sum|average|mean|median|min(imum)?|max(imum)?|count|st(d|d?\.? ?dev)\.?")


def is_year(cell: object) -> bool:
    return bool(YEAR.fullmatch(label(cell)))


def part_of_year(cell: object) -> tuple[str, int] | None:
    """("m", 3) for March or M03, ("q", 1) for Q1 or I, and ("", 3) for a bare number."""
    text = plain_text(cell).rstrip(".") if cell is not None else ""
    if text in MONTH_NUMBERS:
        return "m", MONTH_NUMBERS[text]
    if text.removeprefix("q") in QUARTER_NUMERALS:
        return "q", int(QUARTER_NUMERALS[text.removeprefix("q")])
    match = re.fullmatch(r"([mq]?)(\d\d?)", text)
    return (
        (match[1], int(match[2])) if match and 1 <= int(match[2]) <= (4 if match[1] == "q" else 12) else None
    )
