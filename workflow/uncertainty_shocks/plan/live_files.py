"""Jobs that fetch a publisher's current file, whose hash is known only afterwards.

A download gets a new random key, which its receipt keeps with the file's hash. The key lasts while that
file does, so results that rest on a replaced or deleted file are never taken for fresh.
"""

import uuid
from pathlib import Path

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.files import read_json, sha256
from uncertainty_shocks.core.jobs import receipt_path
from uncertainty_shocks.plan.config import Settings
from uncertainty_shocks.plan.graph import Graph, PlannedJob

ANY_VINTAGE = "????-??"


def check_live_keys(settings: Settings) -> None:
    known = [Path(file).stem for file in settings.live_files]
    for key in "vintage", "urls", "refresh":
        if getattr(settings, key) and not known:
            raise InputError(
                f"{key} applies to `dataset: latest`. The files of {settings.dataset} are pinned."
            )
    for name in settings.urls.keys() - known:
        raise InputError(f"urls.{name} is not a file of this dataset. {suggest(name, known)}")


def add_live_file(graph: Graph, settings: Settings, file: str, current_url: str, source: str) -> PlannedJob:
    entry, name = settings.live_files[file], Path(file).stem
    pinned = settings.vintage if "vintage_url" in entry else None
    url = settings.urls.get(name) or (entry["vintage_url"].format(vintage=pinned) if pinned else current_url)
    origin = {"url": url, "in_mirror": entry["in_mirror"].format(vintage=pinned or ANY_VINTAGE)}
    job = graph.add(
        f"retrieve/{file}",
        "retrieve_live_file",
        outputs={"file": f"raw/{file}"},
        params=origin,
        hints={"name": name, "file": file, "subject": f"source {source}"}
        | {"mirror": None if name in settings.urls else settings.mirror},
    )
    receipt, path = read_json(receipt_path(settings.root, job.name)), settings.root / job.outputs["file"]
    facts = receipt.get("facts", {})
    kept = facts.get("asked") == origin and path.is_file() and facts["sha256"] == sha256(path)
    job.key = receipt["key"] if kept and not settings.refresh else uuid.uuid4().hex[:20]
    return job
