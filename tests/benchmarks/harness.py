"""What benchmarks share. Each `bench_<topic>.py` has `run(options)`, which yields measures."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean, median


@dataclass
class Measure:
    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self):
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def cpu_seconds(work, repeats=1):
    """The least processor time that `work()` took."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def against(work, peer, repeats=1):
    """The median time of `work()`, and of its ratio to `peer()`.

    The peer is timed just before and just after each repeat, as a machine's speed drifts.
    """
    times, peers = [], [cpu_seconds(peer)]
    for _ in range(repeats):
        times.append(cpu_seconds(work))
        peers.append(cpu_seconds(peer))
    ratios = (own / mean(pair) for own, pair in zip(times, pairwise(peers), strict=True))
    return median(times), median(ratios)


def run_measured(command, cwd=None):
    """Processor seconds and peak megabytes of a command."""
    process = subprocess.Popen(command, cwd=cwd, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    with process.stderr:
        said = process.stderr.read().decode(errors="replace")
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed:\n{said}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def peak_megabytes(code):
    """Peak memory of a fresh Python that runs `code`; it can import the benchmark modules."""
    # ru_maxrss would start from the parent's peak; VmHWM starts afresh.
    script = (
        f"import sys; sys.path[:0] = {sys.path!r}\n{code}\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    output = subprocess.run([sys.executable, "-c", script], check=True, stdout=subprocess.PIPE)
    return int(output.stdout.split()[-1]) / 1024
