"""Bands around the set, from the bounds of the replications in which a set exists."""

import math

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Floats
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.var.bands import percentile_band, thin_band_notes

LABELS = {"bootstrap": "bootstrap replications", "posterior": "posterior draws"}
LOOSEN = "The table `constraints` shows which to loosen."
BAND_COLUMNS = ("lower", "upper", "robust_lower", "robust_upper", "mean_lower", "mean_upper")


def shortest_cover(lower: Floats, upper: Floats, level: float) -> tuple[float, float]:
    """The shortest interval that holds a share `level` of the intervals [lower_i, upper_i].

    This is the smallest robust credible region of Giacomini and Kitagawa (2021).
    """
    spare = len(lower) - math.ceil(level * len(lower) - 1e-9)
    by_lower = np.argsort(lower, kind="stable")
    rank = np.empty(len(lower), dtype=np.int64)
    rank[by_lower] = np.arange(len(lower))
    by_upper = np.argsort(-upper, kind="stable")[: spare + 1]
    # Row k leaves out the k lowest intervals, and then the spare − k highest of the others.
    dropped = np.arange(spare + 1)
    remaining = np.cumsum(rank[by_upper] >= dropped[:, None], axis=1, dtype=np.int32)
    tops = upper[by_upper[(remaining > (spare - dropped)[:, None]).argmax(axis=1)]]
    best = np.argmin(tops - lower[by_lower[dropped]])
    return float(lower[by_lower[best]]), float(tops[best])


def response_bands(
    model: Model, shape: tuple[int, ...], exhaustive: bool = True
) -> tuple[dict[str, Floats], pd.DataFrame, list[str]]:
    """BAND_COLUMNS as arrays (horizon, variable, shock), the table `bands`, and notes.

    Only a search that is `exhaustive` shows a set to be empty.
    """
    level, rows = model.options["level"], []
    notes: list[str] = []
    columns = {name: np.full(shape, np.nan) for name in BAND_COLUMNS}
    for kind, label in LABELS.items():
        if not len((draws := model.finished(kind)).get("empty", [])):
            continue
        lower, upper, empty = draws["lower"], draws["upper"], draws["empty"]
        rows.append((kind, level, len(empty), len(lower), empty.mean()))
        finding = "The set is empty" if exhaustive else "The search finds no set"
        if not len(lower):
            note = f"{finding} in all {len(empty):,} {label}, so they give no band. {LOOSEN}"
            notes.append(Warn(note))
            continue
        if empty.any():
            note = (
                f"{finding} in {100 * empty.mean():.3g}% of {len(empty):,} {label}. "
                "Their band is conditional on a set existing."
            )
            notes.append(Warn(f"{note} {LOOSEN}") if empty.mean() > 1 - level else note)
        notes += thin_band_notes(len(lower), level, label)
        if kind == "bootstrap":
            columns |= percentile_band(lower, upper, model.levels)
            continue
        columns |= {
            "mean_lower": lower.mean(axis=0, dtype=float),
            "mean_upper": upper.mean(axis=0, dtype=float),
        }
        for cell in np.ndindex(shape):
            region = shortest_cover(lower[:, *cell], upper[:, *cell], level)
            columns["robust_lower"][cell], columns["robust_upper"][cell] = region
    return columns, pd.DataFrame(rows, columns=["band", "level", "draws", "with_a_set", "empty_share"]), notes
