"""One run at a time in a results folder. The lock dies with its process, so none is ever left behind."""

import fcntl
import os
import socket
from pathlib import Path
from typing import IO

from uncertainty_shocks.core.errors import InputError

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
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.seek(0)
        raise InputError(
            f"Another run ({file.read().strip()}) is using {root}. "
            "Wait for it, or set `results` to another folder."
        ) from None
    except OSError:
        pass  # some cluster file systems have no locks
    file.truncate(0)
    file.write(f"process {os.getpid()} on {socket.gethostname()}")
    file.flush()
    _held[path] = file
