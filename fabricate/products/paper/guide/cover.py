"""The cover: the title, two pictures of the finished model, the instructions, and why it works."""

import numpy as np

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import caption, numbered
from fabricate.drawing.page import Box, Page
from fabricate.drawing.text.fonts import LEADING
from fabricate.project.settings import Settings
from fabricate.project.values.units import plural
from fabricate.surface.eye import distance_on_shelf

from ..assembly.plan import Plan
from ..frames.table import frame_of
from ..model import PaperModel
from ..pages.layout import Layout
from .chapters import Guide
from .cover_pictures import CoverPictures, Projected
from .seam_words import seam_words

TITLE_SHARE, PICTURES_SHARE = 0.07, 0.33  # of the body's height; the instructions take the rest
TITLE_SIZE, CAPTION_SIZE, INSTRUCTIONS_SIZE = 8, 3.1, 3.7  # mm
CAPTION_DROP, INSTRUCTIONS_DROP = 4.5, 7  # mm below the pictures
SMALLEST_TEXT = 2.6  # mm; instructions that would have to be smaller run on to further pages
ABOVE_FOOTER = 2  # mm

SCORING = (
    "Score the lines with ticks: press along them with a ruler and an empty ballpoint pen. "
    "Cut only along the lines with a grey band. Cut out each piece only when you need it."
)
RIBS = (
    "Two ribs keep the frame flat, and go on last. Glue each on the blank side, behind its dotted line: "
    "the ends of that line show you where."
)
LIGHTING = "Light it from the left, which keeps shadows from spoiling the picture."
SOURCE = "After M. W. Reinsch, Lattice representations of Penrose tilings of the plane."
WHY = (
    "Why it works. A Penrose tiling is a flat pattern of two shapes, a wide diamond and a narrow one, that can go on "
    "for ever without repeating. One eye cannot tell how far away a point is, only in which direction it lies. So "
    "each corner of the pattern can be slid towards your eye or away from it, and you will see no change. Here the "
    "corners have been slid by a rule that keeps every tile flat, so that it can be cut from card. From any other "
    "place you see how far they have moved."
)


def cover(plan: Plan, layout: Layout, settings: Settings, picture: Projected | None, guide: Guide) -> Page:
    """The first page. Instructions that a small page cannot hold are added to the end of the guide."""
    title = layout.body.top_strip(layout.body.height * TITLE_SHARE)
    design = PageDesign(layout.size, title, TITLE_SIZE, layout.body.without_top(title.height))
    document = Document(design, guide.document.typeface, settings.title)
    body = document.new_page()

    pictures = body.top_strip(layout.body.height * PICTURES_SHARE)
    left, right = pictures.columns(2)
    painter = CoverPictures(plan.model, layout.tint, picture)
    document.add(painter.from_viewpoint(left))
    document.add(painter.from_side(right))
    for text, box in (("From the viewpoint", left), ("The same model from the side", right)):
        document.add([caption(text, box, CAPTION_DROP, CAPTION_SIZE)])

    box = body.without_top(pictures.height + INSTRUCTIONS_DROP).without_bottom(ABOVE_FOOTER)
    text = _instructions(plan, layout, settings, guide.team_starts)
    lines = document.typeface.wrap(text, SMALLEST_TEXT, box.width)
    room = _lines_in(box)
    if len(lines) <= room:
        document.write(text, box, INSTRUCTIONS_SIZE)
    else:
        onward = f"Continued on page {plan.page_numbers[-1] + len(guide.document.pages) + 1}."
        document.write("\n".join([*lines[: room - 1], onward]), box, SMALLEST_TEXT)
        _continue_in(guide.document, lines[room - 1 :])
    return document.pages[0]


