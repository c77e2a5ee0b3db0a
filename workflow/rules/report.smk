# No paper has code here: the words are in data/<paper>/paper.yaml, and workflow/littoral/report/
# lays them out.

for job in project.jobs("report"):

    rule:
        """Write the report's pages, and the summaries in results/."""
        name:
            job.name
        input:
            artefacts=job.reads["artefacts"],
            records=job.reads["records"],
            declarations=job.reads["declarations"],
            opened=project.when_stale(job),
        output:
            summaries=project.outputs(job, "summaries"),
            front_page=project.outputs(job, "front_page"),
            pages=project.guarded(directory("results/report")),
            record=project.guarded(job.record),
            stamp=project.guarded(job.stamp),
        log:
            job.log,
        conda:
            project.environment
        resources:
            mem_mb=1000,
            runtime=10,
            forced=project.forced(job),
        params:
            python=project.python,
            job=job.name,
            options=project.options(job),
        shell:
            "{params.python:q} -m littoral.stages {params.job:q} {params.options:q} {resources.forced}"
