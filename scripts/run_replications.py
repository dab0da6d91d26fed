from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.validation.monte_carlo import replicate

with running_job() as job:
    write_table(job.outputs["chunk"], replicate(job.params, range(*job.params["numbers"]), job.progress))
