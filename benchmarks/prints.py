"""A plain STL against trimesh loading and saving it, a split model, the open prints, and what PDFs add to a print."""

import sys
import tempfile
from pathlib import Path

from measure import command, process, row, table

PLAIN = "build --only print --formats stl --edge 2 --tiles"
LOAD_AND_SAVE = "import sys, trimesh; trimesh.load(sys.argv[1]).export(sys.argv[2])"
GUIDED = ("--tiles 1000", "quick-print", "desk-print", "wall-relief")


def guides(folder):
    """The guide's picture is most of what the PDFs cost. A whole build should stay within 250 MB."""
    table("A print with its PDFs", "Seconds", "Without them, s", "Ratio", "MB", "Without them, MB", "Whole build, MB")
    for build in GUIDED:
        guided = command(f"build {build} --only print --formats stl,pdf", folder, 3)
        bare = command(f"build {build} --only print --formats stl", folder, 3)
        whole = command(f"build {build}", folder)
        megabytes = [round(run.megabytes) for run in (guided, bare, whole)]
        row(f"`{build}`", guided.seconds, bare.seconds, guided.seconds / bare.seconds, *megabytes)


def open_prints(folder):
    """What each tile adds to a build of one tile should stay about the same as the tiles grow in number."""
    table("Open print, every format", "Seconds", "MB", "Added ms a tile", "Added kB a tile")
    for template in ("shadow", "crate"):
        build = f"build {template} --only print --edge 11 --tiles"
        least = command(f"{build} 1", folder, 3)
        for tiles in (100, 300, 1000):
            run = command(f"{build} {tiles}", folder, 3)
            milliseconds = 1000 * (run.seconds - least.seconds) / tiles
            kilobytes = 1000 * (run.megabytes - least.megabytes) / tiles
            row(f"`{template}`, {tiles:,} tiles", run.seconds, round(run.megabytes), milliseconds, round(kilobytes))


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
    open_prints(folder)
    guides(folder)


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
