import pandas as pd

from uncertainty_shocks.figures.exhibit import Exhibit
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import RED, grid, legend_below, new_figure, time_axis
from uncertainty_shocks.papers.index.published import PUBLISHED, beside_published


def figure_1(study: Study) -> Exhibit:
    tables = {name: beside_published(study, name).to_timestamp() for name in PUBLISHED}
    figure = new_figure(4.8)
    axes = grid(figure, len(tables), 1, sharex=True)
    for axis, (name, table) in zip(axes.flat, tables.items()):
        axis.plot(table["built"], label="Built here")
        title = f"{name.capitalize()} uncertainty"
        if "published" in table:
            axis.plot(table["published"], color=RED, linestyle="--", linewidth=0.9, label="Published")
            title += f" (correlation {table['built'].corr(table['published']):.3f})"
            if axis is axes[0, 0]:
                legend_below(figure, axis)
        axis.set_title(title)
        time_axis(axis, table.index)
    return Exhibit(pd.concat(tables, names=["index", "date"]).reset_index(), figure)
