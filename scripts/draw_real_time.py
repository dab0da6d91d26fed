from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.figures.exhibit import save_exhibits
from uncertainty_shocks.figures.real_time import real_time_exhibits
from uncertainty_shocks.figures.study import Study

with running_job() as job:
    save_exhibits(job, real_time_exhibits(Study(job), job.params["name"], job.params["title"]))
