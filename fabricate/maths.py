"""The paper's constructions. Public; docs/maths.md explains them."""

from pathlib import Path

from fabricate.tiling.bits import from_bits, restore_bit, to_bits
from fabricate.tiling.contact import ORIENTATIONS, Contact, contact
from fabricate.tiling.files.pbm import read_window
from fabricate.tiling.lattice import STEPS, T_PRIMED, M, T, from_primed, is_vertex, reflect, rotate, to_plane, to_primed
from fabricate.tiling.projections import (
    from_12,
    from_cells,
    project_12,
    project_mu,
    to_cells,
    wieringa_heights,
)
from fabricate.tiling.survey import Survey, survey
from fabricate.tiling.validate import cell_overlaps

__all__ = [
    "ORIENTATIONS",
    "STEPS",
    "T_PRIMED",
    "Contact",
    "M",
    "Survey",
    "T",
    "cell_overlaps",
    "contact",
    "from_12",
    "from_bits",
    "from_cells",
    "from_primed",
    "is_vertex",
    "project_12",
    "project_mu",
    "read_window",
    "reflect",
    "restore_bit",
    "rotate",
    "survey",
    "to_bits",
    "to_cells",
    "to_plane",
    "to_primed",
    "wieringa_heights",
    "write_figures",
]


def write_figures(folder: str | Path) -> list[Path]:
    """Redraw the paper's figures into `folder`: an SVG each, and all in one PDF.

    Gives the paths of the files that were written.
    """
    from fabricate.pipeline.figures import write  # the drawing libraries are slow to load

    return write(Path(folder))
