# No paper has code here: see workflow/littoral/stages/ledger.py.

for job in project.jobs("ledger"):

    rule:
        """Collect all papers' claims and conclusions."""
        name:
            job.name
        input:
            claims=job.reads["claims"],
            conclusions=job.reads["conclusions"],
        output:
            claims=project.outputs(job, "claims"),
            conclusions=project.outputs(job, "conclusions"),
            record=project.guarded(job.record),
            stamp=project.guarded(job.stamp),
        log:
            job.log,
        conda:
            "../../envs/environment.yaml"
        resources:
            mem_mb=500,
            runtime=10,
        params:
            python=project.python,
            job=job.name,
            options=project.options(job),
            digest=job.digest,
        shell:
            "{params.python:q} -m littoral.stages {params.job} {params.options:q}"
