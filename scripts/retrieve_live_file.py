from datetime import date
from pathlib import Path

from uncertainty_shocks.core.files import sha256
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.data.retrieve import retrieve_live

with running_job() as job:
    asked = {key: job.params[key] for key in ("url", "in_mirror")}
    mirror = Path(job.params["mirror"]) if job.params["mirror"] else None
    origin = retrieve_live(job.params["name"], **asked, target=job.outputs["file"], mirror=mirror)
    job.facts = {
        "asked": asked,
        "url": origin,
        "sha256": sha256(job.outputs["file"]),
        "retrieved": str(date.today()),
    }
    job.notes.append(f"Fetched on {date.today()}. `--config refresh=true` fetches again.")
