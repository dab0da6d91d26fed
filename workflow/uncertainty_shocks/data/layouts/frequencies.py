"""Years, quarters and months in one table (ONS, IMF, OECD), or in tables one below the other (French)."""

import re
from collections import Counter
from collections.abc import Collection

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.data.dates import DECIMAL_YEAR, as_text, is_date, is_quarter, plain_text
from uncertainty_shocks.data.grids import Grid, label
from uncertainty_shocks.data.reading import Reading

# Half-years go with the years. M13 is the BLS's annual mean.
ANNUAL = re.compile(r"\d{4}([- ]?(a[01]?1?|y|m13|q05|[sh]0?[123]|annual|year|jahr|total|insgesamt))?")
FINEST_FIRST = ("monthly", "quarterly", "annual")


def kinds_of(cells: Collection[object]) -> dict[object, str]:
    """The frequency that each date's spelling shows. Year fractions show none, and count as monthly."""
    kinds = {
        cell: "annual"
        if ANNUAL.fullmatch(plain_text(cell))
        else "quarterly"
        if is_quarter(cell)
        else "monthly"
        for cell in cells
        if is_date(cell) or (cell is not None and ANNUAL.fullmatch(plain_text(cell)))
    }
    fractions = all(DECIMAL_YEAR.fullmatch(as_text(cell)) for cell in kinds)
    return dict.fromkeys(kinds, "monthly") if fractions else kinds


def other_frequencies(cells: Collection[object], reading: Reading) -> set[object]:
    """Those of the distinct `cells` that are not of the finest frequency, or of the one that is asked for."""
    kinds = kinds_of(cells)
    counts = Counter(kinds.values())
    # A single odd date is a slip, which is reported later.
    present = [kind for kind in FINEST_FIRST if counts[kind] > 1 or (counts[kind] and len(counts) == 3)]
    if len(present) < 2:
        return set()
    chosen = reading.frequency if reading.frequency in present else present[0]
    others = [kind for kind in present if kind != chosen]
    choice = " `frequency: quarterly` takes the quarters." * ("quarterly" in others)
    reading.notes.append(f"Its {chosen} rows are read, and not the {' and '.join(others)} ones.{choice}")
    return {cell for cell, kind in kinds.items() if kind in others}


def one_table(rows: Grid, date_column: int, reading: Reading) -> Grid:
    """Where a header is repeated over dates that have come before, the table that `table` counts to."""
    starts, titles, seen = [0], [""], set()
    header, last = None, -1
    dates = set(filter(is_date, {row[date_column] for row in rows}))
    for i, row in enumerate(rows):
        if (date := row[date_column]) not in dates:
            continue
        header = header or (rows[i - 1] if i else row)
        above = rows[i - 2] if i - 2 > last else []
        title = " ".join(filter(None, map(label, above)))[:60]
        if last < 0:
            titles[0] = title
        elif i - 1 > last and rows[i - 1] == header and date in seen:
            starts.append(last + 1)
            titles.append(title)
        seen.add(date)
        last = i
    number = reading.table or 1
    if number > len(starts):
        raise InputError(f"`table` is {number}, and it has {len(starts)} with the same header.")
    if len(starts) > 1:
        tables = listed(
            [f"{place} ({title})" if title else str(place) for place, title in enumerate(titles, 1)], 8
        )
        reading.notes.append(
            f"It has the tables {tables}. Number {number} is read, and `table` picks another."
        )
    return rows[starts[number - 1] : [*starts, len(rows)][number]]
