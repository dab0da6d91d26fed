import numpy as np
import pandas as pd

from uncertainty_shocks.figures.exhibit import Exhibit
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import BLUE, RED, legend_below, new_figure

CELL = ["parameter", "world", "feedback", "method"]
Z = 1.96


def accuracy(estimates: pd.DataFrame) -> pd.DataFrame:
    """By CELL: bias, coverage and the share of wrong calls, and of those that have the opposite sign."""
    answered = estimates["estimate"].notna()
    called = (estimates["lower"] > 0).astype(int) - (estimates["upper"] < 0)
    sign = np.sign(estimates["truth"])
    scores = pd.DataFrame(
        {
            "bias": estimates["estimate"] - estimates["truth"],
            "coverage": estimates["truth"].between(estimates["lower"], estimates["upper"]),
            "wrong_call": called != sign,
            "wrong_sign": called * sign < 0,
        }
    )
    cells = pd.concat([estimates, scores.astype(float).where(answered)], axis=1).groupby(CELL, sort=False)
    table = cells.agg(samples=("truth", "size"), answered=("estimate", "count"), truth=("truth", "mean"))
    table = table.join(cells[list(scores)].mean()).reset_index()
    return table.sort_values("parameter", ascending=False, kind="stable")


def table_trust(study: Study) -> Exhibit:
    return Exhibit(accuracy(study.table("trust", "estimates")).round(3))


def _wilson(share: pd.Series, count: pd.Series) -> tuple[pd.Series, pd.Series]:
    centre, half = (
        share + Z**2 / (2 * count),
        Z * np.sqrt(share * (1 - share) / count + Z**2 / (4 * count**2)),
    )
    return (centre - half) / (1 + Z**2 / count), (centre + half) / (1 + Z**2 / count)


def figure_trust(study: Study) -> Exhibit:
    table = accuracy(study.table("trust", "estimates"))
    worlds, methods = list(table["world"].unique()), list(table["method"].unique())
    figure = new_figure(4.2)
    axes = figure.subplots(2, len(worlds), sharex=True, sharey=True, squeeze=False)
    for (parameter, world, feedback), rows in table.groupby(CELL[:3], sort=False):
        axis = axes[int(parameter == "effect"), worlds.index(world)]
        places = rows["method"].map(methods.index) + (0.14 if feedback else -0.14)
        colour, marker, label = (RED, "s", "With feedback") if feedback else (BLUE, "o", "Without feedback")
        axis.hlines(places, *_wilson(rows["wrong_call"], rows["answered"]), color=colour, linewidth=0.8)
        axis.plot(rows["wrong_call"], places, marker, color=colour, markersize=3.5, label=label)
        axis.set_title(f"The {parameter}, in {world}'s model")
        axis.grid(axis="x", color="#e3e3e3", linewidth=0.5)
        axis.set_axisbelow(True)
    axes[0, 0].set_yticks(range(len(methods)), methods)
    axes[0, 0].set(xlim=(-0.05, 1.05), ylim=(len(methods) - 0.5, -0.5), xticks=[0, 0.5, 1])
    for axis in axes[-1]:
        axis.set_xlabel("Share of wrong calls")
    legend_below(figure, axes[0, 0])
    return Exhibit(table, figure)
