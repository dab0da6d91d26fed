"""From the indexes of many vintages to the real-time index and its revisions."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.notes import Warn, prefixed, warnings_among
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.index.cautions import IMPLAUSIBLE_UNCERTAINTY

Tables = Mapping[str, pd.DataFrame]  # by vintage, oldest first
# Notes that open with the same words, numbers aside, are of one kind.
WORDS_OF_A_KIND = 5


def real_time_index(
    name: str, indexes: Tables, series: Tables, groups: Tables, final: tuple[str, pd.DataFrame] | None = None
) -> Result:
    """The tables `index`, `series` and `groups` of first releases, and `histories`, `revisions` and `notes`.

    The tables are those of `vintage_index`. `final` is a label and the index that revisions are measured
    against; by default it is the newest vintage's.
    """
    final = final or list(indexes.items())[-1]
    everything = {**indexes, final[0]: final[1]}
    if len(kinds := {table.attrs["periods"]: label for label, table in everything.items()}) > 1:
        raise InputError(f"{kinds['M']} has monthly data and {kinds['Q']} has quarterly data.")
    firsts = first_releases(indexes)
    edges = {v: indexes[v][indexes[v]["date"] == indexes[v]["date"].max()] for v in firsts}
    index = _stacked(edges).assign(vintage=lambda table: table["vintage"].astype(str))
    notes = {label: table.attrs["notes"] for label, table in everything.items()}
    absurd = _absurd_releases(index)
    index.attrs = {k: v for k, v in indexes[firsts[-1]].attrs.items() if k not in ("cut_short", "notes")}
    # Only what touches the first releases travels on to the models.
    cautions = absurd + warnings_among(digested({vintage: notes[vintage] for vintage in firsts}))
    index.attrs["cautions"] = [f"Index {name}: {note}" for note in cautions]
    histories = _stacked(everything)
    histories.attrs = {"final": final[0]}
    tables = {
        "index": index,
        "series": _stacked({v: series[v].astype({"series": str}) for v in firsts}),
        "groups": _stacked({v: groups[v] for v in firsts}),
        "histories": histories,
        "revisions": pd.concat([_revision(v, indexes[v], *final) for v in firsts], ignore_index=True),
        "notes": pd.DataFrame(
            [(label, isinstance(note, Warn), str(note)) for label in notes for note in notes[label]],
            columns=["vintage", "warning", "note"],
        ),
    }
    return Result(tables, [*absurd, *_coverage_notes(indexes, firsts), *digested(notes)])


def first_releases(indexes: Tables) -> list[str]:
    """The vintages that are the first to reach their last period.

    One that `sample` cuts short is none: its data for that period had been revised by then.
    """
    firsts, reached = [], pd.Timestamp.min
    for vintage, table in indexes.items():
        if not table.attrs["cut_short"] and table["date"].max() > reached:
            firsts.append(vintage)
            reached = table["date"].max()
    if not firsts:
        raise InputError(
            "`sample` ends before the last observation of every vintage, so no value is in real time. "
            "End it later, or with null."
        )
    return firsts


def _stacked(tables: Tables) -> pd.DataFrame:
    stacked = pd.concat(tables.values(), ignore_index=True)
    codes = np.repeat(np.arange(len(tables)), [len(table) for table in tables.values()])
    stacked.attrs = {}
    return stacked.assign(vintage=pd.Categorical.from_codes(codes, pd.Index(list(tables))))


def _revision(vintage: str, index: pd.DataFrame, final_label: str, final: pd.DataFrame) -> pd.DataFrame:
    """For the vintage's last period T and each horizon, with U its index and F the final one:

    revision = F_T − U_T, and level_shift = U_T (median_t F_t / U_t − 1) over the periods that both have.
    Both are missing for the final vintage itself, and where F ends before T.
    """
    own, later = (t.pivot(index="date", columns="horizon", values="uncertainty") for t in (index, final))
    later = later.reindex(own.index) * (np.nan if vintage == final_label else 1)
    first, last = own.iloc[-1], later.iloc[-1]
    columns = {
        "date": own.index[-1],
        "horizon": own.columns,
        "vintage": vintage,
        "first": first,
        "final": last,
        "revision": last - first,
        "level_shift": (first * ((later / own).median() - 1)).where(last.notna()),
        "series": index.attrs["series"],
        "final_series": final.attrs["series"],
    }
    return pd.DataFrame(columns)


def digested(notes: Mapping[str, list[str]]) -> list[str]:
    """One note of each kind: the last vintage's, with those that have its like."""
    kinds: dict[tuple[object, ...], dict[str, str]] = {}
    for vintage, own in notes.items():
        for note in own:
            words = re.sub(r"[\d,.]+", "", note).split()[:WORDS_OF_A_KIND]
            kinds.setdefault((isinstance(note, Warn), *words), {})[vintage] = note
    digest = []
    for alike in kinds.values():
        *others, (vintage, note) = alike.items()
        if len(set(alike.values())) == 1 and len(alike) == len(notes):
            digest.append(prefixed("In every vintage", note))
        else:
            similar = f", and similarly in {len(others)} more (see notes.parquet)" if others else ""
            digest.append(prefixed(f"In {vintage}{similar}", note))
    return digest


def _absurd_releases(index: pd.DataFrame) -> list[str]:
    """Inside an `exclude` window the units are those of calmer times, and a high value may be right."""
    rows = index[~(index["uncertainty"] < IMPLAUSIBLE_UNCERTAINTY) & ~index["excluded"]]
    if rows.empty:
        return []
    worst = rows.sort_values("uncertainty").iloc[-1]
    return [
        Warn(
            f"The first release of {listed(rows['vintage'].unique(), 4)} is implausible: up to "
            f"{worst['uncertainty']:,.0f} standard deviations, at horizon {worst['horizon']}. Extreme last "
            "periods can make a vintage's forecasts explosive. If it ends in such an episode, put that in "
            "`exclude`, and drop no series for it."
        )
    ]


def _coverage_notes(indexes: Tables, firsts: list[str]) -> list[str]:
    notes = []
    dates = pd.PeriodIndex(
        [indexes[v]["date"].max() for v in firsts], freq=indexes[firsts[0]].attrs["periods"]
    )
    if len(gaps := pd.period_range(dates[0], dates[-1]).difference(dates)):
        notes.append(
            f"No vintage ends in {len(gaps)} of the periods from {dates[0]} to {dates[-1]}, first in "
            f"{gaps[0]}. They have no real-time value, and a model's `sample` must avoid them."
        )
    if others := [vintage for vintage in indexes if vintage not in firsts]:
        notes.append(
            "These vintages add no new period within `sample`, and so give no real-time value: "
            f"{listed(others, 4)}."
        )
    starts = pd.PeriodIndex([indexes[vintage]["date"].min() for vintage in firsts], freq=dates.freq)
    if starts.nunique() > 1:
        notes.append(
            f"The histories start between {starts.min()} and {starts.max()}, which can move the index. "
            "`sample` can give them one start."
        )
    counts = [indexes[vintage].attrs["series"] for vintage in firsts]
    if min(counts) < max(counts):
        notes.append(
            f"The number of series varies from {min(counts)} to {max(counts)}, which can move the index. "
            "`series` can name those that every vintage has."
        )
    return notes
