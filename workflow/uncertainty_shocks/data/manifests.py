"""The manifests of earlier runs, which say which bytes those runs used."""

import re
from pathlib import Path

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import digest, read_json, write_json


def keep_manifest(root: Path) -> None:
    """Copy manifest.json, which the next run overwrites, unless a copy differs from it in its time alone."""
    manifest, folder = read_json(root / "manifest.json"), root / "manifests"
    mark = digest(manifest | {"created": None})[:8]
    if "created" in manifest and not any(folder.glob(f"*_{mark}.json")):
        time = manifest["created"][:19].replace(":", "")
        write_json(folder / f"{time}_{mark}.json", manifest)


def fetched_files(path: Path) -> dict[str, dict[str, str]]:
    """The rows of a manifest's live files, by file."""
    if not path.is_file():
        raise InputError(f"data_of: there is no file {path}.")
    try:
        rows = {row["file"]: row for row in read_json(path)["data"] if "retrieved" in row}
        sound = all(re.fullmatch("[0-9a-f]{64}", row["sha256"]) and row["url"] for row in rows.values())
    except (KeyError, TypeError):
        sound = False
    if not sound:
        raise InputError(f"data_of: {path} is not the manifest.json of a run, or is damaged.")
    if not rows:
        raise InputError(f"data_of: the run of {path} used no file of `dataset: latest`.")
    return rows
