"""All that goes beyond Snakemake's documented interface, each with its reason.

tests/launcher/test_workarounds.py checks these, and pyproject.toml caps the version of Snakemake.
"""

import os
from argparse import Action, ArgumentParser
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# Some file systems keep times to two seconds only.
SECONDS_OF_MARGIN = 3


@dataclass
class Invocation:
    targets: list[str]
    forced: list[str]  # rules and files
    forces_all: bool
    runs_jobs: bool  # and not -n, --dag, --report and the like
    touches: bool
    is_local: bool


def invocation(workflow: Any) -> Invocation:
    """A Snakefile is not told how it was called. This reads it, once Snakemake has begun to build its graph.

    The targets decide what the report covers and what is fetched, and a dry run must write nothing.
    """
    settings, executes = workflow.dag_settings, bool(workflow.executor_plugin)
    targets = [str(target) for target in settings.targets]
    return Invocation(
        targets,
        [*map(str, settings.forcerun), *targets * settings.forcetargets],
        settings.forceall,
        runs_jobs=executes and not (workflow.dryrun or workflow.touch),
        touches=executes and workflow.touch,
        is_local=executes and workflow.local_exec,
    )


def is_on_a_node(workflow: Any) -> bool:
    """Whether this Snakemake was started by another, to run one job. It must not plan again."""
    return not workflow.is_main_process


def uses_conda(workflow: Any) -> bool:
    """Jobs then take the environment's Python, and not this one."""
    return any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)


def local_cores(workflow: Any) -> int | None:
    """`workflow.cores` fails where none are given, as on a cluster."""
    resources = workflow.resource_settings
    return None if is_on_a_node(workflow) or (resources.nodes or 0) > 1 else resources.cores


def lift_rate_limit(workflow: Any) -> None:
    """Under a rate limit, each finished job makes Snakemake reschedule once more every second, for good.

    That soon takes a core. No flag turns the limit off, and its default of 100 jobs a second never binds.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def option_named(parser: ArgumentParser, flag: str) -> Action | None:
    """argparse does not say how many values a flag takes. Without that, a target after one would be lost."""
    return parser._option_string_actions.get(flag)


def mend_times(outputs: Iterable[Path], newest_input: float, now: float, fresh: bool) -> float:
    """Snakemake compares file times, which a copy scrambles and a wrong clock puts in the future.

    Where they contradict the receipts, the outputs of a `fresh` job are touched, and those of a stale one are
    dated before its spec. After ordinary runs they never do. Returns the time of the newest input or output.
    """
    times = {path: path.stat().st_mtime for path in outputs if path.exists()}
    for path, time in times.items():
        if fresh and not newest_input <= time <= now:
            path.touch()
            times[path] = path.stat().st_mtime
        elif not fresh and time >= now:
            os.utime(path, (now - SECONDS_OF_MARGIN,) * 2)
    return max([newest_input, *times.values()])
