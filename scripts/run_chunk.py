from importlib import import_module

from uncertainty_shocks.core.batches import fill_batch
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.tables import write_arrays
from uncertainty_shocks.estimation.stored import stored_model

with running_job() as job:
    work = getattr(import_module(method_named(job.params["method"]).steps), job.params["work"])
    fill_batch(job, lambda numbers, path: write_arrays(path, work(stored_model(job), numbers)))
