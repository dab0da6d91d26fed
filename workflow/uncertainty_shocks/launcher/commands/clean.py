"""`clean`: free the chunks, models and indexes that the config no longer refers to."""

import re
import shutil
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from uncertainty_shocks.core.chunks import FOLDER, Chunk, chunks_in, listed_chunks
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import read_json
from uncertainty_shocks.launcher.lock import lock_folder
from uncertainty_shocks.plan.build import Plan, make_plan

USAGE = """\
usage: uncertainty-shocks clean [--yes] [--configfile FILE] [--config KEY=VALUE ...]

Lists what nothing refers to, and asks before it removes that. --yes removes it without asking.
  - the folders of models, indexes and grids that the config does not have, such as renamed ones
  - stored chains and replications, or chunks, of other options, data or code
It keeps the chunks of this config at every effort, those behind the results on disk, and all downloads.
Give it every config file that writes to this results folder."""
EFFORTS = ("quick", "standard", "paper")
# Listings, and the chunks of the first release.
KEYED = re.compile(r"[0-9a-f]{20,34}\.(json|parquet)")


def run(plan: Plan, words: list[str]) -> None:
    if unknown := set(words) - {"--yes"}:
        raise InputError(f"clean does not take {unknown.pop()}. See clean --help.")
    root = plan.settings.root
    if not root.is_dir() or not (groups := unused(plan)):
        print(f"Nothing to remove in {root}.")
        return
    sizes = {label: sum(map(_size, paths)) for label, paths in groups.items()}
    for label, size in sizes.items():
        print(f"{size / 1e6:9.1f} MB  {label}")
    total = f"{sum(sizes.values()) / 1e6:.1f} MB"
    if not (words or (sys.stdin.isatty() and input(f"Remove these {total}? [y/N] ").lower() in ("y", "yes"))):
        print(f"Nothing is removed. `clean --yes` frees these {total}.")
        return
    lock_folder(root)
    for path in (path for paths in groups.values() for path in paths):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    print(f"Freed {total}.")


def unused(plan: Plan) -> dict[str, list[Path]]:
    """The paths to remove, under the line that describes them."""
    root, settings = plan.settings.root, plan.settings
    groups: dict[str, list[Path]] = defaultdict(list)
    receipts = root / ".cache" / "receipts"
    listings = set()
    grids = {name: name for name in plan.grids}
    for kind, stage, names in (
        ("models", "summary", settings.models),
        ("indexes", "index", settings.indexes),
        ("grids", "grid", grids),
    ):
        for receipt in sorted((receipts / stage).glob("*.json")):
            if names.get(receipt.stem) is not None:
                listings |= {root / path for path in read_json(receipt).get("inputs", {})}
            elif (folder := root / kind / receipt.stem).is_dir():
                groups[f"{folder}, which the config does not have"] += [folder, receipt]
    for receipt in (receipts / "validation").glob("*.json"):
        listings |= {root / path for path in read_json(receipt).get("inputs", {})}
    batches = []
    for effort in EFFORTS:
        with suppress(InputError):  # a config need not suit every effort
            batches += [
                job
                for job in make_plan(settings.user | {"effort": effort}).graph.jobs.values()
                if job.stored_by_key
            ]
    listings = {path for path in listings if path.suffix == ".json"}
    listings |= {root / job.outputs["listing"] for job in batches}
    kept = {(chunk.recipe, chunk.content) for listing in listings for chunk in listed_chunks(listing)}
    # A batch that is killed or yet to run has no listing. It may need the chunks of its recipe's last data.
    unlisted = [job.hints for job in batches if not (root / job.outputs["listing"]).exists()]
    waiting = {hints["recipe"] for hints in unlisted if "recipe" in hints}
    # The cells of a grid share a recipe if they differ only in their data.
    cells = {recipe for hints in unlisted for recipe in hints.get("recipes", [])}
    for folder in sorted(path for path in (root / FOLDER).glob("*/*") if path.is_dir()):
        chunks = chunks_in(folder)
        kept |= {
            (recipe, content) for recipe, content in _newest_content(chunks).items() if recipe in waiting
        }
        paths = [c.path for c in chunks if (c.recipe, c.content) not in kept and c.recipe not in cells]
        paths += [
            p
            for p in folder.iterdir()
            if p not in listings and (KEYED.fullmatch(p.name) or p.match(".*.part"))
        ]
        if paths:
            groups[f"{len(paths)} unused files in {folder}"] = paths
    return groups


def _newest_content(chunks: list[Chunk]) -> dict[str, str]:
    return {
        chunk.recipe: chunk.content for chunk in sorted(chunks, key=lambda chunk: chunk.path.stat().st_mtime)
    }


def _size(path: Path) -> int:
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file())
