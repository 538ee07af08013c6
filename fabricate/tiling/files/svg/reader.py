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
from .scene import Mark, Scene
from .tree import DEEPEST, over_limit
from .units import Affine
from .view import in_view


def read_svg(text: str, largest: bool, notes: list[str], crop: bool = False) -> Tiling:
    """The tiling in the text of an SVG; with `crop`, only the tiles in view. Whatever else is drawn goes in `notes`."""
    scene = _scene_of(text)
    if not math.isclose(scene.stretch, 1):
        with suppress(FabricateError):
            return _tiling_in(scene, scene.stretch, largest, crop, notes)
        notes.append('The drawing was read without the stretch that its preserveAspectRatio="none" gives it.')
    return _tiling_in(scene, 1, largest, crop, notes)


def _scene_of(text: str) -> Scene:
    try:
        scene = Scene(text)
    except RecursionError:  # in a style sheet, or in clip paths and boxes that depend on one another
        raise over_limit(f"{DEEPEST} levels of nesting") from None
    except ArithmeticError:
        raise FabricateError("A size in the SVG is too large or too small to measure. Save it as plain SVG.") from None
    hidden = scene.ignored["hidden shape"]
    if hidden and not scene.painted and not scene.unpainted:
        raise FabricateError(
            f"The drawing shows no straight lines, but has {plural(hidden, 'hidden shape')}. "
            "Show the layer that holds the tiles, and save it again."
        )
    return scene


def _tiling_in(scene: Scene, stretch: float, largest: bool, crop: bool, notes: list[str]) -> Tiling:
    """The tiling with its heights multiplied by `stretch`. Nothing is added to `notes` unless there is one."""
    found: list[str] = []
    marks, rhombs = _traced(scene, stretch, largest, found)
    for kind, count in sorted(scene.ignored.items()):
        found.append(f"Ignored {plural(count, kind)}.")

    unstretched = np.asarray(rhombs.real + 1j * rhombs.imag / stretch, complex)
    seen = in_view(unstretched, [mark.stroke for mark in marks], [mark.view for mark in marks])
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


def _traced(scene: Scene, stretch: float, largest: bool, notes: list[str]) -> tuple[list[Mark], Points]:
    """The marks that hold the tiles, and the tiles.

    Unpainted shapes count only if the others hold no tiles, as when a web page or a plotter is to give the paint.
    """
    unpainted = plural(len(scene.unpainted), "unpainted shape")
    try:
        rhombs = _rhombs_among(scene.painted, stretch, largest, notes)
    except FabricateError:
        if not scene.unpainted:
            raise
        marks = scene.painted + scene.unpainted
        notes[:] = [f"The painted shapes hold no tiling, so the drawing was read with its {unpainted}."]
        return marks, _rhombs_among(marks, stretch, largest, notes)
    if scene.unpainted:
        notes.append(f"Ignored {unpainted}.")
    return scene.painted, rhombs


def _rhombs_among(marks: list[Mark], stretch: float, largest: bool, notes: list[str]) -> Points:
    strokes = [mark.stroke for mark in marks]
    if stretch != 1:
        strokes = [Affine(y_axis=1j * stretch).apply(stroke) for stroke in strokes]
    return trace(strokes, notes, largest)
