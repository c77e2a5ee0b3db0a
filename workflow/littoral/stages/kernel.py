"""The kernel that runs a notebook. It notes which of the project's files the cells open."""

import gc
import json
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from littoral.provenance.watching import Watch, watching

NOTES = "LITTORAL_KERNEL_NOTES"
"""The environment variable that names the file in which the kernel leaves what it saw."""


def _watch_cells(shell: Any) -> None:
    """Watch while a cell runs, and after each cell save all that has been seen."""
    watch = Watch(Path.cwd())
    running = ExitStack()

    def before(cell: Any) -> None:
        running.enter_context(watching(watch.root, resumed=watch))
        # A line such as `!Rscript fit.R` starts its program in a fork, which our hook cannot see.
        for line in cell.raw_cell.splitlines():
            if line.lstrip().startswith("!"):
                watch.started(line.lstrip(" !"), watch.root)

    def after(_: Any) -> None:
        running.close()
        seen = {"files": watch.files, "programs": sorted(watch.programs)}
        Path(os.environ[NOTES]).write_text(json.dumps(seen))

    shell.events.register("pre_run_cell", before)
    shell.events.register("post_run_cell", after)


def main() -> None:
    # A kernel is short-lived, so it collects garbage seldom, as a job does.
    gc.set_threshold(200_000)
    # None in sys.modules blocks an import. The debugger and the completer are of no use here, and
    # take a third of a kernel's start.
    sys.modules.update(dict.fromkeys(("debugpy", "jedi")))  # type: ignore[arg-type]
    from ipykernel.kernelapp import IPKernelApp

    app = IPKernelApp.instance()
    app.initialize()  # type: ignore[no-untyped-call]
    _watch_cells(app.shell)
    app.start()  # type: ignore[no-untyped-call]


if __name__ == "__main__":
    main()
