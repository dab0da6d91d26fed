"""The figures of any uncertainty index."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes

from uncertainty_shocks.figures.exhibit import Exhibit, finished
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import (
    BLACK,
    COLOURS,
    DASHES,
    GREEN,
    grid,
    legend_below,
    new_figure,
    time_axis,
    zero_line,
)

SHOWN_HORIZONS = (1, 3, 12)
RECENT_YEARS = 10
PEAKS, PERIODS_BETWEEN_PEAKS = 5, 24


def index_exhibits(study: Study, name: str, title: str) -> Iterator[Exhibit]:
    shading = " Shading marks NBER recessions." if study.us_data else ""
    caption = "The average over series of the forecast error's standard deviation, h periods ahead."
    caption += (
        f" Below: its last {RECENT_YEARS} years at the shortest horizon, with its band, and the one-sided "
        f"version, which uses no later forecast error.{shading}"
    )
    yield finished(_uncertainty(study, name), study, "uncertainty", title, caption)
    caption = (
        "Above: the index at its shortest horizon, less its mean. Below: each group's contribution to its "
        "highest peaks. A group contributes through both its size and its own uncertainty."
    )
    yield finished(_groups(study, name), study, "groups", f"{title}: which groups drive the peaks", caption)


def _uncertainty(study: Study, name: str) -> Exhibit:
    table = study.index(name)
    horizons = sorted(table["horizon"].unique())
    shown = [h for h in SHOWN_HORIZONS if h in horizons] or horizons[:3]
    figure = new_figure(4.8)
    axis, recent = grid(figure, 2, 1)[:, 0]
    for horizon, dash in zip(shown, DASHES):
        rows = table[table["horizon"] == horizon]
        axis.plot(rows["date"], rows["uncertainty"], linestyle=dash, label=f"h = {horizon}")
    rows = table[table["horizon"] == shown[0]]
    axis.plot(
        rows["date"],
        rows["pca"],
        color="#999999",
        linewidth=0.7,
        zorder=1,
        label=f"h = {shown[0]}, principal component",
    )
    time_axis(axis, table["date"], study.us_data)
    _recent_years(recent, rows, study.us_data)
    legend_below(figure, axis, recent)
    return Exhibit(table[table["horizon"].isin(shown)], figure)


def _recent_years(axis: Axes, rows: pd.DataFrame, us_data: bool) -> None:
    label = f"{100 * rows.attrs['level']:g}% band"
    rows = rows[rows["date"] > rows["date"].max() - pd.DateOffset(years=RECENT_YEARS)]
    axis.fill_between(
        rows["date"], rows["lower"], rows["upper"], color=COLOURS[0], alpha=0.2, lw=0, label=label
    )
    axis.plot(rows["date"], rows["uncertainty"], color=COLOURS[0])
    axis.plot(rows["date"], rows["one_sided"], color=GREEN, linewidth=0.8, label="one-sided")
    if len(excluded := rows[rows["excluded"]]):
        axis.plot(
            excluded["date"],
            excluded["uncertainty"],
            "o",
            color=COLOURS[0],
            mfc="white",
            ms=2.5,
            label="excluded",
        )
    time_axis(axis, rows["date"], us_data)


def _peaks(total: pd.Series) -> pd.Index:
    """The dates of the highest values that top all their neighbours."""
    nearby = total.rolling(2 * PERIODS_BETWEEN_PEAKS + 1, center=True, min_periods=1).max()
    return total[total == nearby].nlargest(PEAKS).index.sort_values()


def _groups(study: Study, name: str) -> Exhibit:
    table = study.index(name, "groups")
    wide = table[table["horizon"] == table["horizon"].min()].pivot(
        index="date", columns="group", values="contribution"
    )
    wide = (wide - wide.mean())[table["group"].unique()]
    total = wide.sum(axis=1)
    peaks = wide.loc[_peaks(total)]
    figure = new_figure(4.4)
    above, below = grid(figure, 2, 1)[:, 0]
    above.plot(total.index, total, color=BLACK, linewidth=0.9)
    above.plot(peaks.index, peaks.sum(axis=1), "o", color=BLACK, markersize=3.5, clip_on=False)
    time_axis(above, total.index, study.us_data)
    labels = peaks.index.strftime("%Y-%m")
    gains, losses = peaks.clip(lower=0), peaks.clip(upper=0)
    starts = (gains.cumsum(axis=1) - gains).where(peaks >= 0, losses.cumsum(axis=1) - losses)
    for i, group in enumerate(peaks):
        below.bar(
            labels,
            peaks[group],
            0.55,
            starts[group],
            color=COLOURS[i % len(COLOURS)],
            label=group,
            edgecolor="white",
            linewidth=0.4,
        )
    below.use_sticky_edges = False
    below.margins(0.05)
    for axis in above, below:
        zero_line(axis)
    legend_below(figure, below)
    return Exhibit(wide.reset_index(), figure)
