from uncertainty_shocks.plan.models import methods


rule compile_kernels:
    input:
        session.inputs("compile/{module}"),
    output:
        session.path(".cache/compiled/{module}.txt"),
    log:
        session.log("compile/{module}"),
    priority: BLOCKING
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        command=session.command("compile/{module}", short=True),
    message:
        "Compiling {wildcards.module}"
    shell:
        COMMAND


rule run_chunk:
    input:
        session.inputs("chunk/{model}/{key}"),
    output:
        session.path(".cache/chunks/models/{model}/{key}.parquet"),
    log:
        session.log("chunk/{model}/{key}"),
    benchmark:
        session.benchmark("chunk/{model}/{key}")
    priority: LONG
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(2000),
        runtime=session.growing(120),
    params:
        command=session.command("chunk/{model}/{key}"),
    message:
        "Running a chunk of {wildcards.model}"
    shell:
        COMMAND


# Methods differ in the tables and figures that they declare, so each gets a copy of these two rules.
for method in methods().values():

    rule:
        name:
            f"summarise_{method.name}"
        input:
            session.inputs("summary/{model}"),
        output:
            session.paths(f"models/{{model}}/{table}.parquet" for table in method.tables),
        log:
            session.log("summary/{model}"),
        wildcard_constraints:
            model=session.models_of(method.name),
        group:
            "summaries"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=session.growing(2000),
            runtime=session.growing(60),
        params:
            command=session.command("summary/{model}", short=True),
        message:
            "Summarising {wildcards.model}"
        shell:
            COMMAND

    rule:
        name:
            f"draw_{method.name}"
        input:
            session.inputs("draw_model/{model}"),
        output:
            shown(
                exhibit_outputs("models/{model}/figures", method.figures, method.shown_tables).values(),
                "{model}",
            ),
        log:
            session.log("draw_model/{model}"),
        wildcard_constraints:
            model=session.models_of(method.name),
        group:
            "drawings"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=session.growing(1000),
            runtime=session.growing(10),
        params:
            command=session.command("draw_model/{model}", short=True),
        message:
            "Drawing {wildcards.model}"
        shell:
            COMMAND
