from uncertainty_shocks.plan.indexes import INDEX_FIGURES, INDEX_TABLES


rule forecast_panel:
    input:
        session.inputs("errors/{name}"),
    output:
        session.path("indexes/{name}/errors.parquet"),
        session.path("indexes/{name}/coefficients.parquet"),
    log:
        session.log("errors/{name}"),
    priority: BLOCKING
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(1000),
        runtime=session.growing(20),
    params:
        command=session.command("errors/{name}", short=True),
    message:
        "Forecasting the panel of {wildcards.name}"
    shell:
        COMMAND


rule check_members:
    """Refuses an unknown series or group before the sampling starts."""
    input:
        session.inputs("members/{name}"),
    output:
        session.path(".cache/members/{name}.json"),
    log:
        session.log("members/{name}"),
    priority: BLOCKING
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=session.command("members/{name}", short=True),
    message:
        "Checking the series and groups of {wildcards.name}"
    shell:
        COMMAND


rule sample_volatility:
    input:
        session.inputs("volatility/{name}/{key}"),
    output:
        session.path(".cache/chunks/indexes/{name}/{key}.parquet"),
    log:
        session.log("volatility/{name}/{key}"),
    benchmark:
        session.benchmark("volatility/{name}/{key}")
    priority: BLOCKING
    conda:
        ENVIRONMENT
    threads: session.threads(8)
    resources:
        mem_mb=session.growing(1000),
        runtime=session.growing(60),
    params:
        command=session.command("volatility/{name}/{key}"),
    message:
        "Sampling the volatilities of {wildcards.name}"
    shell:
        COMMAND


rule aggregate_index:
    input:
        session.inputs("index/{name}"),
    output:
        session.paths(f"indexes/{{name}}/{table}.parquet" for table in INDEX_TABLES),
    log:
        session.log("index/{name}"),
    wildcard_constraints:
        name=indexes_with("index", "aggregate_index"),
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
        "Aggregating the index {wildcards.name}"
    shell:
        COMMAND


rule draw_index:
    input:
        session.inputs("draw_index/{name}"),
    output:
        shown(exhibit_outputs("indexes/{name}/figures", INDEX_FIGURES, []).values(), "{name}"),
    log:
        session.log("draw_index/{name}"),
    wildcard_constraints:
        name=indexes_with("draw_index", "draw_index"),
    group:
        "drawings"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(1000),
        runtime=session.growing(10),
    params:
        command=session.command("draw_index/{name}", short=True),
    message:
        "Drawing the index {wildcards.name}"
    shell:
        COMMAND
