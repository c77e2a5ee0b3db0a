"""Tells the author of a paper's code where and why a job failed."""

import traceback
from pathlib import Path

from littoral.errors import InputError
from littoral.pipeline.job import Job


def explain(error: Exception, job: Job) -> tuple[int, str]:
    """The exit status and the message."""
    if isinstance(error, InputError):
        return 2, f"{error}" if error.file else f"job {job.name}: {error}"
    cause = f"{type(error).__name__}: {error}"
    frame = _authors_frame(error, job)
    if frame is None:
        return 1, f"job {job.name} failed with {cause}. The traceback is in {job.log}."
    file = Path(frame.filename)
    shown = file.relative_to(job.project.root) if file.is_relative_to(job.project.root) else file
    place = f"{shown}, line {frame.lineno}"
    missing = (error.name or "") if isinstance(error, ModuleNotFoundError) else ""
    if missing and (file.parent / f"{missing}.py").is_file():
        remedy = f"Write `from . import {missing}`, or `from .{missing} import ...`"
        return 2, f"{place}: {missing}.py is beside this file, so its import is relative. {remedy}."
    lines = [f"{place}, in {frame.name}: {cause}", f"    {frame.line}"]
    if helper := _mistaken_for_a_step(error, job):
        lines.append(
            f"Every public function of {job.stage}.py is run as a step. If {helper} is a helper, "
            "start its name with an underscore."
        )
    return 1, "\n".join([*lines, f"Job {job.name} failed. The traceback is in {job.log}."])


def _authors_frame(error: Exception, job: Job) -> traceback.FrameSummary | None:
    """The innermost call in the paper's own code."""
    if job.paper is None:
        return None
    beside = {path for name, path in job.code_files.items() if not name.startswith("littoral")}
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if (file := Path(frame.filename)) in beside or file.is_relative_to(job.paper.code)
    ]
    return frames[-1] if frames else None


def _mistaken_for_a_step(error: Exception, job: Job) -> str:
    """The name of the step that failed, if it does not call its argument `step`."""
    steps = job.paper.steps.get(job.stage, {}) if job.paper else {}
    for frame, _ in traceback.walk_tb(error.__traceback__):
        code = frame.f_code
        if code.co_name in steps and job.paper and Path(code.co_filename).parent == job.paper.code:
            return "" if code.co_varnames[:1] == ("step",) else code.co_name
    return ""
