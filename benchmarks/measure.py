"""Timing and memory, of a function or of a whole process."""

import compileall
import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

REPEATS = 3
SOURCE = Path(__file__).resolve().parent.parent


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


def process(*command, repeats=1, cwd=None):
    words = list(map(str, command))
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        with subprocess.Popen(words, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as child:
            output = child.stdout.read().decode()
            _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise RuntimeError(output)
        per_megabyte = 1e6 if sys.platform == "darwin" else 1e6 / 1024
        runs.append(Run(time.perf_counter() - start, usage.ru_maxrss / per_megabyte, output))
    return min(runs)


def command(line, folder, repeats=1, source=SOURCE):
    """Run the fabricate that lies in the folder `source`."""
    _compile(source)
    return process(sys.executable, "-m", "fabricate", *line.split(), "-o", folder, repeats=repeats, cwd=source)


@cache
def _compile(source):
    """As installing does. Where Python may not keep its bytecode, each run would otherwise compile it all again."""
    compileall.compile_dir(source / "fabricate", quiet=1)


def row(*cells):
    print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def table(*headings):
    print()
    row(*headings)
    print("|" + "---|" * len(headings))
