"""A plain STL against trimesh loading and saving it, and the time that a grooved, split model takes."""

import sys
import tempfile
from pathlib import Path

from measure import command, process, row, table

PLAIN = "build --only print --formats stl --edge 2 --tiles"
LOAD_AND_SAVE = "import sys, trimesh; trimesh.load(sys.argv[1]).export(sys.argv[2])"


def main(folder):
    table("Plain STL", "fabricate, s", "trimesh, s", "Ratio", "MB")
    for tiles in (10_000, 100_000):
        ours = command(f"{PLAIN} {tiles}", folder, 3)
        theirs = process(sys.executable, "-c", LOAD_AND_SAVE, folder / "print/model.stl", folder / "b.stl", repeats=3)
        row(f"{tiles:,} tiles", ours.seconds, theirs.seconds, ours.seconds / theirs.seconds, round(ours.megabytes))
    table("Grooved and split, every format", "Seconds", "MB")
    for tiles in (1000, 10_000):
        run = command(f"build wall-relief --only print --edge 18 --tiles {tiles}", folder)
        row(f"{tiles:,} tiles", run.seconds, round(run.megabytes))


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
