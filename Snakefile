# From raw data to the report. Each arrow is a file, and each rule runs one script of scripts/.
#
#   retrieve_file ─ read_source ─┬─ forecast_panel ─ sample_volatility ─ aggregate_index ─┐
#                                ├────────────────────────────────────────────────────────┘
#                                └─ assemble_data ─ run_chunk ─ summarise_<method> ─ draw_… ─ write_report
#                                   (a grid has run_cells ─ gather_cells in place of these three)
#
# rules/common.smk explains the few helpers that the rules use.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# In a checkout, the package beside this file wins over an installed one.
if (checkout := Path(workflow.snakefile).parent / "workflow").joinpath("uncertainty_shocks").is_dir():
    sys.path.insert(0, str(checkout))


include: "rules/common.smk"
include: "rules/data.smk"
include: "rules/indexes.smk"
include: "rules/real_time.smk"
include: "rules/models.smk"
include: "rules/grids.smk"
include: "rules/validation.smk"
include: "rules/report.smk"


rule all:
    default_target: True
    input:
        rules.write_report.output.report,


# A paper, model, index or grid is a target by its name. The report covers those that are named.
for target in session.target_names:

    rule:
        name:
            target
        input:
            rules.write_report.output.report,
