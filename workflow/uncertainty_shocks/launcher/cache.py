"""Which results are those of the plan, by their receipts and their bytes. File times do not count."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.chunks import listed_chunks
from uncertainty_shocks.core.files import digest, read_json, sha256, write_json
from uncertainty_shocks.core.meaning import code_key
from uncertainty_shocks.core.receipts import receipt_path
from uncertainty_shocks.plan.graph import Graph, PlannedJob


@dataclass
class Cache:
    """It answers as things stood when it first looked."""

    root: Path
    graph: Graph = field(default_factory=Graph)
    forced: set[str] = field(default_factory=set)
    _receipts: dict[str, dict[str, Any]] = field(default_factory=dict)
    _fresh: dict[str, bool] = field(default_factory=dict)
    _whole: dict[str, bool] = field(default_factory=dict)

    def receipt(self, job: PlannedJob) -> dict[str, Any]:
        if job.name not in self._receipts:
            receipt = read_json(receipt_path(self.root, job.name))
            self._receipts[job.name] = (
                receipt if receipt.get("key") == job.key and "hashes" in receipt else {}
            )
        return self._receipts[job.name]

    def was_fresh(self, job: PlannedJob) -> bool:
        """Whether it last ran under its key, on what fresh jobs made, and its outputs are whole.

        A batch stays fresh without its chunks, so that deleting them costs nothing until they are needed.
        """
        if job.name not in self._fresh:
            receipt = self.receipt(job)
            self._fresh[job.name] = (
                bool(receipt)
                and job.name not in self.forced
                and all(
                    self.was_fresh(maker)
                    and receipt["inputs"].get(path) == self.receipt(maker)["hashes"][path]
                    for path, maker in self.graph.made_for(job).items()
                )
                and (job.stored_by_key or self.is_whole(job))
            )
        return self._fresh[job.name]

    def is_whole(self, job: PlannedJob) -> bool:
        """Whether its outputs, and a batch's chunks, have the bytes that it wrote."""
        if job.name not in self._whole:
            hashes = {self.root / path: found for path, found in self.receipt(job).get("hashes", {}).items()}
            whole = bool(hashes) and all(path.is_file() and sha256(path) == hashes[path] for path in hashes)
            if whole and job.stored_by_key:
                whole = all(chunk.is_intact() for path in hashes for chunk in listed_chunks(path))
            self._whole[job.name] = whole
        return self._whole[job.name]

    def left(self, jobs: Iterable[PlannedJob]) -> list[PlannedJob]:
        """Those of `jobs` that are stale, and all that must run before them."""
        found: dict[str, PlannedJob] = {}

        def visit(job: PlannedJob) -> None:
            if job.name not in found and not (self.was_fresh(job) and self.is_whole(job)):
                for path in (*self.graph.made_for(job), *job.waits_for):
                    visit(self.graph.producers[path])
                found[job.name] = job

        for job in jobs:
            if not self.was_fresh(job):
                visit(job)
        return list(found.values())

    def spec_path(self, job: PlannedJob) -> Path:
        # In a folder of its own, which Snakemake cannot have listed before the file is written.
        return self.root / ".cache" / "specs" / job.name / "spec.json"

    def write_spec(self, job: PlannedJob) -> None:
        """All that the job is to do. A stale job's is written anew, which is what makes Snakemake run it."""
        spec = vars(job) | {
            "hints": job.hints | {"recompute": job.name in self.forced},
            "code": code_key(job.files),
            "origins": {path: [maker.name, maker.key] for path, maker in self.graph.made_for(job).items()},
        }
        stored = read_json(self.spec_path(job))
        stored.pop("planned", None)
        if not self.was_fresh(job) or digest(stored) != digest(spec):
            # Snakemake overlooks a newer input whose bytes it has seen before, hence the time inside.
            write_json(self.spec_path(job), spec | {"planned": time.time()})
