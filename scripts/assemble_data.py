from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.core.results import Result
from uncertainty_shocks.core.tables import write_result
from uncertainty_shocks.data.mismatch import mismatch_notes
from uncertainty_shocks.data.series import event_notes, model_sample, panel_recipes, source_notes
from uncertainty_shocks.data.stored import stored_sources

with running_job() as job:
    sources = stored_sources(job)
    outside = job.params["external"] | panel_recipes(sources, job.params["panels"])
    keys = {key: job.params[key] for key in ("sample", "frequency", "exclude", "exogenous", "partial")}
    data, external = model_sample(sources, job.params["variables"], outside, **keys)
    recipes = [*job.params["variables"].values(), *job.params["external"].values()]
    job.notes += job.params["stand_ins"] + source_notes(sources, recipes, data.index)
    job.notes += event_notes(recipes, data.index)
    for name, index in job.params.get("indexes", {}).items():
        job.notes += mismatch_notes(data.index, job.params["exclude"], name, **index)
    inherited = [note for source in sources.values() for note in source.attrs.get("notes", [])]
    write_result(job.outputs, Result({"data": data, "external": external}, job.notes + inherited))
