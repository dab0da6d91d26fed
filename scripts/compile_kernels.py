from importlib import import_module

from uncertainty_shocks.core.files import write_text
from uncertainty_shocks.core.jobs import running_job

with running_job() as job:
    import_module(job.params["module"]).warm_up()
    write_text(job.outputs["stamp"], "compiled\n")
