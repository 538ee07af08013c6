"""Where the post and the lamp go: a plan with distances to tape from two corners, and the post's foot at full size.

Two tapes from two corners fix a point without a square. Plans have x to the right and the exhibit at the top.
"""

from itertools import chain, combinations, product

import shapely

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.full_size import cross, on_one_sheet
from fabricate.drawing.documents.tile_map import TileMap
from fabricate.drawing.page import FRAME_TINT, GREY, INK, Box, Item, Page, Shape, Style, Text, line
from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.arrays import Point, as_xy
from fabricate.geometry.regions import outlines_of
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import PAGES

from ..parts.part import corners_of
from .post import Post
from .station import Station

# On the page, in mm.
LEFT = 18
DESIGN = PageDesign(PAGES["A4"], heading=Box(LEFT, 273, 174, 12), heading_size=7, body=Box(25, 120, 160, 145))
TABLE_TOP = 105
ROW = 7
COLUMNS = (135, 175)
NOTES = Box(LEFT, 15, 174, 55)
BORDER = 40  # round the foot
SCALE_BAR = 100

BOLD = Style(INK, 0.4)
TAPE = Style(GREY, 0.2, dash=(2.0, 1.5))
GRAZE = 0.5  # mm; a tape that cuts no deeper into the base runs along it
CORNERS_OF = {
    "floor": "A and B are corners of the plinth, at the floor.",
    "wall": "A and B are on the floor, plumb below the two corners of the exhibit's lower edge that the plan shows.",
    "table": "A and B are corners of the base. The peephole needs no tape, since its foot fits the base.",
}
MEANINGS = {"E": "below the middle of the ring", "F": "the far edge of the post's foot", "L": "below the lamp"}


def floor_plan(station: Station, options: ExhibitSettings, typeface: Typeface) -> Page:
    marks = _marks(station, options)
    datums = dict(zip("AB", _datum_corners(station.base, list(marks.values()))))
    document = Document(DESIGN, typeface, "Floor template")
    document.start_chapter("Where the post and the lamp go")
    box = document.new_page()
    document.add(_plan(station, datums, marks, box))
    document.add(_table(datums, marks))
    document.write(_notes(station, options), NOTES, 4)
    return document.pages[0]


def foot_sheet(post: Post) -> Page:
    """The foot with its holes, and the marks E and F. E is the origin."""
    left, near, right, far = post.foot.outline.bounds
    items: list[Item] = [Shape(outline, BOLD, role="foot") for outline in outlines_of(post.foot.outline)]
    items += [line(0, 1j * far, TAPE), *_mark("E", 0, 8), *_mark("F", 1j * far, 8)]
    border = complex(BORDER, BORDER)
    page = on_one_sheet(items, complex(left, min(near, 0)) - border, complex(right, far) + border, "The post's foot")
    bar = complex(BORDER, BORDER / 3)
    note = f"Print at 100%: the bar is {SCALE_BAR} mm. Lay E and F on their marks, and drill at the outer holes."
    page.items += [line(bar, bar + SCALE_BAR, Style(INK, 1)), Text(note, bar + 5j, 5)]
    return page


def _plan(station: Station, datums: dict[str, Point], marks: dict[str, Point], box: Box) -> list[Item]:
    outlines = outlines_of(station.base)
    if station.post:
        outlines.append(corners_of(station.post.foot.outline.exterior))
    plan = TileMap.fitted(box, [*marks.values(), *chain(*outlines)])
    for outline in outlines:
        plan.draw(outline, Style(fill=FRAME_TINT))
    for datum, mark in product(datums.values(), marks.values()):
        plan.shapes.append(line(plan.on_page(datum), plan.on_page(mark), TAPE))
    for name, point in (datums | marks).items():
        plan.labels += _mark(name, plan.on_page(point), 1.5)
    return plan.items


def _marks(station: Station, options: ExhibitSettings) -> dict[str, Point]:
    marks = {"E": 0j}
    if station.post and options.mount != "table":
        marks["F"] = 1j * station.post.foot.outline.bounds[3]
    x, _, z = station.places.lamp
    marks["L"] = complex(x, station.places.distance - z)
    return marks


def _datum_corners(base: shapely.Polygon, marks: list[Point]) -> list[Point]:
    """The two corners, left and right, that lie farthest apart of those with clear runs for every tape."""
    inside = base.buffer(-GRAZE)

    def blocked(pair: tuple[Point, Point]) -> int:
        tapes = [pair, *product(pair, marks)]
        return sum(inside.intersects(shapely.LineString(as_xy(list(tape)))) for tape in tapes)

    pairs = combinations(corners_of(base.exterior), 2)
    best = min(pairs, key=lambda pair: (blocked(pair), -abs(pair[0] - pair[1])))
    return sorted(best, key=lambda corner: corner.real)


def _mark(name: str, at: Point, arm: float) -> list[Item]:
    return [*cross(at, arm, BOLD, f"mark {name}"), Text(name, at + arm * (0.8 + 0.8j), 3 + arm)]


def _table(datums: dict[str, Point], marks: dict[str, Point]) -> list[Item]:
    rows = [["In mm", "from A", "from B"]]
    for name, mark in marks.items():
        rows.append([f"{name}, {MEANINGS[name]}", *(f"{abs(mark - datum):,.0f}" for datum in datums.values())])
    rows.append(["B, as a check", f"{abs(datums['B'] - datums['A']):,.0f}"])
    items: list[Item] = []
    for number, (heading, *cells) in enumerate(rows):
        y = TABLE_TOP - number * ROW
        items.append(Text(heading, complex(LEFT, y), 4.5))
        items += [Text(cell, complex(x, y), 4.5, "end") for x, cell in zip(COLUMNS, cells)]
    return items


def _notes(station: Station, options: ExhibitSettings) -> str:
    lamp_height = station.places.lamp[1] + options.eye_height
    return (
        f"{CORNERS_OF[options.mount]} Hold a tape at each, and mark where the two lengths meet.\n"
        f"The eye belongs {options.eye_height:,.0f} mm above E.\n"
        f"Put one lamp about {lamp_height:,.0f} mm above L, and aim it at the middle of the exhibit. From so near the "
        "line of sight, the panels hide their own shadows. Keep strong light from the sides off them."
    )
