from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.figures.exhibit import save_exhibits
from uncertainty_shocks.figures.grids.exhibits import grid_exhibits

with running_job() as job:
    save_exhibits(job, grid_exhibits(job))
