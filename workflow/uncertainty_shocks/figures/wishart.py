"""The figure that only the inverse Wishart VAR has."""

import pandas as pd
from matplotlib.axes import Axes

from uncertainty_shocks.figures.exhibit import Exhibit
from uncertainty_shocks.figures.panels import shade
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import BLUE, grid, legend_below, new_figure, time_axis


def draw_volatility(axis: Axes, rows: pd.DataFrame, level: float, recessions: bool) -> None:
    axis.plot(rows["date"], rows["estimate"], color=BLUE, linewidth=0.8, label="Posterior median")
    shade(axis, rows, "", f"{100 * level:g}% band", alpha=0.25)
    axis.set_ylim(bottom=0)
    time_axis(axis, rows["date"], recessions)


def volatility(study: Study, model: str) -> Exhibit:
    """Volatility
    The standard deviation of each variable's innovation, in its own units, given the whole sample."""
    table = study.table(model, "volatility")
    figure = new_figure(0.5 + 1.2 * table["variable"].nunique())
    axes = grid(figure, table["variable"].nunique(), 1, sharex=True)
    for axis, (variable, rows) in zip(axes.flat, table.groupby("variable", sort=False)):
        draw_volatility(axis, rows, study.options(model)["level"], study.us_data)
        axis.set_title(str(variable))
    legend_below(figure, *axes.flat)
    return Exhibit(table, figure)


FIGURES = {"volatility": volatility}
