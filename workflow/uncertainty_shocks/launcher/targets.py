"""From the words that name targets to the jobs behind them."""

import os
from collections.abc import Sequence
from pathlib import Path

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.launcher.cache import Cache
from uncertainty_shocks.plan.build import REPORT_FILES, Plan, add_report
from uncertainty_shocks.plan.graph import PlannedJob


def relative(plan: Plan, word: str) -> str:
    return os.path.relpath(Path(word).resolve(), plan.settings.root.resolve())


def spelling(plan: Plan, word: str) -> str:
    """A target as the rules spell it."""
    if word == "all":
        return word
    if "/" not in word:
        plan.require_target(word, "target")
        return word
    root, path = plan.settings.root, relative(plan, word)
    if path.startswith(".."):
        raise InputError(f"target: {word} is not under {root}. Set `dataset` and `results` to match it.")
    if path not in (known := [*plan.graph.producers, *REPORT_FILES]):
        raise InputError(f"target: no job makes {word}. {suggest(path, known)}")
    return str(root / path)


def jobs_behind(plan: Plan, words: Sequence[str]) -> list[PlannedJob]:
    """Earliest first. A word that is no target or file of ours, such as a rule, stands for `build`."""
    named, jobs = any(word in plan.targets for word in words), []
    for word in words or ["all"]:
        path = relative(plan, word)
        if word not in plan.targets and path not in plan.graph.producers:
            path = path if path in REPORT_FILES else "report.html"
            names = [] if named and word != "all" else plan.build
        else:
            names, path = ([word], "report.html") if word in plan.targets else ([], path)
        jobs += [*(job for name in names for job in plan.jobs_of(name)), *plan.graph.ancestry([path])]
    return list({job.name: job for job in jobs}.values())


def plan_report(plan: Plan, cache: Cache, words: Sequence[str]) -> None:
    """It covers the named targets and those of `build` that are ready, or all of `build` if none is named."""
    named = [name for name in plan.targets if name in words]
    if not named or "all" in words:
        ready = plan.build
    else:
        ready = [
            name for name in plan.build if name in named or all(map(cache.was_fresh, plan.jobs_of(name)))
        ]
    add_report(plan, dict.fromkeys([*ready, *named]))
