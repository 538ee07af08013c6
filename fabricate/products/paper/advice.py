"""The warnings about a paper model that can be built. Each names a cure that has been tried."""

import math
from collections.abc import Iterable, Iterator

from fabricate.formats.pdf import LONGEST_SIDE, user_unit
from fabricate.messages import Message, changes_in_words, joined, with_cure
from fabricate.products.cures.design import size_for
from fabricate.products.cures.faults import Changes
from fabricate.products.cures.search import first_cure
from fabricate.project.values.units import plural, round_down, round_up

from .checks import MOST_LESSON_TILES, smallest_edge
from .fitting import fitting_model, largest_edge
from .model import PaperModel
from .pages.layout import FOOTER, Layout
from .showing.standing import Standing
from .stiffness.laws import LAWS, estimate, may_hold
from .stiffness.movement import FOLDING_LIMIT
from .trials import PaperDesign, without_cure

CARDS = (120, 160, 200, 250, 300)  # g/m², as commonly sold; heavier card is hard to print and to fold
BOARDS = (3, 4, 5)  # mm, of the flutes B, C and A
SHRINKING = 0.95  # from each size or number of tiles that is tried as a cure to the next
FEWEST_TILES = 5  # that are offered as a cure
PLAIN_PDF_PAGE = 5000  # mm; a round length that needs no unit of its own
TOO_TALL = (
    "Even with the model on the floor, the eye belongs {height:,.0f} mm high, which is above {exhibit.eye_height}."
)


def page_warnings(design: PaperDesign, layout: Layout) -> list[str]:
    """Of a very long page. They share one cure."""
    warnings = []
    width, height = layout.room
    size = [width + 2 * layout.margin, height + 2 * layout.margin + FOOTER]
    if layout.room != layout.printable:
        words = "The page is so long that only {used:,.0f} mm of it are used. Check the units of {paper.page}."
        warnings.append(Message(words, used=max(layout.room)))
    if design.settings.writes("pdf") and (unit := user_unit(layout.size)) > 1:
        words = (
            "Acrobat shows a PDF page of over {longest:,.0f} mm at its true size, but some programs take it for "
            "1/{unit} of that. Measure the scale bar."
        )
        warnings.append(Message(words, longest=LONGEST_SIDE, unit=unit))
        size = [min(side, PLAIN_PDF_PAGE) for side in size]
    page = {"paper.page": "x".join(f"{side:g}" for side in size)}
    return [_warning(cause, [page] if design.model_with(page) else []) for cause in warnings]


def wall_warnings(design: PaperDesign, model: PaperModel, layout: Layout) -> list[str]:
    """Of walls that were wanted, but are too long for the page."""
    paper = design.settings.paper
    missing = _missing_walls(model)
    if not missing or paper.frame == "none" or paper.walls == "few":
        return []

    def has_every_wall(smaller: PaperModel | None) -> bool:
        return smaller is not None and not _missing_walls(smaller)

    smallest = smallest_edge(design.surface, paper)
    edge = largest_edge(design.surface, smallest, lambda surface: has_every_wall(fitting_model(surface, paper, layout)))
    cure = first_cure(design, _sizes(design, edge), lambda smaller: has_every_wall(smaller.model())) if edge else None
    cause = (
        f"Walls that are too long for the page were left out, so the model is less stiff: it lacks "
        f"{plural(missing, 'wall')} of {missing + len(model.walls)}."
    )
    return [_warning(cause, [cure], "It has them all with")]


def _missing_walls(model: PaperModel) -> int:
    return int((model.surface.twins < 0).sum()) - len(model.walls)


def height_warnings(design: PaperDesign, standing: Standing) -> list[str]:
    """Of a model on show whose viewpoint is too high."""
    if standing.base_height:
        return []
    wanted = design.settings.exhibit.eye_height
    sizes = _sizes(design, design.surface.edge * wanted / standing.eye_height)
    smaller = first_cure(design, sizes, lambda other: Standing(other.model(), wanted).base_height > 0)
    on_a_step = {"exhibit.eye_height": round_up(standing.eye_height + 1)}
    cause = Message(TOO_TALL, height=standing.eye_height)
    return [_warning(cause, [smaller, on_a_step], "Visitors need a step, unless it is built with")]


