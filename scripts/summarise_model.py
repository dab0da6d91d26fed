from importlib import import_module

from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.tables import write_result
from uncertainty_shocks.estimation.stored import stored_model

with running_job() as job:
    model = stored_model(job)
    result = import_module(method_named(job.params["method"]).steps).summarise(model)
    job.notes += result.notes
    result.notes = model.data.attrs.get("notes", []) + result.notes
    write_result(job.outputs, result)
