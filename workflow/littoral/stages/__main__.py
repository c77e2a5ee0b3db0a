"""Each rule starts its job as `python -m littoral.stages JOB [OPTIONS] [FORCED]`."""

import os
import signal
import sys

from littoral.pipeline import warm_start

if __name__ == "__main__":
    # Ctrl-C ends a job without a traceback. The workflow puts its files back.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    status = warm_start.handed_over("littoral.stages.main")
    if status is None:
        from littoral.stages.main import main

        status = main(*sys.argv[1:])
        sys.stdout.flush()
    # Tearing down the libraries would cost a tenth of a job's time.
    os._exit(status)
