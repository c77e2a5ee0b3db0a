"""Hands littoral's commands over to the server of `fork_server.py`.

Python runs this file as it starts, if this folder is on PYTHONPATH.
"""

import os
import sys
from pathlib import Path

from littoral.pipeline import warm_start

FORKED = ("littoral", "littoral.stages.kernel", "snakemake")

if "LITTORAL_TEST_SERVER" in os.environ:
    # With this, a job finds the server as it would find that of its own run.
    os.environ[warm_start._FOLDER] = os.environ["LITTORAL_TEST_SERVER"]
    # A command is started as `python -m littoral ...`, or as the script `bin/littoral ...`.
    words = sys.orig_argv[2:] if sys.orig_argv[1:2] == ["-m"] else sys.orig_argv[1:]
    if words and Path(words[0]).name in FORKED:
        sys.argv = ["fork_server", *words]
        status = warm_start.handed_over("fork_server")
        if status is not None:
            os._exit(status)
