"""The indexes built here beside the published ones."""

import pandas as pd

from uncertainty_shocks.figures.study import Study

PUBLISHED = {"macro": "macro_uncertainty", "financial": "financial_uncertainty", "real": "real_uncertainty"}


def one_month(study: Study, name: str) -> pd.Series:
    table = study.index(name)
    return table[table["horizon"] == table["horizon"].min()].set_index("date")["uncertainty"].to_period("M")


def beside_published(study: Study, name: str) -> pd.DataFrame:
    """`built`, and `published` where the dataset's plain series is not that same index."""
    table = pd.DataFrame({"built": one_month(study, name)})
    if study.has(PUBLISHED[name]) and not (published := study.series(PUBLISHED[name])).equals(table["built"]):
        table["published"] = published
    return table
