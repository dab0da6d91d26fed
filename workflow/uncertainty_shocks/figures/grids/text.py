"""A grid's findings in words, and its tables for an appendix."""

import numpy as np
import pandas as pd

from uncertainty_shocks.figures.grids.focus import Focus

STATUS = {
    "ok": "",
    "warning": "Warning",
    "empty": "Empty set",
    "failed": "Not estimated",
    "unavailable": "No data",
}
NO_PROBABILITY = (
    "These count specifications that were chosen and that share their data. They are no probabilities."
)


def findings(focus: Focus) -> list[str]:
    cells, opening = focus.by_cell, f"The response of {focus.subject} {focus.when}"
    if cells.empty:
        return [f"{opening} could be estimated in no specification."]
    base = focus.at_focus(focus.base_paths)["middle"]
    sign = "positive" if (base.mean() if base.notna().any() else cells["middle"].median()) > 0 else "negative"
    plain, doubtful = (cells[cells["status"] == status] for status in ("ok", "warning"))
    sentences = []
    if len(plain):
        kind = "specifications" + " without warnings" * bool(len(doubtful))
        sentences.append(f"{opening} is {sign} in {plain[sign].sum()} of {len(plain)} {kind}{_bands(plain)}.")
    if len(doubtful):
        count = f"{doubtful[sign].sum()} of {len(doubtful)}"
        sentences.append(
            f"Among those with warnings it is {sign} in {count}{_bands(doubtful)}."
            if len(plain)
            else f"{opening} is {sign} in {count} specifications, all with warnings{_bands(doubtful)}."
        )
    lost = {"empty": "with an empty set", "failed": "not estimated"}
    counts = focus.cells["status"].map(lost).value_counts()
    if len(counts):
        sentences.append(f"Not counted: {' and '.join(f'{n} {what}' for what, n in counts.items())}.")
    if len(moves := focus.movements()) and moves.max() > 0:
        most = " most, typically" * (len(moves) > 1)
        key = focus.keys[str(moves.idxmax())]
        size = float(f"{moves.max():.2g}")
        sentences.append(f"The choice of {key[0].lower()}{key[1:]} moves it{most} by {size:g}.")
    return [" ".join(sentences)]


def _bands(cells: pd.DataFrame) -> str:
    if not cells["banded"].any():
        return ", and none has a band"
    without = f" ({(~cells['banded']).sum()} without a band)" * (not cells["banded"].all())
    below, above = cells["below"].sum(), cells["above"].sum()
    return f"; the band lies below zero in {below}, and above it in {above}{without}"


def choices_table(focus: Focus) -> pd.DataFrame:
    """A row for each value of each key."""
    rows = []
    for key, name in focus.keys.items():
        for label in focus.values(key):
            own = focus.by_cell[focus.by_cell[key] == label]
            counts = {
                "Cells": len(own),
                "With warnings": (own["status"] == "warning").sum(),
                "Negative": own["negative"].sum(),
                "Band below 0": own["below"].sum(),
                "Band above 0": own["above"].sum(),
            }
            rows.append({"Choice": name, "Value": str(label), "Median": own["middle"].median()} | counts)
    return pd.DataFrame(rows, columns=None if rows else ["Choice", "Value"])


def cells_table(focus: Focus) -> pd.DataFrame:
    """A row for each cell and regime, and for each cell that has no responses at all."""
    cells = focus.cells
    cells = cells[cells["cell"].isin(focus.points["cell"]) | ~cells["status"].isin(["ok", "warning"])]
    rows = cells.merge(focus.points.drop(columns="status"), on="cell", how="left")
    table = rows[["cell", *focus.keys]].rename(columns=focus.keys | {"cell": "Cell"})
    if rows["regime"].notna().any():
        table["Regime"] = rows["regime"]
    sets = _intervals(rows, "set_")
    table["Estimate or set" if any(sets) else "Estimate"] = [
        own or ("" if pd.isna(value) else f"{value + 0:.3g}") for own, value in zip(sets, rows["estimate"])
    ]
    levels = rows["level"].dropna().unique()
    table[f"{100 * levels[0]:g}% band" if len(levels) == 1 else "Band"] = _intervals(rows, "")
    if len(levels) > 1:
        table["Level"] = rows["level"]
    return table.assign(Remark=rows["status"].map(STATUS))


def _intervals(rows: pd.DataFrame, prefix: str) -> list[str]:
    return [
        ""
        if np.isnan(lower)
        else "unbounded"
        if np.isinf(upper - lower)
        else f"[{lower + 0:.3g}, {upper + 0:.3g}]"
        for lower, upper in rows[[f"{prefix}lower", f"{prefix}upper"]].to_numpy(float)
    ]
