"""The leaflet that goes with a print: what it looks like, where to put the eye or the light, and how to print it."""

from collections.abc import Sequence

from trimesh import Trimesh

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import Figure, Typesetter, caption, one_under_another, side_by_side
from fabricate.drawing.page import Box, Item
from fabricate.drawing.solids.render import placed
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Files
from fabricate.formats.table import files_of
from fabricate.project.settings import Settings
from fabricate.project.values.units import PAGES

from ..report import PrintReport
from ..solid.body import PrintBody
from ..styles.table import STYLES, slicing_for
from . import guide_text, sketches
from .picture import CaptionedPicture, print_pictures
from .where_to_look import Vantage

# In mm. Letter is 18 mm lower than A4, so the page has that much to spare at either end, and a printer's margin.
DESIGN = PageDesign(PAGES["A4"], heading=Box(15, 264.5, 180, 10.5), heading_size=7.0, body=Box(15, 22, 180, 242))
GAP = DESIGN.gap
PICTURES = (Box(0, -88, 108, 86), Box(116, -88, 64, 86))  # hanging from the top left corner of their figure
CAPTION_DROP = 5.0
PICTURES_HEIGHT = 96.0
TEXT_WIDTH = DESIGN.body.width - GAP - sketches.WIDTH
BULLET_WIDTH = 3.5
SLICER_SHARES = (0.42, 0.26, 0.32)

# Font sizes, in mm.
SUBHEADING_SIZE = 4.6
TEXT_SIZE = 3.4
SMALL_SIZE = 3.0


def guide_files(
    body: PrintBody, meshes: Sequence[Trimesh], view: Vantage, report: PrintReport, settings: Settings
) -> Files:
    """print/guide.pdf. `meshes` are the model and any stand, in the view frame."""
    typeface = Typeface(settings.font)
    setter = Typesetter(typeface, DESIGN.body, TEXT_SIZE, SUBHEADING_SIZE)
    figures = [
        setter.paragraph(guide_text.headline(report)),
        _pictures(print_pictures(body, STYLES[settings.print.style], meshes, view)),
        *_showing(setter, body, meshes, view, report, settings),
        _printing(setter, report, settings),
    ]
    document = Document(DESIGN, typeface, settings.title)
    document.add_columns("", figures, [DESIGN.body])
    yield from files_of("print/guide", Booklet(document.pages, typeface, settings.title), settings.formats)


def _pictures(pictures: Sequence[CaptionedPicture]) -> Figure:
    """Side by side, each with its caption just under it."""
    items: list[Item] = []
    for (photograph, words), box in zip(pictures, PICTURES, strict=True):
        image = placed(photograph, box)
        items += [image, caption(words, box._replace(bottom=image.corner.imag), CAPTION_DROP, SMALL_SIZE)]
    return Figure(DESIGN.body.width, PICTURES_HEIGHT, items)


def _showing(
    setter: Typesetter,
    body: PrintBody,
    meshes: Sequence[Trimesh],
    view: Vantage,
    report: PrintReport,
    settings: Settings,
) -> list[Figure]:
    """Each way to see the tiling, beside its plan."""
    if view.stage is None:
        steps = guide_text.looking_steps(view, body, settings.print)
        return [_steps_beside(setter, "Where to look from", steps, sketches.eye_sketch(view, meshes))]
    torch = sketches.torch_sketch(view, view.stage, meshes[0])
    sun = sketches.sun_sketch(meshes[0])
    return [
        _steps_beside(setter, "With a phone's torch", guide_text.torch_steps(view, report), torch),
        _steps_beside(setter, "In the sun", guide_text.sun_steps(view, body), sun),
    ]


def _printing(setter: Typesetter, report: PrintReport, settings: Settings) -> Figure:
    """The steps beside the slicer settings, and the small print under both."""
    slicing = slicing_for(settings.print, report["needs_supports"])
    small = setter._replace(size=SMALL_SIZE)
    column = _narrowed(small, sketches.WIDTH)
    rows = column.table(guide_text.slicer_rows(slicing, settings.print), SLICER_SHARES)
    table = one_under_another([column.heading("Slicer settings"), *rows])
    steps = _steps_beside(setter, "Printing it", guide_text.printing_steps(report, slicing, settings.print), table)
    notes = [guide_text.BAMBU] if "3mf" in settings.formats else []
    return one_under_another([steps, *map(small.paragraph, [*notes, guide_text.on_the_estimate(slicing)])])


def _steps_beside(setter: Typesetter, heading: str, steps: Sequence[str], figure: Figure) -> Figure:
    row = side_by_side([_steps(setter, heading, steps), figure], GAP)
    return row._replace(height=row.height + GAP / 2)


def _steps(setter: Typesetter, heading: str, steps: Sequence[str]) -> Figure:
    """A heading, and each step beside its bullet."""
    bullet = _narrowed(setter, BULLET_WIDTH).paragraph("•")
    words = _narrowed(setter, TEXT_WIDTH - BULLET_WIDTH)
    rows = [side_by_side([bullet, words.paragraph(guide_text.unbroken(step))]) for step in steps]
    return one_under_another([_narrowed(setter, TEXT_WIDTH).heading(heading), *rows])


def _narrowed(setter: Typesetter, width: float) -> Typesetter:
    return setter._replace(column=setter.column._replace(width=width))
