"""The drilling template: a page of measures, then the holes at full size on pages that are taped together.

Everything is drawn as seen by someone who faces the wall.
"""

import shapely

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import numbered
from fabricate.drawing.documents.full_size import MARK_REACH, cross, on_small_pages
from fabricate.drawing.documents.tile_map import TileMap
from fabricate.drawing.page import GREY, Box, Item, Page, Style, Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.arrays import Point
from fabricate.project.values.units import PAGES

from ..hanging.keyhole import LIP, LOAD_GRAMS, SLOT

# In mm on the page.
DESIGN = PageDesign(PAGES["A4"], heading=Box(15, 266, 180, 18), heading_size=6.0, body=Box(15, 150, 180, 110))
STEPS = Box(15, 95, 180, 48)
MEASURES = Box(15, 15, 180, 76)
TEXT_SIZE = 3.8
SKETCHED_ARM = 2.0  # of a hole's cross on the first page
NUMBER_OFFSET = 1.5 + 1.5j

HEAD_GAP = LIP + 0.3  # mm from the wall to the back of a screw's head, so that the lip slides in
INSTRUCTIONS = (
    "Print the next pages at 100%. Trim them to their frames and tape them edge to edge.",
    "Tape the template to the wall with the dashed line level. Check it by the measures below, and drill.",
    "Use screws with a 4 mm shank and a head that is flat underneath, 7 to 8 mm across and up to 3 mm high. "
    f"Each keyhole is meant for {LOAD_GRAMS / 1000:g} kg; choose wall plugs that hold at least that.",
    f"Leave {HEAD_GAP:g} mm between each head and the wall. Put the print over the heads and lower it by {SLOT:g} mm.",
)


def drilling_template(screws: list[Point], outline: shapely.Geometry, title: str, typeface: Typeface) -> list[Page]:
    """Take the screws' places and the model's outline on the wall. Hole 1 is the first screw."""
    document = Document(DESIGN, typeface, title)
    box = document.new_page("where to drill, as you face the wall")
    document.add(_sketch(screws, outline, box))
    document.write(numbered(INSTRUCTIONS), STEPS, TEXT_SIZE)
    document.write(_measures(screws, outline), MEASURES, TEXT_SIZE)
    holes = {screw: _hole(number, screw, MARK_REACH) for number, screw in enumerate(screws, start=1)}
    return document.pages + on_small_pages(holes, screws[0].imag, title, typeface)


def _sketch(screws: list[Point], outline: shapely.Geometry, box: Box) -> list[Item]:
    left, bottom, right, top = outline.bounds
    sketch = TileMap.fitted(box, [complex(left, bottom), complex(right, top)])
    sketch.draw_region(outline, Style(GREY))
    for number, screw in enumerate(screws, start=1):
        sketch.labels += _hole(number, sketch.on_page(screw), SKETCHED_ARM)
    return sketch.items


def _hole(number: int, at: Point, arm: float) -> list[Item]:
    return [*cross(at, arm, role="hole"), Text(str(number), at + NUMBER_OFFSET, TEXT_SIZE)]


def _measures(screws: list[Point], outline: shapely.Geometry) -> str:
    left, bottom, right, top = outline.bounds
    first = screws[0]
    lines = [
        f"The back of the print is {right - left:.0f} mm wide and {top - bottom:.0f} mm high. "
        f"Hole 1 is {first.real - left:.0f} mm from its left end and {top - first.imag:.0f} mm below its top."
    ]
    for number, screw in enumerate(screws[1:], start=2):
        lines.append(_way_from_first_hole(number, screw - first))
    return "\n".join(lines)


def _way_from_first_hole(number: int, step: Point) -> str:
    side = "left" if step.real < 0 else "right"
    if round(step.imag, 1) == 0:
        return f"Hole {number} is {abs(step.real):.1f} mm to the {side} of hole 1, and level with it."
    higher_or_lower = "lower" if step.imag < 0 else "higher"
    return (
        f"Hole {number} is {abs(step.real):.1f} mm to the {side} of hole 1 "
        f"and {abs(step.imag):.1f} mm {higher_or_lower}: {abs(step):.1f} mm in a straight line."
    )
