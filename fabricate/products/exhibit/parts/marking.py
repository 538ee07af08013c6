"""What is engraved on the parts. It is kept short, since every stroke costs the machine time."""

import shapely

from fabricate.drawing.page import Text
from fabricate.drawing.text.label_room import HALF_CAPITAL
from fabricate.drawing.text.strokes import strokes
from fabricate.geometry.arrays import Point, as_xy
from fabricate.geometry.regions import inscribed_circle
from fabricate.surface.model import Surface

from .part import Part
from .stock import extent

HALF_LETTER = 0.36  # font sizes: half the width of a letter, with a little to spare
LARGEST_LETTER = 12.0  # mm
SHRINK = 0.85
TURNING_DIGITS = set("01689")  # upside down, each still looks like a digit


def engrave(part: Part, text: str, region: shapely.Geometry | None = None, direction: Point | None = None) -> None:
    """Write on a part, in the roomiest place in the `region` that is clear of its holes and its other labels."""
    free = part.outline.intersection(part.upper_face)
    if region is not None:
        free = free.intersection(region)
    for label in part.labels:
        free = free.difference(label_box(label))
    room = inscribed_circle(free, tolerance=0.5)
    along = direction or extent(free).direction
    size = min(LARGEST_LETTER, 1.6 * room.radius)
    while True:
        label = Text(text, room.centre - HALF_CAPITAL * 1j * size * along, round(size, 2), "middle", along)
        if free.contains(label_box(label)):
            part.labels.append(label)
            return
        size *= SHRINK


def one_way_up(number: str) -> str:
    """A number as it is engraved alone. One that could be read upside down, as 6 for 9, ends in a full stop."""
    return f"{number}." if set(number) <= TURNING_DIGITS else number


def label_box(label: Text) -> shapely.Polygon:
    half = HALF_LETTER * len(label.text)
    corners = (complex(-half, -0.2), complex(half, -0.2), complex(half, 0.8), complex(-half, 0.8))
    return shapely.Polygon(as_xy([label.at + corner * label.direction * label.size for corner in corners]))


def colour_code(surface: Surface, colour: str) -> str:
    """The short name of a paint, which the parts list spells out."""
    paints = list(dict.fromkeys(surface.colours))
    return f"C{paints.index(colour) + 1}"


def engraved_lines(part: Part) -> list[list[Point]]:
    """Every stroke on a part, in its own axes."""
    return [*part.lines, *(stroke for label in part.labels for stroke in strokes(label))]
