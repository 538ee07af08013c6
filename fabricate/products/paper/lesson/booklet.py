"""The lesson's three pages, on office paper. Lengths are in mm."""

from collections.abc import Callable
from functools import partial

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import Figure, Typesetter
from fabricate.drawing.page import Box, Page
from fabricate.drawing.text.fonts import Typeface
from fabricate.project.settings import Settings
from fabricate.project.values.units import PAGES, page_size

from ..assembly.plan import Plan
from ..guide.cover_words import SOURCE
from .tasks import Tasks
from .teacher import teachers_page
from .worksheet import first_page, second_page

MARGIN = 13.0
ABOVE, BELOW = 10.0, 18.0  # margins; the footnote lies in the lower one
TITLE_SIZE, TITLE_HEIGHT = 6.0, 9.0
PUPILS_SIZE, TEACHERS_SIZE = 3.8, 3.4  # of the text, unless the page needs it smaller
SIZE_STEP = 0.1
HEADING_PER_TEXT = 1.3
MOST_SPACE = 10.0  # between two parts of a page


def lesson_pages(plan: Plan, guide_pages: range, typeface: Typeface, settings: Settings) -> list[Page]:
    """The worksheet's two pages, and then the teacher's. `guide_pages` are the numbers of those in the net's PDF."""
    tasks = Tasks(plan)
    document = Document(_design(settings.paper.page), typeface, settings.title)
    document.new_page(footnote="Worksheet, page 1 of 2")
    _fill_page(document, partial(first_page, tasks), PUPILS_SIZE)
    document.new_page(footnote="Worksheet, page 2 of 2")
    _fill_page(document, partial(second_page, tasks), PUPILS_SIZE)
    document.new_page("for the teacher", SOURCE)
    _fill_page(document, partial(teachers_page, tasks, settings, guide_pages), TEACHERS_SIZE)
    return document.pages


def _design(models_page: str) -> PageDesign:
    """Upright, on Letter if the model is, and else on A4."""
    is_letter = tuple(sorted(page_size(models_page))) == PAGES["Letter"]
    width, height = PAGES["Letter" if is_letter else "A4"]
    whole = Box(MARGIN, BELOW, width - 2 * MARGIN, height - ABOVE - BELOW)
    return PageDesign((width, height), whole.top_strip(TITLE_HEIGHT), TITLE_SIZE, whole.without_top(TITLE_HEIGHT))


def _fill_page(document: Document, set_parts: Callable[[Typesetter], list[Figure]], size: float) -> None:
    """Set the parts as large as one page allows, and spread them down it."""
    body = document.body
    while True:
        parts = set_parts(Typesetter(document.typeface, body, size, size * HEADING_PER_TEXT))
        spare = body.height - sum(part.height for part in parts)
        if spare >= 0:
            break
        size -= SIZE_STEP
    space = min(spare / (len(parts) - 1), MOST_SPACE)
    top_left = body.top_left
    for part in parts:
        document.place(part, top_left)
        top_left -= 1j * (part.height + space)
