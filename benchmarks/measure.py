"""Timing and memory, of a function or of a whole process."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

REPEATS = 3


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def timed(work, repeats=REPEATS):
    """The least of several times, which is the one least disturbed."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(*command, repeats=1):
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as child:
            output = child.stdout.read().decode()
            _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise RuntimeError(output)
        per_megabyte = 1e6 if sys.platform == "darwin" else 1e6 / 1024
        runs.append(Run(time.perf_counter() - start, usage.ru_maxrss / per_megabyte, output))
    return min(runs)


def command(line, folder, repeats=1):
    return process(sys.executable, "-m", "fabricate", *line.split(), "-o", folder, repeats=repeats)


def row(*cells):
    print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def table(*headings):
    print()
    row(*headings)
    print("|" + "---|" * len(headings))
