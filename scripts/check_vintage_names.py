from uncertainty_shocks.core.files import write_text
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.index.vintage_names import require_in_some_vintage

with running_job() as job:
    require_in_some_vintage(job.inputs.values(), job.params["options"])
    # Said here, so that a stray file changes the key of no result.
    job.notes += job.params["notes"]
    write_text(job.outputs["stamp"], "checked\n")
