"""One run at a time in a results folder. The lock dies with its process, so none is ever left behind."""

import fcntl
import os
import socket
import time
from pathlib import Path
from typing import IO

import psutil

from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.launcher.voice import LAUNCHER, say

SECONDS_TO_WIND_DOWN = 10
_held: dict[Path, IO[str]] = {}


def lock_folder(root: Path) -> None:
    path = (root / ".cache" / "lock").absolute()
    if path in _held:
        return
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a+", encoding="utf-8")
    except OSError as error:
        raise InputError(f"results: the folder {root} cannot be written ({error.strerror}).") from error
    try:
        _take(file, root)
    except OSError as error:
        say(
            f"Warning: the file system of {root} has no locks ({error.strerror}), so nothing stops a second "
            "run in it. Start one at a time: each would undo the other's work."
        )
    file.truncate(0)
    file.write(f"process {os.environ.get(LAUNCHER, os.getpid())} on {socket.gethostname()}")
    file.flush()
    _held[path] = file


def _take(file: IO[str], root: Path) -> None:
    """It waits only for a run whose launcher has been killed, and which is about to end."""
    deadline = time.monotonic() + SECONDS_TO_WIND_DOWN
    while True:
        try:
            return fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if (holder := running_process(root)) or time.monotonic() > deadline:
                raise InputError(
                    f"Another run ({holder or 'which is ending'}) is using {root}. "
                    "Wait for it, or set `results` to another folder."
                ) from None
            time.sleep(0.1)


def running_process(root: Path) -> str | None:
    """The last run to take the lock, unless it was on this machine and has ended."""
    path = root / ".cache" / "lock"
    words = path.read_text(encoding="utf-8").split() if path.is_file() else []
    if len(words) != 4 or not words[1].isdigit():
        return None
    return " ".join(words) if words[3] != socket.gethostname() or psutil.pid_exists(int(words[1])) else None
