"""The frame around every script: its spec, log, progress lines, errors and receipt."""

import argparse
import gc
import resource
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.errors import InputError, listed
from uncertainty_shocks.core.files import read_json, write_json, write_text
from uncertainty_shocks.core.fingerprint import changed_files
from uncertainty_shocks.core.notes import as_stored

SECONDS_BETWEEN_PROGRESS_LINES = 5
LIBRARIES = ("numpy", "scipy", "pandas", "numba", "pyarrow", "matplotlib", "arviz_stats")


def receipt_path(root: Path, job: str) -> Path:
    return root / ".cache" / "receipts" / f"{job}.json"


def error_folder(root: Path) -> Path:
    return root / ".cache" / "errors"


@dataclass
class Job:
    """One script's view of its work. `notes` qualify its results, and reach the terminal and the report."""

    name: str
    root: Path
    inputs: dict[str, Path]
    outputs: dict[str, Path]
    params: dict[str, Any]
    threads: int
    log_path: Path
    notes: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)  # for the receipt
    _last_progress: float = field(default_factory=time.monotonic)

    def inputs_under(self, prefix: str) -> dict[str, Path]:
        """The inputs named `prefix/x`, by x."""
        return {k.removeprefix(f"{prefix}/"): v for k, v in self.inputs.items() if k.startswith(f"{prefix}/")}

    def log(self, text: str) -> None:
        with self.log_path.open("a", encoding="utf-8") as stream:
            stream.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {text}\n")

    def progress(self, share: float) -> None:
        if time.monotonic() - self._last_progress >= SECONDS_BETWEEN_PROGRESS_LINES:
            self._last_progress = time.monotonic()
            print(f"  {self.name}: {share:.0%}", file=sys.stderr, flush=True)
            self.log(f"{share:.0%}")


@contextmanager
def running_job() -> Iterator[Job]:
    """Open the job named on the command line. Its receipt is written only if the block succeeds."""
    gc.freeze()  # the imported modules need no collecting, now or at exit
    parser = argparse.ArgumentParser()
    for name, kind in ("spec", Path), ("root", Path), ("log", Path), ("threads", int):
        parser.add_argument(name, type=kind)
    arguments = parser.parse_args()
    spec, root = read_json(arguments.spec), arguments.root
    inputs, outputs = ({k: root / v for k, v in spec[side].items()} for side in ("inputs", "outputs"))
    job = Job(
        spec["name"], root, inputs, outputs, spec["params"] | spec["hints"], arguments.threads, arguments.log
    )
    write_text(job.log_path, "")
    job.log(f"{job.name} starts, key {spec['key']}")
    try:
        _withdraw_receipt(job)
        _require_planned_files(spec["files"])
        yield job
    except Exception as error:
        _report_failure(job, error)
        sys.exit(1)
    versions = {name: sys.modules[name].__version__ for name in LIBRARIES if name in sys.modules}
    receipt = {"key": spec["key"], "outputs": spec["outputs"], "versions": versions} | as_stored(job.notes)
    write_json(receipt_path(root, job.name), receipt | {"facts": job.facts})
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    job.log(
        "\n".join([f"done in {usage.ru_utime + usage.ru_stime:.1f} CPU s and {megabytes:.0f} MB", *job.notes])
    )


def _withdraw_receipt(job: Job) -> None:
    """Forget the last run, and remove those of its outputs that this run will not replace."""
    path = receipt_path(job.root, job.name)
    for old in read_json(path).get("outputs", {}).values():
        if job.root / old not in job.outputs.values():
            (job.root / old).unlink(missing_ok=True)
    path.unlink(missing_ok=True)


def _require_planned_files(hashes: dict[str, str]) -> None:
    if changed := changed_files(hashes):
        raise InputError(f"{listed(changed)} changed while the workflow was running. Run it again.")


def _report_failure(job: Job, error: Exception) -> None:
    if isinstance(error, InputError):
        message = f"{job.params['subject']}: {error}" if "subject" in job.params else str(error)
    else:
        job.log(traceback.format_exc())
        message = (
            f"{job.name} failed with {type(error).__name__}: {error}. The traceback is in {job.log_path}."
        )
    job.log(message)
    write_text(error_folder(job.root) / f"{job.name.replace('/', '-')}.txt", message)
