from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.data.download import Download
from uncertainty_shocks.data.fetch import place

with running_job() as job:
    place(job.root, Download(**job.params["download"]), job.outputs["file"], job.log)
