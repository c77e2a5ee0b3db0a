"""Finds a job by its name, runs it, and reports how it went."""

import gc
import json
import logging
import sys
import traceback
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import paper_jobs, plan
from littoral.pipeline.own_rules import RuleInputs
from littoral.project import layout
from littoral.project.folder import Project
from littoral.stages.faults import explain
from littoral.stages.runner import run
from littoral.writing import atomic
from littoral.writing.messages import log_to


def _find(name: str, options: dict[str, Any]) -> Job:
    project = Project(Path.cwd(), options.get("overrides"), check=False)
    # Planning all papers would take as long as a small job, so only the ledger and the report do.
    papers = [paper for paper in project.papers.values() if name.endswith(f"_{paper.id}")]
    jobs = [job for paper in papers for job in paper_jobs(project, paper)]
    return next(job for job in jobs or plan(project, options.get("collected")) if job.name == name)


def main(name: str, options: str = "{}", forced: str = "0") -> int:
    """Run the job and return its exit status.

    `options` is what `Plan.options` gives. `forced` is "1" if the user forced the job.
    """
    # A job is short: collecting garbage often would cost a tenth of its time.
    gc.set_threshold(200_000)
    given = json.loads(options)
    job = _find(name, given)
    log = Path(job.log)
    log.parent.mkdir(exist_ok=True)
    logger = log_to(name, logging.StreamHandler(), logging.FileHandler(log, "w"))
    try:
        rule_inputs = RuleInputs(*given.get("rule_inputs") or ())
        has_run = run(job, forced=forced == "1", rule_inputs=rule_inputs)
        logger.info("done" if has_run else "kept, since its inputs did not change")
    except (Exception, SystemExit) as error:
        status, message = explain(error, job)
        try:
            with log.open("a") as stream:
                traceback.print_exc(file=stream)
            atomic.write(Path(layout.FAILURES, f"{name}.{status}"), message)
        except (OSError, InputError):
            print(f"littoral: {message}", file=sys.stderr)
        return status
    return 0
