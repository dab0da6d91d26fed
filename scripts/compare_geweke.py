from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_result
from uncertainty_shocks.validation.geweke_jobs import compare_chunks

with running_job() as job:
    write_result(job.outputs, compare_chunks(job.inputs))
