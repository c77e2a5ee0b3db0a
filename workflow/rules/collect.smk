# What collects all papers.


rule ledger:
    input:
        claims=project.job("ledger").inputs,
    output:
        ledger=project.with_captions(project.job("ledger"), report),
        record=project.job("ledger").record,
        stamp=project.job("ledger").stamp,
    log:
        project.job("ledger").log,
    conda:
        "../../envs/environment.yaml"
    params:
        python=project.python,
        digest=project.job("ledger").digest,
    shell:
        "{params.python:q} -m littoral.stages ledger"


rule report:
    input:
        artefacts=project.job("report").inputs,
    output:
        pages=project.job("report").outputs,
        record=project.job("report").record,
        stamp=project.job("report").stamp,
    log:
        project.job("report").log,
    conda:
        "../../envs/environment.yaml"
    params:
        python=project.python,
        digest=project.job("report").digest,
    shell:
        "{params.python:q} -m littoral.stages report"
