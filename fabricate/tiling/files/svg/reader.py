"""Tilings drawn in SVG.

The straight lines that a browser shows are gathered, the tiles are traced among them, and the lattice is
recovered from the tiles.
"""

import math
from contextlib import suppress

import numpy as np

from fabricate.errors import FabricateError
from fabricate.messages import Advice, Message
from fabricate.project.values.units import plural

from ...model import Tiling
from ..tracing.find_tiles import trace
from ..tracing.quads import Points, position
from ..tracing.to_lattice import recover
from .clipping import in_view
from .coordinates import Affine
from .drawn_lines import ClippedStroke, DrawnLines
from .tree import TOO_DEEP, over_limit


def read_svg(text: str, largest: bool, notes: list[str], crop: bool = False) -> Tiling:
    """The tiling in the text of an SVG; with `crop`, only the tiles in view. Whatever else is drawn goes in `notes`."""
    drawn = _lines_in(text)
    if not math.isclose(drawn.stretch, 1):
        with suppress(FabricateError):
            return _tiling_in(drawn, drawn.stretch, largest, crop, notes)
        notes.append('The drawing was read without the stretch that its preserveAspectRatio="none" gives it.')
    return _tiling_in(drawn, 1, largest, crop, notes)


def _lines_in(text: str) -> DrawnLines:
    try:
        drawn = DrawnLines(text)
    except RecursionError:  # in a style sheet, or in clip paths and boxes that depend on one another
        raise over_limit(TOO_DEEP) from None
    except ArithmeticError:
        raise FabricateError("A size in the SVG is too large or too small to measure. Save it as plain SVG.") from None
    hidden = drawn.ignored["hidden shape"]
    if hidden and not drawn.painted and not drawn.unpainted:
        raise FabricateError(
            f"The drawing shows no straight lines, but has {plural(hidden, 'hidden shape')}. "
            "Show the layer that holds the tiles, and save it again."
        )
    return drawn


def _tiling_in(drawn: DrawnLines, stretch: float, largest: bool, crop: bool, notes: list[str]) -> Tiling:
    """The tiling with its heights multiplied by `stretch`. Nothing is added to `notes` unless there is one."""
    found: list[str] = []
    lines, rhombs = _traced(drawn, stretch, largest, found)
    for kind, count in sorted(drawn.ignored.items()):
        found.append(f"Ignored {plural(count, kind)}.")

    unstretched = np.asarray(rhombs.real + 1j * rhombs.imag / stretch, complex)
    seen = in_view(unstretched, [line.stroke for line in lines], [line.view for line in lines])
    unseen = f"{(~seen).sum():,} of {plural(len(rhombs), 'tile')}"
    if crop and not seen.any():
        words = "No tile has its middle in view. {keep_all}, or widen the drawing's page or clip."
        raise FabricateError(Message(words, keep_all=Advice("tiling.crop", False, "Leave out", "--crop")))
    if crop and not seen.all():
        found.append(f"Left out what is out of view: {unseen}.")
        rhombs = rhombs[seen]
    elif not seen.all():
        words = "Kept what is out of view, off the page or clipped: {unseen}. {crop} to leave that out."
        found.append(Message(words, unseen=unseen, crop=Advice("tiling.crop", True, "Give", "--crop")))

    tiling = recover(rhombs, lambda tile: f"the tile at {position(rhombs[tile])}", largest, found)
    notes += found
    return tiling


def _traced(drawn: DrawnLines, stretch: float, largest: bool, notes: list[str]) -> tuple[list[ClippedStroke], Points]:
    """The lines that hold the tiles, and the tiles.

    Unpainted shapes count only if the others hold no tiles, as when a web page or a plotter is to give the paint.
    """
    unpainted = plural(len(drawn.unpainted), "unpainted shape")
    try:
        rhombs = _rhombs_among(drawn.painted, stretch, largest, notes)
    except FabricateError:
        if not drawn.unpainted:
            raise
        lines = drawn.painted + drawn.unpainted
        notes[:] = [f"The painted shapes hold no tiling, so the drawing was read with its {unpainted}."]
        return lines, _rhombs_among(lines, stretch, largest, notes)
    if drawn.unpainted:
        notes.append(f"Ignored {unpainted}.")
    return drawn.painted, rhombs


def _rhombs_among(lines: list[ClippedStroke], stretch: float, largest: bool, notes: list[str]) -> Points:
    strokes = [line.stroke for line in lines]
    if stretch != 1:
        strokes = [Affine(y_axis=1j * stretch).apply(stroke) for stroke in strokes]
    return trace(strokes, notes, largest)
