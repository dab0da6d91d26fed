"""The figures and tables of any model. A method's schema.yaml lists those that suit it."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from uncertainty_shocks.figures.exhibit import Exhibit, finished
from uncertainty_shocks.figures.panels import (
    draw_estimate,
    draw_set,
    filled,
    narrower_bands,
    outline,
    response_grid,
    shade,
    wrapped_shape,
)
from uncertainty_shocks.figures.reduced_form import TABLES, forecasts
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import (
    BLACK,
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    RED,
    WIDTH,
    grid,
    legend_below,
    new_figure,
    time_axis,
    zero_line,
)


def grid_figure(rows: int, columns: int) -> Figure:
    return new_figure(0.6 + max(1.5 * rows, 2.0), max(WIDTH, 1.7 * columns))


def _wrapped(shocks: int, variables: int) -> tuple[int, int]:
    """Rows and columns. One shock's panels wrap, where they would make a long strip."""
    return wrapped_shape(variables) if shocks == 1 else (shocks, variables)


def draw_with_bands(axis: Axes, rows: pd.DataFrame, level: float | None) -> None:
    """An estimate for each regime, or an identified set, with whichever bands the table holds."""
    band = f"{100 * level:g}%" if level else ""
    if filled(rows, "set_lower"):
        draw_set(axis, rows)
        outline(axis, rows, "", f"{band} bootstrap band", BLACK, "--")
        for narrower, part in narrower_bands(rows).items():
            outline(axis, part, "", f"{narrower}% bootstrap band", GREY, "-.")
        outline(axis, rows, "robust_", f"{band} robust-Bayes band", RED, ":")
    elif filled(rows, "regime"):
        for i, (regime, part) in enumerate(rows.groupby("regime")):
            colour = COLOURS[i % len(COLOURS)]
            if "state" in part:
                label = f"{part['state'].iloc[0].capitalize()} state"
                draw_estimate(axis, part, label, f"{band} band", colour, DASHES[i])
                outline(axis, part, "simultaneous_", f"{label}'s {band} simultaneous band", colour, ":")
                continue
            draw_estimate(axis, part, f"Regime {regime}", "", colour, DASHES[i % len(DASHES)])
            outline(axis, part, "robust_", f"Regime {regime}'s {band} robust band", colour, ":")
    else:
        draw_estimate(axis, rows, band=f"{band} band")
        outline(axis, rows, "simultaneous_", f"{band} simultaneous band", BLUE, ":")


def _by_horizon(study: Study, model: str, table: pd.DataFrame, title: str) -> Exhibit:
    shape, level = (
        _wrapped(table["shock"].nunique(), table["variable"].nunique()),
        study.options(model).get("level"),
    )
    figure, draw = grid_figure(*shape), partial(draw_with_bands, level=level)
    response_grid(figure, table, draw, study.period(model), title=title, shape=shape)
    legend_below(figure, *figure.axes)
    return Exhibit(table.dropna(axis=1, how="all"), figure)


def responses(study: Study, model: str) -> Exhibit:
    """Responses
    Responses to a shock of one standard deviation, in each variable's own units. Bands are pointwise."""
    table = study.table(model, "responses").query("moment == 'mean'")
    exhibit = _by_horizon(study, model, table, "{shock} shock on {variable}")
    if sizes := study.options(model).get("shock_size"):
        moves = " ".join(
            f"The {name} shock moves {name} by {size:g} on impact." for name, size in sizes.items()
        )
        others = " The other shocks are of one standard deviation." * bool(set(table["shock"]) - set(sizes))
        exhibit.caption = f"Responses in each variable's own units. {moves}{others}"
    return exhibit


def variance_responses(study: Study, model: str) -> Exhibit:
    """Responses of the variances
    Responses of each variable's conditional variance to a shock of one standard deviation."""
    table = study.table(model, "responses").query("moment == 'variance'")
    return _by_horizon(study, model, table, "{shock} shock on var({variable})")


def variance_shares(study: Study, model: str) -> Exhibit:
    """Variance shares
    Each shock's share of each variable's forecast error variance. The bounds of a set need not sum to one."""
    exhibit = _by_horizon(
        study, model, study.table(model, "variance_shares"), "{shock} shock's share of {variable}"
    )
    for axis in exhibit.figure.axes if exhibit.figure else ():
        axis.set_ylim(-0.02, 1.02)
    return exhibit


