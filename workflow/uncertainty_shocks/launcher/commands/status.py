"""`status`: what is done and what is left."""

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.files import read_json
from uncertainty_shocks.core.receipts import error_folder, flat_name, running_folder
from uncertainty_shocks.launcher.cache import Cache
from uncertainty_shocks.launcher.lock import running_process
from uncertainty_shocks.launcher.progress import subject_of
from uncertainty_shocks.launcher.targets import jobs_behind, plan_report, spelling
from uncertainty_shocks.plan.build import Plan

USAGE = """\
usage: uncertainty-shocks status [TARGET ...] [--configfile FILE] [--config KEY=VALUE ...]

Says for each target, by default those of `build`, whether it is up to date with this config, data and code,
and if not, what is left. It changes nothing, and works during a run."""


def run(plan: Plan, words: list[str]) -> None:
    if flags := [word for word in words if word.startswith("-")]:
        raise InputError(f"status does not take {flags[0]}. See status --help.")
    root, targets = plan.settings.root, [spelling(plan, word) for word in words]
    cache = Cache(root, plan.graph)
    plan_report(plan, cache, targets)
    rows = {
        name: plan.jobs_of(name) if name in plan.targets else jobs_behind(plan, [name])
        for name in targets or plan.build
    }
    width = max(map(len, [*rows, "report"]))
    for name, jobs in rows.items():
        left = [job for job in cache.left(jobs) if job.script != "compile_kernels"]
        subjects = listed(dict.fromkeys(subject_of(job.name) for job in left), 4)
        print(
            f"{name:{width}}  "
            + (f"{len(left)} of {max(len(jobs), len(left))} jobs left: {subjects}" if left else "done")
        )
    is_done = cache.was_fresh(plan.graph.jobs["report"])
    print(f"{'report':{width}}  {f'done: {root}/report.html' if is_done else 'left'}")
    process = running_process(root)
    for job in plan.graph.jobs.values():
        if (marker := running_folder(root) / flat_name(job.name)).exists():
            state = (
                f"is at {read_json(marker).get('share', 0):.0%}, in {process}" if process else "was stopped"
            )
            print(f"{job.name} {state}.")
        if (error := error_folder(root) / f"{flat_name(job.name)}.txt").exists() and not cache.was_fresh(job):
            print(f"{job.name} failed in the last run: {error.read_text(encoding='utf-8')}")
