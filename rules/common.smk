from uncertainty_shocks.plan.exhibits import exhibit_outputs

ENVIRONMENT = "../envs/environment.yaml"
# `script:` fails when Python's own path has a space, so every job is a shell line.
COMMAND = "{params.command:q} {log:q} {threads}"


wildcard_constraints:
    source="[^/]+",
    name="[^/]+",
    model="[^/]+",
    module="[^/]+",
    key="[0-9a-f]+",


onstart:
    session.on_start()


onsuccess:
    session.on_success()


onerror:
    session.on_error()


rule compile_kernels:
    input:
        session.inputs("compile/{module}"),
    output:
        session.path(".cache/compiled/{module}.txt"),
    log:
        session.log("compile/{module}"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        command=session.command("compile/{module}"),
    message:
        "Compiling {wildcards.module}"
    shell:
        COMMAND
