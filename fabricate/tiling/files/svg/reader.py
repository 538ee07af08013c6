"""Tilings drawn in SVG.

The straight lines that a browser shows are gathered, the tiles are traced among them, and the lattice is
recovered from the tiles.
"""

import math
from contextlib import suppress

import numpy as np

from fabricate.errors import FabricateError
from fabricate.messages import Advice, Message, joined, with_cure
from fabricate.project.values.units import plural

from ...model import Tiling
from ..tracing.find_tiles import could_draw_tiles, trace
from ..tracing.quads import Points, position
from ..tracing.to_lattice import recover
from .clipping import in_view
from .coordinates import Affine
from .drawn_lines import ClippedStroke, DrawnLines
from .tree import TOO_DEEP, over_limit


def read_svg(text: str, largest: bool, notes: list[str], crop: bool = False) -> Tiling:
    """The tiling in the text of an SVG; with `crop`, only the tiles in view. Whatever else is drawn goes in `notes`."""
    drawn = _lines_in(text)
    unapplied = [
        f"The drawing has {plural(count, kind)} that could change which tiles are seen, but {kind}s are not applied."
        for kind, count in sorted(drawn.unapplied.counts().items())
    ]
    try:
        tiling = _stretched_or_not(drawn, largest, crop, notes)
    except FabricateError as refusal:
        if not unapplied:
            raise
        words = joined(" ", [refusal.message, *unapplied, "Draw every tile as a plain shape."])
        raise FabricateError(words, cure=refusal.cure, setting=refusal.setting) from None
    notes += unapplied
    return tiling


def _stretched_or_not(drawn: DrawnLines, largest: bool, crop: bool, notes: list[str]) -> Tiling:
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
        _recovered(rhombs, largest, [])  # any other fault comes first, so that the cure works
        words = "No tile has its middle in view. {keep_all}, or widen the drawing's page or clip."
        keep_all = Advice("tiling.crop", False, "Leave out", "--crop")
        raise FabricateError(Message(words, keep_all=keep_all), cure={"tiling.crop": False})
    if crop and not seen.all():
        found.append(f"Left out what is out of view: {unseen}.")
        rhombs = rhombs[seen]
    elif not seen.all():
        found.append(_out_of_view_note(unseen, rhombs[seen], largest))

    tiling = _recovered(rhombs, largest, found)
    notes += found
    return tiling


def _recovered(rhombs: Points, largest: bool, notes: list[str]) -> Tiling:
    return recover(rhombs, lambda tile: f"the tile at {position(rhombs[tile])}", largest, notes)


def _out_of_view_note(unseen: str, seen: Points, largest: bool) -> str:
    """Cropping is advised only once it has been tried."""
    kept = f"Kept what is out of view, off the page or clipped: {unseen}."
    if not len(seen):
        return kept
    crop = Advice("tiling.crop", True, "Give", "--crop")
    try:
        _recovered(seen, largest, [])
    except FabricateError as refusal:
        if not refusal.cure:
            return kept
        words = "{kept} {crop} and {largest} to keep only the largest part in view."
        advice = Message(words, kept=kept, crop=crop, largest=Advice("tiling.largest", True, flag="--largest"))
        return with_cure(advice, {"tiling.crop": True} | refusal.cure)
    return with_cure(Message("{kept} {crop} to leave that out.", kept=kept, crop=crop), {"tiling.crop": True})


def _traced(drawn: DrawnLines, stretch: float, largest: bool, notes: list[str]) -> tuple[list[ClippedStroke], Points]:
    """The lines that hold the tiles, and the tiles.

    Unpainted shapes count only if the others hold no tiles, as when a web page or a plotter is to give the paint.
    Clip paths count only if no shape holds any.
    """
    clip_outlines = _clip_outlines(drawn.painted)
    if _draw_tiles(clip_outlines) and not _draw_tiles(drawn.painted + drawn.unpainted):
        notes.append("The shapes hold no tiling, so it was read from the clip paths through which they are seen.")
        return clip_outlines, _rhombs_among(clip_outlines, stretch, largest, notes)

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


def _draw_tiles(lines: list[ClippedStroke]) -> bool:
    return could_draw_tiles([line.stroke for line in lines])


def _clip_outlines(lines: list[ClippedStroke]) -> list[ClippedStroke]:
    """The rings of each line's innermost clip. Some programs paint a gradient as a box that is clipped to the tiles."""
    outlines = []
    for view in dict.fromkeys(line.view for line in lines if line.view):
        rings = [ring for opening in view[-1].openings for ring in opening.rings if len(ring) > 2]
        closed = [ring if ring[0] == ring[-1] else [*ring, ring[0]] for ring in rings]
        outlines += [ClippedStroke(ring, view[:-1]) for ring in closed]
    return outlines


def _rhombs_among(lines: list[ClippedStroke], stretch: float, largest: bool, notes: list[str]) -> Points:
    strokes = [line.stroke for line in lines]
    if stretch != 1:
        strokes = [Affine(y_axis=1j * stretch).apply(stroke) for stroke in strokes]
    return trace(strokes, notes, largest)
