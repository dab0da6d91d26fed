"""Fill the store: with what a publisher has today, or with bytes whose hash is known."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import atomic
from uncertainty_shocks.data.download import Download, is_address, key_of
from uncertainty_shocks.data.mirror import copies_in
from uncertainty_shocks.data.retrieve import Log, bring, require_mirror, retrieve, retrieve_live
from uncertainty_shocks.data.store import Record, add_records, has_hash, keep, store_folder

# Raises InputError if the file at that path cannot serve as that download.
Check = Callable[[Download, Path], None]


def fetch_current(
    root: Path, downloads: Iterable[Download], check: Check, announce: Log, log: Log | None = None
) -> None:
    """Fetch live files and put them in use. If one fails, none replaces a file that was in use."""
    replacements = []
    for download in downloads:
        announce(f"Fetching {download.file}")
        record = _fetch(root, download, check, log)
        if not download.sha256:
            add_records(root, [record])
        elif record["sha256"] == download.sha256:
            announce(f"  unchanged since {download.retrieved}")
        else:
            replacements.append(record)
    add_records(root, replacements)


def place(root: Path, download: Download, target: Path, log: Log | None = None) -> None:
    """Copy the planned bytes from the store to `target`. If the store lacks them, they are sought first."""
    if not download.sha256:
        raise InputError(f"{download.file} has not been fetched. Name the model or file that needs it.")
    stored = store_folder(root) / download.sha256
    if not has_hash(stored, download.sha256):
        if download.live:
            _recover(root, download, download.sha256, log)
        else:
            retrieve(download.file, download.url, download.sha256, stored, _mirror(download), log=log)
    with atomic(target) as scratch:
        shutil.copyfile(stored, scratch)


def _fetch(root: Path, download: Download, check: Check, log: Log | None) -> Record:
    name = key_of(download.file)
    with _scratch(root) as path:
        origin = retrieve_live(
            name,
            download.url,
            download.in_mirror,
            path,
            _mirror(download),
            revised_url=download.revised_url,
            log=log,
        )
        try:
            check(download, path)
        except InputError as error:
            raise InputError(
                f"{name} from {origin} cannot be used: {error} Set `urls.{name}` to a good copy."
            ) from error
        facts = {"sha256": keep(root, path), "url": origin, "retrieved": str(date.today())}
    return {"file": download.file, "asked": download.asked} | facts


def _recover(root: Path, download: Download, expected: str, log: Log | None) -> None:
    """Find a live file's bytes again. Other bytes never take their place."""
    places: list[str | Path] = []
    if mirror := _mirror(download):
        require_mirror(mirror, download.in_mirror, download.url)
        places += [mirror / expected, *copies_in(mirror, download.in_mirror)]
    # A publisher has long replaced the file of an earlier run, so `data_of` does not ask.
    if not (download.data_of and is_address(download.url)):
        places += filter(None, [download.revised_url, download.url])
    with _scratch(root) as path:
        if any(bring(str(candidate), expected, path, log=log) is None for candidate in places):
            keep(root, path)
            return
    stored = store_folder(root) / expected
    what = f"{download.file} as fetched on {download.retrieved}"
    lost = f"{stored} is {'damaged' if stored.exists() else 'missing'}"
    cure = "Copy it there from a backup, or set `mirror` to the raw/store folder of results that have it."
    if download.data_of:
        raise InputError(
            f"data_of: {download.data_of} needs {what}, which is in neither the store nor the mirror: "
            f"{lost}. {cure}"
        )
    raise InputError(
        f"{what} is lost: {lost}, and the same bytes could not be had from {download.url} or a mirror. "
        f"{cure} Or take today's file with `--config refresh=true`."
    )


def _mirror(download: Download) -> Path | None:
    return Path(download.mirror) if download.mirror else None


@contextmanager
def _scratch(root: Path) -> Iterator[Path]:
    (folder := root / ".cache").mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix="download-", dir=folder) as name:
        yield Path(name, "file")
