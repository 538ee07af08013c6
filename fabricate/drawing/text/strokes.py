"""Labels as single strokes, which a pen or a laser can follow. Cutters do not render fonts reliably."""

from functools import cache
from typing import NamedTuple

from HersheyFonts import HersheyFonts

from fabricate.geometry.arrays import Point

from ..page import SHARE_BEFORE_ANCHOR, Text, ring

# In the font's own units, in which y points down.
BASELINE = 9
EM = 34  # with this em, the font's widest digit is as wide as a printed one


class _Glyph(NamedTuple):
    """A letter in font sizes, from the left end of its baseline, with y up."""

    width: float
    strokes: list[list[Point]]


def strokes(text: Text) -> list[list[Point]]:
    """The lines that write a text, each a list of points. It is for our own labels: ASCII and the degree sign."""
    font = _font()
    glyphs = [font[letter] for letter in text.text]
    width = sum(glyph.width for glyph in glyphs)
    scale = text.direction * text.size
    pen = text.at - scale * width * SHARE_BEFORE_ANCHOR[text.anchor]
    lines = []
    for glyph in glyphs:
        for stroke in glyph.strokes:
            lines.append([pen + point * scale for point in stroke])
        pen += glyph.width * scale
    return lines


@cache
def _font() -> dict[str, _Glyph]:
    """Hershey's plain sans serif, with the degree sign that it lacks."""
    hershey = HersheyFonts()
    hershey.load_default_font("futural")
    font = {"°": _degree_sign()}
    for letter, glyph in hershey.all_glyphs.items():
        lines = []
        for stroke in glyph.strokes:
            lines.append([complex(x - glyph.left_offset, BASELINE - y) / EM for x, y in stroke])
        font[letter] = _Glyph(glyph.char_width / EM, lines)
    return font


def _degree_sign() -> _Glyph:
    width = 0.34
    corners = ring(complex(width / 2, 0.5), radius=0.1, sides=8)
    return _Glyph(width, [[*corners, corners[0]]])
