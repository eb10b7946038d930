"""A process that has the libraries imported already, and forks to run each local job.

Imports are nearly half of a short job. This is only a shortcut: a job that finds no such process
runs by itself, with the same result. That is so on a cluster, with conda, and outside Linux,
where forking after these imports is not safe.
"""

import json
import os
import select
import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache

ADDRESS = "NEFLOW_WARM_PROCESS"
STREAMS = [0, 1, 2]
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# Jobs make and free many arrays. Reusing their memory, in large pages, spares most page faults.
MALLOC = {"hugetlb": 1, "mmap_threshold": 32 << 20, "trim_threshold": 64 << 20, "top_pad": 16 << 20}
TUNING = {"GLIBC_TUNABLES": ":".join(f"glibc.malloc.{key}={n}" for key, n in MALLOC.items())}


@cache
def start(script: str) -> str | None:
    """Start the process, once, and give its address. It ends when Snakemake does."""
    import atexit
    import subprocess
    import tempfile

    if sys.platform != "linux":
        return None
    folder = tempfile.TemporaryDirectory(prefix="neflow-")  # Only this user can enter it.
    atexit.register(folder.cleanup)
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address := f"{folder.name}/jobs")
        listener.listen(socket.SOMAXCONN)
        process = subprocess.Popen(
            [sys.executable, script, "--serve", str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=TUNING | os.environ | ONE_THREAD,
        )
        atexit.register(process.kill)
        return address
    return None


def offer(script: str) -> None:
    """Let the jobs that Snakemake starts from now on use the process."""
    if address := start(script):
        os.environ[ADDRESS] = address


def hand_over(arguments: list[str]) -> int | None:
    """Have the warm process run a job. Returns its exit status, or None if none has taken it."""
    if ADDRESS not in os.environ:
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[ADDRESS])
            socket.send_fds(connection, [json.dumps([os.getcwd(), arguments]).encode()], STREAMS)  # noqa: PTH109
            if not connection.recv(1):
                return None
        except OSError:
            return None
        status = connection.recv(1)
    return status[0] if status else 128 + signal.SIGKILL


def _run_forked(connection: socket.socket, main: Callable[[list[str]], int]) -> None:
    import threading

    def end_with_the_caller() -> None:
        with suppress(OSError):
            connection.recv(1)
        os._exit(1)

    message, streams, *_ = socket.recv_fds(connection, 1 << 16, len(STREAMS))
    folder, arguments = json.loads(message)
    for given, own in zip(streams, STREAMS, strict=True):
        os.dup2(given, own)
    os.chdir(folder)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    connection.sendall(b"+")
    threading.Thread(target=end_with_the_caller, daemon=True).start()
    status = main(arguments)
    sys.stdout.flush()
    sys.stderr.flush()
    connection.sendall(bytes([status]))


def serve(descriptor: int, stages: Iterator[None], main: Callable[[list[str]], int]) -> None:
    """Fork for each job that connects to the socket `descriptor`, until Snakemake ends.

    Each step of `stages` imports more of the libraries. One step is taken before the first job, and
    one more after each fork, when no other job is waiting.
    """
    listener = socket.socket(fileno=descriptor)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    next(stages)
    owed = 0
    while True:
        patience = 0 if owed else None
        ready, _, _ = select.select([listener, sys.stdin], [], [], patience)
        if sys.stdin in ready:  # Snakemake has ended, which closed the pipe.
            return
        if not ready:
            next(stages, None)
            owed -= 1
            continue
        connection, _ = listener.accept()
        if os.fork() == 0:
            try:
                listener.close()
                _run_forked(connection, main)
            finally:
                os._exit(0)
        connection.close()
        owed += 1
