# The paper's code is judge.py, in workflow/littoral/papers/<paper>/ for the papers that come with
# littoral, and in papers/<paper>/ for your own.

for job in project.jobs("judge"):

    rule:
        """Compare the values from the paper's judge.py with the printed ones, and conclude."""
        name:
            job.name
        input:
            steps=project.code(job, "judge"),
            printed=job.reads["printed"],
            slots=job.reads["slots"],
            estimates=job.reads["estimates"],
            simulations=job.reads["simulations"],
            declarations=job.reads["declarations"],
            shards=job.shard_files,
            opened=project.when_stale(job),
        output:
            verdicts=project.outputs(job, "verdicts"),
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
