from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_result
from uncertainty_shocks.estimation.grid_tables import grid_tables

with running_job() as job:
    result = grid_tables(job)
    job.notes += result.notes
    write_result(job.outputs, result)
