"""A job's batch of replications: take what the store of chunks has, and compute the rest."""

import hashlib
import uuid
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from uncertainty_shocks.core.chunks import Chunk, chunk_at, chunk_name, chunks_in
from uncertainty_shocks.core.files import digest, write_json
from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.tables import read_made_with, read_table


def content_hash(table: pd.DataFrame) -> str:
    """Of a table of numbers: its values, labels and facts, but not its notes, nor how a library stores it."""
    values = np.ascontiguousarray(table.to_numpy(float))
    facts = {key: value for key, value in table.attrs.items() if key != "notes"}
    labels = [list(map(str, axis)) for axis in table.axes]
    return digest(
        [hashlib.sha256(np.where(np.isnan(values), np.nan, values).data).hexdigest(), labels, facts]
    )


def fill_batch(job: Job, make: Callable[[range, Path], None], content: str | None = None) -> None:
    """Write the job's listing. `make(numbers, path)` computes one chunk, which is kept whatever happens next.

    `content` stands for the inputs, where they are not tables or chunks of ours.
    """
    content = content or digest(
        [path.name if chunk_at(path) else content_hash(read_table(path)) for path in job.inputs.values()]
    )
    family, folder = f"{job.params['recipe']}-{content}", job.outputs["listing"].parent
    (first, last), size = job.params["numbers"], job.params["size"]
    stored = _usable(chunks_in(folder, family), first, last, job.params.get("recompute", False))
    longest = {chunk.start: chunk for chunk in sorted(stored, key=lambda chunk: chunk.stop)}
    names, start = [], first
    while start < last:
        if start in longest:
            name, stop = longest[start].path.name, longest[start].stop
        else:
            stop = min(last, start - start % size + size, *(later for later in longest if later > start))
            job.part = ((start - first) / (last - first), (stop - first) / (last - first))
            name = _computed(job, make, family, range(start, stop))
        names.append(name)
        start = stop
    write_listing(job, names)


def write_listing(job: Job, names: list[str], **more: object) -> None:
    """Finish a batch whose chunks have these names. It counts as made with whatever they were."""
    listing = job.outputs["listing"]
    versions = (read_made_with(listing.parent / name) for name in names)
    job.made_with = list({digest(made): made for made in versions}.values())
    write_json(listing, {"chunks": names, **more})


def _usable(stored: list[Chunk], first: int, last: int, recompute: bool) -> list[Chunk]:
    inside = [chunk for chunk in stored if first <= chunk.start < chunk.stop <= last]
    usable = [] if recompute else [chunk for chunk in inside if chunk.is_intact()]
    for chunk in set(inside) - set(usable):
        chunk.path.unlink(missing_ok=True)
    return usable


def stored_chunk(job: Job, family: str, make: Callable[[range, Path], None]) -> Path:
    """The one chunk of a family, from the store or else computed."""
    folder = job.outputs["listing"].parent
    stored = _usable(chunks_in(folder, family), 0, 1, job.params.get("recompute", False))
    return stored[0].path if stored else folder / _computed(job, make, family, range(1))


def _computed(job: Job, make: Callable[[range, Path], None], family: str, numbers: range) -> str:
    scratch = job.outputs["listing"].with_name(f".{uuid.uuid4().hex[:8]}.part")
    try:
        make(numbers, scratch)
        job.check_inputs()
        name = chunk_name(family, numbers, scratch)
        scratch.replace(scratch.with_name(name))
    finally:
        scratch.unlink(missing_ok=True)
    job.log(f"computed {numbers.start} to {numbers.stop}")
    return name
