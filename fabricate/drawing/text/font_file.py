"""A font file as HarfBuzz reads it: which letters it has, the outlines of its glyphs, and a subset to embed."""

import unicodedata
from pathlib import Path
from typing import Any

import uharfbuzz

from fabricate.errors import FabricateError, about
from fabricate.geometry.arrays import Point
from fabricate.project.user_files import read_bytes

LARGEST_FONT_MB = 100
REGULAR_WEIGHT = 400  # a variable font's own default may be its thinnest

# A closed outline, as steps. The first is its starting point. Each other is the end of a straight line, or the two
# control points and the end of a cubic Bézier curve.
Contour = list[tuple[Point, ...]]


class Font:
    """A TrueType or OpenType font, or the first font of a collection."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with about("font"):
            self.face = uharfbuzz.Face(read_bytes(path, LARGEST_FONT_MB))
        self.letters = {chr(code) for code in self.face.unicodes}
        if not self.letters or not self.face.glyph_count:
            raise FabricateError(
                f"{path} is not a TrueType or OpenType font, or is damaged. Set font to a .ttf, .otf or .ttc file.",
                setting="font",
            )
        self.em: int = self.face.upem  # the font's own units in a font size
        self.regular = uharfbuzz.Font(self.face)
        self.regular.set_variations({"wght": REGULAR_WEIGHT})
        self._outlines: dict[int, list[Contour]] = {}

    def outline(self, glyph: int) -> list[Contour]:
        """The contours of a glyph, in font sizes. They are filled by the non-zero winding rule."""
        if glyph not in self._outlines:
            pen = _Pen(self.em)
            self.regular.draw_glyph_with_pen(glyph, pen)
            self._outlines[glyph] = pen.contours
        return self._outlines[glyph]

    def subset(self, text: str) -> bytes:
        """A font file with just what is needed to shape this text again."""
        request = uharfbuzz.SubsetInput()
        spellings = text + unicodedata.normalize("NFC", text) + unicodedata.normalize("NFD", text)
        request.unicode_set.update({ord(letter) for letter in spellings})
        request.flags = uharfbuzz.SubsetFlags.NO_HINTING
        try:
            return bytes(uharfbuzz.subset(self.face, request).blob.data)
        except RuntimeError:
            raise FabricateError(
                f"{self.path} is damaged, and cannot be embedded. Set font to another file.", setting="font"
            ) from None


class _Pen:
    """Records what HarfBuzz draws. The names of the methods are those of fontTools' pens."""

    def __init__(self, em: int) -> None:
        self.em = em
        self.contours: list[Contour] = []

    def moveTo(self, start: Any) -> None:
        self.contours.append([self._points(start)])

    def lineTo(self, end: Any) -> None:
        self.contours[-1].append(self._points(end))

    def curveTo(self, *points: Any) -> None:
        self.contours[-1].append(self._points(*points))

    def qCurveTo(self, *points: Any) -> None:
        """A quadratic curve is the cubic whose control points lie two thirds of the way to its own."""
        start = self.contours[-1][-1][-1]
        control, end = self._points(*points)
        self.contours[-1].append(((start + 2 * control) / 3, (end + 2 * control) / 3, end))

    def closePath(self) -> None:
        """Every contour is taken as closed."""

    def _points(self, *pairs: tuple[float, float]) -> tuple[Point, ...]:
        return tuple(complex(x, y) / self.em for x, y in pairs)
