"""Years down and months or quarters across (BLS), or the other way round."""

from uncertainty_shocks.data.grids import SAMPLE, Grid, Row, key_of, label
from uncertainty_shocks.data.layouts.periods import SUMMARY, is_year, part_of_year
from uncertainty_shocks.data.numbers import is_number
from uncertainty_shocks.data.reading import Reading

MOST_LABEL_COLUMNS = 6


def unfolded(rows: Grid, reading: Reading) -> Grid:
    """One value a row, after its date and any labels."""
    titles = (row[1] for row in rows[:SAMPLE] if len(row) > 1 and key_of(row[0]) == "series id")
    name = label(next(titles, None)) or reading.sheet_name or "value"
    turned = [list(column) for column in zip(*rows[:SAMPLE])] if len(rows) < SAMPLE else []
    for grid, down in (rows[:SAMPLE], "years"), (turned[:MOST_LABEL_COLUMNS], "parts of the year"):
        for position, header in enumerate(grid):
            below = (rows if down == "years" else turned)[position + 1 :]
            if (parts := _parts(header)) and (body := _unfolded(header, below, parts)):
                reading.notes.append(f"The table has {down} down, and is unfolded into the series {name}.")
                reading.unfolded = True
                return [[*body[0], name], *body[1:]]
    return rows


def _parts(header: Row) -> dict[int, str]:
    """By column, how each month is written after its year, or else each quarter."""
    found = {i: part for i, cell in enumerate(header) if (part := part_of_year(cell))}
    for kind, count, mark in ("m", 12, "-"), ("", 12, "-"), ("q", 4, "q"):
        own = {i: number for i, (its_kind, number) in found.items() if its_kind == kind}
        if sorted(own.values()) == list(range(1, count + 1)):
            return {i: f"{mark}{number:02}" for i, number in own.items()}
    return {}


def _unfolded(header: Row, below: Grid, parts: dict[int, str]) -> Grid:
    filled = [row for row in below if any(is_number(row[i]) for i in parts)]
    others = [i for i in range(len(header)) if i not in parts]
    while filled and any(SUMMARY.fullmatch(key_of(filled[-1][i])) for i in others):
        if any(is_year(filled[-1][i]) for i in others):  # a series by that name
            break
        filled.pop()
    year = next((i for i in others if filled and all(is_year(row[i]) for row in filled)), None)
    if year is None:
        return []
    labels = [i for i in others if i < min(parts) and i != year and len({row[i] for row in filled}) > 1]
    body = [
        [label(row[year]) + part, *(row[j] for j in labels), row[i]]
        for row in filled
        for i, part in parts.items()
    ]
    dated = [str(row[0]) for row in body if row[-1] is not None]
    first, last = min(dated), max(dated)
    return [
        ["date", *(header[j] or "label" for j in labels)],
        *(row for row in body if first <= str(row[0]) <= last),
    ]
