"""One value a row, with labels that say whose it is (OECD, Eurostat, ECB, BIS, tidy tables from R)."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Integers
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.dates import is_spelt_date
from uncertainty_shocks.data.grids import Row, key_of, label, mostly, sampled
from uncertainty_shocks.data.limits import check_cells
from uncertainty_shocks.data.numbers import is_number
from uncertainty_shocks.data.reading import Reading

VALUE = re.compile(r"obs[_ ]?value.*|values?|valeurs?|wert|valore?|waarde|observation|original_value")
ANNOTATION = re.compile(r".*(flag|status|note|comment|symbol_|obs_|last update|decimals).*")
IDENTIFIER = re.compile(r"(.*[_ ])?(id|code|ifs|fips|country|region|state|geo|sector|series|variable)")


class Coded(NamedTuple):
    """A column of few distinct cells."""

    codes: Integers
    cells: Row

    @classmethod
    def of(cls, cells: Sequence[object]) -> "Coded":
        places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
        return cls(np.fromiter(map(places.__getitem__, cells), np.int64, len(cells)), list(places))

    def respelt(self) -> "Coded":
        """With one code for labels that differ only in letter case, Unicode form or a closing point."""
        keys = [unicodedata.normalize("NFKC", label(cell)).casefold().rstrip(".") for cell in self.cells]
        merged = Coded.of(keys)
        if len(merged.cells) == len(keys):
            return self
        firsts = np.unique(merged.codes, return_index=True)[1]
        return Coded(merged.codes[self.codes], [self.cells[first] for first in firsts])


class Wide(NamedTuple):
    dates: Row
    names: list[str]
    cells: Any  # (date, series): floats, or objects that are yet to be parsed


def roles(header: Row, columns: Sequence[Sequence[object]], date_column: int) -> tuple[list[int], list[int]]:
    """The columns of labels and those of values."""
    names = list(map(key_of, header))
    filled = {i: [cell for cell in sampled(cells) if cell is not None] for i, cells in enumerate(columns)}
    others = [
        i
        for i, name in enumerate(names)
        if name and i != date_column and not mostly(is_spelt_date, filled[i])
    ]
    numeric = [i for i in others if 2 * sum(map(is_number, filled[i])) > len(filled[i])]
    values = [
        i
        for i in others
        if VALUE.fullmatch(names[i]) and (i in numeric or not filled[i] or "obs" in names[i])
    ][:1]
    if values and names[values[0]].startswith("obs_value"):  # SDMX, whose dimensions come before the date
        labels = [names.index("key")] if "key" in names else [i for i in others if i < date_column]
        return [i for i in labels if names[i] != "last update"], values
    labels = [i for i in others if i not in numeric or IDENTIFIER.fullmatch(names[i])]
    values = values or [i for i in numeric if i not in labels]
    return [i for i in labels if i not in values and not ANNOTATION.fullmatch(names[i])], values


def widened(
    header: Row, dates: Coded, labels: dict[int, Coded], values: dict[int, Any], reading: Reading
) -> Wide | None:
    """A column for each series, or None if the table is not long. `labels` and `values` are by column."""
    is_sdmx = any(key_of(header[i]) == "obs_value" for i in values)
    labels = {i: column.respelt() for i, column in labels.items()}
    varying = {i: column for i, column in labels.items() if np.ptp(column.codes) > 0}
    if not is_sdmx and (not values or not varying or 1.25 * len(dates.cells) > len(dates.codes)):
        reading.notes += _splice_notes(header, varying, values)
        return None
    series = np.zeros(len(dates.codes), dtype=np.int64)
    keys: list[int] = []
    for i, column in varying.items():
        # Labels after the values describe single observations, unless the series need them.
        if not is_sdmx and i > max(values) and not _repeats(series, dates).any():
            break
        finer = pd.factorize(series * len(column.cells) + column.codes)[0] if keys else column.codes
        if is_sdmx or finer.max() > series.max():
            series, keys = finer, [*keys, i]
    firsts = np.empty(series.max() + 1, dtype=np.int64)
    firsts[series[::-1]] = np.arange(len(series))[::-1]
    stems = ["_".join(label(labels[i].cells[labels[i].codes[row]]) for i in keys) for row in firsts]
    check_cells(len(dates.cells) * len(stems) * len(values))
    if (repeats := _repeats(series, dates)).any():
        whose, when = divmod(repeats.argmax(), len(dates.cells))
        raise InputError(
            f"{stems[whose] or 'it'} has two values at {label(dates.cells[when])}. If another column tells "
            "them apart, keep one of its values with `select`. Otherwise delete one of the rows."
        )
    numeric = all(column.dtype == float for column in values.values())
    cells = np.full((len(dates.cells), len(stems), len(values)), np.nan if numeric else None)
    for place, column in enumerate(values.values()):
        cells[dates.codes, series, place] = column
    names = [
        "_".join(filter(None, [stem, label(header[i]) * (len(values) > 1 or not stem)]))
        for stem in stems
        for i in values
    ]
    if keys:
        by = listed([label(header[i]) for i in keys])
        reading.notes.append(f"It has one row for each {by} and date, which give {len(names):,} series.")
    return Wide(dates.cells, names, cells.reshape(len(cells), -1))


def _repeats(series: Integers, dates: Coded) -> Any:
    check_cells((series.max() + 1) * len(dates.cells))
    return np.bincount(series * len(dates.cells) + dates.codes) > 1


def _splice_notes(header: Row, varying: dict[int, Coded], values: dict[int, Any]) -> list[str]:
    """Series that share no date look like one."""
    return [
        Warn(
            f"{label(header[i])} changes from {label(column.cells[0])} to {label(column.cells[1])}, but the "
            "rows are read as one series, since their dates do not overlap. `select` keeps one of them."
        )
        for i, column in varying.items()
        if any(VALUE.fullmatch(key_of(header[j])) and i < j for j in values)
        and None not in column.cells
        and np.count_nonzero(np.diff(column.codes)) == len(column.cells) - 1 < len(column.codes) / 4
    ]
