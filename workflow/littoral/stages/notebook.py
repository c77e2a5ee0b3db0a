"""Notebook: runs a paper's jupytext source with papermill, and saves it with stable bytes."""

import json
import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from traitlets.config import Config

from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.provenance.records import Trace
from littoral.stages import kernel
from littoral.stages.products import Products

logger = logging.getLogger(__name__)

_KERNEL = "littoral"
_PYTHON = {"language": "python", "display_name": "Python 3"}
_NOTES = "opened.json"


def build(job: Job) -> Products:
    assert job.paper
    source = job.reads["source"][0]
    parameters = job.project.setting(job.paper.id, "notebook")
    notebook = jupytext.read(job.project.root / source, fmt="py:percent")
    notebook.metadata = {"kernelspec": {"name": _KERNEL, **_PYTHON}}
    # Unix sockets have short paths, and a cluster's TMPDIR may be long.
    parent = "/tmp" if len(tempfile.gettempdir()) > 60 else None
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        path = Path(folder, "notebook.ipynb")
        jupytext.write(notebook, path)
        known = papermill.inspect_notebook(str(path)) if parameters else {}
        if unknown := set(parameters) - set(known):
            raise InputError(
                "the notebook has no such parameter",
                f"Use one of: {', '.join(known)}",
                file="config.yaml",
                place=f"key papers.{job.paper.id}.notebook.{min(unknown)}",
            )
        os.environ["LITTORAL_JOB_INPUTS"] = "\n".join(job.inputs)
        try:
            executed = _execute(path, parameters, job.project.root)
        except papermill.PapermillExecutionError as error:
            settings = f", or papers.{job.paper.id}.notebook in config.yaml" if parameters else ""
            raise InputError(
                f"{error.ename}: {error.evalue}".rstrip("."),
                f"Mend the notebook{settings}; the traceback is in {job.log}",
                file=source,
                place=f"the cell that starts `{error.source.splitlines()[0]}`",
            ) from error
        notes = Path(folder, _NOTES)
        seen = json.loads(notes.read_text()) if notes.exists() else {"files": {}, "programs": []}
    caption = "A walk through the replication, with parameters to change."
    trace = Trace(
        f"{__name__}.build",
        caption,
        reads=job.inputs,
        config={"notebook": parameters},
        programs=seen["programs"],
    )
    products = Products(opened=seen["files"])
    products.add("notebook", trace, {job.outputs[0]: _stable(executed)})
    return products


def _execute(path: Path, parameters: dict[str, Any], root: Path) -> Any:
    """Run the notebook in a kernel of this Python.

    The kernel's sockets are in a private folder, so parallel kernels cannot collide on a port.
    """
    folder = path.parent
    command = [sys.executable, "-m", kernel.__name__, "-f", "{connection_file}"]
    # Jupyter interrupts a kernel before it shuts it down, which the kernel would log as an error.
    command += ["--log-level=CRITICAL", "--HistoryManager.enabled=False"]
    os.environ[kernel.NOTES] = str(folder / _NOTES)
    spec = folder / "kernels" / _KERNEL / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": command, **_PYTHON}))
    os.environ |= {"JUPYTER_PATH": str(folder), "IPYTHONDIR": str(folder)}
    settings = {
        "KernelManager": {"transport": "ipc", "ip": str(folder / "socket")},
    }
    return papermill.execute_notebook(
        str(path),
        None,
        parameters,
        kernel_name=_KERNEL,
        progress_bar=False,
        request_save_on_cell_execute=False,
        cwd=str(root),
        shutdown_kernel="immediate",
        config=Config(settings),
    )


def _stable(notebook: Any) -> bytes:
    """Return the notebook with the same bytes on every run.

    Times and random ids go, and printed text that arrived in several pieces is joined.
    """
    notebook.metadata = {"kernelspec": {"name": "python3", **_PYTHON}}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata.get("tags", [])}
        merged: list[Any] = []
        for output in cell.get("outputs", []):
            if output.output_type == "stream" and output.name == "stderr":
                # Warnings name files of the machine, so they go to the log instead.
                logger.warning("cell %d says: %s", number + 1, output.text.strip())
            elif merged and output.output_type == merged[-1].output_type == "stream":
                merged[-1].text += output.text
            else:
                merged.append(output)
        if cell.cell_type == "code":
            cell.outputs = merged
    return str(nbformat.writes(notebook) + "\n").encode()  # type: ignore[no-untyped-call]
