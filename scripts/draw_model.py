from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.figures.exhibit import save_exhibits
from uncertainty_shocks.figures.models import model_exhibits
from uncertainty_shocks.figures.study import Study

with running_job() as job:
    save_exhibits(job, model_exhibits(Study(job), job.params))