def holding_warnings(design: PaperDesign, model: PaperModel) -> list[str]:
    """Of a model that is not expected to keep its picture."""
    movement = estimate(model, design.settings)
    if movement.holds:
        return []
    paper = design.settings.paper
    edge = model.surface.edge
    if movement.folding > FOLDING_LIMIT:
        cause = f"small errors in folding can move it by about {movement.folding * edge:.1f} mm"
    else:
        stock = f"{paper.card_thickness:g} mm board" if paper.is_corrugated else f"{paper.weight:g} g/m² card"
        cause = f"in {stock}, its own weight can move it by about {movement.weight * edge:.1f} mm"

    frames: list[Changes] = [{"paper.frame": frame} for frame in LAWS if frame != paper.frame]
    if model.tiles <= MOST_LESSON_TILES:  # which needs the box; a larger model is quicker to build on a tray
        frames.sort(key=lambda change: change["paper.frame"] != "box")
    stocks: list[Changes] = [{"paper.weight": weight} for weight in CARDS if weight > paper.weight]
    if paper.is_corrugated:
        stocks = [{"paper.card_thickness": thickness} for thickness in BOARDS if thickness > paper.card_thickness]
    sizes = list(_sizes(design, edge))
    cures = [first_cure(design, changes, _holds) for changes in (frames, stocks, sizes)]
    if not any(cures):
        cures = [first_cure(design, _last_resorts(design, frames, stocks, sizes), _holds)]
    return [_warning(f"The paper model may not keep its picture: {cause}.", cures, "It should hold with")]


def _last_resorts(
    design: PaperDesign, frames: list[Changes], stocks: list[Changes], sizes: list[Changes]
) -> Iterator[Changes]:
    """Several changes at once; and then fewer tiles of the same edge, on a tray."""
    no_change: Changes = {}
    for size in (no_change, *sizes):
        for stock in (no_change, *stocks):
            for frame in (no_change, *frames):
                yield {**frame, **stock, **size}
    if design.settings.tiling.file:
        return
    width = design.settings.surface.width
    tray = {"paper.frame": "tray"} if design.settings.paper.frame != "tray" else {}
    on_a_tray = design.settings.paper.model_copy(update={"frame": "tray"})
    tiles = all_tiles = len(design.surface.faces)
    while (tiles := math.floor(round_down(tiles * SHRINKING))) >= FEWEST_TILES:
        if may_hold(tiles, design.surface.edge, on_a_tray):  # before the time is spent on a new tiling
            size = {"surface.width": round_up(width * math.sqrt(tiles / all_tiles))} if width else {}
            yield {"tiling.tiles": tiles, **size, **tray}


def _holds(design: PaperDesign) -> bool:
    """The laws alone rule most cures out, without the time that it takes to build a frame."""
    surface, settings = design.surface, design.settings
    return may_hold(len(surface.faces), surface.edge, settings.paper) and estimate(design.model(), settings).holds


def _sizes(design: PaperDesign, edge: float) -> Iterator[Changes]:
    """Ever smaller sizes, from this edge down to the smallest."""
    surface, settings = design.surface, design.settings
    smallest = smallest_edge(surface, settings.paper)
    while edge > smallest:
        if edge < surface.edge:
            yield size_for(round_down(edge), surface, settings, round_down)
        edge *= SHRINKING
    if smallest < surface.edge:
        yield size_for(smallest, surface, settings, round_up)


def _warning(cause: str, found: Iterable[Changes | None], lead: str = "This does not arise with") -> str:
    """It names every cure that was found, and carries the first."""
    cures = [cure for cure in found if cure]
    if not cures:
        return without_cure(cause)
    choices = joined(", or with ", map(changes_in_words, cures))
    return with_cure(Message("{cause} {lead} {choices}.", cause=cause, lead=lead, choices=choices), cures[0])
