from uncertainty_shocks.core.files import write_text
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table
from uncertainty_shocks.validation.geweke_jobs import verdict

with running_job() as job:
    write_text(job.outputs["verdict"], verdict(read_table(job.inputs["geweke"])))
