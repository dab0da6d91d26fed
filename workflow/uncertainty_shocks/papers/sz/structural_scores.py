"""SZ's Table A-1, and what their text says of the structural model. Its claims are read as on impact."""

from collections.abc import Iterator

import pandas as pd

from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.report.scorecard import Score, collected

STRUCTURAL = "sz_dsge"
FIGURE_OF = {"tfp_volatility": "Figure 5", "quality_volatility": "Figure 6"}
CLAIMED_SIGNS = {
    "tfp_volatility": {
        "spread": -1, "consumption": -1, "investment": -1, "net_investment": 1, "utilisation": -1,
        "capital_price": 1, "net_worth": 1,
    },
    "quality_volatility": {
        "spread": 1, "output": -1, "inflation": -1, "net_investment": -1, "utilisation": -1,
        "capital_price": -1, "net_worth": -1,
    },
}  # fmt: skip


def structural_scores(study: Study) -> list[Score]:
    return collected(study, _calibration, _assumptions, _mechanism)


def _calibration(study: Study) -> Iterator[Score]:
    values = study.table(STRUCTURAL, "parameters").set_index("parameter")["estimate"]
    for name, value in values.drop(["ies", "gamma_1", "omega"]).items():
        yield Score(f"Table A-1: {name}", value)


def _assumptions(study: Study) -> Iterator[Score]:
    for row in study.table(STRUCTURAL, "signs").itertuples():
        claim = "Auf,2" if row.assumption == "level rises" else f"Auf,1 for {row.variable}"
        yield Score(f"Structural model: the {row.shock} shock meets {claim}", row.holds)


def _mechanism(study: Study) -> Iterator[Score]:
    means = study.table(STRUCTURAL, "responses").query("moment == 'mean'")
    table = pd.concat([means, study.table(STRUCTURAL, "mechanism")])
    impact = table[table["horizon"] == 0].set_index(["shock", "variable"])["estimate"]
    for shock, signs in CLAIMED_SIGNS.items():
        for variable, sign in signs.items():
            item = f"{FIGURE_OF[shock]}, text: {variable} {'rises' if sign > 0 else 'falls'}"
            yield Score(item, sign * impact[shock, variable] > 0)
