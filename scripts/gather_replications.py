import pandas as pd

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.core.tables import read_table, write_result

with running_job() as job:
    table = pd.concat(map(read_table, job.inputs.values()), ignore_index=True)
    failed = table[table["estimate"].isna()].drop_duplicates(
        ["design", "specification", "scenario", "replication"]
    )
    for design, count in failed.groupby("design").size().items():
        job.notes.append(f"The sampler failed in {count} estimations of design {design}, which are left out.")
    write_result(job.outputs, Result({"estimates": table}, job.notes))
