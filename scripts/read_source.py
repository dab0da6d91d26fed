from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.data.publishers import READERS

with running_job() as job:
    write_table(job.outputs["table"], READERS[job.params["reader"]](**job.inputs, **job.params["options"]))
