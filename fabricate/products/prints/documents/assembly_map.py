"""The sheet that shows how the parts of a split print go together, from behind, as the maker sees them."""

from collections.abc import Callable, Iterable

import numpy as np
import shapely

from fabricate.drawing.page import GREY, INK, MAP_TINTS, WHITE, Box, Item, Page, Shape, Style, Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Point, as_points
from fabricate.geometry.regions import inscribed_circle, outlines_of
from fabricate.project.values.units import plural

from ..kit import Kit, joint_names
from ..solid.bed import size_along

# An A4 page, in mm from its lower left corner.
PAGE_WIDTH, PAGE_HEIGHT = 210, 297
LEFT = 15
WIDTH = 180
HEADING_TOP, HEADING_HEIGHT, HEADING_SIZE = 284, 16, 6
NOTE_TOP, NOTE_HEIGHT = 268, 12
MAP_BOTTOM, MAP_HEIGHT = 68, 186
STEPS_TOP, STEPS_HEIGHT, STEPS_SIZE = 62, 50, 3.8

LARGEST_NAME = 6.0  # mm, as a font size
NUMBER_SIZE = 2.4  # of a key's number
NUMBER_GAP = 0.3 * NUMBER_SIZE  # between a key and its number
BORDER = Style(GREY, width=0.3)
KEY = Style(None, fill=INK)
FIXING = Style(INK, width=0.4, fill=WHITE)

OnPage = Callable[[Iterable[Point]], list[Point]]


def assembly_map(kit: Kit, title: str, typeface: Typeface) -> Page:
    """The parts, keys and fixings on the back, with the model's size above and the steps of assembly below."""
    underside = kit.underside
    tiles = underside.flat(underside.surface.corners)
    mirrored = [-point.conjugate() for point in as_points(tiles.reshape(-1, 2))]
    scale, shift = Box(LEFT, MAP_BOTTOM, WIDTH, MAP_HEIGHT).fit(mirrored)

    def on_page(points: Iterable[Point]) -> list[Point]:
        return [-point.conjugate() * scale + shift for point in points]

    heading = f"{title}: the parts, from behind"
    items: list[Item] = [*typeface.block(heading, complex(LEFT, HEADING_TOP), WIDTH, HEADING_HEIGHT, HEADING_SIZE)]
    items += typeface.block(_true_size(kit), complex(LEFT, NOTE_TOP), WIDTH, NOTE_HEIGHT, STEPS_SIZE)
    fixings = [fixing.outline for fixing in kit.fixings]
    labels = []
    for number, part in enumerate(kit.parts):
        tint = Style(None, fill=MAP_TINTS[number % len(MAP_TINTS)])
        for tile in tiles[part.tiles]:
            items.append(Shape(on_page(as_points(tile)), tint))
        region = underside.footprint(part.tiles, 0)
        for ring in outlines_of(region):
            items.append(Shape(on_page(ring), BORDER))
        clear_of_fixings = region.difference(shapely.union_all(fixings))
        labels.append(_name(part.name, clear_of_fixings, scale, on_page))
    for number, socket in enumerate(kit.sockets, start=1):
        outline = on_page(outlines_of(socket.key.socket)[0])
        items.append(Shape(outline, KEY, role="key"))
        labels.append(_key_number(number, outline))
    for fixing in fixings:
        items += [Shape(on_page(ring), FIXING, role="fixing") for ring in outlines_of(fixing)]
    items += labels
    items += typeface.block(_steps(kit), complex(LEFT, STEPS_TOP), WIDTH, STEPS_HEIGHT, STEPS_SIZE)
    return Page(PAGE_WIDTH, PAGE_HEIGHT, items, title)


def _name(name: str, region: shapely.Geometry, scale: float, on_page: OnPage) -> Text:
    """A part's name, in the largest circle that fits in the part."""
    room = inscribed_circle(region)
    size = round(min(LARGEST_NAME, room.radius * scale), 1)
    (centre,) = on_page([room.centre])
    return centred(Text(name, centre, size, role="part"))


def _key_number(number: int, outline: list[Point]) -> Text:
    """Just above the key."""
    corners = np.array(outline)
    above = complex(corners.real.mean(), corners.imag.max() + NUMBER_GAP)
    return Text(str(number), above, NUMBER_SIZE, "middle", role="key-number")


def _true_size(kit: Kit) -> str:
    width, height, depth = size_along(kit.whole, kit.underside.axes)
    text = f"Put together, it is {width:.0f} mm wide, {height:.0f} mm high and {depth:.0f} mm deep."
    if kit.fixings:
        text += f" It hangs this way up by {plural(len(kit.fixings), 'fixing')}, drawn in white."
    return text


def _steps(kit: Kit) -> str:
    keys = plural(len(kit.sockets), "key")
    steps = [
        "Print fit-test.stl and one key.stl. Find the tightest socket that takes the key by hand. "
        "Set print.key_clearance to the number under it, and build again if that is a change.",
        f"Print the {len(kit.parts)} parts as they lie, and {keys}. Each part has its name underneath.",
        f"Lay {kit.parts[0].name} face down on something soft. Add the others in the order of their numbers, "
        "sliding each in from behind as its walls lean.",
        "As each part goes in, press in its keys (black, and numbered in order), each with a drop of glue.",
    ]
    if kit.bare_joints:
        steps.append(f"Glue the joints that have no room for a key: {joint_names(kit.bare_joints)}.")
    return "\n".join(f"{number}.  {step}" for number, step in enumerate(steps, start=1))
