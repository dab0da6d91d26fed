"""The sources among a job's inputs, as tables of series by period."""

from pathlib import Path

import pandas as pd

from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.notes import Warn
from uncertainty_shocks.core.tables import read_table

SUFFIXES = {"uncertainty": "", "pca": "_pca", "one_sided": "_one_sided"}


def stored_sources(job: Job) -> dict[str, pd.DataFrame]:
    return {
        name: index_columns(path, name.removeprefix("index/"))
        if name.startswith("index/")
        else read_table(path)
        for name, path in job.inputs_under("source").items()
    }


def index_columns(path: Path, name: str) -> pd.DataFrame:
    """An index.parquet with the columns <name>_h1, <name>_pca_h1, <name>_one_sided_h1 and so on."""
    table = read_table(path)
    wide = table.pivot(index="date", columns="horizon", values=[kind for kind in SUFFIXES if kind in table])
    wide.columns = [f"{name}{SUFFIXES[kind]}_h{horizon}" for kind, horizon in wide.columns]
    wide = wide.to_period(table.attrs["periods"])
    wide.attrs = {"notes": [Warn(note) for note in table.attrs["cautions"]]}
    return wide
