"""The jobs of a project: which there are, which are out of date, and how they are run safely.

Start with jobs.py, which lists the jobs, and running.py, which is what `littoral run` does.

Besides those of the glossary, these modules use a few words of their own:

- A job is *due* if a run must start it.
- A *stamp* is a copy of a job's record in build/done/. It shows that the job has run in this
  folder, and not only in the clone from which its results were pulled.
- An *excerpt* is the part of a file on which a job depends (excerpts.py).
- *Overrides* are settings or printed numbers that hold for one run only, as from --config.
- The *gate* is the one object that replaces or removes files in results/ (gate.py).
- The ledger and the report *collect* papers: they are the two jobs that belong to no paper.
"""
