"""The paper product: frame the surface, unfold it, plan the assembly, and draw the pages."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import NotRequired, TypedDict

from fabricate.drawing.contrast import legible
from fabricate.drawing.page import Page
from fabricate.drawing.text.fonts import Typeface
from fabricate.errors import FabricateError
from fabricate.geometry.arrays import rounded
from fabricate.messages import Message, changes_in_words
from fabricate.products.cures.design import size_for
from fabricate.products.cures.faults import Fault
from fabricate.products.cures.search import first_cure
from fabricate.products.placard import check_placard
from fabricate.products.protocol import Made, SummaryLine
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.project.values.units import duration, plural, round_up
from fabricate.surface.model import Surface

from .advice import height_warnings, holding_warnings, page_warnings, wall_warnings
from .assembly.hand_work import minutes_of_work
from .assembly.plan import Plan
from .checks import layout_for
from .files import paper_files
from .guide.chapters import Guide
from .guide.cover import cover
from .likeness import likeness_of
from .model import PaperModel
from .pages.footer import owner_line, with_footer, with_page_number
from .pages.labels import Labeller
from .pages.lines import ON_TWO_TILES
from .pages.pieces import sheet_items
from .pages.registration import add_marks
from .pages.reverse_side import tiled_fronts
from .showing.files import showing_files
from .showing.standing import Standing
from .showing.tipping import BAG, Tipping, tipping_of
from .stiffness.few_walls import with_every_wall, with_few_walls
from .stiffness.laws import estimate
from .stiffness.movement import Movement
from .stiffness.stock import stock_of
from .trials import PaperDesign, without_cure
from .unfolding.search import unfold
from .unfolding.teams import share_out, teams_for

GUIDE_SUMMARY = SummaryLine("Guide", "paper/guide", "the cover and the guide alone, for A4 or Letter.")
SHOWING_SUMMARY = [
    SummaryLine("Placard", "paper/placard", "for the visitors."),
    SummaryLine("Floor", "paper/floor-mark", "where they stand, and a mark to tape down."),
]
LESSON_SUMMARY = SummaryLine("Lesson", "paper/lesson", "a worksheet of two pages, and a page for the teacher.")
SCALES_FOR_LABELS = (1.15, 1.3, 0.9, 1.6, 0.75)  # of the edge, as they are tried when the labels do not fit


class TeamReport(TypedDict):
    team: int
    pages: list[int]  # their numbers in the PDF
    tiles: int
    seams: int  # those that the team glues by itself


class StandingReport(TypedDict):
    """Pushes are level with the picture's middle, from the worst side."""

    mass_kg: float
    centre_height_mm: float  # above the base
    ballast_kg: float
    tipping_push_n: float  # with the ballast
    tipping_push_without_ballast_n: float


class PaperReport(TypedDict):
    pieces: int
    pages: int  # those with pieces on them
    pages_in_pdf: int
    seams: int
    minutes: int  # of hand work, as an estimate
    walls: int
    page: str
    margin_mm: float
    tab_mm: float
    frame: str
    side: str
    movement_edges: dict[str, float]  # how far the picture is estimated to move, by cause
    up: NotRequired[list[float]]  # with a frame
    teams: NotRequired[list[TeamReport]]  # with more than one
    standing: NotRequired[StandingReport]  # in corrugated board


