"""The figures of a model with stochastic volatility and endogenous uncertainty."""

from collections.abc import Iterator, Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator

from uncertainty_shocks.figures.exhibit import Exhibit
from uncertainty_shocks.figures.models import grid_figure
from uncertainty_shocks.figures.panels import shade
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import COLOURS, DASHES, grid, legend_below, time_axis, zero_line

SYMBOLS = {"phi": "φ", "psi": "ψ", "beta": "β"}
MAIN = "main"


def line_style(i: int) -> dict[str, str]:
    return {"color": COLOURS[i % len(COLOURS)], "linestyle": DASHES[i % len(DASHES)]}


def panels_by(
    figure: FigureBase, table: pd.DataFrame, key: str, columns: int
) -> Iterator[tuple[Axes, pd.DataFrame]]:
    """A titled panel for each value of the column `key`, with its rows."""
    groups = table.groupby(key, sort=False)
    axes = list(grid(figure, -(-len(groups) // columns), columns).flat)
    for axis in axes[len(groups) :]:
        axis.remove()
    for axis, (name, rows) in zip(axes, groups):
        axis.set_title(str(name))
        yield axis, rows


def cumulated(table: pd.DataFrame) -> pd.DataFrame:
    """Responses with the running sums in place of the estimate and its band."""
    return table.assign(**{name: table[f"cumulated_{name}"] for name in ("estimate", "lower", "upper")})


def draw_variants(axis: Axes, rows: pd.DataFrame, labels: Mapping[str, str], band: str = "") -> None:
    """The median response under each labelled variant, and the first one's band if it has a name."""
    zero_line(axis)
    for i, (variant, label) in enumerate(labels.items()):
        own = rows[rows["variant"] == variant]
        axis.plot(own["horizon"], own["estimate"], label=label, marker="o" * (len(own) == 1), **line_style(i))
        if band and i == 0:
            shade(axis, own, "", band, alpha=0.15)
    axis.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 1.2, 2, 4, 5, 6, 10]))


def _variant_labels(study: Study, model: str) -> dict[str, str]:
    return {MAIN: "The model"} | {name: name for name in study.options(model)["variants"]}


def _layout(count: int) -> tuple[int, int]:
    columns = 2 if count in (2, 4) else min(count, 3)
    return -(-count // columns), columns


def _responses(study: Study, model: str, table: pd.DataFrame) -> Exhibit:
    shape, level = _layout(table["variable"].nunique()), study.options(model)["level"]
    figure = grid_figure(*shape)
    for axis, rows in panels_by(figure, table, "variable", shape[1]):
        draw_variants(axis, rows, _variant_labels(study, model), f"{100 * level:g}% band")
        axis.set_xlabel(study.period(model))
    legend_below(figure, figure.axes[0])
    return Exhibit(table[["variant", "shock", "variable", "horizon", "estimate", "lower", "upper"]], figure)


def uncertainty_responses(study: Study, model: str) -> Exhibit:
    """Responses to an uncertainty shock
    Posterior medians, for a shock of one standard deviation, in each variable's own units. The band is
    pointwise."""
    return _responses(study, model, study.table(model, "variant_responses"))


def cumulated_responses(study: Study, model: str) -> Exhibit:
    """Cumulated responses
    Running sums of the economic variables' responses. For a growth rate, this is the response of its level."""
    table = study.table(model, "variant_responses")
    return _responses(study, model, cumulated(table[table["variable"] != table["shock"]]))


def coefficients(study: Study, model: str) -> Exhibit:
    """Posterior densities
    φ is the effect of uncertainty on a variable within the period, ψ that of the variable's shock on
    uncertainty, and β the loading of its log variance on uncertainty."""
    table, labels = study.table(model, "densities"), _variant_labels(study, model)
    names = study.table(model, "data").columns[:-1]
    figure = grid_figure(len(names), len(SYMBOLS))
    for name, axes in zip(names, grid(figure, len(names), len(SYMBOLS))):
        for axis, (kind, symbol) in zip(axes, SYMBOLS.items()):
            rows = table[table["parameter"] == f"{kind}[{name}]"]
            for i, (variant, label) in enumerate(labels.items()):
                if len(own := rows[rows["variant"] == variant]):
                    axis.plot(own["value"], own["density"], label=label, **line_style(i))
            density_axis(axis)
            axis.set_title(f"{symbol} of {name}" + " is set to 0" * rows.empty)
    legend_below(figure, *figure.axes)
    return Exhibit(table, figure)


def density_axis(axis: Axes) -> None:
    axis.axvline(0, color="#777777", linewidth=0.5, zorder=1)
    axis.set_ylim(bottom=0)
    axis.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def volatilities(study: Study, model: str) -> Exhibit:
    """Variances of the shocks
    The posterior mean of each economic shock's variance λ, with its band, and of its idiosyncratic part h."""
    table, level = study.table(model, "volatilities"), study.options(model)["level"]
    columns = min(table["variable"].nunique(), 2)
    figure = grid_figure(-(-table["variable"].nunique() // columns), columns)
    for axis, rows in panels_by(figure, table, "variable", columns):
        axis.plot(rows["date"], rows["estimate"], label="λ", linewidth=0.8)
        axis.plot(rows["date"], rows["idiosyncratic"], label="h", linewidth=0.8, **line_style(1))
        shade(axis, rows, "", f"{100 * level:g}% band of λ", alpha=0.15)
        time_axis(axis, rows["date"], study.us_data, 6)
    legend_below(figure, figure.axes[0])
    return Exhibit(table, figure)


FIGURES = {f.__name__: f for f in (uncertainty_responses, cumulated_responses, coefficients, volatilities)}
