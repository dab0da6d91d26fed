"""The one figure style: a journal's text width, serif type, and colours that survive grey print."""

import textwrap

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure, FigureBase
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator

WIDTH = 6.5
LEGEND_CHARACTERS_PER_INCH = 20
BLUE, RED, BLACK, GREEN, ORANGE, PURPLE = "#1f5a96", "#c23b22", "#111111", "#1b8a6b", "#e69f00", "#8a5aa5"
GREY = "#777777"
COLOURS = (BLUE, RED, BLACK, GREEN, ORANGE, PURPLE, "#56b4e9", "#999999")
DASHES = ("-", "--", ":", "-.")
# NBER peaks and troughs.
RECESSIONS = (
    ("1960-04", "1961-02"),
    ("1969-12", "1970-11"),
    ("1973-11", "1975-03"),
    ("1980-01", "1980-07"),
    ("1981-07", "1982-11"),
    ("1990-07", "1991-03"),
    ("2001-03", "2001-11"),
    ("2007-12", "2009-06"),
    ("2020-02", "2020-04"),
)

mpl.rcParams.update(
    {
        "font.family": ["STIXGeneral", "DejaVu Serif"],
        "font.size": 9,
        "mathtext.fontset": "stix",
        "text.parse_math": False,  # a user's $ stays a dollar sign
        "axes.titlesize": 9,
        "axes.titlepad": 4,
        "axes.titley": 1.0,  # finding it would measure every tick label
        "axes.linewidth": 0.6,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.xmargin": 0,
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-6, 7),
        "xtick.labelsize": 8,
        "ytick.labelsize": 8,
        "xtick.major.size": 2.5,
        "ytick.major.size": 2.5,
        "xtick.major.width": 0.6,
        "ytick.major.width": 0.6,
        "lines.linewidth": 1.1,
        "legend.frameon": False,
        "legend.fontsize": 8,
        "figure.labelsize": 9,
        "figure.titlesize": 9.5,
        "figure.titleweight": "bold",
        "savefig.dpi": 200,
        "pdf.fonttype": 42,
    }
)


def new_figure(height: float, width: float = WIDTH) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def grid(figure: FigureBase, rows: int, columns: int, **options: object) -> np.ndarray:
    """Axes (rows, columns)."""
    axes = figure.subplots(rows, columns, squeeze=False, **options)  # type: ignore[call-overload]
    for axis in axes.flat:
        axis.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    return np.asarray(axes)


def stacked(figure: Figure, *heights: float) -> list[FigureBase]:
    """Parts of a figure from top to bottom, each with a layout of its own."""
    return list(figure.subfigures(len(heights), 1, squeeze=False, height_ratios=heights).flat)


def wrapped(text: str, characters: int) -> str:
    return "\n".join(textwrap.fill(line, characters) for line in text.split("\n"))


def zero_line(axis: Axes) -> None:
    axis.axhline(0, color=GREY, linewidth=0.5, zorder=1)


def legend_below(figure: Figure, *axes: Axes, columns: int = 4) -> None:
    """One legend for the figure, with each label of these axes once."""
    entries = {label: handle for axis in axes for handle, label in zip(*axis.get_legend_handles_labels())}
    widths = sorted((len(label) + 10 for label in entries), reverse=True)
    while columns > 1 and sum(widths[:columns]) > LEGEND_CHARACTERS_PER_INCH * figure.get_figwidth():
        columns -= 1
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def time_axis(
    axis: Axes, dates: pd.DatetimeIndex | pd.Series, recessions: bool = True, ticks: int = 8
) -> None:
    """Span the dates, and shade US recessions."""
    for peak, trough in RECESSIONS if recessions else ():
        axis.axvspan(pd.Timestamp(peak), pd.Timestamp(trough), color="#e3e3e3", linewidth=0, zorder=0)
    axis.set_xlim(dates.min(), dates.max())
    locator = AutoDateLocator(minticks=2, maxticks=ticks)
    axis.xaxis.set_major_locator(locator)
    axis.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
