"""The sheet that shows how the parts of a split print go together, from behind, as the maker sees them."""

import numpy as np
import shapely

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import numbered
from fabricate.drawing.documents.tile_map import TileMap, area_tint
from fabricate.drawing.page import GREY, INK, WHITE, Box, Item, Page, Style, Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Point, as_points
from fabricate.geometry.regions import inscribed_circle, outlines_of
from fabricate.project.values.units import PAGES, plural

from ..kit.pieces import Kit, joint_names
from ..solid.bed import size_along

# In mm on the page.
DESIGN = PageDesign(PAGES["A4"], heading=Box(15, 268, 180, 16), heading_size=6, body=Box(15, 68, 180, 186))
NOTE = Box(15, 256, 180, 12)
STEPS = Box(15, 12, 180, 50)
TEXT_SIZE = 3.8
LARGEST_NAME = 6.0
NUMBER_SIZE = 2.4  # of a key's number
NUMBER_GAP = 0.3 * NUMBER_SIZE  # between a key and its number

BORDER = Style(GREY, width=0.3)
KEY = Style(None, fill=INK)
FIXING = Style(INK, width=0.4, fill=WHITE)


def assembly_map(kit: Kit, title: str, typeface: Typeface) -> Page:
    """The parts, keys and fixings on the back, with the model's size above and the steps of assembly below."""
    document = Document(DESIGN, typeface, title)
    box = document.new_page("the parts, from behind")
    document.write(_true_size(kit), NOTE, TEXT_SIZE)
    document.add(_map(kit, box))
    document.write(_steps(kit), STEPS, TEXT_SIZE)
    return document.pages[0]


def _map(kit: Kit, box: Box) -> list[Item]:
    underside = kit.underside
    tiles = underside.flat(underside.surface.corners)
    back = TileMap.fitted(box, as_points(tiles.reshape(-1, 2)), from_behind=True)
    fixings = [fixing.outline for fixing in kit.fixings]
    for number, part in enumerate(kit.parts):
        for tile in tiles[part.tiles]:
            back.draw(as_points(tile), Style(None, fill=area_tint(number)))
        region = underside.footprint(part.tiles, 0)
        back.draw_region(region, BORDER)
        room = inscribed_circle(region.difference(shapely.union_all(fixings)))
        size = round(min(LARGEST_NAME, room.radius * back.scale), 1)
        back.labels.append(centred(Text(part.name, back.on_page(room.centre), size, role="part")))
    for number, socket in enumerate(kit.sockets, start=1):
        outline = back.draw(outlines_of(socket.key.socket)[0], KEY, "key")
        back.labels.append(_key_number(number, outline))
    for fixing in fixings:
        back.draw_region(fixing, FIXING, "fixing")
    return back.items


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
    return numbered(steps)