class PaperProduct:
    def __init__(self, surface: Surface, settings: Settings) -> None:
        paper = settings.paper
        self.settings = settings
        self.notes: list[str] = []
        self.design = PaperDesign(surface, settings)
        self.layout = layout_for(surface, paper, self.notes)
        self.typeface = Typeface(settings.font)
        self.typeface.font_for(settings.title)  # refuses a title that no font can print
        if settings.paper_is_on_show:
            check_placard(settings, self.typeface)
        self.model = self.design.model()
        self.model.tabs = paper.tabs
        self.model.card_thickness = paper.card_thickness
        self.model.is_corrugated = paper.is_corrugated
        self.model.is_painted = paper.is_corrugated and paper.tint
        self.teams = teams_for(self.model.tiles, paper.teams, self.notes)
        self.has_lesson = paper.lesson and settings.writes("pdf")
        self.painter = None
        if paper.picture:
            from .pages.picture import PicturePainter  # which a plain net does without

            self.painter = PicturePainter(paper.picture, paper, surface, self.notes)

    def make(self, progress: Progress, earlier: Sequence[Made]) -> Made:
        paper = self.settings.paper
        try:
            plan, pages, movement = self._drawn(progress)
        except Fault as crowded:
            raise self._with_room_for_labels(crowded.message, progress) from None
        fronts = {}
        if self.painter:
            fronts = self.painter.add_to(pages, plan, self.layout, progress)
        elif self.layout.back and not paper.is_corrugated:
            fronts = tiled_fronts(plan, self.layout, self.settings.title)
        if self.settings.cutter.marks:
            add_marks(pages, fronts, plan.page_numbers, self.layout)

        report = self._report(plan, pages, movement)
        files = paper_files(plan, pages, fronts, self.layout, self.typeface, self.settings, progress)
        warnings = self.notes + page_warnings(self.design, self.layout)
        warnings += wall_warnings(self.design, self.model, self.layout)
        if not movement.holds:
            warnings += holding_warnings(self.design, plan.model)
        if self.settings.paper_is_on_show:
            standing = Standing(plan.model, self.settings.exhibit.eye_height)
            files = chain(files, showing_files(standing, self.typeface, self.settings))
            warnings += height_warnings(self.design, standing)
        projection = self.painter.projection if self.painter else None
        likeness = partial(likeness_of, plan, self.layout, self.settings, projection)
        return Made(report, self._summary(report), files, warnings, _places(plan), likeness)

    def _drawn(self, progress: Progress) -> tuple[Plan, list[Page], Movement]:
        """Raises a Fault if the labels do not fit, which shows only once the net is known."""
        paper = self.settings.paper
        model, movement = self._model_to_build(progress)
        shares = share_out(model, self.teams)
        sheets = unfold(model, shares, self.layout.room, paper.tab, paper.effort, progress)
        plan = Plan(model, shares, sheets, all_letters=self.has_lesson)
        return plan, self._pages(plan, progress), movement

    def _with_room_for_labels(self, cause: str, progress: Progress) -> FabricateError:
        """The refusal, with the first size at which the whole net could be drawn."""
        surface = self.design.surface
        edges = [round_up(scale * surface.edge) for scale in SCALES_FOR_LABELS]
        sizes = [size_for(edge, surface, self.settings, round_up) for edge in edges]
        cure = first_cure(self.design, sizes, lambda new: PaperProduct(new.surface, new.settings)._drawn(progress))
        if not cure:
            return FabricateError(without_cure(cause))
        message = Message("{cause} They fit with {size}.", cause=cause, size=changes_in_words(cure))
        return FabricateError(message, cure=cure)

    def _summary(self, report: PaperReport) -> list[SummaryLine]:
        lines = [_net_summary(report, self.model.is_corrugated)]
        if self.layout.is_large and self.settings.writes("pdf"):
            lines.append(GUIDE_SUMMARY)
        if self.settings.paper_is_on_show and self.settings.writes("pdf"):
            lines += SHOWING_SUMMARY
        if self.has_lesson:
            lines.append(LESSON_SUMMARY)
        return lines

    def _model_to_build(self, progress: Progress) -> tuple[PaperModel, Movement]:
        """The model with the walls that are wanted, and how far its picture may move."""
        paper = self.settings.paper
        movement = estimate(self.model, self.settings)
        # The laws were fitted to card and err far on the safe side in board, so board is solved whatever they say.
        may_spare_walls = paper.walls == "few" and (movement.holds or paper.is_corrugated)
        lighter = with_few_walls(self.model, stock_of(paper), progress) if may_spare_walls else None
        if lighter:
            return lighter
        if paper.is_corrugated and not movement.holds:
            movement = with_every_wall(self.model, stock_of(paper)) or movement
        return self.model, movement

    def _pages(self, plan: Plan, progress: Progress) -> list[Page]:
        """The cover, the sheets of pieces, and the guide."""
        layout = self.layout
        labeller = Labeller(plan, layout)
        guide = Guide(plan, layout, self.typeface, self.settings)
        contents = [cover(plan, layout, self.settings, self.painter, guide, labeller.grid).items]
        for done, pieces in enumerate(plan.sheets):
            progress("Labelling", done / len(plan.sheets))
            contents.append(sheet_items(plan, pieces, layout, labeller) + owner_line(plan.owners_of(pieces), layout))
        contents += [page.items for page in guide.document.pages]
        pages = []
        for number, items in enumerate(contents, 1):
            is_sheet = number in plan.page_numbers
            has_legend = is_sheet or not plan.model.is_corrugated  # board has no printed lines to explain
            finish = with_footer if has_legend else with_page_number
            own_layout = layout if is_sheet else layout.for_reading
            pages.append(finish(legible(items, ON_TWO_TILES), own_layout, self.settings.title, number, len(contents)))
        return pages

    def _report(self, plan: Plan, pages: list[Page], movement: Movement) -> PaperReport:
        paper = self.settings.paper
        report = PaperReport(
            pieces=len(plan.pieces),
            pages=len(plan.sheets),
            pages_in_pdf=len(pages),
            seams=len(plan.numbers),
            minutes=minutes_of_work(plan),
            walls=len(plan.model.walls),
            page=paper.page,
            margin_mm=paper.margin,
            tab_mm=paper.tab,
            frame=paper.frame,
            side=paper.side,
            movement_edges={"weight": round(movement.weight, 3), "folding": round(movement.folding, 3)},
        )
        if self.model.up is not None:
            report["up"] = rounded(self.model.up, 9)
        if self.teams > 1:
            report["teams"] = _team_reports(plan)
        if paper.is_corrugated:
            report["standing"] = _standing_report(tipping_of(plan.model, stock_of(paper)))
        return report


