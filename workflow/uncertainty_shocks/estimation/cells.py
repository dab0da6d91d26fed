"""A batch of a grid's cells. Each is a whole model, of which the responses are stored as one chunk."""

import traceback
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

from uncertainty_shocks.core.batches import content_hash, stored_chunk, write_listing
from uncertainty_shocks.core.errors import InputError
from uncertainty_shocks.core.files import digest
from uncertainty_shocks.core.jobs import Job
from uncertainty_shocks.core.methods import method_named
from uncertainty_shocks.core.notes import as_stored
from uncertainty_shocks.core.tables import write_result
from uncertainty_shocks.data.assembly import Assembled, assembled
from uncertainty_shocks.data.stored import stored_source
from uncertainty_shocks.estimation.model import Model
from uncertainty_shocks.estimation.summary import estimated


class NotEstimated(Exception):
    """A fault of one cell, which stops no other."""


def fill_cells(job: Job) -> None:
    """The listing also has each cell's `facts`: its chunk and its data's notes, or why it has none."""
    source = cache(lambda label: stored_source(label, job.inputs[f"source/{label}"]))
    cells, samples, facts = job.params["cells"], {}, {}
    for i, ((identity, cell), recipe) in enumerate(zip(cells.items(), job.params["recipes"])):
        job.part = (i / len(cells), (i + 1) / len(cells))
        try:
            if (request := digest(cell["data"])) not in samples:
                samples[request] = _guarded(job, partial(_sample, source, cell))
            sample, content = samples[request]
            chunk = stored_chunk(job, f"{recipe}-{content}", partial(_write_cell, job, cell["model"], sample))
            facts[identity] = _data_facts(sample) | {"chunk": chunk.name}
        except NotEstimated as reason:
            facts[identity] = {"reason": str(reason)}
    write_listing(job, [own["chunk"] for own in facts.values() if "chunk" in own], facts=facts)


def _guarded(job: Job, step: Callable[[], Any]) -> Any:
    try:
        return step()
    except InputError as error:
        raise NotEstimated(error) from None
    except (ArithmeticError, LookupError, ValueError) as error:
        job.log(traceback.format_exc())
        raise NotEstimated(f"{type(error).__name__}: {error}. The traceback is in the grid's logs.") from None


def _sample(source: Callable[[str], Any], cell: Mapping[str, Any]) -> tuple[Assembled, str]:
    sample = assembled({label: source(label) for label in cell["sources"]}, cell["data"])
    sample.data.attrs, sample.external.attrs = {}, {}
    return sample, digest([content_hash(sample.data), content_hash(sample.external)])


def _data_facts(sample: Assembled) -> dict[str, Any]:
    dates, spreads = sample.data.index, sample.data.std().to_dict()
    facts = {"first": str(dates[0]), "last": str(dates[-1]), "spreads": spreads}
    return facts | as_stored(sample.notes + sample.inherited)


def _write_cell(job: Job, given: Mapping[str, Any], sample: Assembled, numbers: range, path: Path) -> None:
    job.progress(0)
    keys = {key: given[key] for key in ("name", "seed", "options", "unavailable")}
    model = _guarded(
        job, lambda: Model(**keys, data=sample.data, external=sample.external, progress=job.progress)
    )
    result = _guarded(job, lambda: estimated(method_named(given["method"]), model))
    result["responses"].attrs["shock_sd"] = (
        result["parameters"].set_index("parameter")["estimate"].get("shock_sd")
    )
    write_result({"responses": path}, result)
