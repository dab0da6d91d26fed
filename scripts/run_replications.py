from importlib import import_module

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table

with running_job() as job:
    replicate = import_module(job.params["module"]).replicate
    write_table(job.outputs["chunk"], replicate(job.params, range(*job.params["numbers"]), job.progress))
