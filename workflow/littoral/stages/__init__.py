"""One module for each kind of job, with `build(job)`. `python -m littoral.stages JOB` runs one."""
