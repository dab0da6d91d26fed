from importlib import import_module

from uncertainty_shocks.core.batches import fill_batch
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table

with running_job() as job:
    replicate = import_module(job.params["module"]).replicate
    fill_batch(job, lambda numbers, path: write_table(path, replicate(job.params, numbers, job.progress)))
