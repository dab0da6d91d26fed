from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table, write_table
from uncertainty_shocks.report.scorecard import gathered

with running_job() as job:
    write_table(job.outputs["scorecard"], gathered([read_table(path) for path in job.inputs.values()]))
