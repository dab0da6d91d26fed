"""Jobs, each keyed by a hash of its parameters, its code and the keys of the jobs before it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.files import digest, sha256
from uncertainty_shocks.core.fingerprint import fingerprint, module_files
from uncertainty_shocks.core.home import HOME, PACKAGE
from uncertainty_shocks.core.meaning import code_key

KEY = "<key>"
# A chunk is looked up by the content of its data, so the code that read them is no part of its recipe.
READERS = (PACKAGE / "data" / "table.py", PACKAGE / "data" / "frames.py", PACKAGE / "index" / "notebook.py")


@dataclass
class PlannedJob:
    name: str
    script: str
    key: str
    inputs: dict[str, str]  # relative to the results folder, or absolute for a file from outside
    outputs: dict[str, str]
    params: dict[str, Any]
    hints: dict[str, Any]  # parameters that cannot change the outputs
    files: dict[str, str]  # hashes of the code and the outside files, checked again when the job starts
    waits_for: list[str]  # outputs that must come first, and do not affect this job's

    @property
    def stored_by_key(self) -> bool:
        """Whether it is a batch of chunks."""
        return self.key in self.name

    @property
    def chunk_count(self) -> int:
        start, stop = self.params["numbers"]
        return math.ceil((stop - start) / self.hints["size"])


@dataclass
class Graph:
    jobs: dict[str, PlannedJob] = field(default_factory=dict)
    producers: dict[str, PlannedJob] = field(default_factory=dict)

    def add(
        self,
        name: str,
        script: str,
        *,
        outputs: Mapping[str, str],
        inputs: Mapping[str, str] | None = None,
        params: Mapping[str, Any] | None = None,
        hints: Mapping[str, Any] | None = None,
        modules: Iterable[str] = (),
        resources: Iterable[Path] = (),
        waits_for: Iterable[str] = (),
    ) -> PlannedJob:
        """Add a job. KEY in its name and outputs stands for its key.

        `modules` are those that the script imports by name, and `resources` the shipped files that it reads.
        """
        inputs, params = dict(inputs or {}), dict(params or {})
        code, meaning = _code(script, tuple(modules), tuple(resources))
        outside = {path: sha256(Path(path)) for path in inputs.values() if path not in self.producers}
        origins = {
            label: [outside[path], Path(path).suffix] if path in outside else self.producers[path].key
            for label, path in inputs.items()
        }
        key = digest([script, meaning, params, origins, list(outputs)])
        job = PlannedJob(
            name.replace(KEY, key),
            script,
            key,
            inputs,
            {label: path.replace(KEY, key) for label, path in outputs.items()},
            params,
            dict(hints or {}),
            code | outside if outside else code,
            list(waits_for),
        )
        return self.insert(job)

    def add_batch(
        self, name: str, script: str, folder: str, numbers: range = range(1), size: int = 1, **options: Any
    ) -> PlannedJob:
        """A job that stores `numbers` in chunks of `size` in `folder`, and lists them: see core/chunks.py."""
        recipe = recipe_of(script, options.get("modules", ()), options["params"])
        options["hints"] = options.get("hints", {}) | {"recipe": recipe, "size": size}
        options["params"] = options["params"] | {"numbers": [numbers.start, numbers.stop]}
        return self.add(f"{name}/{KEY}", script, outputs={"listing": f"{folder}/{KEY}.json"}, **options)

    def add_chunks(
        self,
        name: str,
        script: str,
        folder: str,
        root: Path,
        count: int,
        size: int,
        most: int = 10,
        **options: Any,
    ) -> list[PlannedJob]:
        """At most `most` batches for the replications 0 to count − 1. Each finds its chunks under `root`."""
        step = size * max(1, math.ceil(count / size / most))
        batches = [range(start, min(start + step, count)) for start in range(0, count, step)]
        return [self.add_batch(name, script, folder, numbers, size, **options) for numbers in batches]

    def insert(self, job: PlannedJob) -> PlannedJob:
        self.jobs[job.name] = job
        self.producers |= dict.fromkeys(job.outputs.values(), job)
        return job

    def made_for(self, job: PlannedJob) -> dict[str, PlannedJob]:
        """The inputs that other jobs make, and those jobs."""
        return {path: self.producers[path] for path in job.inputs.values() if path in self.producers}

    def compiled(self, module: str) -> str:
        """The stamp of the job that runs a module's `warm_up` before parallel jobs need its kernels."""
        if (name := f"compile/{module}") not in self.jobs:
            outputs = {"stamp": f".cache/compiled/{module}.txt"}
            self.add(name, "compile_kernels", outputs=outputs, params={"module": module}, modules=[module])
        return self.jobs[name].outputs["stamp"]

    def reads_user_files(self, paths: Iterable[str], files: Iterable[str]) -> bool:
        own = {f"read/{name}" for name in files}
        return any(job.name in own or job.name.startswith("vintage/") for job in self.ancestry(paths))

    def ancestry(self, paths: Iterable[str]) -> list[PlannedJob]:
        """The jobs that make `paths`, and all before them, earliest first."""
        found: dict[str, PlannedJob] = {}

        def visit(path: str) -> None:
            if (job := self.producers.get(path)) and job.name not in found:
                for source in job.inputs.values():
                    visit(source)
                found[job.name] = job

        for path in paths:
            visit(path)
        return list(found.values())


def recipe_of(script: str, modules: Iterable[str], params: Mapping[str, Any]) -> str:
    """The hash of the code and the options behind a chunk."""
    return digest([_code(script, tuple(modules), (), READERS)[1], params])


@cache
def _code(
    script: str, modules: tuple[str, ...], resources: tuple[Path, ...], without: tuple[Path, ...] = ()
) -> tuple[dict[str, str], str]:
    """The hash of each file that a job runs or reads, and one hash of what they mean."""
    imported = [path for module in modules for path in module_files(module)]
    files = fingerprint([HOME / "scripts" / f"{script}.py", *imported, *resources], without)
    return files, code_key(files)
