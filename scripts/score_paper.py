from importlib import import_module

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.figures.study import Study
from uncertainty_shocks.report.scorecard import score_table

with running_job() as job:
    scores = import_module(f"{job.params['package']}.scores").scores(Study(job))
    write_table(job.outputs["scores"], score_table(job.inputs["published"], scores, job.params))
