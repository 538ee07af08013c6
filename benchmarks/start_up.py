"""The smallest commands, against importing the libraries that every one of them needs.

To compare them with another version too: python benchmarks/start_up.py FOLDER_OF_ITS_SOURCE
"""

import sys
import tempfile
from pathlib import Path

from measure import command, process, row, table

REPEATS = 7  # a short run is easily disturbed
COMMANDS = {"tiling": "tiling.json", "build --only viewer": "viewer", "build --only paper --formats pdf": "paper"}


def against_imports(folder):
    table("Start-up", "fabricate, s", "Importing numpy, pydantic and typer, s", "Ratio")
    for line, out in COMMANDS.items():
        ours = command(line, folder / out, REPEATS)
        imports = process(sys.executable, "-c", "import numpy, pydantic, typer", repeats=REPEATS)
        row(f"`{line}`", ours.seconds, imports.seconds, ours.seconds / imports.seconds)


def against_version(folder, source):
    """The two take turns, so that whatever else the machine does slows both alike."""
    table("Start-up", "This version, s", "The other, s", "Ratio")
    for line, out in COMMANDS.items():
        turns = [
            (command(line, folder / f"ours-{out}"), command(line, folder / f"other-{out}", source=source))
            for _ in range(REPEATS)
        ]
        ours, other = map(min, zip(*turns))
        row(f"`{line}`", ours.seconds, other.seconds, ours.seconds / other.seconds)


with tempfile.TemporaryDirectory() as scratch:
    against_imports(Path(scratch))
    for other_source in sys.argv[1:]:
        against_version(Path(scratch), Path(other_source))
