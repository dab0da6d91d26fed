rule run_validation_chunk:
    input:
        session.inputs("validate/{name}/{key}"),
    output:
        session.path(".cache/chunks/validation/{name}/{key}.parquet"),
    log:
        session.log("validate/{name}/{key}"),
    benchmark:
        session.benchmark("validate/{name}/{key}")
    priority: LONG
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(1000),
        runtime=session.growing(60),
    params:
        command=session.command("validate/{name}/{key}"),
    message:
        "Running a chunk of the validation {wildcards.name}"
    shell:
        COMMAND


for step, job in session.jobs_of_stage("validation").items():

    rule:
        name:
            f"gather_{step}"
        input:
            session.inputs(job.name),
        output:
            session.paths(job.outputs.values()),
        log:
            session.log(job.name),
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=2000,
            runtime=10,
        params:
            command=session.command(job.name, short=True),
        message:
            f"Gathering the validation's {step}"
        shell:
            COMMAND
