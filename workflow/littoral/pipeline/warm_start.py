"""Spares each job of a run the import of numpy, pandas and matplotlib, which can be half its time.

`littoral run` starts one process that imports them. A job hands itself over to that process, which
forks, and the job waits for the fork's exit status. Where there is no such process, as on a
cluster's node or under plain Snakemake, the job runs by itself and gives the same result.
"""

import fcntl
import gc
import importlib
import json
import os
import signal
import socket
import sys
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# The environment variable that tells a job in which folder the server's socket is.
_FOLDER = "LITTORAL_WARM_START"
_MODULES = {
    "pandas": ["pandas"],
    "scipy": ["scipy.optimize"],
    "matplotlib": ["matplotlib.figure", "matplotlib.backends.backend_agg"],
}
# Snakemake sets these for each job, and the libraries read them only when they are imported.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMEXPR_NUM_THREADS")


@contextmanager
def offered(root: Path, libraries: Collection[str]) -> Iterator[None]:
    """Keep a server with these libraries imported, for the jobs that start within this block."""
    import subprocess
    import tempfile

    modules = [module for name in _MODULES if name in libraries for module in _MODULES[name]]
    # On macOS, system libraries that numpy uses do not survive a fork.
    if not modules or sys.platform != "linux":
        yield
        return
    # Only this user can enter the folder. A socket's path must be short, which TMPDIR need not be.
    with (
        tempfile.TemporaryDirectory(dir="/tmp") as folder,
        socket.socket(socket.AF_UNIX) as listener,
    ):
        listener.bind(_address(folder, threads="1"))
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-m", __name__, str(listener.fileno()), *modules],
            cwd=root,
            env=os.environ | dict.fromkeys(_THREADS, "1"),
            pass_fds=[listener.fileno()],
            stdin=subprocess.PIPE,
        )
        listener.close()
        os.environ[_FOLDER] = folder
        try:
            yield
        finally:
            del os.environ[_FOLDER]
            server.kill()
            server.communicate()


def _address(folder: str, threads: str) -> str:
    """Return the path of the server's socket.

    It depends on the Python environment, the Slurm job and the number of threads, so a job that
    differs from the server in one of these finds no socket.
    """
    setting = [sys.prefix, os.environ.get("SLURM_JOB_ID"), threads]
    return f"{folder}/{zlib.crc32(repr(setting).encode())}"


def handed_over(module: str) -> int | None:
    """Have a fork of the server call this module's `main`, and return the exit status.

    None means that there is no server, so the caller must run the job itself.
    """
    if not (folder := os.environ.pop(_FOLDER, "")):
        return None
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(_address(folder, os.environ.get(_THREADS[0], "")))
            # Our standard input, output and error. They must travel with at least one byte.
            socket.send_fds(server, [b"."], [0, 1, 2])
            order = [module, sys.argv, dict(os.environ), str(Path.cwd())]
            server.sendall(json.dumps(order).encode() + b"\n")
            # The fork sends one byte when it begins, and its exit status as another.
            if not server.recv(1):
                return None
        except OSError:
            return None
        status = server.recv(1)
    if not status:
        print("littoral: a job was killed, perhaps for lack of memory.", file=sys.stderr)
        return 1
    return status[0]


def _serve(listener: socket.socket, modules: list[str]) -> None:
    """Import the modules, and then fork once for each job that connects."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _end_with(sys.stdin.fileno())
    gc.disable()
    for module in modules:
        importlib.import_module(module)
    gc.freeze()
    gc.enable()
    # The server never waits for its forks, so have the system clear them away when they end.
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while True:
        job, _ = listener.accept()
        if os.fork() == 0:
            listener.close()
            _stand_in_for(job)
        job.close()


def _stand_in_for(job: socket.socket) -> None:
    """In a fork: take over the job's streams, environment and folder, run it, and exit."""
    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for target, stream in enumerate(socket.recv_fds(job, 1, 3)[1]):
            os.dup2(stream, target)
        module, sys.argv, variables, folder = json.loads(job.makefile().readline())
        os.environ.clear()
        os.environ.update(variables)
        os.chdir(folder)
        if random := sys.modules.get("numpy.random"):
            # Forks inherit the server's state, so unseeded code would draw alike in every job.
            random.seed()
        _end_with(job.fileno())
        job.sendall(b".")
        status = importlib.import_module(module).main(*sys.argv[1:])
        sys.stdout.flush()
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        with suppress(OSError):
            job.sendall(bytes([status]))
        os._exit(status)


def _end_with(descriptor: int) -> None:
    """Have this process killed, by SIGIO, when the other end of the pipe or socket is closed."""
    fcntl.fcntl(descriptor, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(descriptor, fcntl.F_SETFL, fcntl.fcntl(descriptor, fcntl.F_GETFL) | os.O_ASYNC)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:])
