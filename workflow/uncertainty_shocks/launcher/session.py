"""What the Snakefile and the rules see of the plan."""

import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, ClassVar

from snakemake.io import ancient

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import read_json, write_json
from uncertainty_shocks.core.home import HOME, PACKAGE
from uncertainty_shocks.core.jobs import error_folder
from uncertainty_shocks.launcher import fork_server
from uncertainty_shocks.launcher.cache import Cache
from uncertainty_shocks.launcher.downloads import with_downloads
from uncertainty_shocks.launcher.lock import lock_folder
from uncertainty_shocks.launcher.messages import print_errors, print_notes
from uncertainty_shocks.plan.build import REPORT_FILES, Plan, add_report, make_plan
from uncertainty_shocks.plan.config import load_settings
from uncertainty_shocks.plan.graph import Graph, PlannedJob

# One BLAS thread, so that the order of sums, and with it the numbers, cannot depend on the cores.
SINGLE_THREADED = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)
JOBS_WORTH_A_SERVER = 6


class Session:
    """Rules name their job by a pattern such as "read/{source}", which the wildcards fill."""

    current: ClassVar["Session | None"] = None
    # Set by the launcher, which has planned already and prints the closing lines itself.
    launched: ClassVar[Plan | None] = None

    def __init__(self, workflow: Any, config: dict[str, Any]) -> None:
        self.workflow = workflow
        self.plan: Plan | None = None
        if workflow.is_main_process:
            planned = self.launched and self.launched.settings.user == config
            self.plan = self.launched if self.launched and planned else make_plan(config)
            self.root, self.graph = self.plan.settings.root, self.plan.graph
            lock_folder(self.root)
            shutil.rmtree(error_folder(self.root), ignore_errors=True)
        else:
            # On a cluster node the code or the config may have changed since the run was planned.
            self.root, self.graph = load_settings(config).root, Graph()
            for job in read_json(self._saved_plan).values():
                self.graph.insert(PlannedJob(**job))
        self.cache = Cache(self.root)
        self.needed: dict[str, PlannedJob] = {}
        self._has_downloads = False
        Session.current = self

    @property
    def _saved_plan(self) -> Path:
        return self.root / ".cache" / "plan.json"

    @property
    def target_names(self) -> list[str]:
        return list(self.plan.targets) if self.plan else []

    def path(self, relative: str) -> str:
        return str(self.root / relative)

    def paths(self, relative: Iterable[str]) -> list[str]:
        return [self.path(path) for path in relative]

    def log(self, pattern: str) -> str:
        return self.path(f"logs/{pattern}.log")

    def benchmark(self, pattern: str) -> str:
        return self.path(f"benchmarks/{pattern}.tsv")

    @staticmethod
    def growing(amount: int) -> Callable[[Any, int], int]:
        """A resource that a retry gets more of."""
        return lambda wildcards, attempt: amount * attempt

    def jobs_of_stage(self, stage: str) -> dict[str, PlannedJob]:
        prefix = f"{stage}/"
        return {
            name.removeprefix(prefix): job for name, job in self.graph.jobs.items() if name.startswith(prefix)
        }

    def models_of(self, method: str) -> str:
        """A pattern that matches the names of the models that use `method`, and nothing else."""
        names = [
            name for name, job in self.jobs_of_stage("summary").items() if job.params["method"] == method
        ]
        return "|".join(map(re.escape, names)) or "(?!)"

    def _job(self, pattern: str, wildcards: Any) -> PlannedJob:
        if self.plan and not self._has_downloads:
            self._take_downloads(self.plan)
        name = pattern.format_map(dict(wildcards))
        if name in ("report", "scorecard") and name not in self.graph.jobs and self.plan:
            add_report(self.plan, self._report_scope(self.plan))
        if name not in self.graph.jobs:
            raise InputError(f"The config has no job {name}.")
        return self.graph.jobs[name]

    def _take_downloads(self, plan: Plan) -> None:
        """Called as Snakemake asks for its first job. Only then are the targets and `-n` known."""
        self._has_downloads = True
        workflow = self.workflow
        dry = not workflow.executor_plugin or workflow.dryrun or workflow.touch
        try:
            self.plan = with_downloads(plan, self._asked_for(plan), dry)
        except InputError as error:
            raise SystemExit(f"Error: {error}") from None
        self.graph = self.plan.graph
        # With nothing to do, Snakemake calls no handler. The data grow old all the same.
        if not (dry or self.launched) and all(map(self.cache.was_fresh, jobs := self._asked_for(self.plan))):
            print_notes(self.plan, self.cache, jobs)

    def _asked_for(self, plan: Plan) -> list[PlannedJob]:
        """The jobs behind the targets. A rule's name, or the report alone, stands for all of `build`."""
        settings, root, jobs = self.workflow.dag_settings, self.root.resolve(), []
        targets = list(settings.targets) or ["all"]
        named = any(word in plan.targets for word in targets)
        for word in map(str, [*targets, *settings.forcerun, *settings.until]):
            if word in plan.targets:
                jobs += plan.jobs_of(word)
            elif (path := os.path.relpath(Path(word).resolve(), root)) in plan.graph.producers:
                jobs += plan.graph.ancestry([path])
            elif word in targets and not (named and Path(path).name in REPORT_FILES):
                jobs += [job for name in plan.build for job in plan.jobs_of(name)]
        return jobs

    def _report_scope(self, plan: Plan) -> list[str]:
        """The named targets and those of `build` that are ready, or all of `build` if none is named."""
        named = [name for name in plan.targets if name in self.workflow.dag_settings.targets]
        if not named or "all" in self.workflow.dag_settings.targets:
            return list(dict.fromkeys([*plan.build, *named]))
        ready = [n for n in plan.build if n in named or all(map(self.cache.was_fresh, plan.jobs_of(n)))]
        return list(dict.fromkeys([*ready, *named]))

    def inputs(self, pattern: str) -> Callable[[Any], list[Any]]:
        def of(wildcards: Any) -> list[Any]:
            job = self._job(pattern, wildcards)
            self.needed[job.name] = job
            paths = [str(self.cache.spec_path(job)), *self.paths(self._made_for(job))]
            if not self.plan:
                return paths
            self.cache.write_spec(job)
            # Snakemake may have listed that folder before the file was written.
            self.workflow.iocache.exists_local[paths[0]] = True
            if self.cache.was_fresh(job):
                return [ancient(path) for path in paths if Path(path).exists()]
            return list(dict.fromkeys([*paths, *self.paths(self._behind_fresh_jobs(job))]))

        return of

    def _made_for(self, job: PlannedJob) -> list[str]:
        # Files from outside count through their hashes, and their names need not suit Snakemake.
        return [p for p in dict.fromkeys([*job.inputs.values(), *job.waits_for]) if p in self.graph.producers]

    def _behind_fresh_jobs(self, job: PlannedJob) -> list[str]:
        """One file of each job that reaches `job` through fresh jobs, as further inputs.

        Snakemake does not look at a job that follows one which must run. It waits for the rerun to spread
        there, and the ancient inputs of a fresh job stop that. These inputs carry it past them.
        """
        found: dict[str, str] = {}
        waiting = [self.graph.producers[path] for path in self._made_for(job)]
        while waiting:
            if self.cache.was_fresh(later := waiting.pop()):
                for path in self._made_for(later):
                    earlier = self.graph.producers[path]
                    if earlier.name not in found and (self.root / path).exists():
                        found[earlier.name] = path
                        waiting.append(earlier)
        return list(found.values())

    def command(self, pattern: str, short: bool = False) -> Callable[[Any], list[str]]:
        """The start of a job's command line. The rule adds its log and its threads.

        A `short` job may run in the fork server, where a rule's `benchmark` would not see it.
        """

        def of(wildcards: Any) -> list[str]:
            job = self._job(pattern, wildcards)
            python = ["python" if self._in_conda else sys.executable, "-P"]
            if short:
                python += ["-m", fork_server.__name__]
            environment = [f"{key}={value}" for key, value in self._environment.items()]
            script = HOME / "scripts" / f"{job.script}.py"
            return ["env", *environment, *python, str(script), str(self.cache.spec_path(job)), str(self.root)]

        return of

    def threads(self, most: int) -> int:
        """At most half the local cores. A job that needs them all would wait for every other to end."""
        resources = self.workflow.resource_settings
        local = self.plan and resources.cores and not (resources.nodes and resources.nodes > 1)
        return max(1, min(most, resources.cores // 2)) if local else most

    @property
    def _in_conda(self) -> bool:
        return any(m.name == "CONDA" for m in self.workflow.deployment_settings.deployment_method)

    @property
    def _environment(self) -> dict[str, str]:
        if not self._in_conda and HOME.is_relative_to(PACKAGE):
            return SINGLE_THREADED
        search_path = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
        return SINGLE_THREADED | {"PYTHONPATH": search_path}

    def on_start(self) -> None:
        write_json(self._saved_plan, {name: vars(job) for name, job in self.needed.items()})
        # Under a rate limit, each finished job makes Snakemake reschedule once more every second, for good.
        # That soon takes a core, and the default limit of 100 jobs a second never binds.
        limit = self.workflow.scheduling_settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == (100, 1):
            self.workflow.scheduler.job_rate_limiter = None
        stale = sum(not self.cache.was_fresh(job) for job in self.needed.values())
        if stale >= JOBS_WORTH_A_SERVER and self.workflow.local_exec and not self._in_conda:
            self._server = fork_server.start_server(self._environment)

    def print_notes(self) -> None:
        if self.plan:
            print_notes(self.plan, self.cache, self.needed.values())

    def on_success(self) -> None:
        if not self.launched:
            self.print_notes()

    def on_error(self) -> None:
        if not self.launched:
            print_errors(self.root)


def open_session(workflow: Any, config: dict[str, Any]) -> Session:
    try:
        return Session(workflow, config)
    except InputError as error:
        raise SystemExit(f"Error: {error}") from None
