# The paper's code is simulate.py, in workflow/littoral/papers/<paper>/ for the papers that come
# with littoral, and in papers/<paper>/ for your own.

for job in project.jobs("simulate"):

    rule:
        """Run the models: one table for each step of the paper's simulate.py."""
        name:
            job.name
        input:
            steps=project.code(job, "simulate"),
            printed=job.reads["printed"],
            slots=job.reads["slots"],
            estimates=job.reads["estimates"],
            shards=job.shard_files,
            opened=project.when_stale(job),
        output:
            tables=project.outputs(job, "tables"),
            record=project.guarded(job.record),
            stamp=project.guarded(job.stamp),
        log:
            job.log,
        priority: project.priority(job)
        conda:
            project.environment
        resources:
            mem_mb=1000,
            forced=project.forced(job),
        params:
            python=project.python,
            job=job.name,
            options=project.options(job),
        shell:
            "{params.python:q} -m littoral.stages {params.job:q} {params.options:q} {resources.forced}"
