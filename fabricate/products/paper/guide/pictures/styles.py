"""How the guide's pictures look. Things differ in darkness as well as in hue, for the sake of mono printers."""

from collections.abc import Sequence

from fabricate.drawing.page import INK, WHITE, Box, Style
from fabricate.drawing.solids.shading import shaded
from fabricate.drawing.text.callouts import Callouts
from fabricate.geometry.arrays import Floats, Point

NEW = Style(INK, 0.18, "#f5b942")
BUILT = Style("#777777", 0.13, WHITE)
TAB = Style(INK, 0.13, WHITE)
SEAM_COLOUR = "#8a0018"
SEAM_LINE = Style(SEAM_COLOUR, 0.8)
HIDDEN_SEAM_LINE = Style(SEAM_COLOUR, 0.4, dash=(0.7, 0.6))
KEY = "In the pictures, what you add is dark, and what is built is pale. Thick lines are the seams to join."

NUMBER_SIZE, NAME_SIZE, CAPTION_SIZE = 2.6, 2.9, 2.5  # mm
CAPTION_HEIGHT = 3.0  # mm
SOFT = 0.45  # the share of the shading that pale things get; with more, their shadows would pass for dark things
KEPT_CLEAR = (0.2, 0.4, 0.6, 0.8)  # places along a seam that no number may cover


def softly_shaded(colours: Sequence[str], normals: Floats) -> list[str]:
    return shaded(colours, normals, SOFT)


def number_seams(seams: Sequence[tuple[int, Point, Point]], box: Box, size: float, role: str) -> Callouts:
    """Each seam's number, as near to its middle as leaves the seams in sight. A seam is its number and its ends."""
    along = [start + (end - start) * share for _, start, end in seams for share in KEPT_CLEAR]
    callouts = Callouts(box, along)
    for number, start, end in seams:
        callouts.add(str(number), (start + end) / 2, size, SEAM_COLOUR, role)
    return callouts
