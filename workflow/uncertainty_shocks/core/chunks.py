"""The store of costly results, or chunks, each named after all that made it and after its own bytes.

    <recipe>-<content>-<start>-<stop>-<checksum>.parquet

The recipe is a hash of the code and the options, and the content one of the input data. A chunk holds the
replications from start to stop. It is no output of a rule, so Snakemake never deletes it. The rule's
output is a *listing* beside the chunks, which names those that cover its batch.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from uncertainty_shocks.core.files import read_json, sha256

FOLDER = ".cache/chunks"
NAME = re.compile(r"([0-9a-f]{20})-([0-9a-f]{20})-(\d+)-(\d+)-([0-9a-f]{20})\.parquet")


@dataclass(frozen=True)
class Chunk:
    path: Path
    recipe: str
    content: str
    start: int
    stop: int
    checksum: str

    def is_intact(self) -> bool:
        return self.path.is_file() and sha256(self.path).startswith(self.checksum)


def chunk_at(path: Path) -> Chunk | None:
    """None for any other file."""
    if match := NAME.fullmatch(path.name):
        return Chunk(path, match[1], match[2], int(match[3]), int(match[4]), match[5])
    return None


def chunks_in(folder: Path, prefix: str = "") -> list[Chunk]:
    return [chunk for path in sorted(folder.glob(f"{prefix}*.parquet")) if (chunk := chunk_at(path))]


def chunk_name(family: str, numbers: range, written: Path) -> str:
    return f"{family}-{numbers.start}-{numbers.stop}-{sha256(written)[:20]}.parquet"


def is_listing(relative: str) -> bool:
    return relative.startswith(f"{FOLDER}/") and relative.endswith(".json")


def listed_chunks(listing: Path) -> list[Chunk]:
    return [
        chunk for name in read_json(listing).get("chunks", []) if (chunk := chunk_at(listing.parent / name))
    ]
