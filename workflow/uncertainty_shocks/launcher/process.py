"""Run Snakemake as a process of its own: its log goes to a file, and no job outlives the launcher."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

from uncertainty_shocks.launcher.progress import Progress
from uncertainty_shocks.launcher.voice import LAUNCHER, MARK, say

SECONDS_BETWEEN_LOOKS = 0.25
SECONDS_TO_STOP = {"local": 2, "cluster": 60}
FAULT = re.compile(r"(?m)^(?:\w*(?:Error|Exception)\b(?! in (?:rule|group))).*(?:\n.+){0,4}")


def run_snakemake(command: list[str], environment: dict[str, str], root: Path, show_log: bool) -> int:
    with tempfile.TemporaryFile("a+b") as output:
        child = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stderr=output,
            env=environment | {LAUNCHER: str(os.getpid())},
            start_new_session=True,
        )
        reader = _Reader(output, root, show_log)
        try:
            while not _has_ended(child, SECONDS_BETWEEN_LOOKS):
                reader.read()
            reader.read()
        except KeyboardInterrupt:
            _stop(child, patient=reader.log is not None)
            raise
        finally:
            reader.progress.clear()
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.pid, signal.SIGKILL)
    reader.finish(child.returncode)
    return int(child.returncode != 0)


def end_with_launcher(is_local: bool) -> None:
    """In Snakemake's process. Its input closes when the launcher stops it or is killed."""

    def watch() -> None:
        os.read(0, 1)
        os.killpg(0, signal.SIGINT)  # on which Snakemake also cancels a cluster's jobs
        time.sleep(SECONDS_TO_STOP["local" if is_local else "cluster"])
        os.killpg(0, signal.SIGKILL)

    if os.environ.get(LAUNCHER) == str(os.getppid()) and os.getpgrp() == os.getpid():
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=watch, daemon=True).start()


def _has_ended(child: subprocess.Popen[bytes], seconds: float) -> bool:
    with suppress(subprocess.TimeoutExpired):
        child.wait(seconds)
    return child.returncode is not None


def _stop(child: subprocess.Popen[bytes], patient: bool) -> None:
    if child.stdin and patient:
        child.stdin.close()
        _has_ended(child, SECONDS_TO_STOP["cluster"])


class _Reader:
    """Sorts what Snakemake's process writes into its log and the lines that are meant for the user."""

    def __init__(self, output: IO[bytes], root: Path, show_log: bool) -> None:
        self.output, self.root, self.show_log = output, root, show_log
        self.progress = Progress(root, [])
        self.log: Path | None = None  # none until jobs are about to run, so that -n writes nothing
        self.lines: list[str] = []
        self.position = self.logged = 0
        self.error: str | None = None

    def read(self) -> None:
        size = os.fstat(self.output.fileno()).st_size
        new = os.pread(self.output.fileno(), size - self.position, self.position)
        new = new[: new.rfind(b"\n") + 1]
        self.position += len(new)
        for line in new.decode(errors="replace").splitlines():
            if line.startswith(MARK):
                self._obey(**json.loads(line.removeprefix(MARK)))
            else:
                self.lines.append(line)
                if self.show_log:
                    print(line, file=sys.stderr)
        if self.log and self.logged < len(self.lines):
            with suppress(OSError), self.log.open("a", encoding="utf-8") as stream:
                stream.writelines(f"{line}\n" for line in self.lines[self.logged :])
            self.logged = len(self.lines)
        if not self.show_log:
            self.progress.show()

    def _obey(self, text: str = "", work: list[list[str | float]] | None = None) -> None:
        if work is not None:
            self.log = self.root / "logs" / "snakemake.log"
            self.log.parent.mkdir(exist_ok=True)
            self.log.write_text("")
            self.progress = Progress(self.root, work)
            say(f"{len(work)} jobs to run. Snakemake's log is {self.log}." if work else "Nothing to be done.")
        elif text.startswith(("Error: ", "Not up to date: ")):
            self.error = self.error or text
        else:
            self.progress.stop()
            say(text)

    def finish(self, status: int) -> None:
        """An error comes last, and alone."""
        log = "\n".join(self.lines).strip()
        if self.error and (not status or self.error.startswith("Error: ")):
            say(self.error)
        elif status and self.log:
            fault = FAULT.search(log)
            cause = (
                fault[0]
                if fault
                else "it was killed, perhaps for lack of memory"
                if status < 0
                else "a job failed"
            )
            say(f"Error: the run stopped: {' '.join(cause.split()).rstrip('.')}. See {self.log}.")
        elif not self.log and not self.show_log and log:
            print(log, file=sys.stderr)
