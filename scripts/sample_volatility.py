from uncertainty_shocks.core.batches import fill_batch
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table, write_arrays
from uncertainty_shocks.index.volatilities import estimate_volatilities

with running_job() as job:
    settings = {key: job.params[key] for key in ("options", "name", "seed", "part")}
    settings |= {"threads": job.threads, "progress": job.progress}
    errors = read_table(job.inputs["errors"])
    fill_batch(job, lambda _, path: write_arrays(path, estimate_volatilities(errors, **settings)))
