"""Every download of a results folder, kept under its sha256, and the history of the live ones.

Nothing here is the output of a job, so no forced or failed job can remove it.
"""

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import atomic, read_json, sha256, write_json
from uncertainty_shocks.core.jobs import receipt_path
from uncertainty_shocks.data.download import Download

Record = dict[str, Any]
FACTS = ("asked", "sha256", "url", "retrieved")


def store_folder(root: Path) -> Path:
    return root / "raw" / "store"


def has_hash(path: Path, expected: str) -> bool:
    return path.is_file() and sha256(path) == expected


def keep(root: Path, path: Path) -> str:
    """Copy a file into the store, over a damaged copy if there is one. Returns its hash."""
    found = sha256(path)
    if not has_hash(stored := store_folder(root) / found, found):
        with atomic(stored) as scratch:
            shutil.copyfile(path, scratch)
    return found


def current_record(root: Path, download: Download) -> Record | None:
    """The last fetch of a live file as it is asked for now."""
    records = [*_recorded_by_job(root, download.file), *_history(root)]
    return next(
        (r for r in records[::-1] if (r["file"], r["asked"]) == (download.file, download.asked)), None
    )


def add_records(root: Path, records: Iterable[Record]) -> None:
    """In one write, so that a refresh takes effect for all its files or for none."""
    if records := list(records):
        write_json(_history_path(root), {"downloads": [*_history(root), *records]})


def adopt(root: Path, download: Download) -> bool:
    """Store what raw/<file> holds before it is replaced: an older release kept no other copy.

    Returns whether those bytes are new here, and came from no download.
    """
    file, history = download.file, _history(root)
    known = [(record["file"], record["asked"]) for record in history]
    older = [record for record in _recorded_by_job(root, file) if (file, record["asked"]) not in known]
    add_records(root, older)
    if not (placed := root / "raw" / file).is_file():
        return False
    was_stored = (store_folder(root) / sha256(placed)).exists()
    fetched = {download.sha256, *(record["sha256"] for record in history + older)}
    return keep(root, placed) not in fetched and not was_stored


def _history_path(root: Path) -> Path:
    return store_folder(root) / "downloads.json"


def _history(root: Path) -> list[Record]:
    path = _history_path(root)
    if not path.exists():
        return []
    records = read_json(path).get("downloads")
    # Taking it for empty would swap the data for today's without a word.
    if not isinstance(records, list) or not all(
        isinstance(record, dict) and {"file", *FACTS} <= record.keys() for record in records
    ):
        raise InputError(
            f"{path}, which says which downloads are in use, is damaged. Delete it. The next run then "
            "fetches today's files, or with `data_of` takes those of an earlier run."
        )
    return records


def _recorded_by_job(root: Path, file: str) -> list[Record]:
    """An older release recorded a download in its job's receipt."""
    facts = read_json(receipt_path(root, f"retrieve/{file}")).get("facts", {})
    return [{"file": file} | {key: facts[key] for key in FACTS}] if set(FACTS) <= facts.keys() else []
