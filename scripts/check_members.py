from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import write_json
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.tables import read_facts
from uncertainty_shocks.index.members import members

with running_job() as job:
    facts, found = read_facts(job.inputs["errors"]), {}
    for name, selection in job.params["selections"].items():
        try:
            found[name] = members(facts, **selection)
        except InputError as error:
            raise InputError(f"indexes.{name}: {error}") from None
    write_json(job.outputs["members"], found)
