"""Our numbers beside the published ones, which stand in config/published/ and which no estimator reads."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from uncertainty_shocks.figures.study import Missing, Study

COLUMNS = {
    "paper": "str",
    "item": "str",
    "published": "float64",
    "ours": "float64",
    "tolerance": "float64",
    "verdict": "str",
    "note": "str",
    "true_set": "float64",
}
# With several hundred rows, three standard errors leave about one false alarm.
STANDARD_ERRORS = 3


@dataclass
class Score:
    item: str
    ours: float  # 1 or 0 for a claim that holds or fails
    error: float = 0.0  # the Monte Carlo standard error of the difference from the published number
    true_set: float = math.nan


def collected(study: Study, *parts: Callable[[Study], Iterable[Score]]) -> list[Score]:
    """The scores of each part, up to the first model, index or series that it misses."""
    scores = []
    for part in parts:
        with suppress(Missing):
            for score in part(study):
                scores.append(score)
    return scores


def score_table(published: Path, scores: Iterable[Score], params: Mapping[str, Any]) -> pd.DataFrame:
    """One row for each of the file's: item, needs, published, tolerance, data, note.

    `needs` lists the models and indexes behind the number. `data` is `other` where even the dataset `papers`
    lacks the authors' data, so that no verdict can be given.
    """
    ours = {score.item: score for score in scores}
    table = pd.read_csv(published, keep_default_na=False, dtype={"note": str, "data": str, "needs": str})
    if unknown := ours.keys() - set(table["item"]):
        raise KeyError(f"{published.name} has no row for {sorted(unknown)}")
    rows = []
    for row in table.itertuples():
        score = ours.get(row.item, Score(row.item, math.nan))
        tolerance = row.tolerance + STANDARD_ERRORS * (score.error if math.isfinite(score.error) else 0)
        verdict, note = _verdict(row, score, tolerance, params)
        rows.append(
            (
                params["paper"],
                row.item,
                row.published,
                float(score.ours),
                tolerance,
                verdict,
                note,
                score.true_set,
            )
        )
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def _verdict(row: Any, score: Score, tolerance: float, params: Mapping[str, Any]) -> tuple[str, str]:
    needs = row.needs.split()
    if reasons := [params["missing"][need] for need in needs if need in params["missing"]]:
        return "other data", f"Not computed: {reasons[0]}."
    if not params["authors_data"]:
        return "other data", "Not computed on this dataset." if math.isnan(score.ours) else ""
    if changed := [need for need in needs if need in params["changed"]]:
        return "other data", f"The config changes {changed[0]}."
    if row.data == "other":
        return "other data", row.note
    if abs(score.ours - row.published) <= tolerance * (1 + 1e-9):
        return "matches", row.note
    return "differs", row.note or "The cause is not established."


def gathered(tables: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat([pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS), *tables], ignore_index=True)
