from pathlib import Path

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.data.retrieve import retrieve

with running_job() as job:
    mirror = Path(job.params["mirror"]) if job.params["mirror"] else None
    retrieve(job.params["file"], job.params["url"], job.params["sha256"], job.outputs["file"], mirror)
