from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table, write_arrays
from uncertainty_shocks.index.volatilities import estimate_volatilities

with running_job() as job:
    settings = {key: job.params[key] for key in ("options", "name", "seed", "part")}
    means = estimate_volatilities(
        read_table(job.inputs["errors"]), **settings, threads=job.threads, progress=job.progress
    )
    write_arrays(job.outputs["chunk"], means)
