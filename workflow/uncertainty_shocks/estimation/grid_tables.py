"""A grid's tables, from its cells."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.files import read_json
from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.notes import Warn, from_stored, ranked, warnings_among
from uncertainty_shocks.core.results import COLUMNS, Result, conform
from uncertainty_shocks.core.tables import read_table

Facts = Mapping[str, Any]
CELL_COLUMNS = ["status", "reason", "warnings", "notes", "method", "first", "last", "level"]
TAKEN = {*COLUMNS["responses"], *CELL_COLUMNS, "cell", "scale", "spread", "se", "rows", "state"}


def grid_tables(job: Job) -> Result:
    found: dict[str, Facts] = {}
    for listing in (job.root / path for path in job.spec["inputs"].values()):
        found |= {key: own | {"folder": listing.parent} for key, own in read_json(listing)["facts"].items()}
    base, *cells = (
        cell | found.get(cell["identity"], {}) for cell in (job.params["base"], *job.params["cells"])
    )
    choices = _choices(cells)
    rows, parts = zip(*(_read(cell, base) for cell in cells))
    table = choices.join(pd.DataFrame(rows, columns=CELL_COLUMNS).astype({"level": float}))
    responses = pd.concat([part.assign(cell=i) for i, part in enumerate(parts, start=1)], ignore_index=True)
    base_row, base_responses = _read(base, base)
    table.attrs = {
        "keys": dict(zip(cells[0]["labels"], choices.columns[1:])),
        "swapped": [name for name in base["variables"] if any(_swapped(c, base, name) for c in cells)],
        "sized": list(base["shock_size"] or {}),
        "base_level": base_row["level"],
    }
    notes = _notes(job.params["name"], table, cells)
    if base_row["reason"]:
        notes.append(Warn(f"The base model has no responses: {base_row['reason']}"))
    tables = {"responses": choices.merge(responses, on="cell"), "cells": table, "base": base_responses}
    return Result(tables, notes)


def _choices(cells: list[Facts]) -> pd.DataFrame:
    """`cell`, and each varied key's label: a number if all are. A key named like a column gets `vary_`."""
    columns: dict[str, Any] = {"cell": range(1, len(cells) + 1)}
    for key in cells[0]["labels"]:
        labels = [cell["labels"][key] for cell in cells]
        is_text = any(isinstance(label, str) for label in labels)
        columns[f"vary_{key}" if key in TAKEN else key] = list(map(str, labels)) if is_text else labels
    return pd.DataFrame(columns)


def _read(cell: Facts, base: Facts) -> tuple[dict[str, Any], pd.DataFrame]:
    """The cell's row of `cells`, and its responses."""
    row = {key: cell.get(key) for key in CELL_COLUMNS} | {"warnings": "", "notes": ""}
    row["level"] = np.max(cell["level"]) if cell["level"] else None
    nothing = conform("responses").assign(scale=np.nan, spread=np.nan)
    if "chunk" not in cell:
        return row | {"status": "failed" if cell["status"] == "ok" else cell["status"]}, nothing
    table = read_table(Path(cell["folder"], cell["chunk"]))
    stored, table.attrs = table.attrs, {}
    notes = ranked([*stored["notes"], *from_stored(cell)])
    warnings = warnings_among(notes)
    row |= {"warnings": " ".join(warnings), "notes": " ".join(notes[len(warnings) :])}
    if table[["estimate", "set_lower"]].isna().all(axis=None):
        return row | {
            "status": "empty",
            "reason": " ".join(n for n in notes if "solution" in n or "empty" in n),
        }, nothing
    scales = {shock: _scale(cell, base, shock, stored["shock_sd"]) for shock in table["shock"].unique()}
    table = table.assign(scale=table["shock"].map(scales), spread=table["variable"].map(cell["spreads"]))
    return row | {"status": "warning" if warnings else "ok"}, table


def _swapped(cell: Facts, base: Facts, name: str) -> bool:
    return bool(cell["variables"].get(name, own := base["variables"].get(name)) != own)


def _scale(cell: Facts, base: Facts, shock: str, shock_sd: float | None) -> float:
    """The factor that makes a shock comparable across cells.

    Without `shock_size` it gives one standard deviation. A size that was meant for the base model's series
    becomes as many standard deviations of the cell's series.
    """
    sizes = cell["shock_size"] or {}
    if not (shock in sizes or (sizes and shock_sd)):
        return shock_sd or 1.0
    inherited = shock in sizes and sizes[shock] == (base["shock_size"] or {}).get(shock)
    if inherited and _swapped(cell, base, shock):
        return float(cell["spreads"][shock] / base.get("spreads", {}).get(shock, np.nan))
    return 1.0


def _notes(name: str, table: pd.DataFrame, cells: list[Facts]) -> list[str]:
    notes, file = [], f"grids/{name}/cells.parquet"
    for status, rank, what in (
        ("failed", Warn, "could not be estimated"),
        ("empty", Warn, "have an empty set"),
        ("warning", Warn, "have warnings of their own"),
        ("unavailable", str, "are left out"),
    ):
        if len(own := table[table["status"] == status]):
            first = own.iloc[0]
            why = (first["reason"] or first["warnings"]).split(". ")[0].rstrip(".")
            count = f"{len(own)} of {len(table)} cells {what}, such as cell {first['cell']}"
            column = "warnings" if status == "warning" else "reason"
            notes.append(rank(f"{count}: {why}. The column `{column}` of {file} has each."))
    for method, dropped in dict.fromkeys(
        (cell["method"], listed(cell["dropped"])) for cell in cells if cell["dropped"]
    ):
        notes.append(f"The cells of the method {method} do without these keys of their model: {dropped}.")
    return notes
