from importlib import import_module

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_arrays
from uncertainty_shocks.validation.geweke_jobs import run_cases

with running_job() as job:
    counts = {key: job.params[key] for key in ("seed", "start", "chains", "draws")}
    arrays = run_cases(import_module(job.params["module"]).CASES, **counts, progress=job.progress)
    write_arrays(job.outputs["chunk"], arrays)
