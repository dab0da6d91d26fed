from importlib import import_module

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.figures.exhibit import paper_exhibits, save_exhibits
from uncertainty_shocks.figures.study import Study

with running_job() as job:
    layouts = import_module(f"{job.params['package']}.exhibits")
    save_exhibits(job, paper_exhibits(Study(job), layouts, job.params["exhibits"]), job.params["left_out"])
