rule retrieve_file:
    """Copies a file from the store, and fetches one that is not there. Compute nodes may have no network."""
    input:
        session.inputs("retrieve/{file}"),
    output:
        session.path("raw/{file}"),
    log:
        session.log("retrieve/{file}"),
    priority: BLOCKING
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=300,
        runtime=10,
    params:
        command=session.command("retrieve/{file}"),
    message:
        "Getting {wildcards.file}"
    shell:
        COMMAND


rule read_source:
    input:
        session.inputs("read/{source}"),
    output:
        session.path("sources/{source}.parquet"),
    log:
        session.log("read/{source}"),
    priority: BLOCKING
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        command=session.command("read/{source}", short=True),
    message:
        "Reading {wildcards.source}"
    shell:
        COMMAND


rule assemble_data:
    input:
        session.inputs("data/{model}"),
    output:
        session.path("models/{model}/data.parquet"),
        session.path("models/{model}/external.parquet"),
    log:
        session.log("data/{model}"),
    priority: BLOCKING
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=session.command("data/{model}", short=True),
    message:
        "Assembling the data of {wildcards.model}"
    shell:
        COMMAND
