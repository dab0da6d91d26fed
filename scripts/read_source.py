from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.data.sources import newest_month, read_source

with running_job() as job:
    table = read_source(job.params["reader"], job.inputs, job.params["options"], job.params.get("hashes", {}))
    write_table(job.outputs["table"], table)
    job.facts["newest"] = {
        file: newest_month(table, role) for role, file in job.params.get("live", {}).items()
    }
