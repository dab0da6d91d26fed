"""From raw sources to the complete, stationary panel that an index is built on."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags
from uncertainty_shocks.core.errors import InputError, listed, suggest
from uncertainty_shocks.data.cleaning import fill_holes, outliers
from uncertainty_shocks.data.transforms import periods_lost, transform
from uncertainty_shocks.data.vintages import vintage_notes
from uncertainty_shocks.data.windows import closed, excluded, exclusion_notes, window_bounds

FEWEST_SERIES = 3
FEWEST_PERIODS = 60
MOST_CELLS = 2_000_000
TRENDING_AUTOCORRELATION = 0.98
UNGROUPED = "all series"


@dataclass
class Panel:
    targets: pd.DataFrame  # the series whose uncertainty is measured
    pooled: pd.DataFrame  # those and the predictor panels: the factors come from these
    groups: dict[str, str]
    usable: Flags  # periods outside every `exclude` window
    notes: list[str]


def build_panel(sources: Mapping[str, pd.DataFrame], options: Mapping[str, Any]) -> Panel:
    """The first of `sources` holds the targets; the others only help to predict them."""
    known = [name for source in sources.values() for name in source]
    for key in ("drop", "transforms"):
        for name in options[key]:
            if name not in known:
                raise InputError(f"`{key}` names '{name}', which is in no panel. {suggest(name, known)}")
    codes = {name: _codes(source, options, first=i == 0) for i, (name, source) in enumerate(sources.items())}
    dates = _dates(sources, codes, options.get("sample"))
    if (cells := len(dates) * len(known)) > MOST_CELLS:
        raise InputError(f"periods × series come to {cells:,}, and the limit is {MOST_CELLS:,}.")
    notes, usable = exclusion_notes(dates, options["exclude"]), ~excluded(dates, options["exclude"])
    for name, source in sources.items():
        notes += vintage_notes(source, list(codes[name]), dates)
    if usable.sum() < FEWEST_PERIODS:
        raise InputError(
            f"an index needs at least {FEWEST_PERIODS} periods; `exclude` leaves {usable.sum()}."
        )
    parts = [
        _usable_series(name, _transformed(source, codes[name], dates), options["most_missing"], notes)
        for name, source in sources.items()
    ]
    names = list(parts[0].columns)
    if len(names) < FEWEST_SERIES:
        raise InputError(
            f"an index needs at least {FEWEST_SERIES} series, and has {len(names)}. {' '.join(notes)}"
        )
    for part in parts:
        if len(flat := part.columns[_constant(part[usable])]):
            raise InputError(f"{flat[0]} is constant outside the `exclude` windows. `drop` it.")
    raw = np.hstack(parts)
    if holes := int(np.isnan(raw[:, : len(names)]).sum()):
        notes.append(f"{holes} missing values are filled from the panel's factors.")
    cleaned = raw if options["outliers"] == "keep" else np.where(outliers(raw), np.nan, raw)
    pooled, converged = fill_holes(cleaned)
    if not converged:
        notes.append("The EM steps that fill holes in the panel did not converge.")
    # Surprises are what the index measures, so by default outliers leave the factors only.
    targets = np.where(np.isnan(raw) | (options["outliers"] == "remove"), pooled, raw)[:, : len(names)]
    frame = pd.DataFrame(targets, dates, names)
    if frame.apply(pd.Series.autocorr).median() > TRENDING_AUTOCORRELATION:
        notes.append("Most series look non-stationary. Set `transform`, for example to dlog.")
    groups = next(iter(sources.values())).attrs.get("groups", {})
    return Panel(
        frame, pd.DataFrame(pooled, dates), {n: groups.get(n, UNGROUPED) for n in names}, usable, notes
    )


def _codes(source: pd.DataFrame, options: Mapping[str, Any], first: bool) -> dict[str, int | str]:
    codes = dict(source.attrs.get("codes") or dict.fromkeys(source, "level"))
    if "transform" in options and (first or "codes" not in source.attrs):
        codes = dict.fromkeys(codes, options["transform"])
    codes |= {name: code for name, code in options["transforms"].items() if name in source}
    return {name: code for name, code in codes.items() if name not in options["drop"]}


def _dates(
    sources: Mapping[str, pd.DataFrame], codes: Mapping[str, dict[str, int | str]], sample: list[str] | None
) -> pd.PeriodIndex:
    frequencies = {source.index.freqstr[0] for source in sources.values()}
    if len(frequencies) > 1:
        raise InputError(f"{listed(sources)} mix monthly and quarterly data.")
    starts = {
        n: s.index[0] + max(map(periods_lost, codes[n].values()), default=0) for n, s in sources.items()
    }
    first, last = max(starts.values()), min(source.index[-1] for source in sources.values())
    if sample:
        wanted = window_bounds(closed(sample, (first, last)), frequencies.pop(), "sample")
        if wanted[0] < first or wanted[1] > last:
            raise InputError(f"sample must lie within {first} to {last}, which {listed(sources)} can cover.")
        first, last = wanted
    dates = pd.period_range(first, last, name="date")
    if len(dates) < FEWEST_PERIODS:
        raise InputError(f"an index needs at least {FEWEST_PERIODS} periods, and has {len(dates)}.")
    return dates


def _transformed(source: pd.DataFrame, codes: Mapping[str, int | str], dates: pd.PeriodIndex) -> pd.DataFrame:
    columns = {
        name: transform(source[name].loc[dates[0] - periods_lost(code) : dates[-1]], code)
        for name, code in codes.items()
    }
    return pd.DataFrame(columns).reindex(dates)


def _constant(frame: pd.DataFrame) -> pd.Series:
    return ~(frame.std() > 1e-12 * frame.abs().max())


def _usable_series(source: str, frame: pd.DataFrame, most_missing: float, notes: list[str]) -> pd.DataFrame:
    if len(infinite := np.argwhere(np.isinf(frame.to_numpy(float)))):
        row, column = infinite[0]
        raise InputError(f"{frame.columns[column]} is infinite at {frame.index[row]}.")
    sparse = frame.isna().mean() > most_missing
    constant = ~sparse & _constant(frame)
    for flags, why in (
        (sparse, f"over {most_missing:.0%} of their values are missing"),
        (constant, "they are constant"),
    ):
        if flags.any():
            notes.append(f"Series of {source} left out because {why}: {listed(frame.columns[flags], 6)}.")
    return frame.loc[:, ~(sparse | constant)]
