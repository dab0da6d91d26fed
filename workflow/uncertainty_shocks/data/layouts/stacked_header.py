"""Names that run over several rows (Shiller), or under merged cells."""

from itertools import accumulate

from uncertainty_shocks.data.grids import Grid, Row, label, mostly
from uncertainty_shocks.data.numbers import is_number
from uncertainty_shocks.data.reading import Reading


def joined_header(
    header: Row, above: Grid, below: Grid, body: Grid, date_column: int, reading: Reading
) -> Row:
    """The header, joined to the rows of text around it if it alone does not tell the series apart."""
    columns = enumerate(zip(*body))
    series = [
        i
        for i, cells in columns
        if i != date_column and mostly(is_number, [c for c in cells if c is not None])
    ]
    series = [i for i in series if i > date_column or header[i] is not None]  # and not row numbers

    def names_all(row: Row) -> bool:
        return len({label(row[i]) for i in series} - {""}) == len(series)

    def is_part(row: Row) -> bool:
        return any(row[i] is not None for i in series)

    if names_all(header):
        return header
    band = [header, *filter(is_part, below)]
    for row in reversed(above):
        if not is_part(row):
            break
        band.insert(0, row)
    # A merged cell is stored in its first column only.
    merged = [list(accumulate(row, _or_left)) for row in band[:-1]]
    for rows in band, [*merged, band[-1]]:
        names: Row = [" ".join(filter(None, map(label, cells))) or None for cells in zip(*rows)]
        if len(band) > 1 and names_all(names) and (rows is not band or not _leaves_bare(band, series)):
            reading.notes.append(f"The names are joined from {len(band)} rows, as in '{names[series[0]]}'.")
            return [header[i] if i == date_column else name for i, name in enumerate(names)]
    return header


def _or_left(left: object, cell: object) -> object:
    return left if cell is None else cell


def _leaves_bare(band: Grid, series: list[int]) -> bool:
    """Whether a repeated name has nothing above it, and so must belong to the merged cell on its left."""
    lowest = [label(band[-1][i]) for i in series]
    bare = [all(row[i] is None for row in band[:-1]) for i in series]
    return (
        len(band) == 2
        and any(is_bare and lowest.count(name) > 1 for is_bare, name in zip(bare[1:], lowest[1:]))
        and not bare[0]
    )
