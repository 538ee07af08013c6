"""Generating against pynrose, and how reading grows with the number of tiles."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import process, row, table, timed
from pynrose import Grid, Tiling, Vector

import fabricate

SIDE = 285  # a square of about 100,000 tiles


def pynrose_tiles():
    cell = Grid(Vector(0, 0), Vector(SIDE, SIDE)).cell(0, 0)
    return [rhombus.vertices() for rhombus in Tiling().rhombii(cell)]


def main(folder):
    million = process(sys.executable, "-c", "import fabricate; fabricate.generate(10**6)")
    made = []
    theirs = timed(lambda: made.append(len(pynrose_tiles())), 2)
    ours = timed(lambda: fabricate.generate(made[0]))
    table("Tiles", "pynrose, s", "fabricate, s", "Times as fast")
    row(f"{made[0]:,}", theirs, ours, round(theirs / ours))
    print(f"\nA million tiles: {million.seconds:.1f} s and {million.megabytes:.0f} MB, as a whole process.")

    table("Reading and validating", "10,000 tiles, s", "100,000 tiles, s", "Ratio")
    for suffix in ("json", "pbm", "csv", "svg"):
        times = []
        for count in (10_000, 100_000):
            fabricate.write_tiling(fabricate.generate(count), path := folder / f"{count}.{suffix}")
            times.append(timed(partial(fabricate.read_tiling, path), 2))
        row(suffix.upper(), *times, f"{times[1] / times[0]:.1f}")


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
