from uncertainty_shocks.core.files import write_json, write_text
from uncertainty_shocks.core.jobs import running_job
from uncertainty_shocks.data.manifests import keep_manifest
from uncertainty_shocks.report.manifest import manifest
from uncertainty_shocks.report.page import report_page

with running_job() as job:
    facts = manifest(job)
    write_json(job.outputs["manifest"], facts)
    write_text(job.outputs["report"], report_page(job, facts))
    keep_manifest(job.root)
