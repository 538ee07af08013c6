"""The museum template, beside the time that ezdxf needs just to load and save its sheets."""

import sys
import tempfile
from pathlib import Path

from measure import command, process, row, table

LOAD_AND_SAVE = "import sys, ezdxf\nfor name in sys.argv[1:]: ezdxf.readfile(name).saveas(name + '.copy')"

with tempfile.TemporaryDirectory() as scratch:
    ours = command("build museum", scratch)
    theirs = process(sys.executable, "-c", LOAD_AND_SAVE, *Path(scratch).glob("exhibit/*.dxf"))
    table("Template", "fabricate, s", "ezdxf, s", "Ratio", "MB")
    row("museum", ours.seconds, theirs.seconds, ours.seconds / theirs.seconds, round(ours.megabytes))
