"""Runs one job: builds all its files in memory, then writes them and the record."""

import gc
import importlib
import logging
import os
import signal
import sys
import traceback
from pathlib import Path

from littoral.errors import InputError
from littoral.pipeline.jobs import Job, caption_file, plan
from littoral.pipeline.safeguards import FAILURES
from littoral.project.folder import Project
from littoral.provenance.records import Record, Trace, content_hash, file_hash
from littoral.stages.products import Products
from littoral.writing import atomic
from littoral.writing.messages import log_to


def run(job: Job) -> None:
    root = job.project.root
    # Hashed first, so that an edit made during the job leaves it stale.
    inputs, code = {path: file_hash(root / path) for path in job.inputs}, job.code
    products: Products = importlib.import_module(f"littoral.stages.{job.stage}").build(job)
    outputs = {path: content_hash(content) for path, content in products.files.items()}
    paper = job.paper.id if job.paper else None
    record = Record(job.name, paper, inputs, code, job.libraries, outputs, products.steps)
    captions = {caption_file(t.files[0]): _caption(t) for t in products.steps.values() if t.files}
    text = record.to_json()
    files = {**products.files, **captions, job.record: text, job.stamp: content_hash(text.encode())}
    for path, content in files.items():
        atomic.write(root / path, content)


def _caption(trace: Trace) -> str:
    kinds = f"Series: {', '.join(trace.series)}. " if trace.series else ""
    lineage = f"Lineage: ``littoral audit {trace.files[0]}``"
    return f"{{% raw %}}{trace.caption}\n\n{kinds}{lineage}{{% endraw %}}\n\n"


def main(name: str) -> int:
    project = Project(Path.cwd())
    job = next(job for job in plan(project) if job.name == name)
    log = Path(job.log)
    log.parent.mkdir(exist_ok=True)
    logger = log_to(name, logging.StreamHandler(), logging.FileHandler(log, "w"))
    try:
        run(job)
    except Exception as error:
        if isinstance(error, InputError):
            status, message = 2, f"{error}" if error.file else f"job {name}: {error}"
        else:
            status, message = 1, f"job {name} failed: {error!r}. The traceback is in {log}."
        try:
            with log.open("a") as stream:
                traceback.print_exc(file=stream)
            atomic.write(Path(FAILURES, f"{name}.{status}"), message)
        except (OSError, InputError):
            print(f"littoral: {message}", file=sys.stderr)
        return status
    logger.info("done")
    return 0


if __name__ == "__main__":
    # Ctrl-C ends a job without a traceback. The workflow puts its files back.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A job is short: collecting garbage often, and tearing down at the end, cost a fifth of its
    # time.
    gc.set_threshold(200_000)
    status = main(sys.argv[1])
    sys.stdout.flush()
    os._exit(status)
