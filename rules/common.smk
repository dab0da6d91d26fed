import re

from uncertainty_shocks.plan.exhibits import exhibit_outputs

ENVIRONMENT = "../envs/environment.yaml"
# `script:` fails when Python's own path has a space, so every job is a shell line.
COMMAND = "{params.command:q} {log:q} {threads}"
# Priorities: first the jobs that many wait for, then the long ones, so that a run ends on short ones.
BLOCKING, LONG = 2, 1


def shown(outputs, category):
    """The paths of a drawing job. `snakemake --report` shows its figures, and its tables as CSV."""
    paths = session.paths(outputs)
    chosen = {path.replace(".tex", ".csv") for path in paths if path.endswith((".png", ".tex"))}
    return [report(path, category=category) if path in chosen else path for path in paths]


def indexes_with(stage, script):
    """A pattern for the indexes whose job runs `script`. Ordinary and real-time ones share file names."""
    names = [name for name, job in session.jobs_of_stage(stage).items() if job.script == script]
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    source="[^/]+",
    name="[^/]+",
    model="[^/]+",
    module="[^/]+",
    key="[0-9a-f]+",


onstart:
    session.on_start()


onsuccess:
    session.on_success()


onerror:
    session.on_error()
