for paper, job in session.jobs_of_stage("draw_paper").items():

    rule:
        name:
            f"draw_paper_{paper}"
        input:
            session.inputs(job.name),
        output:
            shown(job.outputs.values(), paper),
        log:
            session.log(job.name),
        group:
            "drawings"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=session.growing(1500),
            runtime=session.growing(20),
        params:
            command=session.command(job.name, short=True),
        message:
            f"Drawing the figures and tables of {paper}"
        shell:
            COMMAND


rule score_paper:
    input:
        session.inputs("score/{name}"),
    output:
        session.path("{name}/scores.parquet"),
    log:
        session.log("score/{name}"),
    group:
        "drawings"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=session.growing(1000),
        runtime=session.growing(10),
    params:
        command=session.command("score/{name}", short=True),
    message:
        "Scoring {wildcards.name}"
    shell:
        COMMAND


rule gather_scores:
    input:
        session.inputs("scorecard"),
    output:
        session.path("scorecard.parquet"),
    log:
        session.log("scorecard"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=session.command("scorecard", short=True),
    message:
        "Gathering the scorecard"
    shell:
        COMMAND


rule write_report:
    input:
        session.inputs("report"),
    output:
        report(session.path("report.html"), category="Report"),
        session.path("manifest.json"),
    log:
        session.log("report"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        command=session.command("report", short=True),
    message:
        "Writing the report"
    shell:
        COMMAND
