from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.core.tables import write_result
from uncertainty_shocks.data.assembly import assembled
from uncertainty_shocks.data.stored import stored_sources

with running_job() as job:
    data, external, notes, inherited = assembled(stored_sources(job), job.params)
    job.notes += notes
    write_result(job.outputs, Result({"data": data, "external": external}, notes + inherited))
