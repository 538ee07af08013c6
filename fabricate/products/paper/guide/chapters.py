"""The guide's chapters: one for a lone maker; for a class, one for each team and a last one that joins their work."""

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.text.fonts import Typeface
from fabricate.project.settings import Settings

from ..assembly.plan import Plan, Section
from ..pages.layout import Layout
from .maps import Areas, draw_map
from .seam_words import seam_words
from .step_picture import polygons_of
from .steps import GuideTask, draw_step, list_steps, tasks_of
from .techniques import draw_foot_lesson, draw_lessons

# Past these sizes a picture for each step would make a book, so a step is a piece on the map, and a line in a list.
MOST_TILES_IN_SECTION = 300
MOST_STEPS_IN_SECTION = 80
MOST_TILES_IN_MODEL = 1500
MOST_TILES_JOINED = 400  # a picture of two sections shows every tile of both

HEADING_SIZE, HEADING_HEIGHT = 4.5, 8.0  # mm
GAP = 3.0  # mm between panels, and above the footer

FROM_THE_FRONT = "Seen from the front."
FROM_THE_BLANK_FRONT = "Seen from the front, the side without numbers."
COLOURS_NOTE = "In each step, yellow is new, grey is built, and red marks the seams to join."
WALLS_NOTE = "Paler parts of a new piece are walls behind the tiles."
SECTIONS_NOTE = "As the viewer sees them. Lay them out like this before you join them."


class Guide:
    """The guide as a document, and the page on which each chapter starts, counted from 0."""

    def __init__(self, plan: Plan, layout: Layout, typeface: Typeface, settings: Settings) -> None:
        self._plan = plan
        self._layout = layout
        self._wording = seam_words(settings)
        self._polygons = polygons_of(plan.model)
        self.document = Document(_design(layout), typeface)
        self.team_starts: dict[int, int] = {}

        tasks = tasks_of(plan)
        teams = sorted({section.team for section in plan.sections if section.team is not None})
        if not teams:
            self.document.start_chapter("Guide")
            self._building(tasks)
            return
        building = [task for task in tasks if not task.is_joining]
        for team in teams:
            self.team_starts[team] = len(self.document.pages)
            own = [task for task in building if task.section.team == team]
            self.document.start_chapter(f"Team {team}, with {self._sheets_in_words(own)}")
            self._building(own)
        if shared := [task for task in building if task.section.team is None]:
            self.document.start_chapter("The frame, for whoever finishes first")
            self._steps(shared)
        self.document.start_chapter("Joining the sections")
        self._map_of_sections()
        if plan.model.landings:
            draw_foot_lesson(self.document, self._layout)
        self._steps([task for task in tasks if task.is_joining])

    def _sheets_in_words(self, tasks: list[GuideTask]) -> str:
        pages = sorted({self._plan.page_of[piece] for task in tasks for piece in task.step.pieces})
        if len(pages) == 1:
            return f"page {pages[0]}"
        if pages[-1] - pages[0] == len(pages) - 1:
            return f"pages {pages[0]} to {pages[-1]}"
        return "pages " + ", ".join(map(str, pages))

    def _building(self, tasks: list[GuideTask]) -> None:
        """A map of these tasks' pieces, how to fold and glue, and the steps."""
        plan = self._plan
        pieces = [task.step.pieces[0] for task in tasks if not task.is_joining]
        name_of = {face: plan.names[piece] for piece in pieces for face in piece.faces}
        if any(map(plan.model.is_tile, name_of)):
            notes = [FROM_THE_BLANK_FRONT if self._layout.back else FROM_THE_FRONT, COLOURS_NOTE]
            if plan.model.landings:
                notes.append(WALLS_NOTE)
            shown = Areas("the pieces", " ".join(notes), name_of, "map")
            draw_map(self.document, plan.model, shown, in_panel=self._is_drawn(tasks[0].section))
        draw_lessons(self.document, self._layout, self._wording)
        if plan.model.landings and any(task.is_joining for task in tasks):
            draw_foot_lesson(self.document, self._layout)
        self._steps(tasks)

    def _map_of_sections(self) -> None:
        name_of: dict[int, str] = {}
        for section in self._plan.sections:
            name = section.name if section.team is None else f"Team {section.team}"
            for piece in section.pieces:
                name_of.update(dict.fromkeys(filter(self._plan.model.is_tile, piece.faces), name))
        shown = Areas("the sections", SECTIONS_NOTE, name_of, "map-team")
        draw_map(self.document, self._plan.model, shown, in_panel=True)

    def _steps(self, tasks: list[GuideTask]) -> None:
        """The steps in order, drawn where that is worth the paper, and listed elsewhere."""
        drawn = {section: self._is_drawn(section) for section in {task.section for task in tasks}}
        joining_is_drawn = self._plan.model.tiles <= MOST_TILES_JOINED
        listed: list[GuideTask] = []
        for task in tasks:
            if joining_is_drawn if task.is_joining else drawn[task.section]:
                list_steps(self.document, self._plan, listed)
                listed = []
                draw_step(self.document, self._plan, self._polygons, task, self._wording)
            else:
                listed.append(task)
        list_steps(self.document, self._plan, listed)

    def _is_drawn(self, section: Section) -> bool:
        model = self._plan.model
        tiles = sum(model.is_tile(face) for piece in section.pieces for face in piece.faces)
        small = tiles <= MOST_TILES_IN_SECTION and len(section.steps) <= MOST_STEPS_IN_SECTION
        # A large frame has no map, so its plates are drawn for as long as they are few.
        return small and (tiles == 0 or model.tiles <= MOST_TILES_IN_MODEL)


def _design(layout: Layout) -> PageDesign:
    body = layout.body.without_top(HEADING_HEIGHT).without_bottom(GAP)
    return PageDesign(layout.size, layout.body.top_strip(HEADING_HEIGHT), HEADING_SIZE, body, GAP)
