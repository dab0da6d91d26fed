"""From raw sources to the complete, stationary panel that an index is built on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Flags, Floats
from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.data.cleaning import fill_holes, outliers
from uncertainty_shocks.data.spans import FEWEST_PERIODS
from uncertainty_shocks.data.transforms import periods_lost, transform
from uncertainty_shocks.data.vintages import vintage_notes
from uncertainty_shocks.data.windows import excluded, exclusion_notes
from uncertainty_shocks.index.members import UNGROUPED, require_known
from uncertainty_shocks.index.span import index_dates, published

__all__ = ["FEWEST_PERIODS", "UNGROUPED", "Panel", "build_panel"]

FEWEST_SERIES = 3
MOST_CELLS = 2_000_000
TRENDING_AUTOCORRELATION = 0.98
LARGE_LOSS = 0.2


@dataclass
class Panel:
    targets: pd.DataFrame  # the series whose uncertainty is measured, with their holes filled
    pooled: pd.DataFrame  # those and the predictor panels: the factors come from these
    groups: dict[str, str]
    usable: Flags  # periods outside every `exclude` window
    notes: list[str]
    observed: Flags | None = None  # shaped like `pooled`: the cells that were published. By default all.
    left_out: list[str] = field(default_factory=list)  # the panel's series that are not among the targets
    windows: list[list[str]] = field(default_factory=list)  # those of `exclude`


def build_panel(sources: Mapping[str, pd.DataFrame], options: Mapping[str, Any]) -> Panel:
    """The first of `sources` holds the targets; the others only help to predict them."""
    known, (label, main) = (
        [name for source in sources.values() for name in source],
        next(iter(sources.items())),
    )
    options = _in_this_vintage(options, sources)
    for key in ("drop", "transforms"):
        require_known(key, options[key], known)
    require_known("series", options.get("series") or [], list(main))
    codes = {name: _codes(source, options, first=name == label) for name, source in sources.items()}
    dates, notes = index_dates(sources, codes, options.get("sample"), options["most_missing"])
    if (cells := len(dates) * sum(map(len, codes.values()))) > MOST_CELLS:
        raise InputError(f"periods × series come to {cells:,}, and the limit is {MOST_CELLS:,}.")
    notes += exclusion_notes(dates, options["exclude"])
    usable = ~excluded(dates, options["exclude"])
    for name, source in sources.items():
        notes += vintage_notes(source, list(codes[name]), dates)
    if usable.sum() < FEWEST_PERIODS:
        raise InputError(
            f"an index needs at least {FEWEST_PERIODS} periods; `exclude` leaves {usable.sum()}."
        )
    parts = {
        name: _usable_series(name, _transformed(source, codes[name], dates), options["most_missing"], notes)
        for name, source in sources.items()
    }
    names = list(parts[label].columns)
    notes += _loss_notes(len(names), len(codes[label]), dates)
    if len(names) < FEWEST_SERIES:
        raise InputError(
            f"an index needs at least {FEWEST_SERIES} series, and has {len(names)}. {' '.join(notes)}"
        )
    for part in parts.values():
        if len(flat := part.columns[_constant(part[usable])]):
            raise InputError(f"{flat[0]} is constant outside the `exclude` windows. `drop` it.")
    raw = np.hstack(list(parts.values()))
    observed = ~np.isnan(raw) & np.hstack(
        [published(sources[n], {c: codes[n][c] for c in part}, dates) for n, part in parts.items()]
    )
    notes += _hole_notes(observed[:, : len(names)], dates)
    targets, pooled = _cleaned(raw, usable, options["outliers"], notes)
    frame = pd.DataFrame(targets[:, : len(names)], dates, names)
    if frame.apply(pd.Series.autocorr).median() > TRENDING_AUTOCORRELATION:
        notes.append(Warn("Most series look non-stationary. Set `transform`, for example to dlog."))
    groups = {name: main.attrs.get("groups", {}).get(name, UNGROUPED) for name in names}
    left_out = [name for name in main if name not in groups]
    return Panel(
        frame, pd.DataFrame(pooled, dates), groups, usable, notes, observed, left_out, options["exclude"]
    )


def _in_this_vintage(options: Mapping[str, Any], sources: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    """The options, with each series that its publisher has renamed under the name that it has here."""
    here = {
        old: new for source in sources.values() for old, new in source.attrs.get("other_names", {}).items()
    }
    lists = {
        key: [here.get(name.lower(), name) for name in options.get(key) or []] for key in ("drop", "series")
    }
    transforms = {here.get(name.lower(), name): code for name, code in options["transforms"].items()}
    return {**options, **lists, "transforms": transforms}


def _cleaned(raw: Floats, usable: Flags, rule: str, notes: list[str]) -> tuple[Floats, Floats]:
    """The (T, N) panel without holes, twice: as it is forecast, and as it enters the factors."""
    wild = outliers(raw, usable) & (rule != "keep")
    if rule == "median":
        raw, wild = np.where(wild, np.nanmedian(raw[usable], axis=0), raw), np.zeros_like(wild)
    pooled, converged = fill_holes(np.where(wild, np.nan, raw), rows=usable)
    if not converged:
        notes.append("The EM steps that fill holes for the factors did not converge.")
    # Surprises are what the index measures, so by default outliers leave the factors only.
    return np.where(np.isnan(raw) | (rule == "remove"), pooled, raw), pooled


def _loss_notes(kept: int, offered: int, dates: pd.PeriodIndex) -> list[str]:
    if kept >= (1 - LARGE_LOSS) * offered:
        return []
    return [
        Warn(
            f"Only {kept} of {offered} series can be used from {dates[0]} to {dates[-1]}. Set `sample` to a "
            "span that more of them cover, or name those that you want in `series`."
        )
    ]


def _hole_notes(observed: Flags, dates: pd.PeriodIndex) -> list[str]:
    notes = []
    if holes := int((~observed).sum()):
        notes.append(f"{holes} missing values count as unobserved.")
    if (present := int(observed[-1].sum())) < (1 - LARGE_LOSS) * observed.shape[1]:
        notes.append(
            f"Only {present} of {observed.shape[1]} series have a value for {dates[-1]}. The volatility of "
            "the others is forecast, so the newest values will be revised."
        )
    return notes


def _codes(source: pd.DataFrame, options: Mapping[str, Any], first: bool) -> dict[str, int | str]:
    codes = dict(source.attrs.get("codes") or dict.fromkeys(source, "level"))
    if "transform" in options and (first or "codes" not in source.attrs):
        codes = dict.fromkeys(codes, options["transform"])
    codes |= {name: code for name, code in options["transforms"].items() if name in source}
    if first and options["series"]:
        # A series with no code, such as the risk-free rate among returns, counts once it is asked for.
        codes = {name: codes.get(name, "level") for name in source if name in options["series"]}
    return {name: code for name, code in codes.items() if name not in options["drop"]}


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
