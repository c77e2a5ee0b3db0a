"""An IPython extension that notes which of the project's files a notebook's kernel opens."""

import json
import os
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from littoral.provenance.watching import Watch, watching

NOTES = "LITTORAL_KERNEL_NOTES"


def load_ipython_extension(shell: Any) -> None:
    root, running, watches = Path.cwd(), ExitStack(), list[Watch]()

    def before(cell: Any) -> None:
        watches.append(running.enter_context(watching(root)))
        # These start in a forked child, where no hook of ours is heard.
        for line in cell.raw_cell.splitlines():
            if line.lstrip().startswith("!"):
                watches[-1].notice("os.system", (line.lstrip(" !"),))

    def after(_: Any) -> None:
        running.close()
        written = {name for watch in watches for name in watch.written}
        files = {
            n: h for watch in reversed(watches) for n, h in watch.files.items() if n not in written
        }
        programs = sorted({name for watch in watches for name in watch.programs})
        Path(os.environ[NOTES]).write_text(json.dumps({"files": files, "programs": programs}))

    shell.events.register("pre_run_cell", before)
    shell.events.register("post_run_cell", after)
