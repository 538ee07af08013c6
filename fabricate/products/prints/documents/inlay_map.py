"""The pages that show where each inlay lies on its plate, and where it goes in the model."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fabricate.drawing.page import GREY, INK, NARROW_TINT, Box, Item, Page, Shape, Style, Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Floats, Point, as_points
from fabricate.surface.model import Surface

from ..inlays.plates import Laid

# An A4 page, in mm from its lower left corner.
PAGE_WIDTH, PAGE_HEIGHT = 210, 297
HEADING, HEADING_SIZE = Box(15, 268, 180, 16), 5.5
PICTURE = Box(15, 58, 180, 206)
STEPS, STEPS_SIZE = Box(15, 12, 180, 40), 3.6

SHORTEST_EDGE = 9.0  # mm on the page; a narrow tile then holds a label of four digits
OVERLAP = 2.0  # tile edges that a sheet of the map shows beyond its own share, to find one's way by
LABEL_SIZES = (1.8, 5.0)  # mm, the least and the most
LABEL_PER_WIDTH = 0.45  # a label's size over the width of what it names
DROP_IN_INLAY = 0.35  # font sizes from the middle of an inlay down to its label's baseline
DOT_RADIUS = 0.35  # mm

TILE = Style(GREY, 0.15)
INLAY = Style(GREY, 0.15, NARROW_TINT)
DOT = Style(None, fill=INK)


def inlay_pages(surface: Surface, plates: dict[str, list[Laid]], title: str, typeface: Typeface) -> list[Page]:
    """The map of the model, on as many sheets as keep it legible, then each plate. `plates` are by file name."""
    each_differs = surface.eye is not None
    labels = {inlay.tile: inlay.label for plate in plates.values() for inlay in plate}
    seen = surface.seen(surface.corners)
    sheets = list(_sheets(seen, surface.edge))

    pictures = {}
    for name, tiles in sheets:
        heading = f"where the inlays go, as the viewer sees it{name if len(sheets) > 1 else ''}"
        pictures[heading] = _picture(seen[tiles], [labels.get(tile, "") for tile in tiles], each_differs)
    for name, plate in plates.items():
        outlines = np.array([inlay.outline[:, :2] for inlay in plate])
        heading = f"{name}, from above, with the printer's front at the bottom"
        pictures[heading] = _picture(outlines, [inlay.label for inlay in plate], each_differs)

    pages = []
    for heading, picture in pictures.items():
        words = [
            *_block(f"{title}: {heading}", HEADING, HEADING_SIZE, typeface),
            *_block(_steps(each_differs), STEPS, STEPS_SIZE, typeface),
        ]
        pages.append(Page(PAGE_WIDTH, PAGE_HEIGHT, [*picture, *words], title))
    return pages


def _block(text: str, box: Box, size: float, typeface: Typeface) -> Sequence[Item]:
    return typeface.block(text, complex(box.left, box.top), box.width, box.height, size)


def _sheets(seen: Floats, edge: float) -> Iterator[tuple[str, list[int]]]:
    """The picture cut into a grid: for each sheet, words for its place, and its tiles."""
    middles = seen.mean(axis=1)
    from_top_left = abs(middles - [middles[:, 0].min(), middles[:, 1].max()]) / edge
    span = from_top_left.max(axis=0)
    room = np.array([PICTURE.width, PICTURE.height]) / SHORTEST_EDGE - 2 * OVERLAP
    columns, rows = (span // room).astype(int) + 1
    share = span / [columns, rows]
    for row, column in product(range(rows), range(columns)):
        centre = share * [column + 0.5, row + 0.5]
        is_shown = (abs(from_top_left - centre) <= share / 2 + OVERLAP).all(axis=1)
        if is_shown.any():
            yield f" (row {row + 1}, column {column + 1})", np.flatnonzero(is_shown).tolist()


def _picture(outlines: Floats, labels: Sequence[str], with_dots: bool) -> list[Item]:
    """Quads, filling the page. Those with a label are inlays."""
    scale, shift = PICTURE.fit(as_points(outlines.reshape(-1, 2)))
    shapes: list[Item] = []
    marks: list[Item] = []
    for outline, label in zip(outlines, labels):
        corners = [corner * scale + shift for corner in as_points(outline)]
        if not label:
            shapes.append(Shape(corners, TILE))
            continue
        shapes.append(Shape(corners, INLAY, role="inlay"))
        marks.append(_label(label, corners))
        if with_dots:
            marks.append(_dot(corners))
    return shapes + marks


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
    ring = centre + DOT_RADIUS * np.exp(2j * np.pi * np.arange(8) / 8)
    return Shape(ring.tolist(), DOT, role="dot")


def _steps(each_differs: bool) -> str:
    if each_differs:
        finding = (
            "2.  Each inlay has one place. Leave them on the plate, and lift one at a time, by its number.\n"
            "3.  Keep it face up, as it was printed, and turn it so that the dots of the two pictures agree.\n"
        )
    else:
        finding = (
            "2.  Inlays of one letter are alike. Sort them by letter as you lift them.\n"
            "3.  Keep each face up, as it was printed. It fits either way round.\n"
        )
    return (
        "1.  Print the model in one colour, and the plates of inlays in another, without a brim.\n"
        f"{finding}"
        "4.  Bring it in from the viewer's side and press it square into its recess, with a drop of glue.\n"
        "If they are tight or loose, sand them, or change print.inlay_clearance and print only the plates again."
    )
