# One rule for each stage of each paper, named <stage>_<paper>. littoral/jobs.py lists their files.
#
#   digitise   data/<paper>/*.csv, as printed   → printed.csv, tidy, with rounding intervals
#   slot       a user's table or figure spec    → slot_<name>.csv
#   estimate   printed.csv and the slots        → a table for each step of estimate.py
#   ensembles  the same, and the estimates      → one shard of each step of ensembles.py
#   simulate   the same, and all shards         → a table for each step of simulate.py
#   plot       all tables                       → PNG, SVG, PDF and CSV for each step of plot.py
#   judge      all tables, and the claims       → claims.csv
#   notebook   its source, and all tables       → notebook.ipynb

for job in project.paper_jobs:

    rule:
        name:
            job.name
        input:
            files=job.inputs,
            shards=job.shards,
        output:
            files=project.with_captions(job, report),
            record=job.record,
            stamp=job.stamp,
        log:
            job.log,
        priority: project.priority(job)
        conda:
            "../../envs/environment.yaml"
        params:
            python=project.python,
            job=job.name,
            digest=job.digest,
        shell:
            "{params.python:q} -m littoral.stages {params.job}"
