"""A process that has imported littoral and its libraries, and runs the tests' commands as forks.

Importing takes two thirds of a small run's time, and the tests start hundreds. `littoral run`
spares its own jobs that time with `warm_start`, and this server extends it to whole commands. A
`Folder` with `forked=False` starts real processes instead.
"""

import contextlib
import importlib
import os
import pkgutil
import runpy
import sys
from pathlib import Path

import littoral
from littoral.pipeline import warm_start


def serve():
    """Print the folder of the server's socket, and keep the server until standard input closes."""
    warm_start._MODULES["everything"] = ["fork_server"]
    with warm_start.offered(Path(__file__).parent, ["everything"]):
        print(os.environ[warm_start._FOLDER], flush=True)
        sys.stdin.read()


def prepare():
    """Do once what each command would do first."""
    import ipykernel.kernelapp  # noqa: F401
    import snakemake.cli
    import snakemake.workflow

    from littoral.charts import Chart

    for module in pkgutil.walk_packages(littoral.__path__, "littoral."):
        if not module.name.endswith(("__main__", "kernel")):
            importlib.import_module(module.name)
    snakemake.cli.parse_args([])
    chart = Chart("Loads the fonts")
    chart.panel().line([0, 1], [0, 1], "line", "simulated")
    for suffix in ("png", "svg", "pdf"):
        chart.render(suffix)
    # A run needs no server of its own.
    warm_start.offered = lambda *_: contextlib.nullcontext()


def main(command, *words):
    """Run a command in this fork, and return its exit status."""
    sys.argv = [command, *words]
    try:
        runpy.run_module(Path(command).name, run_name="__main__")
    except SystemExit as stop:
        return stop.code or 0
    return 0


if __name__ == "__main__":
    serve()
else:
    prepare()