def _lines_in(box: Box) -> int:
    """How many lines of the smallest text it holds."""
    return int(box.height // (SMALLEST_TEXT * LEADING))


def _continue_in(guide: Document, lines: list[str]) -> None:
    guide.start_chapter("Instructions, continued")
    per_page = _lines_in(guide.body)
    for first in range(0, len(lines), per_page):
        guide.write("\n".join(lines[first : first + per_page]), guide.new_page(), SMALLEST_TEXT)


def _instructions(plan: Plan, layout: Layout, settings: Settings, starts: dict[int, int]) -> str:
    frame = frame_of(settings.paper.frame, plan.model)
    steps = [
        _printing(plan, layout, settings),
        _finding_the_guide(plan, starts),
        SCORING,
        _folding(layout),
        _joining(plan, layout, settings),
    ]
    if frame.mounting:
        steps.append(frame.mounting)
    if any(face >= plan.model.first_plate for face, _ in plan.model.landings):  # of the plates, only ribs have feet
        steps.append(RIBS)
    steps.append(f"{frame.viewing}, with one eye, {_distance(plan.model)}. {_what_is_seen(settings)}")
    steps.append(LIGHTING)
    return "\n".join([_facts(plan), "", numbered(steps), "", _why(settings), "", SOURCE])


def _facts(plan: Plan) -> str:
    tiles = plural(plan.model.tiles, "tile")
    pieces = plural(len(plan.pieces), "piece")
    seams = plural(len(plan.numbers), "seam")
    width, height, depth = np.ptp(plan.model.points, axis=0)
    return (
        f"{tiles}, {pieces}, {seams}. "
        f"As you look at it, the model is {width:.0f} mm wide, {height:.0f} mm high and {depth:.0f} mm deep."
    )


def _printing(plan: Plan, layout: Layout, settings: Settings) -> str:
    first, last = plan.page_numbers[0], plan.page_numbers[-1]
    pages = f"page {first}" if first == last else f"pages {first} to {last}"
    text = f"Print {pages} at 100% on card of about {settings.paper.weight:g} g/m², and measure the scale bar."
    if layout.back:
        text += " Turn each sheet over, left to right, and print its page of front.pdf."
    return text


def _folding(layout: Layout) -> str:
    text = "Fold. On the printed side, a mountain (single ticks) rises towards you, and a valley (double ticks) sinks."
    if layout.angles:
        text += " A printed angle is the turn from flat."
    return text


def _joining(plan: Plan, layout: Layout, settings: Settings) -> str:
    wording = seam_words(settings)
    sentences = [
        "Join the seams in the order of their numbers.",
        "The printed side is the one with the numbers, and ends up hidden." if layout.back else "",
        wording.how,
        wording.hint,
        wording.exception,
        "The small name beside a number is the other piece: 2a is piece a on page 2.",
        "Corners with the same capital letter meet in one point." if plan.letters else "",
    ]
    return " ".join(filter(None, sentences))


def _finding_the_guide(plan: Plan, starts: dict[int, int]) -> str:
    first = plan.page_numbers[-1] + 1
    text = f"Follow the guide on page {first}, step by step. Plain paper will do for it."
    if starts:
        pages = ", ".join(str(first + start) for start in starts.values())
        text += f" Teams 1 to {len(starts)} work side by side, and their steps start on pages {pages}."
    return text


def _distance(model: PaperModel) -> str:
    surface = model.surface
    if surface.eye:
        return f"from {surface.eye / 1000:.3g} m away, measured from the middle of the tiles"
    distance = distance_on_shelf(surface)
    return f"from {distance / 1000:g} m or more. From there, no corner looks out of place by over a tenth of an edge"


def _what_is_seen(settings: Settings) -> str:
    if settings.paper.picture:
        return "The scrambled faces fall into one picture."
    if settings.surface.projection == "1,2":
        return "This is the (1,2)-projection, so the picture is not exact: the tiles look stretched."
    return "The jagged surface falls into the flat tiling."


def _why(settings: Settings) -> str:
    text = WHY
    if settings.surface.projection == "1,2":
        text += " This model's rule also moves them a little sideways, which stretches the tiles."
    if settings.paper.picture:
        text += " The picture is stretched over each tile by just as much as the tile's slant shortens it."
    return text
