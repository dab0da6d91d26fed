from typing import Any

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_arrays, read_table, write_result
from uncertainty_shocks.index.aggregate import aggregate
from uncertainty_shocks.index.forecasts import Forecasts
from uncertainty_shocks.index.volatilities import merged

with running_job() as job:
    forecasts = Forecasts(read_table(job.inputs["errors"]), read_table(job.inputs["coefficients"]))
    volatilities = merged([read_arrays(path) for path in job.inputs_under("volatility").values()])
    keys: dict[str, Any] = {
        key: job.params.get(key) for key in ("horizons", "groups", "series", "group_of", "level")
    }
    result = aggregate(job.params["name"], forecasts, volatilities, **keys)
    job.notes += result.notes
    write_result(job.outputs, result)
