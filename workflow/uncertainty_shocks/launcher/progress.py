"""How far a run is, model by model, and how long it may still take."""

import shutil
import sys
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.files import read_json
from uncertainty_shocks.core.receipts import flat_name, receipt_path, running_folder
from uncertainty_shocks.plan.graph import PlannedJob

# First guesses at standard effort, for a job or for each of its chunks. The run's own times replace them.
SECONDS = {
    "compile_kernels": 8,
    "estimate_vintage": 9,
    "sample_volatility": 12,
    "run_chunk": 7,
    "run_cells": 7,
    "run_replications": 7,
    "run_geweke": 12,
    "summarise_model": 2.5,
    "draw_paper": 12,
}
# Piped, a line needs this much more of the work done and of time gone; or else the long wait.
SHARE_PER_LINE, SECONDS_PER_LINE, LONG_WAIT = 0.08, 10, 1800


def work_of(job: PlannedJob) -> list[Any]:
    """Name, script and a guess of the seconds."""
    return [job.name, job.script, SECONDS.get(job.script, 1) * (job.chunk_count if job.stored_by_key else 1)]


def subject_of(job: str) -> str:
    """The model, index or paper that a job belongs to."""
    stage, *rest = job.split("/")
    return {"compile": "compiling", "retrieve": "downloads"}.get(stage) or (rest[0] if rest else stage)


@dataclass
class Task:
    name: str
    script: str
    guess: float
    started: float | None = None
    seconds: float = 0
    share: float = 0

    @property
    def subject(self) -> str:
        return subject_of(self.name)


def seconds_left(tasks: list[Task]) -> dict[str, float]:
    """Each guess is scaled by how long the like have taken: those of its model, or else of its script."""
    taken: dict[Any, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for task in tasks:
        for kind in ((task.script, task.subject), task.script) if task.share else ():
            taken[kind][0] += task.seconds
            taken[kind][1] += task.share * task.guess
    left = {}
    for task in tasks:
        seconds, guessed = taken.get((task.script, task.subject)) or taken.get(task.script) or (1, 1)
        left[task.name] = (1 - task.share) * task.guess * seconds / guessed
    return left


def duration(seconds: float) -> str:
    if seconds < 55:
        return f"{max(10, round(seconds, -1)):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Progress:
    """One line that is redrawn on a terminal, and a dozen or so in a pipe."""

    def __init__(self, root: Path, work: list[list[Any]]) -> None:
        self.root, self.tasks = root, [Task(*row) for row in work]
        self.start = self.last_line = self.last_look = time.monotonic()
        self.last_share, self.drawn = 0.0, False
        self.since = (root / ".cache" / "plan.json").stat().st_mtime if work else 0

    def show(self) -> None:
        now = time.monotonic()
        if not self.tasks or now - self.last_look < 1:
            return
        self.last_look = now
        running = self._look(now)
        left, done = seconds_left(self.tasks), sum(task.seconds for task in self.tasks)
        share = done / max(done + sum(left.values()), 1e-9)
        at_once = max(done / (now - self.start), len(running), 1)
        finished = sum(task.share == 1 for task in self.tasks)
        line = f"{finished} of {len(self.tasks)} jobs, about {duration(sum(left.values()) / at_once)} left"
        if subjects := dict.fromkeys(task.subject for task in running):
            line += f": {listed([f'{name} {self._share_of(name, left):.0%}' for name in subjects], 4)}"
        waited = now - self.last_line
        if sys.stderr.isatty():
            print(
                f"\r\033[K{line[: shutil.get_terminal_size().columns - 1]}",
                end="",
                file=sys.stderr,
                flush=True,
            )
            self.drawn = True
        elif waited > LONG_WAIT or (waited > SECONDS_PER_LINE and share > self.last_share + SHARE_PER_LINE):
            print(line, file=sys.stderr, flush=True)
            self.last_line, self.last_share = now, share

    def clear(self) -> None:
        if self.drawn:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
        self.drawn = False

    def stop(self) -> None:
        self.clear()
        self.tasks = []

    def _look(self, now: float) -> list[Task]:
        """Update the tasks from their receipts and markers, and return those that are running."""
        markers, running = {path.name: path for path in running_folder(self.root).glob("*")}, []
        for task in (task for task in self.tasks if task.share < 1):
            if marker := markers.get(flat_name(task.name)):
                task.started = task.started or now
                task.seconds, task.share = now - task.started, min(read_json(marker).get("share", 0), 0.99)
                running.append(task)
            elif seconds := self._seconds_taken(task):
                task.seconds, task.share = seconds, 1
        return running

    def _seconds_taken(self, task: Task) -> float | None:
        try:
            is_new = (path := receipt_path(self.root, task.name)).stat().st_mtime >= self.since
        except OSError:
            return None
        return read_json(path).get("seconds") if is_new else None

    def _share_of(self, subject: str, left: dict[str, float]) -> float:
        own = [task for task in self.tasks if task.subject == subject]
        done = sum(task.seconds for task in own)
        return done / max(done + sum(left[task.name] for task in own), 1e-9)
