from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.notes import warnings_among
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.data.sources import newest_month, read_source

with running_job() as job:
    table = read_source(job.params["reader"], job.inputs, job.params["options"], job.params.get("hashes", {}))
    # All that the reader says of a user's file is printed. Its warnings also go with the models of any file.
    notes = table.attrs.get("notes", [])
    job.notes += notes if job.params.get("own") else warnings_among(notes)
    table.attrs["notes"] = warnings_among(notes)
    write_table(job.outputs["table"], table)
    job.facts["newest"] = {
        file: newest_month(table, role) for role, file in job.params.get("live", {}).items()
    }