def _standing_report(tipping: Tipping) -> StandingReport:
    return StandingReport(
        mass_kg=round(tipping.mass, 2),
        centre_height_mm=round(tipping.centre_height, 1),
        ballast_kg=tipping.bags * BAG,
        tipping_push_n=round(tipping.push, 1),
        tipping_push_without_ballast_n=round(tipping.bare_push, 1),
    )


def _team_reports(plan: Plan) -> list[TeamReport]:
    reports = []
    for section in plan.sections:
        if section.team is not None:
            tiles = [face for piece in section.pieces for face in piece.faces if plan.model.is_tile(face)]
            seams = sum(len(step.seams) for step in section.steps)
            reports.append(TeamReport(team=section.team, pages=plan.pages_of(section), tiles=len(tiles), seams=seams))
    return reports


def _places(plan: Plan) -> list[str]:
    """For each tile, where the maker finds it."""
    pieces = [plan.piece_of[face] for face in range(plan.model.tiles)]
    return [f"piece {plan.names[piece]}, page {plan.page_of[piece]}" for piece in pieces]


def _net_summary(report: PaperReport, is_corrugated: bool) -> SummaryLine:
    pieces = plural(report["pieces"], "piece")
    sheets = plural(report["pages"], "sheet")
    work = f"About {duration(report['minutes'] / 60)} of work."
    start = "Cut the files in paper/cutter." if is_corrugated else "Print at 100%."
    return SummaryLine("Paper", "paper/", f"{pieces} on {sheets} of {report['page']}, and a guide. {work} {start}")
