"""The last lines of a run."""

import re
import sys
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from uncertainty_shocks.core.errors import listed
from uncertainty_shocks.core.files import write_text
from uncertainty_shocks.core.jobs import error_folder
from uncertainty_shocks.core.notes import Warn, from_stored, ranked, warnings_among
from uncertainty_shocks.launcher.cache import Cache
from uncertainty_shocks.launcher.downloads import download_notes
from uncertainty_shocks.plan.build import Plan
from uncertainty_shocks.plan.graph import PlannedJob

MOST_LINES = 15


def print_notes(plan: Plan, cache: Cache, jobs: Collection[PlannedJob]) -> None:
    """Each note once, warnings first, with all that it applies to. Cached results keep their notes."""
    subjects: dict[str, dict[str, None]] = {}
    for job in sorted(jobs, key=lambda job: job.name):
        for note in from_stored(cache.receipt(job)):
            subjects.setdefault(note, {})[job.name.split("/")[-1]] = None
    for name, note in download_notes(plan, jobs):
        subjects.setdefault(note, {})[name] = None
    lines = [_line(note, subjects[note]) for note in ranked(subjects)]
    write_text(path := plan.settings.root / "notes.txt", "".join(f"{line}\n" for line in lines))
    if len(lines) > MOST_LINES:
        warnings = len(warnings_among(subjects))
        whole = f"All {warnings} warnings and {len(lines) - warnings} other notes are in {path}."
        lines = [*_one_of_each_kind(subjects), whole]
    for line in lines:
        print(line, file=sys.stderr)


def _line(note: str, names: Iterable[str]) -> str:
    return f"{'Warning' if isinstance(note, Warn) else 'Note'} ({listed(names, 3)}): {note}"


def _one_of_each_kind(subjects: Mapping[str, Iterable[str]]) -> list[str]:
    """Warnings are of one kind if they end on the same advice, numbers and windows aside."""
    kinds: dict[str, list[str]] = {}
    for note in warnings_among(subjects):
        kinds.setdefault(re.sub(r"\[.*\]|\d", "", note.split(". ")[-1]), []).append(note)
    lines = []
    for first, *others in kinds.values():
        also = dict.fromkeys(
            name for note in others for name in subjects[note] if name not in subjects[first]
        )
        lines.append(_line(first, subjects[first]) + f" Similarly for {listed(also, 3)}." * bool(also))
    return lines


def print_errors(root: Path) -> bool:
    """Print the messages of the jobs that failed, and say whether there were any."""
    messages = dict.fromkeys(
        path.read_text(encoding="utf-8") for path in sorted(error_folder(root).glob("*.txt"))
    )
    for message in messages:
        print(f"\nError: {message}", file=sys.stderr)
    return bool(messages)
