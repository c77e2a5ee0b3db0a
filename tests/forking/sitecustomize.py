"""Hands `littoral` and `snakemake` over to the server of `fork_server.py`.

Python runs this file as it starts, if this folder is on PYTHONPATH.
"""

import os
import sys

from littoral.pipeline import warm_start

if "LITTORAL_TEST_SERVER" in os.environ:
    # With this, a job finds the server as it would find that of its own run.
    os.environ[warm_start._FOLDER] = os.environ["LITTORAL_TEST_SERVER"]
    words = [word for word in sys.orig_argv[1:2] if word != "-m"] + sys.orig_argv[2:]
    if words and os.path.basename(words[0]) in ("littoral", "snakemake"):  # noqa: PTH119
        sys.argv = ["fork_server", *words]
        status = warm_start.handed_over("fork_server")
        if status is not None:
            os._exit(status)
