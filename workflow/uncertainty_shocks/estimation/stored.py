"""A model as a job finds it on disk."""

from pathlib import Path

import numpy as np
import pandas as pd

from uncertainty_shocks.core.arrays import Arrays
from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.tables import read_arrays, read_table
from uncertainty_shocks.estimation.model import Model


def stored_model(job: Job) -> Model:
    data, external = (
        read_table(job.inputs[name]) if name in job.inputs else pd.DataFrame()
        for name in ("data", "external")
    )
    return Model(
        job.params["name"],
        job.params["seed"],
        job.params["options"],
        data,
        external,
        job.params["unavailable"],
        finished=lambda work: _stacked(list(job.inputs_under(work).values())),
        progress=job.progress,
    )


def _stacked(paths: list[Path]) -> Arrays:
    chunks = [read_arrays(path) for path in paths]
    names = list(chunks[0]) if chunks else []
    return {name: np.concatenate([chunk.pop(name) for chunk in chunks]) for name in names}
