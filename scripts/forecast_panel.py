from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import write_table
from uncertainty_shocks.data.stored import stored_sources
from uncertainty_shocks.index.forecasts import forecast
from uncertainty_shocks.index.panel import build_panel

with running_job() as job:
    forecasts = forecast(build_panel(stored_sources(job), job.params["options"]), job.params["options"])
    write_table(job.outputs["errors"], forecasts.errors)
    write_table(job.outputs["coefficients"], forecasts.coefficients)
