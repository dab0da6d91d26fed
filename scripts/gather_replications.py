import pandas as pd

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.core.tables import read_table, write_result

with running_job() as job:
    table = pd.concat(map(read_table, job.inputs.values()), ignore_index=True)
    # The columns before `parameter` name one estimation.
    estimations = table.drop_duplicates(list(table.columns[: table.columns.get_loc("parameter")]))
    if failed := estimations["estimate"].isna().sum():
        job.notes.append(f"{failed:,} of {len(estimations):,} estimations gave no answer, and are left out.")
    write_result(job.outputs, Result({"estimates": table}, job.notes))
