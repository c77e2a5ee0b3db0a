# The paper has no code here: its numbers are in data/<paper>/, and
# workflow/littoral/stages/digitise.py reads them.

for job in project.jobs("digitise"):

    rule:
        """Tidy the numbers in data/<paper>/, as printed, with their rounding intervals."""
        name:
            job.name
        input:
            description=job.reads["description"],
            as_printed=job.reads["as_printed"],
        output:
            printed=project.outputs(job, "printed"),
            record=project.guarded(job.record),
            stamp=project.guarded(job.stamp),
        log:
            job.log,
        priority: project.priority(job)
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
