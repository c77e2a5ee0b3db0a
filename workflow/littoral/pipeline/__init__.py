"""The jobs of a project: which there are, which are out of date, and how they are run safely.

Start with jobs.py, which lists the jobs, and running.py, which is what `littoral run` does.
"""
