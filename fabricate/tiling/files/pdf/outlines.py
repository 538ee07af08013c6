"""The outlines of a PDF's paths, in points from the top left of the page as it is shown."""

from collections.abc import Iterable
from ctypes import c_float
from dataclasses import dataclass, field
from itertools import pairwise

from pypdfium2 import PdfMatrix, raw

SAME_PLACE = 0.02  # in points; a fill and its stroke may be rounded differently
MOST_SIDES = 500  # of an outline in which a point is looked for; more would take too long for every point
LETTERS = {raw.FPDF_SEGMENT_MOVETO: "M", raw.FPDF_SEGMENT_LINETO: "L", raw.FPDF_SEGMENT_BEZIERTO: "C"}


@dataclass
class Subpath:
    """What is drawn without lifting the pen. Each point has SVG's letter; a curve has three points."""

    letters: list[str] = field(default_factory=list)
    points: list[complex] = field(default_factory=list)
    is_closed: bool = False

    @property
    def corners(self) -> list[complex]:
        """Its points, without a last one that only returns to the first."""
        returns = abs(self.points[-1] - self.points[0]) < SAME_PLACE
        return self.points[:-1] if returns else self.points

    @property
    def is_curved(self) -> bool:
        return "C" in self.letters


Outline = list[Subpath]


def outline_of(segments: Iterable[raw.FPDF_PATHSEGMENT], to_page: PdfMatrix) -> Outline:
    """The outline that PDFium's segments make. Moves that draw nothing are left out."""
    subpaths: Outline = []
    x, y = c_float(), c_float()
    for segment in segments:
        letter = LETTERS[raw.FPDFPathSegment_GetType(segment)]
        if letter == "M" or not subpaths:
            subpaths.append(Subpath())
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        subpaths[-1].letters.append(letter)
        subpaths[-1].points.append(complex(*to_page.on_point(x.value, y.value)))
        subpaths[-1].is_closed = bool(raw.FPDFPathSegment_GetClose(segment))
    return [subpath for subpath in subpaths if len(subpath.points) > 1]


def top_and_bottom(outline: Outline) -> tuple[float, float]:
    heights = [point.imag for subpath in outline for point in subpath.points]
    return min(heights, default=0), max(heights, default=0)


def surely_encloses(outline: Outline, point: complex) -> bool:
    """Whether it has a few straight sides, and a ray from the point to the right crosses an odd number of them."""
    if sum(len(subpath.points) for subpath in outline) > MOST_SIDES:
        return False
    if any(subpath.is_curved for subpath in outline):
        return False
    crossings = 0
    for subpath in outline:
        for start, end in pairwise([*subpath.points, subpath.points[0]]):
            if (start.imag > point.imag) != (end.imag > point.imag):
                crossing = start + (end - start) * (point.imag - start.imag) / (end.imag - start.imag)
                crossings += crossing.real > point.real
    return crossings % 2 == 1


def coincide(first: Outline, second: Outline) -> bool:
    """Whether two outlines pass through the same points in the same order."""
    first_corners = [corner for subpath in first for corner in subpath.corners]
    second_corners = [corner for subpath in second for corner in subpath.corners]
    if len(first_corners) != len(second_corners):
        return False
    return all(abs(one - other) < SAME_PLACE for one, other in zip(first_corners, second_corners))


def path_data(outline: Outline, close_all: bool) -> str:
    """The outline as SVG writes it. There a letter holds for all the points up to the next one."""
    words = []
    for subpath in outline:
        last_letter = ""
        for letter, point in zip(subpath.letters, subpath.points):
            if letter != last_letter:
                words.append(letter)
            words.append(f"{point.real:.9g},{point.imag:.9g}")
            last_letter = letter
        if subpath.is_closed or (close_all and len(subpath.points) > 2):
            words.append("Z")
    return " ".join(words)
