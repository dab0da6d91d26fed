import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# In a checkout, the package beside this file wins over an installed one.
if Path(workflow.basedir, "workflow", "uncertainty_shocks").is_dir():
    sys.path.insert(0, str(Path(workflow.basedir, "workflow")))

from uncertainty_shocks.launcher.session import open_session

# Merges `config` over config/, checks it against the schemas and plans the jobs.
session = open_session(workflow, config)


include: "rules/common.smk"
include: "rules/data.smk"
include: "rules/indexes.smk"
include: "rules/real_time.smk"
include: "rules/models.smk"
include: "rules/validation.smk"
include: "rules/report.smk"


rule all:
    default_target: True
    input:
        session.path("report.html"),


# A paper, model or index is a target by its name. The report covers those that are named.
for target in session.target_names:

    rule:
        name:
            target
        input:
            session.path("report.html"),
