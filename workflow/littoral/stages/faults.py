"""Tells the author of a paper's code where and why a job failed."""

import subprocess
import traceback
from pathlib import Path

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.pipeline.job import Job

_LINES_OF_A_PROGRAM = 10


def explain(error: BaseException, job: Job) -> tuple[int, str]:
    """Return the exit status, 2 for bad input and else 1, and a message for the user.

    Paths in the message start at the project's folder.
    """
    refusal = _refusal(error, job) if isinstance(error, InputError) else _bad_import(error, job)
    status = 2 if refusal else 1
    message = "\n".join([refusal or _exception(error, job), *getattr(error, "__notes__", [])])
    return status, message.replace(f"{job.project.root}/", "")


def _refusal(error: InputError, job: Job) -> str:
    """Describe bad input. If a step asked for what is not there, name the step's line too."""
    message = f"{error}" if error.file else f"job {job.name}: {error}"
    raised_in = Path(traceback.extract_tb(error.__traceback__)[-1].filename)
    frames = _authors_frames(error, job) if raised_in == PACKAGE / "authoring/step.py" else []
    if frames and not Path(frames[-1].filename).is_relative_to(PACKAGE):
        return f"{message} It is asked for in {_place(frames[-1])}."
    return message


def _bad_import(error: BaseException, job: Job) -> str:
    """Describe an import of a neighbouring file that lacks its dot. Return "" for other errors."""
    frames = _authors_frames(error, job)
    if not (frames and isinstance(error, ModuleNotFoundError) and error.name):
        return ""
    if not Path(frames[-1].filename).with_name(f"{error.name}.py").is_file():
        return ""
    return (
        f"{_place(frames[-1])}: {error.name}.py is beside this file, so its import is relative. "
        f"Write `from . import {error.name}`, or `from .{error.name} import ...`."
    )


def _exception(error: BaseException, job: Job) -> str:
    """Describe an exception by the lines of the paper's own code that led to it."""
    cause = _cause(error)
    frames = _authors_frames(error, job)
    if not frames:
        return f"job {job.name} failed with {cause}. The traceback is in {job.log}."
    outer = frames[0]
    inner = frames[-1]
    lines = [f"{_place(inner)}, in {inner.name}: {cause}", f"    {inner.line}"]
    if outer is not inner:
        lines += [f"Reached from {_place(outer)}, in {outer.name}:", f"    {outer.line}"]
    if isinstance(error, subprocess.CalledProcessError) and (said := _last_words(error)):
        lines += ["The program said:", *(f"    {line}" for line in said)]
    if helper := _mistaken_for_a_step(error, job):
        lines.append(
            f"Every public function of {job.stage}.py is run as a step. If {helper} is a helper, "
            "start its name with an underscore."
        )
    return "\n".join([*lines, f"Job {job.name} failed. The traceback is in {job.log}."])


def _cause(error: BaseException) -> str:
    if isinstance(error, subprocess.CalledProcessError):
        words = error.cmd if isinstance(error.cmd, list | tuple) else [error.cmd]
        return f"`{' '.join(map(str, words))}` ended with status {error.returncode}"
    return f"{type(error).__name__}: {error}"


def _last_words(error: subprocess.CalledProcessError) -> list[str]:
    """Return the end of a failed program's output, which a step may have captured."""
    said = error.stderr or error.stdout or ""
    text = said.decode(errors="replace") if isinstance(said, bytes) else said
    return text.strip().splitlines()[-_LINES_OF_A_PROGRAM:]


def _place(frame: traceback.FrameSummary) -> str:
    return f"{frame.filename}, line {frame.lineno}"


def _authors_frames(error: BaseException, job: Job) -> list[traceback.FrameSummary]:
    """Return the calls in the paper's own code, the innermost last."""
    if job.paper is None:
        return []
    own_files = {path for name, path in job.code_files.items() if not name.startswith("littoral")}
    return [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if (file := Path(frame.filename)) in own_files or file.is_relative_to(job.paper.code)
    ]


def _mistaken_for_a_step(error: BaseException, job: Job) -> str:
    """Return the name of the step that failed if it looks like a helper, and else "".

    It looks like one if its first argument is not named `step`.
    """
    steps = job.paper.steps.get(job.stage, {}) if job.paper else {}
    for frame, _ in traceback.walk_tb(error.__traceback__):
        code = frame.f_code
        if code.co_name in steps and job.paper and Path(code.co_filename).parent == job.paper.code:
            return "" if code.co_varnames[:1] == ("step",) else code.co_name
    return ""
