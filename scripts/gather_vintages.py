from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table, write_result
from uncertainty_shocks.index.real_time import real_time_index

with running_job() as job:
    indexes, series, groups = (
        {vintage: read_table(job.inputs[f"vintage/{vintage}/{table}"]) for vintage in job.params["vintages"]}
        for table in range(3)
    )
    final = (job.params["panel"], read_table(job.inputs["final/0"])) if job.params["panel"] else None
    result = real_time_index(job.params["name"], indexes, series, groups, final)
    job.notes += result.notes
    write_result(job.outputs, result)
