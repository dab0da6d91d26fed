"""The downloads of a run: what happens before its first job, and what is said of them after its last."""

import time
import traceback
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.files import read_json
from uncertainty_shocks.core.jobs import receipt_path
from uncertainty_shocks.data.age import STALE_AFTER_MONTHS, age_warning
from uncertainty_shocks.data.download import Download, key_of
from uncertainty_shocks.data.fetch import fetch_current, place
from uncertainty_shocks.data.manifests import keep_manifest
from uncertainty_shocks.data.store import adopt, has_hash, store_folder
from uncertainty_shocks.launcher.voice import say
from uncertainty_shocks.plan.build import Plan, make_plan
from uncertainty_shocks.plan.graph import PlannedJob
from uncertainty_shocks.plan.live_files import download_of


def with_downloads(plan: Plan, jobs: Iterable[PlannedJob], dry: bool) -> Plan:
    """Fetch the live files that `jobs` lack, or all theirs on `refresh`, and plan on their hashes."""
    settings = plan.settings
    wanted = [d for d in _downloads(jobs) if d.live and (settings.refresh or not d.sha256)]
    files = listed(download.file for download in wanted)
    if wanted and settings.data_of:
        raise InputError(
            f"data_of: the run of {settings.data_of} did not use {files}. "
            "Name the targets of that run, or choose another manifest."
        )
    if dry:
        if wanted:
            say(f"A real run first fetches {files}, and reruns what follows from any that is new.")
        return plan
    try:
        _secure(plan)
        if wanted:
            _fetch(plan, wanted)
    except OSError as error:
        raise InputError(f"the downloads cannot be stored in {settings.root}: {error}.") from error
    return make_plan(settings.user) if wanted else plan


def download_notes(plan: Plan, jobs: Iterable[PlannedJob]) -> Iterator[tuple[str, str]]:
    """The name of each live file behind `jobs`, with each note on it."""
    settings = plan.settings
    outputs = [path for job in jobs for path in job.outputs.values()]
    for job in plan.graph.ancestry(outputs):
        if not job.name.startswith("read/"):
            continue
        receipt = read_json(receipt_path(settings.root, job.name))
        for file, newest in receipt["facts"]["newest"].items() if receipt.get("key") == job.key else ():
            (download,) = _downloads([plan.graph.jobs[f"retrieve/{file}"]])
            more = "`data_of` names it." if settings.data_of else "`--config refresh=true` fetches again."
            yield key_of(file), f"Fetched on {download.retrieved}. {more}"
            months = settings.live_files[file].get("stale_after", STALE_AFTER_MONTHS)
            warning = age_warning(download, newest, date.today(), months)
            if warning and not (settings.vintage or settings.data_of):
                yield key_of(file), warning


def _downloads(jobs: Iterable[PlannedJob]) -> list[Download]:
    return list({download.file: download for job in jobs if (download := download_of(job))}.values())


def _secure(plan: Plan) -> None:
    """Keep all that this run's jobs may overwrite, and mend the copies that they will read."""
    root = plan.settings.root
    keep_manifest(root)
    for download in _downloads(plan.graph.jobs.values()):
        if adopt(root, download):
            say(
                f"raw/{download.file} was edited or damaged, and is replaced. "
                f"To use a file of your own, set `urls.{key_of(download.file)}` to its path."
            )
        if download.sha256 and not has_hash(placed := root / "raw" / download.file, download.sha256):
            if has_hash(store_folder(root) / download.sha256, download.sha256):
                place(root, download, placed)
            else:  # its job then seeks the bytes, if they are needed
                receipt_path(root, f"retrieve/{download.file}").unlink(missing_ok=True)


def _fetch(plan: Plan, downloads: list[Download]) -> None:
    # It imports pandas, which a run that fetches nothing does without.
    from uncertainty_shocks.data.sources import require_readable

    log_path = plan.settings.root / "logs" / "downloads.log"

    def log(text: str) -> None:
        log_path.parent.mkdir(exist_ok=True)
        with log_path.open("a", encoding="utf-8") as stream:
            stream.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {text}\n")

    def check(download: Download, path: Path) -> None:
        for job in plan.graph.jobs.values():
            for role, file in job.hints.get("live", {}).items():
                if file == download.file:
                    require_readable(job.params["reader"], role, path, job.params["options"])

    try:
        fetch_current(plan.settings.root, downloads, check, say, log)
    except InputError as error:
        log(traceback.format_exc())
        kept = all(download.sha256 for download in downloads)
        comfort = "The data that you had are unchanged: run without `refresh` to use them. " * kept
        raise InputError(f"{error}\n{comfort}The details are in {log_path}.") from error
