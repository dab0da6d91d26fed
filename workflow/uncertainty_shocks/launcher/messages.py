"""The last lines of a run."""

import sys
from collections.abc import Collection
from pathlib import Path

from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.jobs import error_folder
from uncertainty_shocks.core.notes import Warn, from_stored, ranked
from uncertainty_shocks.launcher.cache import Cache
from uncertainty_shocks.launcher.downloads import download_notes
from uncertainty_shocks.plan.build import Plan
from uncertainty_shocks.plan.graph import PlannedJob


def print_notes(plan: Plan, cache: Cache, jobs: Collection[PlannedJob]) -> None:
    """Each note once, warnings first, with all that it applies to. Cached results keep their notes."""
    subjects: dict[str, dict[str, None]] = {}
    for job in sorted(jobs, key=lambda job: job.name):
        for note in from_stored(cache.receipt(job)):
            subjects.setdefault(note, {})[job.name.split("/")[-1]] = None
    for name, note in download_notes(plan, jobs):
        subjects.setdefault(note, {})[name] = None
    for note in ranked(subjects):
        rank = "Warning" if isinstance(note, Warn) else "Note"
        print(f"{rank} ({listed(subjects[note], 3)}): {note}", file=sys.stderr)


def print_errors(root: Path) -> bool:
    """Print the messages of the jobs that failed, and say whether there were any."""
    messages = dict.fromkeys(
        path.read_text(encoding="utf-8") for path in sorted(error_folder(root).glob("*.txt"))
    )
    for message in messages:
        print(f"\nError: {message}", file=sys.stderr)
    return bool(messages)
