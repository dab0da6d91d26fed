"""Keep on disk what is slow to derive from the source. A fault of the disk costs time, and nothing else.

An entry is one file that appears whole, so processes share a folder without a lock.
"""

import hashlib
import os
import time
import warnings
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_dir

from uncertainty_shocks.core.files import atomic

SPARE = "UNCERTAINTY_SHOCKS_SPARE_CACHE"
STARTED = time.time() - time.thread_time()  # includes the imports before this one


def folders() -> list[Path]:
    """In the order in which they are tried."""
    usual = os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("uncertainty-shocks")
    return [Path(folder) for folder in (usual, os.environ.get(SPARE)) if folder]


def load(name: str, sources: Iterable[Path]) -> bytes | None:
    """The first sound copy of an entry. Its name must hold a hash of the `sources`."""
    if _edited(sources):
        return None
    for folder in folders():
        with suppress(OSError):
            checksum, _, content = (folder / name).read_bytes().partition(b"\n")
            if checksum == _checksum(name, content):
                return content
    return None


def save(name: str, sources: Iterable[Path], content: bytes) -> None:
    """In the first folder that takes it. Only writing it shows whether a disk or a quota has room."""
    if _edited(sources):
        return
    faults = []
    for folder in folders():
        try:
            with atomic(folder / name) as scratch:
                scratch.write_bytes(_checksum(name, content) + b"\n" + content)
            return
        except OSError as error:
            faults.append(f"{folder} ({error.strerror})")
    _warn_once(" or ".join(faults))


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).hexdigest().encode()


def _edited(sources: Iterable[Path]) -> bool:
    """After an edit or a `git pull` under a running process, its code and the hashed files may differ."""
    try:
        # A time in the future is another machine's clock, and would switch the cache off for long.
        return any(STARTED < path.stat().st_ctime <= time.time() for path in sources)
    except OSError:
        return True


@cache
def _warn_once(places: str) -> None:
    warnings.warn(
        f"Compiled code cannot be kept in {places}, so each process compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that you can write to.",
        stacklevel=1,
    )
