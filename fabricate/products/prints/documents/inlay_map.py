"""The pages that show where each inlay lies on its plate, and where it goes in the model."""

from collections.abc import Iterator, Sequence

import numpy as np

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import numbered
from fabricate.drawing.documents.tile_map import MapPage, TileMap, map_pages
from fabricate.drawing.page import GREY, INK, NARROW_TINT, Box, Item, Page, Shape, Style, Text, ring
from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Floats, Point, as_points
from fabricate.project.values.units import PAGES
from fabricate.surface.model import Surface

from ..inlays.plates import Laid

# In mm on the page.
PICTURE = Box(15, 58, 180, 206)
DESIGN = PageDesign(PAGES["A4"], heading=Box(15, 268, 180, 16), heading_size=5.5, body=PICTURE)
STEPS, STEPS_SIZE = Box(15, 12, 180, 40), 3.6

SHORTEST_EDGE = 9.0  # mm on the page; a narrow tile then holds a label of four digits
OVERLAP = 2.0  # tile edges that a page of the map shows beyond its own share, to find one's way by
LABEL_SIZES = (1.8, 5.0)  # mm, the least and the most
LABEL_PER_WIDTH = 0.45  # a label's size over the width of what it names
DROP_IN_INLAY = 0.35  # font sizes from the middle of an inlay down to its label's baseline
DOT_RADIUS = 0.35  # mm

TILE = Style(GREY, 0.15)
INLAY = Style(GREY, 0.15, NARROW_TINT)
DOT = Style(None, fill=INK)


def inlay_pages(surface: Surface, plates: dict[str, list[Laid]], title: str, typeface: Typeface) -> list[Page]:
    """The map of the model, on as many pages as keep it legible, then each plate. `plates` are by file name."""
    each_differs = surface.eye is not None
    document = Document(DESIGN, typeface, title)

    def add_page(subject: str, outlines: Floats, labels: list[str]) -> None:
        document.new_page(subject)
        document.add(_picture(outlines, labels, with_dots=each_differs))
        document.write(_steps(each_differs), STEPS, STEPS_SIZE)

    label_of = {inlay.tile: inlay.label for plate in plates.values() for inlay in plate}
    seen = surface.seen(surface.corners)
    for page in _pages_of_model(seen, surface.edge):
        add_page(page.subject, seen[page.tiles], [label_of.get(tile, "") for tile in page.tiles])
    for name, plate in plates.items():
        subject = f"{name}, from above, with the printer's front at the bottom"
        add_page(subject, np.array([inlay.outline[:, :2] for inlay in plate]), [inlay.label for inlay in plate])
    return document.pages


def _pages_of_model(seen: Floats, edge: float) -> Iterator[MapPage]:
    """Lengths here are in tile edges."""
    middles = seen.mean(axis=1)
    middles = (middles - middles.min(axis=0)) / edge
    span = middles.max(axis=0)
    room = np.array([PICTURE.width, PICTURE.height]) / SHORTEST_EDGE - 2 * OVERLAP
    grid = (span // room).astype(int) + 1
    return map_pages("where the inlays go, as the viewer sees it", middles, span, grid, OVERLAP)


def _picture(outlines: Floats, labels: Sequence[str], with_dots: bool) -> list[Item]:
    """Quads, filling the page. Those with a label are inlays."""
    picture = TileMap.fitted(PICTURE, as_points(outlines.reshape(-1, 2)))
    for outline, label in zip(outlines, labels):
        if not label:
            picture.draw(as_points(outline), TILE)
            continue
        corners = picture.draw(as_points(outline), INLAY, "inlay")
        picture.labels.append(_label(label, corners))
        if with_dots:
            picture.labels.append(_dot(corners))
    return picture.items


def _label(label: str, corners: Sequence[Point]) -> Text:
    """In the middle of a quad, along its longer diagonal, and never upside down."""
    short, long = sorted([corners[2] - corners[0], corners[3] - corners[1]], key=abs)
    direction = long / abs(long)
    if direction.real < 0:
        direction = -direction
    width = abs((short / direction).imag)
    size = round(float(np.clip(width * LABEL_PER_WIDTH, *LABEL_SIZES)), 1)
    return centred(Text(label, sum(corners) / 4, size, direction=direction, role="label"), DROP_IN_INLAY)


def _dot(corners: Sequence[Point]) -> Shape:
    """Beside the first quarter of side 0. A dot on a corner would belong to every tile that meets there."""
    by_side = 0.75 * corners[0] + 0.25 * corners[1]
    centre = 0.85 * by_side + 0.15 * sum(corners) / 4
    return Shape(ring(centre, DOT_RADIUS, sides=8), DOT, role="dot")


def _steps(each_differs: bool) -> str:
    steps = ["Print the model in one colour, and the plates of inlays in another, without a brim."]
    if each_differs:
        steps.append("Each inlay has one place. Leave them on the plate, and lift one at a time, by its number.")
        steps.append("Keep it face up, as it was printed, and turn it so that the dots of the two pictures agree.")
    else:
        steps.append("Inlays of one letter are alike. Sort them by letter as you lift them.")
        steps.append("Keep each face up, as it was printed. It fits either way round.")
    steps.append("Bring it in from the viewer's side and press it square into its recess, with a drop of glue.")
    cure = "If they are tight or loose, sand them, or change print.inlay_clearance and print only the plates again."
    return f"{numbered(steps)}\n{cure}"
