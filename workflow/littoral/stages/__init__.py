"""What each kind of job does.

The module of a stage has a function `build(job)`, which returns the job's files without writing
them. runner.py calls that, and has the files written with their record.
"""
