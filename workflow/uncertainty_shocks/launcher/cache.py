"""Tell Snakemake which jobs are stale.

Snakemake compares file times, which see neither code nor config. So each job has a spec file as an input.
A job whose receipt holds its planned key is fresh, and its inputs are marked ancient. Any other gets a
spec that is newer than its outputs.
"""

import os
import time
from dataclasses import dataclass, field
from pathlib import Path

from uncertainty_shocks.core.files import read_json, write_json
from uncertainty_shocks.core.jobs import receipt_path
from uncertainty_shocks.plan.graph import PlannedJob

# Some file systems keep times to two seconds only.
SECONDS_OF_MARGIN = 3


@dataclass
class Cache:
    root: Path
    _fresh: dict[tuple[str, str], bool] = field(default_factory=dict)
    _written: set[Path] = field(default_factory=set)

    def receipt(self, job: PlannedJob) -> dict[str, object]:
        receipt = read_json(receipt_path(self.root, job.name))
        return receipt if receipt.get("key") == job.key else {}

    def was_fresh(self, job: PlannedJob) -> bool:
        """Whether the job's outputs were right when this run first looked."""
        if (job.name, job.key) not in self._fresh:
            present = all((self.root / path).exists() for path in job.outputs.values())
            self._fresh[job.name, job.key] = present and (job.stored_by_key or bool(self.receipt(job)))
        return self._fresh[job.name, job.key]

    def spec_path(self, job: PlannedJob) -> Path:
        return self.root / ".cache" / "specs" / f"{job.name}.json"

    def write_spec(self, job: PlannedJob) -> None:
        """Once in a run. A fresh job gets one too, as --force may run it."""
        path = self.spec_path(job)
        if path in self._written:
            return
        self._written.add(path)
        if self.was_fresh(job):
            stored = read_json(path)
            if stored.pop("planned", None) and stored == vars(job):
                return
        # Snakemake overlooks a newer input whose content it has seen before, hence the time inside.
        write_json(path, vars(job) | {"planned": time.time()})
        if not self.was_fresh(job):
            earlier = path.stat().st_mtime - SECONDS_OF_MARGIN
            for output in (self.root / name for name in job.outputs.values()):
                if output.exists() and output.stat().st_mtime > earlier:
                    os.utime(output, (earlier, earlier))
