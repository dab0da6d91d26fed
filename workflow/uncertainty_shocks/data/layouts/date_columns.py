"""The year in one column and the month or quarter in another, with names or without (Destatis, BLS)."""

from itertools import pairwise, permutations

from uncertainty_shocks.data.dates import is_date, is_spelt_date, plain_text
from uncertainty_shocks.data.grids import SAMPLE, Grid, Row, key_of, label, mostly
from uncertainty_shocks.data.layouts.periods import is_year, part_of_year
from uncertainty_shocks.data.reading import Reading

WORDS = {
    "year": "year yr jahr annee ano anno jaar",
    "month": "month mon monat mois mes mese maand",
    "quarter": "quarter qtr quartal vierteljahr trimestre kwartaal",
    "period": "period periode periodo",
    "day": "day tag jour dia giorno",
}
MEANINGS = {word: meaning for meaning, words in WORDS.items() for word in words.split()}
MOST_COLUMNS = 12


def joined(rows: Grid, reading: Reading) -> Grid:
    """With one column of dates in their place."""
    for position, row in enumerate(rows[:SAMPLE]):
        words = [plain_text(key_of(cell)) if isinstance(cell, str) else "" for cell in row]
        labels = [MEANINGS.get(word, word) for word in words]
        unit = next((name for name in ("month", "quarter", "period") if name in labels), None)
        if "year" in labels and unit and "date" not in labels:
            parts = [labels.index(name) for name in ("year", unit, "day") if name in labels]
            header, *body = _joined(rows[position:], parts, unit == "quarter")
            return [["date", *header[1:]], *body]
    if found := _unnamed(rows):
        reading.notes.append(
            f"Columns {found[0][0] + 1} and {found[0][1] + 1} are read as the year and its part."
        )
        return _joined(rows, *found)
    return rows


def _joined(rows: Grid, parts: list[int], quarterly: bool) -> Grid:
    dates: Row = []
    year = ""
    for row in rows:
        own_year, *within = (label(row[i]).removesuffix(".0") for i in parts)  # as pandas writes floats
        year = own_year or year  # merged cells give the year once
        if not within[0] or is_date(within[0]) or not is_year(year):
            dates.append(within[0] or (None if is_date(own_year) else own_year or None))
        elif (part := part_of_year(within[0])) and (quarterly or part[0] == "q"):
            dates.append(f"{year}q{part[1]}")
        elif part and part[0] == "m":
            dates.append("-".join([year, f"{part[1]:02}", *within[1:]]))
        else:
            dates.append("-".join([year, *within]))
    return [[date, *(cell for i, cell in enumerate(row) if i not in parts)] for date, row in zip(dates, rows)]


def _unnamed(rows: Grid) -> tuple[list[int], bool] | None:
    """Two columns that count through the periods together, and whether those are quarters."""
    columns = list(zip(*rows[: 10 * SAMPLE]))
    if any(mostly(is_spelt_date, column) for column in columns[:MOST_COLUMNS]):
        return None
    years = [i for i, column in enumerate(columns) if sum(map(is_year, column[:SAMPLE])) >= 1]
    parts = [i for i, column in enumerate(columns) if mostly(lambda cell: bool(part_of_year(cell)), column)]
    for year_column, column in permutations(sorted({*years, *parts})[:MOST_COLUMNS], 2):
        if year_column not in years or column not in parts:
            continue
        year, found = 0, []
        for own, cell in zip(columns[year_column], columns[column]):
            year = int(label(own)) if is_year(own) else year if own is None else 0
            found += [(year, *part)] if year and (part := part_of_year(cell)) else []
        quarterly = all(kind != "m" and number <= 4 for _, kind, number in found)
        ordinals = sorted({(4 if quarterly else 12) * year + number for year, _, number in found})
        steps = [later - earlier for earlier, later in pairwise(ordinals)]
        if len(steps) >= 4 and steps.count(1) >= 0.9 * len(steps) and 3 * len(found) >= len(columns[column]):
            return [year_column, column], quarterly
    return None
