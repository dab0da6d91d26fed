from importlib import import_module

from uncertainty_shocks.core.batches import fill_batch
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_arrays
from uncertainty_shocks.validation.geweke_jobs import run_cases

with running_job() as job:
    counts = {key: job.params[key] for key in ("seed", "start", "chains", "draws")}
    cases = import_module(job.params["module"]).CASES
    fill_batch(job, lambda _, path: write_arrays(path, run_cases(cases, **counts, progress=job.progress)))
