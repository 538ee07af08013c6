"""The drilling template for a wall: every hole at full size, with its place and its load written beside it."""

import numpy as np

from fabricate.drawing.documents.full_size import cross, on_one_sheet
from fabricate.drawing.page import Item, Page, Style, Text
from fabricate.geometry.arrays import Floats, Point

from .mounting import VenueFixing

# In mm:
MARGIN = 90.0
ARM = 12.0  # of a cross
LETTER = 6.0
NOTE_AT = complex(10, 30)
LINE = Style(width=0.3)


def wall_template(fixings: list[VenueFixing], across: Floats, floor: float) -> Page:
    """The wall as one faces it. The page's bottom edge is the floor, and `across` runs to its right."""
    places = np.array([complex(fixing.at @ across, fixing.at[1] - floor) for fixing in fixings])
    places -= places.real.min()
    holes = [item for fixing, place in zip(fixings, places.tolist()) for item in _hole(fixing, place)]
    top_right = complex(places.real.max() + MARGIN, places.imag.max() + MARGIN)
    page = on_one_sheet(holes, -MARGIN, top_right, "Drilling template")
    note = (
        "Print at 100%, and hang it level, with this edge on the floor. Or set out each hole by its figures: "
        "mm to the right of the leftmost hole, and above the floor."
    )
    page.items.append(Text(note, NOTE_AT, min(LETTER, page.width / len(note))))
    return page


def _hole(fixing: VenueFixing, place: Point) -> list[Item]:
    """A cross, and its figures. Two rails may end side by side, so the words are small and stacked."""
    items: list[Item] = [*cross(place, ARM, LINE, "hole")]
    where = f"{place.real:.0f}, {place.imag:.0f}"
    lines = (fixing.holds, where, f"pull {fixing.pull:.0f} N", f"shear {fixing.shear:.0f} N")
    for number, line in enumerate(lines):
        above = ARM + (len(lines) - number - 0.5) * LETTER
        items.append(Text(line, place + 1j * above, LETTER * 0.8, "middle"))
    return items
