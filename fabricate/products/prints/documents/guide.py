"""The one-page sheet that goes with a print: what it should look like, where to put the eye, and how to slice it."""

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.page import FRAME_TINT, GREY, INK, Box, Item, Shape, Style, Text, line
from fabricate.drawing.solids.render import placed
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Files
from fabricate.formats.table import files_of
from fabricate.geometry.arrays import Point, as_points, as_xy
from fabricate.geometry.mesh import points_of
from fabricate.project.settings import Settings
from fabricate.project.values.units import PAGES

from ..report import PrintReport
from ..solid.body import PrintBody
from .guide_text import cost_words, looking_words, slicing_words
from .picture import print_picture
from .where_to_look import Vantage, length_text

# In mm from the page's lower left corner.
DESIGN = PageDesign(PAGES["A4"], heading=Box(15, 270, 180, 14), heading_size=7.0, body=Box(15, 16, 180, 252))
PICTURE = DESIGN.body.top_strip(116)
CAPTION = Box(15, 142, 180, 8)
LOOKING = Box(15, 82, 96, 56)
SKETCH = Box(128, 88, 56, 44)
SLICING = Box(15, 16, 96, 62)
COST = Box(119, 16, 76, 62)

# Font sizes, in mm.
SUBHEADING_SIZE = 4.8
TEXT_SIZE = 3.6
SMALL_SIZE = 3.0

GROUND = Style(width=0.6)
MODEL = Style(fill=FRAME_TINT)
SIGHT_LINE = Style(width=0.3, dash=(1.5, 1))
MEASURE = Style(GREY, 0.15)
EYE_RADIUS = 1.2  # mm on the page
LABEL_GAP = 1.5


def guide_files(body: PrintBody, whole: Trimesh, view: Vantage, report: PrintReport, settings: Settings) -> Files:
    """print/guide.pdf. `whole` is the model in the view frame."""
    document = Document(DESIGN, Typeface(settings.font), settings.title)
    document.new_page()
    picture, caption = print_picture(body, whole, view)
    document.add([placed(picture, PICTURE)])
    document.write(caption, CAPTION, SMALL_SIZE)
    _section(document, "Where to look from", looking_words(view, body, settings.print), LOOKING)
    document.add(_sketch(view, whole))
    _section(document, "Slicer settings", slicing_words(report, settings.print), SLICING)
    _section(document, "Time and filament", cost_words(report), COST)
    yield from files_of("print/guide", Booklet(document.pages, document.typeface, settings.title), settings.formats)


def _section(document: Document, heading: str, words: str, box: Box) -> None:
    document.write(heading, box, SUBHEADING_SIZE)
    document.write(words, box.without_top(2 * SUBHEADING_SIZE), TEXT_SIZE)


def _sketch(view: Vantage, whole: Trimesh) -> list[Item]:
    """The model, the table or wall, and the eye, to scale. A wall is seen from above, so it lies at the top."""
    hull = shapely.convex_hull(shapely.linestrings(as_xy(view.in_section(points_of(whole)).tolist())))
    outline = as_points(shapely.get_coordinates(hull)[:-1])
    centre = complex(view.in_section(np.zeros(3)))
    eye = view.eye
    if view.stance == "hanging":
        outline = [point.conjugate() for point in outline]
        centre = centre.conjugate()
        eye = eye.conjugate()
    scale, shift = SKETCH.fit([*outline, eye])

    def on_page(point: Point) -> Point:
        return point * scale + shift

    ground_ends = [complex(x, shift.imag) for x in (SKETCH.left - 2 * LABEL_GAP, SKETCH.right)]
    spot = shapely.Point(on_page(eye).real, on_page(eye).imag).buffer(EYE_RADIUS, quad_segs=4)
    legend = "The wall and the eye, from above" if view.stance == "hanging" else "The table and the eye, from the side"
    return [
        Shape(ground_ends, GROUND, closed=False),
        Shape([on_page(point) for point in outline], MODEL),
        line(on_page(centre), on_page(eye), SIGHT_LINE),
        *_measures(view, on_page(0), on_page(eye)),
        Shape(as_points(spot.exterior.coords), Style(None, fill=INK), role="eye"),
        Text(legend, complex(SKETCH.centre.real, LOOKING.bottom - SMALL_SIZE), SMALL_SIZE, "middle", colour=GREY),
    ]


def _measures(view: Vantage, origin: Point, eye: Point) -> list[Item]:
    """The eye's distances along the table or wall and off it. `origin` and `eye` are on the page."""
    if view.stance == "standing":
        above_sight_line = complex((origin.real + eye.real) / 2, eye.imag + LABEL_GAP)
        return [Text(length_text(view.distance), above_sight_line, SMALL_SIZE, "middle")]
    foot = complex(eye.real, origin.imag)
    beside_upright = (foot + eye) / 2 + LABEL_GAP
    items: list[Item] = [line(foot, eye, MEASURE), Text(length_text(view.eye.imag), beside_upright, SMALL_SIZE)]
    if not view.is_square_on:
        rise = LABEL_GAP if view.stance == "hanging" else -LABEL_GAP - SMALL_SIZE
        behind_ground = (origin + foot) / 2 + 1j * rise
        items.append(Text(length_text(abs(view.eye.real)), behind_ground, SMALL_SIZE, "middle"))
    return items