def _over_time(axis: Axes, rows: pd.DataFrame, recessions: bool, ticks: int) -> None:
    zero_line(axis)
    shade(axis, rows, "set_", "", alpha=0.5)
    for column in ("estimate", "set_lower", "set_upper"):
        axis.plot(rows["date"], rows[column], color=BLUE, linewidth=0.6 if column == "estimate" else 0.25)
    time_axis(axis, rows["date"], recessions, ticks)


def shocks(study: Study, model: str) -> Exhibit:
    """Structural shocks
    The shocks in standard deviations, or their range over the identified set."""
    table = study.table(model, "shocks")
    figure = new_figure(0.3 + 1.2 * table["shock"].nunique())
    axes = grid(figure, table["shock"].nunique(), 1, sharex=True)
    for axis, (shock, rows) in zip(axes.flat, table.groupby("shock", sort=False)):
        _over_time(axis, rows, study.us_data, 8)
        axis.set_title(f"{shock} shock")
    return Exhibit(table.dropna(axis=1, how="all"), figure)


def history(study: Study, model: str) -> Exhibit:
    """Historical decomposition
    What each shock has added to each variable since the sample began. With the path without shocks, the
    column `baseline`, they add up to the data. Bounds over a set are pointwise, and need not."""
    table = study.table(model, "history")
    causes, names, cells = (
        table["shock"].unique(),
        table["variable"].unique(),
        table.groupby(["shock", "variable"]),
    )
    shape = _wrapped(len(causes), len(names))
    figure = grid_figure(*shape)
    axes = grid(figure, *shape, sharex=len(causes) > 1, sharey="col" if len(causes) > 1 else False)
    for axis, (shock, name) in zip(axes.flat, product(causes, names)):
        _over_time(axis, cells.get_group((shock, name)), study.us_data, 4)
        axis.set_title(f"{shock} shock on {name}")
    for axis in axes.flat[len(causes) * len(names) :]:
        axis.remove()
    return Exhibit(table.dropna(axis=1, how="all"), figure)


def traces(study: Study, model: str) -> Exhibit:
    """Chains
    The draws of the twelve parameters that mix worst, by chain, with R-hat and the effective sample size."""
    draws, parameters = study.table(model, "draws"), study.table(model, "parameters").set_index("parameter")
    stored = [name for name in parameters.sort_values("ess").index if name in draws][:12]
    draws = draws[draws["draw"].isin(np.unique(draws["draw"])[:: 1 + draws["draw"].nunique() // 500])]
    figure = grid_figure(n_rows := -(-len(stored) // 3), 3)
    axes = list(grid(figure, n_rows, 3).flat)
    for axis, name in zip(axes, stored):
        for _, chain in draws.groupby("chain"):
            axis.plot(chain["draw"], chain[name], linewidth=0.4, alpha=0.8)
        axis.set_title(
            f"{name}\nR-hat {parameters.loc[name, 'rhat']:.3f}, ESS {parameters.loc[name, 'ess']:.0f}"
        )
    for axis in axes[len(stored) :]:
        axis.remove()
    return Exhibit(draws[["chain", "draw", *stored]], figure)


FIGURES = {
    f.__name__: f
    for f in (responses, variance_responses, variance_shares, shocks, history, traces, forecasts)
}


def model_exhibits(study: Study, params: Mapping[str, Any]) -> Iterator[Exhibit]:
    """A figure's docstring is its title and then its caption. figures/<method>.py may add FIGURES."""
    own = f"{__package__}.{params['method']}"
    figures = FIGURES | (import_module(own).FIGURES if find_spec(own) else {})
    model = params["name"]
    for name in params["figures"]:
        title, _, caption = str(figures[name].__doc__).partition("\n")
        exhibit = figures[name](study, model)
        yield finished(exhibit, study, name, title, exhibit.caption or " ".join(caption.split()))
    for name, caption in params["tables"].items():
        table = study.table(model, name)
        table = table.dropna(axis=1, how="all") if len(table) else table
        table = TABLES[name](table) if name in TABLES else table
        yield finished(Exhibit(table), study, name, name.replace("_", " ").capitalize(), caption)
