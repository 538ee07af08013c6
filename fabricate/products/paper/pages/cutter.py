"""A printed page as work for a cutting machine. Both come from the same items, so they line up."""

from fabricate.drawing.page import Item, Page, Shape, Style, Text, rectangle
from fabricate.drawing.text.strokes import strokes
from fabricate.geometry.arrays import Point
from fabricate.project.settings import CutterSettings

from . import registration

TOOL_COLOUR = "#f36926"  # LightBurn's tool layer T1, which it shows and never cuts
SQUARE = 8  # mm; the scale square is as large as the footer has room for
SQUARE_FROM_MARK = 6 - 1.5j  # from the footer's left mark to the square's lower left corner
CAPTION_FROM_SQUARE, CAPTION_SIZE = SQUARE + 2 + 3j, 3.0
# Roles of the items on a page. Each kind of fold, and the cut, has a layer of its own name.
ENGRAVED = {"seam", "turn", "mate", "corner", "piece", "angle", "underline", "glue", "arrow"}
FOLDS = {"mountain", "valley"}


def cutter_page(page: Page, settings: CutterSettings) -> Page:
    """The page as lines in layers. These come in cutting order: the outline last, while the piece is still held."""
    colours = {
        "engrave": settings.engrave_colour,
        "mountain": settings.mountain_colour,
        "valley": settings.valley_colour,
        "cut": settings.cut_colour,
    }
    if settings.marks:
        colours = {"marks": TOOL_COLOUR} | colours
    layers: dict[str, list[Shape]] = {layer: [] for layer in colours}
    for item in page.items:
        if not isinstance(item, Shape | Text):
            continue
        if item.role in ENGRAVED and settings.engrave:
            layers["engrave"] += _engraving(item)
        elif isinstance(item, Shape) and item.role in FOLDS:
            layers[item.role] += _scoring(item, settings)
        elif isinstance(item, Shape) and item.role == "cut":
            layers["cut"].append(item)
        elif isinstance(item, Shape) and item.role == registration.ROLE:
            layers["marks"].append(item)
    if settings.marks:
        layers["marks"] += _scale_square(layers["marks"][0])

    items: list[Item] = []
    for layer, shapes in layers.items():
        style = Style(colours[layer], settings.line_width)
        items += [Shape(shape.points, style, shape.closed, role=layer, layer=layer) for shape in shapes]
    return Page(page.width, page.height, items, layers=colours)


def _scale_square(first_ring: Shape) -> list[Shape]:
    """A square with its size beside it, which shows whether the cutter's software has scaled the file."""
    centre = sum(first_ring.points) / len(first_ring.points)
    corner = centre + SQUARE_FROM_MARK
    square = Shape(rectangle(corner, corner + complex(SQUARE, SQUARE)))
    caption = Text(f"{SQUARE} mm", corner + CAPTION_FROM_SQUARE, CAPTION_SIZE)
    return [square, *_engraving(caption)]


def _engraving(item: Shape | Text) -> list[Shape]:
    if isinstance(item, Text):
        return [Shape(stroke, closed=False) for stroke in strokes(item)]
    return [item]


def _scoring(fold: Shape, settings: CutterSettings) -> list[Shape]:
    if settings.folds == "perforate":
        start, end = fold.points
        return _slits(start, end, settings)
    return [fold]


def _slits(start: Point, end: Point, settings: CutterSettings) -> list[Shape]:
    """Real segments, since cutters ignore dashes. Both ends of the fold keep a bridge, so that it cannot tear."""
    along = end - start
    length = abs(along)
    pitch = settings.slit + settings.bridge
    count = max(1, int((length - settings.bridge) / pitch))
    slit = settings.slit
    if count == 1:
        slit = min(slit, length / 2)
    end_bridge = (length - (count - 1) * pitch - slit) / 2

    slits = []
    for n in range(count):
        distance = end_bridge + n * pitch
        slit_start = start + along * distance / length
        slit_end = start + along * (distance + slit) / length
        slits.append(Shape((slit_start, slit_end), closed=False))
    return slits
