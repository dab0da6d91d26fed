"""Our numbers beside the published ones, which stand in config/published/ and which no estimator reads."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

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
    "kind": "str",
    "probability": "float64",
    "by_recipe": "float64",
}
VERDICTS = ("matches", "explained", "differs", "other data", "not run", "input")
# With several hundred rows, three standard errors leave about one false alarm.
STANDARD_ERRORS = 3


@dataclass
class Score:
    item: str
    ours: float  # 1 or 0 for a claim that holds or fails
    error: float = 0.0  # the Monte Carlo standard error of the difference from the published number
    true_set: float = math.nan
    probability: float = math.nan  # the posterior probability of a claimed sign


@dataclass
class Cause:
    """A computation that may explain a difference. It counts only in a run in which it succeeds."""

    item: str
    text: str
    gives: float = math.nan  # by the authors' recipe. It must be the published number, within the tolerance.
    shown: bool = False  # for a cause that has a test of its own, such as a contradiction in the print
    of_group: bool = (
        False  # the row is judged with its group alone, so that a chance match counts for nothing
    )


Part = TypeVar("Part", Score, Cause)


def read_published(path: Path) -> pd.DataFrame:
    """By item: needs, published, tolerance, data, note and kind."""
    table = pd.read_csv(path, keep_default_na=False, dtype={"note": str, "data": str, "needs": str})
    return table.assign(kind=table.get("kind", "number")).set_index("item", drop=False)


def collected(study: Study, *parts: Callable[[Study], Iterable[Part]]) -> list[Part]:
    """The scores of each part, up to the first model, index or series that it misses."""
    scores = []
    for part in parts:
        with suppress(Missing):
            for score in part(study):
                scores.append(score)
    return scores


def score_table(
    published: Path, scores: Iterable[Score], params: Mapping[str, Any], causes: Iterable[Cause] = ()
) -> pd.DataFrame:
    """One row for each of the file's.

    `needs` lists the models and indexes behind the number. `data` is `other` where even the dataset `papers`
    lacks the authors' data, so that no verdict can be given.
    """
    ours, table, causes = {score.item: score for score in scores}, read_published(published), list(causes)
    if unknown := {*ours, *(cause.item for cause in causes)} - set(table.index):
        raise KeyError(f"{published.name} has no row for {sorted(unknown)}")
    rows = []
    for row in table.itertuples():
        score = ours.get(row.item, Score(row.item, math.nan))
        tolerance = row.tolerance + STANDARD_ERRORS * (score.error if math.isfinite(score.error) else 0)
        (verdict, note), by_recipe = _verdict(row, score, tolerance, params), math.nan
        for cause in (
            cause for cause in causes if cause.item == row.item and verdict in ("matches", "differs")
        ):
            by_recipe = cause.gives
            verdict = "differs" if cause.of_group else verdict
            if verdict == "differs" and (cause.shown or _agree(cause.gives, row.published, tolerance)):
                verdict, note = "explained", cause.text
        numbers = row.published, float(score.ours), tolerance
        rows.append(
            (
                params["paper"],
                row.item,
                *numbers,
                verdict,
                note,
                score.true_set,
                row.kind,
                score.probability,
                by_recipe,
            )
        )
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def _agree(ours: float, published: float, tolerance: float) -> bool:
    return abs(ours - published) <= tolerance * (1 + 1e-9)


def _verdict(row: Any, score: Score, tolerance: float, params: Mapping[str, Any]) -> tuple[str, str]:
    needs = row.needs.split()
    if reasons := [params["missing"][need] for need in needs if need in params["missing"]]:
        return "not run", f"Not computed: {reasons[0]}."
    if row.kind == "input":
        return "input", row.note
    if not params["authors_data"]:
        return ("not run", "Not computed on this dataset.") if math.isnan(score.ours) else ("other data", "")
    if changed := [need for need in needs if need in params["changed"]]:
        return "other data", f"The config changes {changed[0]}."
    if row.data == "other":
        return "other data", row.note
    if _agree(score.ours, row.published, tolerance):
        return "matches", row.note
    return "differs", row.note or "The cause is not established."


def gathered(tables: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat([pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS), *tables], ignore_index=True)
