"""Find the copies of a live file in a mirror folder."""

import re
from fnmatch import fnmatchcase
from pathlib import Path

# The St. Louis Fed's spellings of a vintage, as in 2026-08-md.csv and 2026-rev-08-md.csv.
PUBLISHED_NAME = re.compile(r"(\d{4})-(rev-)?(\d\d)(?:-([mq]d))?(\.csv)")


def revised(vintage: str) -> str:
    """How the publisher names the corrected file of a vintage."""
    return vintage.replace("-", "-rev-")


def copies_in(mirror: Path, pattern: str) -> list[Path]:
    """The files that match, oldest vintage first. A revision follows its original."""
    wanted, ranked = mirror / pattern, []
    for path in wanted.parent.glob("*"):
        name, is_revision = path.name, False
        if match := PUBLISHED_NAME.fullmatch(name):
            year, revision, month, kind, suffix = match.groups()
            if wanted.parent.name.endswith(kind or ""):
                name, is_revision = f"{year}-{month}{suffix}", bool(revision)
        if fnmatchcase(name, wanted.name) and path.is_file():
            ranked.append((name, is_revision, path))
    return [path for *_, path in sorted(ranked)]
