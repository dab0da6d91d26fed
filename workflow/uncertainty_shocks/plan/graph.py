"""Jobs, each keyed by a hash of its parameters, its code and the keys of the jobs before it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.files import digest, sha256
from uncertainty_shocks.core.fingerprint import fingerprint, module_files
from uncertainty_shocks.core.home import HOME

KEY = "<key>"
DIGITS = 7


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
        return self.key in self.name


@dataclass
class Graph:
    jobs: dict[str, PlannedJob] = field(default_factory=dict)
    producers: dict[str, PlannedJob] = field(default_factory=dict)
    _code: dict[tuple[Any, ...], tuple[dict[str, str], str]] = field(default_factory=dict)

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
        code, code_key = self._fingerprint(script, tuple(modules), tuple(resources))
        outside = {path: sha256(Path(path)) for path in inputs.values() if path not in self.producers}
        origins = {
            label: [outside[path], Path(path).suffix] if path in outside else self.producers[path].key
            for label, path in inputs.items()
        }
        key = digest([script, code_key, params, origins, list(outputs)])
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

    def add_chunks(
        self, name: str, script: str, folder: str, root: Path, count: int, size: int, **options: Any
    ) -> list[PlannedJob]:
        """Jobs for the replications 0 to count − 1, each with a range of them as its parameter `numbers`.

        Ranges that `folder` holds already are kept as they are, so a higher count adds only new work.
        """
        whole = self.add(name, script, outputs={"chunk": name}, **options)
        del self.jobs[name], self.producers[name]
        stored = (path.stem.removeprefix(whole.key) for path in (root / folder).glob(f"{whole.key}*.parquet"))
        ranges = sorted((int(text[:DIGITS]), int(text[DIGITS:])) for text in stored)
        longest = {start: stop for start, stop in ranges if stop <= count}
        chunks, start = [], 0
        while start < count:
            ends = [count, start - start % size + size, *(later for later in longest if later > start)]
            stop = longest.get(start) or min(ends)
            key = f"{whole.key}{start:0{DIGITS}}{stop:0{DIGITS}}"
            outputs, params = {"chunk": f"{folder}/{key}.parquet"}, whole.params | {"numbers": [start, stop]}
            chunks.append(
                self.insert(replace(whole, name=f"{name}/{key}", key=key, outputs=outputs, params=params))
            )
            start = stop
        return chunks

    def insert(self, job: PlannedJob) -> PlannedJob:
        self.jobs[job.name] = job
        self.producers |= dict.fromkeys(job.outputs.values(), job)
        return job

    def _fingerprint(
        self, script: str, modules: tuple[str, ...], resources: tuple[Path, ...]
    ) -> tuple[dict[str, str], str]:
        if (script, modules, resources) not in self._code:
            imported = [path for module in modules for path in module_files(module)]
            code = fingerprint([HOME / "scripts" / f"{script}.py", *imported, *resources])
            self._code[script, modules, resources] = code, digest(code)
        return self._code[script, modules, resources]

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
