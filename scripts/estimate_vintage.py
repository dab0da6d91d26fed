from functools import cache
from pathlib import Path

from uncertainty_shocks.core.batches import content_hash, fill_batch
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_table, write_result
from uncertainty_shocks.data.table import read_file
from uncertainty_shocks.index.vintage import vintage_index

with running_job() as job:
    data = (read_file if job.params["vintage"] else read_table)(job.inputs["data"])
    settings = {key: job.params[key] for key in ("vintage", "options", "name", "seed")}
    result = cache(lambda: vintage_index(data, **settings, progress=job.progress))

    def write(numbers: range, path: Path) -> None:
        """Each table is a chunk. The notes stay with the tables, and gather_vintages sums them up."""
        job.part = (0, 1)
        write_result({job.params["tables"][numbers.start]: path}, result())

    fill_batch(job, write, content_hash(data))
