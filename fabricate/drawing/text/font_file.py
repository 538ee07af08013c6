"""What is needed of a font file: which letters it has, its glyphs' places and outlines, and a subset to embed."""

import unicodedata
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, NamedTuple

from fontTools.pens.basePen import BasePen

from fabricate.errors import FabricateError, about
from fabricate.geometry.arrays import Point
from fabricate.project.user_files import read_bytes

LARGEST_FONT_MB = 100
REGULAR = {"wght": 400}  # a variable font's own default may be its thinnest
MISSING = 0  # the glyph that a font gives for a letter that it lacks
QUOTED_LETTERS = 60  # of a text, in a message

# A closed outline, as steps. The first is its starting point. Each other is the end of a straight line, or the two
# control points and the end of a cubic Bézier curve.
Contour = list[tuple[Point, ...]]


class Run(NamedTuple):
    """The letters of a line from `start` up to `end`."""

    start: int
    end: int
    level: int = 0
    script: str = "Latn"

    @property
    def leftwards(self) -> bool:
        return self.level % 2 == 1


class PlacedGlyph(NamedTuple):
    """Lengths are in the font's own units."""

    glyph: int
    start: int  # where in the line the letters begin that it stands for, alone or with other glyphs
    offset: Point
    advance: float


class Font(ABC):
    """A TrueType or OpenType font, or the first font of a collection."""

    letters: set[str]
    em: int  # the font's own units in a font size

    def __init__(self, path: Path) -> None:
        self.path = path
        with about("font"):
            self.data = read_bytes(path, LARGEST_FONT_MB)
        self._outlines: dict[int, list[Contour]] = {}

    @abstractmethod
    def place(self, line: str, run: Run, kerned: bool) -> list[PlacedGlyph]:
        """The glyphs of a run, from left to right."""

    @abstractmethod
    def _draw(self, glyph: int) -> list[Contour]:
        """What `outline` keeps."""

    @abstractmethod
    def _cut_down(self, codes: set[int]) -> bytes:
        """A font file for just these code points."""

    def outline(self, glyph: int) -> list[Contour]:
        """The contours of a glyph, in font sizes. They are filled by the non-zero winding rule."""
        if glyph not in self._outlines:
            self._outlines[glyph] = self._draw(glyph)
        return self._outlines[glyph]

    def subset(self, text: str) -> bytes:
        """A font file with just what is needed to shape this text again."""
        spellings = text + unicodedata.normalize("NFC", text) + unicodedata.normalize("NFD", text)
        return self._cut_down({ord(letter) for letter in spellings})

    def _unreadable(self) -> FabricateError:
        return FabricateError(
            f"{self.path} is not a TrueType or OpenType font, or is damaged. Set font to a .ttf, .otf or .ttc file.",
            setting="font",
        )


class Pen(BasePen):  # type: ignore[misc]
    """Records what a font draws. `parts` holds the glyphs of which others are composed."""

    def __init__(self, em: int, parts: Any = None) -> None:
        super().__init__(parts)
        self.em = em
        self.contours: list[Contour] = []

    def _moveTo(self, start: Any) -> None:
        self.contours.append([self._points(start)])

    def _lineTo(self, end: Any) -> None:
        self.contours[-1].append(self._points(end))

    def _curveToOne(self, *points: Any) -> None:
        self.contours[-1].append(self._points(*points))

    def _qCurveToOne(self, *points: Any) -> None:
        """A quadratic curve is the cubic whose control points lie two thirds of the way to its own."""
        start = self.contours[-1][-1][-1]
        control, end = self._points(*points)
        self.contours[-1].append(((start + 2 * control) / 3, (end + 2 * control) / 3, end))

    def _points(self, *pairs: tuple[float, float]) -> tuple[Point, ...]:
        return tuple(complex(x, y) / self.em for x, y in pairs)
