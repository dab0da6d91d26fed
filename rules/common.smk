import re

from uncertainty_shocks.launcher.session import open_session
from uncertainty_shocks.launcher.workarounds import lift_rate_limit
from uncertainty_shocks.plan.exhibits import exhibit_outputs

# Merges `config` over config/, checks it against the schemas, and gives each job its part.
session = open_session(workflow, config)
RESULTS = session.root

# spec("data/{model}") is the file with that job's part of the config, and the hashes of its code and of the
# user's files. It is rewritten when they change or an output is damaged, so Snakemake sees a newer input.
spec = session.spec
# used_by("data/{model}", pattern) expands a pattern to the files that the config gives that job: which sources
# a model reads, or how many batches of replications it has.
used_by = session.used_by
# outside_files("read/{source}") are the files of the user or the project that it reads. They count by their
# hashes in the spec, and not by their times.
outside_files = session.outside_files
# command("assemble_data.py") starts that script, which opens the same inputs and outputs by its spec.
command = session.command

# `script:` fails when Python's own path has a space, so every job is a shell line.
RUN = "{params.run:q} {input.spec:q} {log:q} {threads}"
ENVIRONMENT = "../envs/environment.yaml"
# Costly work runs in batches. A batch keeps each finished chunk beside its output, named after the content of
# its data, and its output lists them. So a rerun of a batch computes only the chunks that are not there yet.
CHUNKS = RESULTS / ".cache/chunks"
# Priorities: first the jobs that many wait for, then the long ones, so that a run ends on short ones.
BLOCKING, LONG = 2, 1


def growing(amount):
    """A resource that a retry gets more of."""
    return lambda wildcards, attempt: amount * attempt


def batch_minutes(pattern, first, further):
    """The time for a batch's first chunk, and for each further one."""
    return lambda wildcards, attempt: attempt * (
        first + further * (session.job(pattern, wildcards).chunk_count - 1)
    )


def tables(folder, names):
    return {name: RESULTS / f"{folder}/{name}.parquet" for name in names}


def shown(outputs, category):
    """The paths of a drawing job. `snakemake --report` shows its figures, and its tables as CSV."""
    paths = [str(RESULTS / path) for path in outputs.values()]
    chosen = {path.replace(".tex", ".csv") for path in paths if path.endswith((".png", ".tex"))}
    return [report(path, category=category) if path in chosen else path for path in paths]


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def kinds_of_drawing():
    """The jobs that draw models, by their method and the exhibits that their options add."""
    kinds = {}
    for job in session.jobs_of_stage("draw_model").values():
        kinds.setdefault("_".join([job.params["method"], *job.hints["added"]]), []).append(job)
    return kinds


def models_of(method):
    return any_of(
        name for name, job in session.jobs_of_stage("summary").items() if job.params["method"] == method
    )


def indexes_in_real_time(wanted):
    """Ordinary and real-time indexes share their file names, and so their rules need telling apart."""
    jobs = session.jobs_of_stage("index").items()
    return any_of(name for name, job in jobs if (job.script == "gather_vintages") == wanted)


wildcard_constraints:
    source="[^/]+",
    name="[^/]+",
    model="[^/]+",
    module="[^/]+",
    key="[0-9a-f]+",


onstart:
    lift_rate_limit(workflow)
