"""Clears away the results of jobs that a project no longer has."""

import os
from collections.abc import Collection

from littoral.errors import InputError
from littoral.pipeline import gate
from littoral.pipeline.job import Job
from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.records import is_hidden, sound_records


def require_readable_papers(project: Project) -> None:
    """Refuse a paper that has results and some data, but no paper.yaml.

    A user drops a paper by removing all its data. Anything less is a mishap, and must not cost the
    results.
    """
    papers = {record.paper for record in sound_records(project.root / layout.RESULTS)}
    for name in sorted(paper for paper in papers if paper and paper not in project.papers):
        folder = project.root / layout.DATA / name
        is_empty = folder.is_dir() and all(is_hidden(entry.name) for entry in folder.iterdir())
        if os.path.lexists(folder) and not is_empty:
            raise InputError(
                f"the file is missing, but {layout.results(name)} holds that paper's results",
                f"Restore it under this name; or, to drop the paper, remove {layout.DATA}/{name}",
                file=layout.data(name, "paper.yaml"),
            )


def retire(project: Project, jobs: list[Job], left_alone: Collection[str]) -> None:
    """Move the files of jobs that are gone to build/replaced/.

    They are kept because nothing could write them again. The results of the papers in `left_alone`
    are not touched.
    """
    planned = {job.name for job in jobs}
    gone = [
        record
        for record in sound_records(project.root / layout.RESULTS)
        if record.job not in planned and record.paper not in left_alone
    ]
    if not gone:
        return
    # A file stays if a present job has taken it over.
    current = {path for job in jobs if (record := job.last_record()) for path in record.outputs}
    with gate.opened(project.root, "no job makes any more") as results:
        for record in gone:
            for path in (*record.outputs, record.path):
                if path not in current:
                    results.remove(path, save=True)
