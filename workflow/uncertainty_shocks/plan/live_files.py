"""Jobs that copy a download from the store to raw/<file>, each keyed by the hash of its bytes.

Planning only looks a live file's hash up. One that has none yet is fetched, and the plan is made again.
"""

from pathlib import Path

from uncertainty_shocks.core.errors import InputError, suggest
from uncertainty_shocks.core.files import digest
from uncertainty_shocks.data.download import Download, is_address, key_of
from uncertainty_shocks.data.manifests import fetched_files
from uncertainty_shocks.data.mirror import revised
from uncertainty_shocks.data.store import current_record, has_hash
from uncertainty_shocks.plan.config import Settings
from uncertainty_shocks.plan.graph import Graph, PlannedJob

ANY_VINTAGE = "????-??"
VINTAGE = "{vintage}"


def check_live_keys(settings: Settings) -> None:
    check_download_keys(settings, list(settings.live_files))


def check_download_keys(settings: Settings, downloaded: list[str]) -> None:
    for key in "vintage", "refresh", "data_of":
        if getattr(settings, key) and not settings.live_files:
            raise InputError(
                f"{key} applies to `dataset: latest`. The files of {settings.dataset} are pinned."
            )
    for key in "vintage", "refresh":
        if getattr(settings, key) and settings.data_of:
            raise InputError(f"data_of and {key} both say which data to use. Remove one of them.")
    if "Q" in (settings.vintage or ""):
        raise InputError(f"vintage must be a month such as 2026-02, not {settings.vintage}.")
    files = {key_of(file): file for file in downloaded}
    for name, place in settings.urls.items():
        if name not in files:
            raise InputError(
                f"urls.{name} is not a file that the dataset {settings.dataset} fetches. "
                f"{suggest(name, files)}".strip()
            )
        if VINTAGE in place and not (settings.vintage and files[name] in settings.live_files):
            raise InputError(f"urls.{name} holds {VINTAGE}, which needs a live file and the key `vintage`.")


def add_pinned_file(
    graph: Graph, settings: Settings, file: str, url: str, sha256: str, source: str
) -> PlannedJob:
    own = settings.urls.get(key_of(file))
    return _add(
        graph, Download(file, own or url, file, None if own else settings.mirror, sha256=sha256), source
    )


def add_live_file(graph: Graph, settings: Settings, file: str, current_url: str, source: str) -> PlannedJob:
    entry, own = settings.live_files[file], settings.urls.get(key_of(file))
    url = own or (settings.vintage and entry.get("vintage_url")) or current_url
    vintage = settings.vintage or ANY_VINTAGE
    download = Download(
        file,
        url.replace(VINTAGE, vintage),
        entry["in_mirror"].replace(VINTAGE, vintage),
        None if own and not settings.data_of else settings.mirror,
        live=True,
        revised_url=url.replace(VINTAGE, revised(vintage)) if VINTAGE in url else None,
        data_of=settings.data_of,
    )
    if settings.data_of:
        record = fetched_files(Path(settings.data_of)).get(file)
    elif (record := current_record(settings.root, download)) and _changed_on_disk(download, record["sha256"]):
        record = None
    if record:
        download.sha256, download.origin = record["sha256"], record["url"]
        download.retrieved = record["retrieved"]
    return _add(graph, download, source)


def download_of(job: PlannedJob) -> Download | None:
    return Download(**job.hints["download"]) if "download" in job.hints else None


def _changed_on_disk(download: Download, stored: str) -> bool:
    """A path in `urls` is followed like any file of the user's. If it is gone, the stored copy serves."""
    paths = [Path(place) for place in (download.revised_url, download.url) if place and not is_address(place)]
    present = [path for path in paths if path.is_file()]
    try:
        return bool(present) and not has_hash(present[0], stored)
    except OSError:  # fetching it says why
        return True


def _add(graph: Graph, download: Download, source: str) -> PlannedJob:
    job = graph.add(
        f"retrieve/{download.file}",
        "retrieve_file",
        outputs={"file": f"raw/{download.file}"},
        params=download.asked,
        hints={"download": vars(download), "subject": f"source {source}"},
    )
    # The hash alone says what the file is: an edit to the download code must rerun nothing.
    job.key = download.sha256[:20] if download.sha256 else digest(["not fetched", download.asked])
    return job
