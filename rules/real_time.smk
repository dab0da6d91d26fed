from uncertainty_shocks.plan.real_time import (
    REAL_TIME_FIGURES,
    REAL_TIME_SHOWN_TABLES,
    REAL_TIME_TABLES,
    VINTAGE_TABLES,
)


rule check_vintage_names:
    """Refuses a series or group that no vintage has, before the sampling starts."""
    input:
        session.inputs("vintage_names/{name}"),
    output:
        session.path(".cache/vintage_names/{name}.txt"),
    log:
        session.log("vintage_names/{name}"),
    priority: BLOCKING
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        command=session.command("vintage_names/{name}", short=True),
    message:
        "Checking the series and groups of {wildcards.name}"
    shell:
        COMMAND


rule estimate_vintage:
    input:
        session.inputs("vintage/{name}/{key}"),
    output:
        session.paths(f".cache/chunks/indexes/{{name}}/{{key}}/{table}.parquet" for table in VINTAGE_TABLES),
    log:
        session.log("vintage/{name}/{key}"),
    benchmark:
        session.benchmark("vintage/{name}/{key}")
    priority: LONG
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(2000),
        runtime=session.growing(60),
    params:
        command=session.command("vintage/{name}/{key}"),
    message:
        "Estimating a vintage of {wildcards.name}"
    shell:
        COMMAND


rule gather_vintages:
    input:
        session.inputs("index/{name}"),
    output:
        session.paths(f"indexes/{{name}}/{table}.parquet" for table in REAL_TIME_TABLES),
    log:
        session.log("index/{name}"),
    wildcard_constraints:
        name=indexes_with("index", "gather_vintages"),
    priority: BLOCKING
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(2000),
        runtime=session.growing(10),
    params:
        command=session.command("index/{name}", short=True),
    message:
        "Gathering the vintages of {wildcards.name}"
    shell:
        COMMAND


rule draw_real_time:
    input:
        session.inputs("draw_index/{name}"),
    output:
        shown(
            exhibit_outputs("indexes/{name}/figures", REAL_TIME_FIGURES, REAL_TIME_SHOWN_TABLES).values(),
            "{name}",
        ),
    log:
        session.log("draw_index/{name}"),
    wildcard_constraints:
        name=indexes_with("draw_index", "draw_real_time"),
    group:
        "drawings"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(2000),
        runtime=session.growing(10),
    params:
        command=session.command("draw_index/{name}", short=True),
    message:
        "Drawing the revisions of {wildcards.name}"
    shell:
        COMMAND
