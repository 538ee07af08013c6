"""The drilling template for a wall: every hole at full size, with its place and its load written beside it."""

import numpy as np

from fabricate.drawing.page import Item, Page, Shape, Style, Text
from fabricate.geometry.arrays import Floats, Point

from .mounting import VenueFixing

# In mm:
MARGIN = 90.0
CROSS = 12.0  # each arm
LETTER = 6.0
HEADING_AT = complex(10, 30)
LINE = Style(width=0.3)


def wall_template(fixings: list[VenueFixing], across: Floats, floor: float) -> Page:
    """The wall as one faces it. The page's bottom edge is the floor, and `across` runs to its right."""
    places = np.array([complex(fixing.at @ across, fixing.at[1] - floor) for fixing in fixings])
    places -= places.real.min()
    page = Page(float(places.real.max() + 2 * MARGIN), float(places.imag.max() + MARGIN), title="Drilling template")
    for fixing, place in zip(fixings, places.tolist()):
        page.items += _hole(fixing, place)
    heading = (
        "Print at 100%, and hang it level, with this edge on the floor. Or set out each hole by its figures: "
        "mm to the right of the leftmost hole, and above the floor."
    )
    page.items.append(Text(heading, HEADING_AT, min(LETTER, page.width / len(heading))))
    return page


def _hole(fixing: VenueFixing, place: Point) -> list[Item]:
    """A cross, and its figures. Two rails may end side by side, so the words are small and stacked."""
    centre = place + MARGIN
    items: list[Item] = [Shape([centre - arm, centre + arm], LINE, False, "hole") for arm in (CROSS, CROSS * 1j)]
    lines = (
        fixing.holds,
        f"{place.real:.0f}, {place.imag:.0f}",
        f"pull {fixing.pull:.0f} N",
        f"shear {fixing.shear:.0f} N",
    )
    for number, line in enumerate(lines):
        items.append(Text(line, centre + 1j * (CROSS + (len(lines) - number - 0.5) * LETTER), LETTER * 0.8, "middle"))
    return items
