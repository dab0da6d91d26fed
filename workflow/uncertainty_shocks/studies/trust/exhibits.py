import numpy as np
import pandas as pd

from uncertainty_shocks.figures.exhibit import Exhibit
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.figures.style import BLACK, BLUE, RED, legend_below, new_figure

CELL = ["parameter", "world", "feedback", "method"]
Z = 1.96


def accuracy(estimates: pd.DataFrame) -> pd.DataFrame:
    """By CELL: bias, coverage and the share of wrong calls, and of false claims among all calls."""
    answered = estimates["estimate"].notna()
    called = (estimates["lower"] > 0).astype(int) - (estimates["upper"] < 0)
    sign = np.sign(estimates["truth"])
    scores = pd.DataFrame(
        {
            "bias": estimates["estimate"] - estimates["truth"],
            "coverage": estimates["truth"].between(estimates["lower"], estimates["upper"]),
            "wrong_call": called != sign,
            "false_claim": (called != sign) & ((called != 0) | (estimates["lower"] == estimates["upper"])),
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
    figure = new_figure(4.6)
    axes = figure.subplots(2, len(worlds), sharex=True, sharey=True, squeeze=False)
    for (parameter, world, feedback), rows in table.groupby(CELL[:3], sort=False):
        axis = axes[int(parameter == "effect"), worlds.index(world)]
        places = rows["method"].map(methods.index) + (0.19 if feedback else -0.19)
        colour, label = (RED, "With feedback") if feedback else (BLUE, "Without feedback")
        axis.barh(places, rows["false_claim"], 0.34, color=colour, label=f"{label}: a false claim")
        axis.barh(places, rows["wrong_call"], 0.34, color=colour, alpha=0.3, label=f"{label}: a link missed")
        axis.hlines(places, *_wilson(rows["wrong_call"], rows["answered"]), color=BLACK, linewidth=0.5)
        axis.set_title(f"The {parameter}, in {world}'s model")
        axis.grid(axis="x", color="#e3e3e3", linewidth=0.5)
        axis.set_axisbelow(True)
    axes[0, 0].set_yticks(range(len(methods)), methods)
    axes[0, 0].set(xlim=(0, 1.03), ylim=(len(methods) - 0.5, -0.5), xticks=[0, 0.5, 1])
    for axis in axes[-1]:
        axis.set_xlabel("Share of wrong calls")
    legend_below(figure, axes[0, 0], columns=2)
    return Exhibit(table, figure)
