"""Warnings for a model that excludes other windows than the index in it does."""

from collections.abc import Sequence

import pandas as pd

from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.windows import Window, exclude_line, excluded, window_bounds

Windows = Sequence[Sequence[str]]


def mismatch_notes(
    dates: pd.PeriodIndex, model_exclude: Windows, index: str, exclude: Windows, smoothed: bool
) -> list[str]:
    """`dates` are the model's, and `exclude` holds the windows of the index."""
    by_model, by_index = excluded(dates, model_exclude), excluded(dates, exclude)
    notes: list[str] = []
    inside = [excluded(dates, [window]) for window in model_exclude]
    seen = [window for window, rows in zip(model_exclude, inside) if rows.any() and not by_index[rows].any()]
    if smoothed and seen:
        notes.append(
            Warn(
                f"The model leaves out {_named(seen)}, but the index {index} does not. A smoothed index "
                "climbs before an episode, and the model takes that for shocks. Add "
                f"`{exclude_line(_bounds([*exclude, *seen]))}` to indexes.{index}."
            )
        )
    if kept := [window for window in exclude if (excluded(dates, [window]) & ~by_model).any()]:
        notes.append(
            Warn(
                f"The index {index} leaves out {_named(kept)}, but the model does not. There the index "
                "jumps to a second fit and fades back, and the model takes that for shocks. Add "
                f"`{exclude_line(_bounds([*model_exclude, *kept]))}` to the model."
            )
        )
    return notes


def _named(windows: Windows) -> str:
    return " and ".join(f"{first} to {last}" for first, last in windows)


def _bounds(windows: Windows) -> list[Window]:
    return [window_bounds(window, "M", "exclude") for window in windows]
