"""The macro index of `latest` against Ludvigson's own, from 2019 on. It draws docs/pandemic.png.

It reads the folder in UNCERTAINTY_SHOCKS_MIRROR, which needs her file as index/2025-08/Macro*.xlsx.
"""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from uncertainty_shocks.data.publishers import read_fred, read_french
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.data.windows import PANDEMIC
from uncertainty_shocks.figures.style import BLACK, DASHES, grid, legend_below, new_figure
from uncertainty_shocks.index import uncertainty_index

RETURNS = {
    "factors": "F-F_Research_Data_Factors",
    "momentum": "F-F_Momentum_Factor",
    "industries": "49_Industry_Portfolios",
    "size_and_value": "25_Portfolios_5x5",
}
VERSIONS: dict[str, dict[str, Any]] = {
    "2020 excluded": {"exclude": [list(PANDEMIC)]},
    "nothing excluded": {},
    "outliers: median": {"outliers": "median"},
}
SHARED: dict[str, Any] = {"sample": ["1960-03", None], "drop": ["OILPRICEx"], "horizons": [1]}


def main(mirror: Path) -> None:
    panel = read_fred(max(mirror.glob("fred_md/????-??.csv")), interpolate=["2025-10"])
    returns = read_french(**{group: mirror / "french" / f"{name}_CSV.zip" for group, name in RETURNS.items()})
    published = read_file(next(mirror.glob("index/2025-08/Macro*.xlsx"))).iloc[:, 0]
    figure = new_figure(3)
    axis = grid(figure, 1, 1)[0, 0]
    recent = published["2019":]
    axis.plot(recent.index.to_timestamp(), recent, color=BLACK, linewidth=2, label="Ludvigson, August 2025")
    print(f"Ludvigson: peak {recent.max():.2f} in {recent.idxmax()}, {published['2020-02']:.2f} in 2020-02")
    for (label, keys), dash in zip(VERSIONS.items(), DASHES):
        table = uncertainty_index(panel, returns, name="macro", **SHARED | keys)["index"]
        ours: pd.Series = table.set_index("date")["uncertainty"].to_period("M")
        axis.plot(ours["2019":].index.to_timestamp(), ours["2019":], linestyle=dash, label=label)
        print(
            f"{label}: peak {ours.max():.2f} in {ours.idxmax()}, {ours['2020-02']:.2f} in 2020-02; "
            f"correlation {ours.corr(recent):.3f} from 2019 on, and {ours.corr(published[:'2018']):.3f} "
            "before"
        )
    axis.set_ylabel("Macro uncertainty, h = 1")
    legend_below(figure, axis)
    figure.savefig(Path(__file__).parents[1] / "docs" / "pandemic.png", dpi=130)


if __name__ == "__main__":
    if folder := os.environ.get("UNCERTAINTY_SHOCKS_MIRROR"):
        main(Path(folder))
    else:
        print("Skipped: set UNCERTAINTY_SHOCKS_MIRROR.")
