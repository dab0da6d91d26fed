from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.estimation.cells import fill_cells

with running_job() as job:
    fill_cells(job)
