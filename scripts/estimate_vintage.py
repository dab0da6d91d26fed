from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table, write_result
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.index.vintage import vintage_index

with running_job() as job:
    data = (read_file if job.params["vintage"] else read_table)(job.inputs["data"])
    settings = {key: job.params[key] for key in ("vintage", "options", "name", "seed")}
    # The notes stay with the tables, and gather_vintages sums them up.
    write_result(job.outputs, vintage_index(data, **settings, progress=job.progress))
