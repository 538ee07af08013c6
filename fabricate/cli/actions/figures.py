"""fabricate figures: redraw the paper's figures."""

from pathlib import Path

from fabricate import maths
from fabricate.project.values.units import plural


def figures(out: Path) -> None:
    written = maths.write_figures(out)
    print(f"Wrote {plural(len(written), 'file')} to {out}")
