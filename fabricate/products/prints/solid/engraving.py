"""Text as outlines, to sink into a face."""

import math

import numpy as np
from manifold3d import CrossSection, OpType

from fabricate.drawing.text.font_file import Contour
from fabricate.drawing.text.fonts import LEADING, Typeface
from fabricate.geometry.arrays import Floats, Point, as_xy
from fabricate.products.cures.faults import Fault

STROKE = 0.085  # the width of the bundled font's strokes, in font sizes
CURVE_TOLERANCE = STROKE / 40  # how far the straight lines that stand in for a curve may stray from it


def lettering(text: str, typeface: Typeface, mirrored: bool) -> CrossSection:
    """The text's outline, centred on the origin, at a font size of 1. Mirrored, it reads from below."""
    shape = CrossSection.batch_boolean(_glyphs(text, typeface), OpType.Add)
    if shape.is_empty():
        raise Fault(f"The caption {text!r} has nothing to engrave.", {"print.caption": ""})
    left, bottom, right, top = shape.bounds()
    middle_x = (left + right) / 2
    middle_y = (bottom + top) / 2
    shape = shape.translate((-middle_x, -middle_y))
    return shape.mirror((1, 0)) if mirrored else shape


def _glyphs(text: str, typeface: Typeface) -> list[CrossSection]:
    """Each line is centred on x = 0, below the one before."""
    glyphs = []
    for row, line in enumerate(text.split("\n")):
        pen = complex(-typeface.width(line, 1) / 2, -row * LEADING)
        for cluster in typeface.clusters(line):
            for contours in cluster.outlines(pen):
                glyphs.append(_filled(contours))
            pen += cluster.advance
    return glyphs


def _filled(contours: list[Contour]) -> CrossSection:
    """A CrossSection fills what is wound counter-clockwise, as CFF glyphs are. TrueType glyphs are wound clockwise."""
    polygons = [_polygon(contour) for contour in contours]
    return CrossSection(polygons) + CrossSection([polygon[::-1] for polygon in polygons])


def _polygon(contour: Contour) -> Floats:
    points: list[Point] = []
    for step in contour:
        points += step if len(step) == 1 else _along_curve(points[-1], *step)
    return as_xy(points)


def _along_curve(start: Point, first: Point, second: Point, end: Point) -> list[Point]:
    """Points on a cubic Bézier curve, after its start and up to its end. Wang's formula says how many are needed."""
    bend = max(abs(start - 2 * first + second), abs(first - 2 * second + end))
    steps = max(1, math.ceil(math.sqrt(0.75 * bend / CURVE_TOLERANCE)))
    gone = np.linspace(0, 1, steps + 1)[1:]
    left = 1 - gone
    return list(left**3 * start + 3 * left**2 * gone * first + 3 * left * gone**2 * second + gone**3 * end)
