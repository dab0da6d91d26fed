"""The config's constraints, checked and broken into single conditions on one shock."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.data.windows import window_bounds
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var.least_squares import fit
from uncertainty_shocks.var.sample import Sample

KINDS = ("date", "peak_of", "sum", "correlation", "response", "share_of")
SIDES = {"at_least": 1, "at_most": -1}
MOST_BRANCHES = 64


@dataclass(frozen=True)
class Condition:
    """side × (quantity − threshold) ≥ 0. The quantity is a sum of the shock over `rows`, its correlation
    with `series`, a `response` (horizon, variable) to it, or its share in a variable's surprise over `rows`.

    A share with neither threshold nor percentile is compared with the other shocks' shares.
    """

    constraint: str
    alternative: int  # its place under `either`
    shock: int
    quantity: str
    side: int
    threshold: float | None
    percentile: float | None
    rows: tuple[int, ...] = ()
    series: str | None = None
    response: tuple[int, int] | None = None
    share_of: int | None = None
    own: bool = False  # whether the percentile is of the same shock over the sample, and not over rotations

    @property
    def is_curved(self) -> bool:
        """Whether it is no linear inequality in the rotation."""
        return self.own or self.share_of is not None

    @property
    def strictness(self) -> float:
        """The percentage of rotations that a percentile threshold removes; 0 for any other."""
        return 0 if self.percentile is None else self.percentile if self.side > 0 else 100 - self.percentile


def names_of(conditions: list[Condition]) -> list[str]:
    return list(dict.fromkeys(condition.constraint for condition in conditions))


def capped(conditions: list[Condition], strictness: int) -> list[Condition]:
    """No percentile threshold removes more than `strictness` percent of the rotations."""
    return [
        replace(c, percentile=strictness if c.side > 0 else 100 - strictness)
        if c.strictness > strictness
        else c
        for c in conditions
    ]


def varied(conditions: list[Condition], variant: Mapping[str, Any]) -> list[Condition]:
    percentiles, kept = variant["percentiles"], []
    for c in conditions:
        if c.constraint in percentiles:
            if c.share_of is not None:
                raise InputError(f"percentiles.{c.constraint}: a share has no percentile.")
            c = replace(c, threshold=None, percentile=percentiles[c.constraint])
        if "own_percentiles" in variant and c.percentile and c.rows:
            c = replace(c, own=variant["own_percentiles"])
        kept += [c] * (c.constraint not in variant["without"])
    return kept


def branches(conditions: list[Condition]) -> list[list[int]]:
    """The set is a union over the choices of one alternative for each constraint: the conditions of each."""
    alternatives: dict[str, dict[int, list[int]]] = {}
    for i, condition in enumerate(conditions):
        alternatives.setdefault(condition.constraint, {}).setdefault(condition.alternative, []).append(i)
    if (count := math.prod(map(len, alternatives.values()))) > MOST_BRANCHES:
        raise InputError(
            f"the `either` constraints combine in {count} ways, and the limit is {MOST_BRANCHES}."
        )
    choices = product(*(options.values() for options in alternatives.values()))
    return [[i for chosen in choice for i in chosen] for choice in choices]


def read_constraints(model: Model, sample: Sample) -> tuple[list[Condition], list[str]]:
    """The conditions, and notes on the dates of peaks and on constraints that the dataset cannot serve."""
    conditions: list[Condition] = []
    notes = []
    for name, entry in model.options["constraints"].items():
        where = f"constraints.{name}"
        if "either" in entry and len(entry) > 1:
            raise InputError(f"{where}: `either` stands alone. Put the other keys into its entries.")
        entries = entry.get("either", [entry])
        if lacking := [
            model.unavailable[e["correlation"]] for e in entries if e.get("correlation") in model.unavailable
        ]:
            notes.append(f"The constraint {name} is dropped: {lacking[0]}.")
            continue
        for alternative, part in enumerate(entries):
            conditions += _conditions(name, alternative, part, model, sample)
            if "peak_of" in part:
                date = sample.dates[conditions[-1].rows[0]]
                notes.append(
                    f"The event {name} is set to {date}, the largest innovation of {part['peak_of']}."
                )
    return conditions, notes


def position(name: str, names: list[str], where: str) -> int:
    if name not in names:
        raise InputError(f"{where}: the model has no variable or shock '{name}'. {suggest(name, names)}")
    return names.index(name)


def _conditions(
    name: str, alternative: int, entry: Mapping[str, Any], model: Model, sample: Sample
) -> Iterator[Condition]:
    where = f"constraints.{name}"
    kinds = [kind for kind in KINDS if kind in entry]
    limits = {
        side: entry.get("equals", entry.get(side)) for side in SIDES if side in entry or "equals" in entry
    }
    if "shock" not in entry or len(kinds) != 1 or not limits:
        raise InputError(
            f"{where} needs `shock`, exactly one of {listed(KINDS, 6)}, and `at_least` or `at_most`, "
            "or else `equals`."
        )
    if "equals" in entry and (SIDES.keys() & entry.keys() or "share_of" in entry):
        raise InputError(f"{where}.equals goes with neither `at_least`, `at_most` nor `share_of`.")
    for key, kind in ("horizons", "response"), ("episode", "share_of"):
        if key in entry and kinds != [kind]:
            raise InputError(f"{where}.{key} goes with `{kind}` only.")
    for shock, fields, side in product(entry["shock"], _quantities(entry, model, sample, where), limits):
        column = position(shock, sample.names, f"{where}.shock")
        bound = _bound(limits[side], kinds[0], f"{where}.{side}")
        yield Condition(name, alternative, column, side=SIDES[side], **bound, **fields)


def _bound(limit: Any, kind: str, where: str) -> dict[str, Any]:
    if kind == "share_of":
        if isinstance(limit, dict) or not (isinstance(limit, str) or 0 < limit < 1):
            raise InputError(f"{where}: a share lies between 0 and 1, or is the `largest` or `smallest`.")
        return {"threshold": None if isinstance(limit, str) else limit, "percentile": None}
    if isinstance(limit, str):
        raise InputError(f"{where}: `{limit}` goes with `share_of` only.")
    if not isinstance(limit, dict):
        return {"threshold": limit, "percentile": None}
    if len(limit) != 1:
        raise InputError(f"{where} needs the key 'percentile', or else 'own_percentile'.")
    if (own := "own_percentile" in limit) and kind not in ("date", "peak_of", "sum"):
        raise InputError(f"{where}.own_percentile goes with `date`, `peak_of` or `sum` only.")
    return {"threshold": None, "percentile": next(iter(limit.values())), "own": own}


def _quantities(entry: Mapping[str, Any], model: Model, sample: Sample, where: str) -> list[dict[str, Any]]:
    if "date" in entry:
        events = [_rows([date, date], sample, f"{where}.date") for date in entry["date"]]
        if any(len(rows) > 1 for rows in events):
            raise InputError(f"{where}.date must be a month. For a whole quarter use `sum`.")
        return [{"quantity": f"value in {sample.dates[rows[0]]}", "rows": rows} for rows in events]
    if "peak_of" in entry:
        variable = position(entry["peak_of"], sample.names, f"{where}.peak_of")
        row = int(fit(sample).residuals[:, variable].argmax())
        return [{"quantity": f"value in {sample.dates[row]}", "rows": (row,)}]
    if "sum" in entry:
        rows = _rows(entry["sum"], sample, f"{where}.sum")
        return [{"quantity": f"sum over {sample.dates[rows[0]]} to {sample.dates[rows[-1]]}", "rows": rows}]
    if "share_of" in entry:
        if "episode" not in entry:
            raise InputError(f"{where}.share_of needs an `episode`: one date, or the first and the last.")
        rows = _rows([entry["episode"][0], entry["episode"][-1]], sample, f"{where}.episode")
        span = " to ".join(dict.fromkeys(str(sample.dates[row]) for row in (rows[0], rows[-1])))
        variable = position(entry["share_of"], sample.names, f"{where}.share_of")
        return [{"quantity": f"share of {entry['share_of']} in {span}", "rows": rows, "share_of": variable}]
    if "correlation" in entry:
        _require_complete(entry["correlation"], model.external, sample, where)
        return [{"quantity": f"correlation with {entry['correlation']}", "series": entry["correlation"]}]
    variable = position(entry["response"], sample.names, f"{where}.response")
    return [
        {"quantity": f"response of {entry['response']} at horizon {h}", "response": (h, variable)}
        for h in entry.get("horizons", [0])
    ]


def _rows(window: list[str], sample: Sample, where: str) -> tuple[int, ...]:
    wanted = pd.period_range(*window_bounds(window, sample.dates.freqstr[0], where))
    rows = sample.dates.get_indexer(wanted)
    if (rows < 0).any():
        date, first, last = wanted[int(np.argmin(rows))], sample.dates[0], sample.dates[-1]
        place = "in or just after an `exclude` window" if first < date < last else "outside the sample"
        raise InputError(f"{where}: {date} is {place}. Shocks are estimated from {first} to {last}.")
    if sample.controls and ((sample.basis[rows] ** 2).sum(axis=1) > 1 - 1e-9).all():
        raise InputError(f"{where}: a dummy takes up all of {wanted[0]}, and leaves no shock there.")
    return tuple(map(int, rows))


def _require_complete(name: str, external: pd.DataFrame, sample: Sample, where: str) -> None:
    if name not in external:
        raise InputError(f"{where}: there is no external series '{name}'. {suggest(name, external.columns)}")
    values = external[name].reindex(sample.dates)
    if not np.isfinite(values).all():
        raise InputError(
            f"{where}: the external series {name} has no value at {np.isfinite(values).idxmin()}. "
            f"It must cover {sample.dates[0]} to {sample.dates[-1]}."
        )
    if values.nunique() == 1:
        raise InputError(f"{where}: the external series {name} is constant, so it has no correlation.")
