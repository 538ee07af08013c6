"""Building the paper model, and refusing at once one that could not be printed, labelled or glued."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from fabricate.errors import FabricateError
from fabricate.messages import Change, Message, joined
from fabricate.products.cures.design import Rounding, size_for
from fabricate.project.ambiguity import other_reading
from fabricate.project.settings import PaperSettings, Settings
from fabricate.project.values.units import page_size, round_down, round_up
from fabricate.surface.model import Surface

from .fitting import fitting_model, largest_edge
from .model import PaperModel
from .pages.card_allowance import TAB_PER_THICKNESS
from .pages.footer import SMALLEST_ROOM
from .pages.layout import FOOTER, LONGEST_PAGE, Layout

EDGE_PER_TAB = 2.4  # on a smaller tile, a tab cannot reach its depth
# The smallest edge, in mm, whose tiles hold the labels of a net of up to so many tiles.
SMALLEST_EDGES = ((100, 12.0), (1000, 14.0), (math.inf, 16.0))
ROOM_FOR_ANGLES = 1.25  # printed angles need tiles this much larger
SAME_EDGE = 1e-9  # mm
SHEET_PER_FACE_AREA = 2  # a rough allowance for tabs and offcuts
MOST_SHEETS = 6000
THINNEST_BOARD, USUAL_BOARD = 1, 3  # mm, of corrugated board; the usual one is B flute
LIGHTEST_BOARD, USUAL_BOARD_WEIGHT = 250, 450  # g/m², of its three papers together
SHALLOWEST_TAB = 3  # mm, the least that the setting takes
NARROWEST_MARGIN = 5  # mm that most printers can do with
PAGE_GROWTH, PAGE_STEP = 1.1, 100  # each sheet that is tried as a cure is so much larger, in whole steps of mm
SPARE_SHEETS = 0.95  # a cure aims at this share of the limit
MOST_LESSON_TILES = 20  # the worksheet's map has room for the names of their corners


def checked_model(surface: Surface, settings: Settings, layout: Layout) -> PaperModel:
    """The surface with its frame. Raises a FabricateError if the page, the tiles or the job are the wrong size."""
    paper = settings.paper
    _check_page(settings, layout)
    if paper.is_corrugated:
        _check_board(settings)
    _check_card(settings)
    _check_smallest_edge(surface, settings)
    model = fitting_model(surface, paper, layout)
    if model is None:
        cause = f"A tile with {surface.edge:.4g} mm edges is too large for the page {paper.page}."
        raise _too_large(cause, surface, settings, layout)
    if _lacks_foot(model, paper):
        cause = f"The foot that this model stands on is too large for the sheet {paper.page}."
        raise _too_large(cause, surface, settings, layout)
    _check_sheets(model, settings, layout)
    return model


def layout_for(surface: Surface, paper: PaperSettings, notes: list[str]) -> Layout:
    layout = Layout(
        size=page_size(paper.page),
        margin=paper.margin,
        tint=paper.tint and not paper.picture,
        back=paper.side == "back",
        angles=paper.angles,
        colours=surface.colours,
    )
    return _turned_to_fit(layout, notes)


def _turned_to_fit(layout: Layout, notes: list[str]) -> Layout:
    """The layout, on its side if the page has room for the footer only that way."""
    width, height = layout.size
    turned = replace(layout, size=(height, width))
    if _has_room(layout) or not _has_room(turned):
        return layout
    notes.append(f"The page was turned to {height:g}x{width:g} mm, since it is too small the other way.")
    return turned


def _refusal(cause: str, advice: str, cure: Mapping[str, object]) -> FabricateError:
    return FabricateError(joined(" ", [cause, advice]), cure=cure)


def _has_room(layout: Layout) -> bool:
    least_width, least_height = SMALLEST_ROOM
    return layout.body.width >= least_width and layout.body.height >= least_height


def _check_page(settings: Settings, layout: Layout) -> None:
    if _has_room(layout):
        return
    paper = settings.paper
    other = other_reading("paper.page", paper.page)
    if other and _has_room(_turned_to_fit(replace(layout, size=page_size(other.value)), [])):
        # The note on how the page was read follows the refusal.
        raise FabricateError(f"The page {paper.page} is too small.", cure={"paper.page": other.value})
    cause = f"The page {paper.page} is too small for {paper.margin:g} mm margins."
    least_width, least_height = SMALLEST_ROOM
    least_height += FOOTER
    width, height = layout.size
    upright = min(width - least_width, height - least_height)
    on_its_side = min(height - least_width, width - least_height)
    margin = math.floor(max(upright, on_its_side) / 2)
    if margin >= NARROWEST_MARGIN:
        margin = min(margin, round(PaperSettings().margin))  # the widest would leave next to no room for pieces
        raise _refusal(cause, Message("Give a {paper.margin} of {margin} mm.", margin=margin), {"paper.margin": margin})
    margin = math.ceil(min(paper.margin, PaperSettings().margin))
    page = f"{math.ceil(least_width + 2 * margin)}x{math.ceil(least_height + 2 * margin)}"
    if margin < paper.margin:
        words = "Give a page of at least {page} mm, and a {paper.margin} of {margin} mm."
        raise _refusal(cause, Message(words, page=page, margin=margin), {"paper.page": page, "paper.margin": margin})
    raise _refusal(cause, f"Give a page of at least {page} mm.", {"paper.page": page})


def _check_board(settings: Settings) -> None:
    """Refuse, all at once, the settings that suit only card."""
    paper = settings.paper
    if paper.picture:
        words = "Corrugated board is not printed, so it cannot show {paper.picture}. Leave that out, or give {card}."
        raise FabricateError(Message(words, card=Change("paper.stock", "card")), cure={"paper.picture": None})
    wants: list[tuple[bool, str, object, str]] = [
        (paper.card_thickness < THINNEST_BOARD, "paper.card_thickness", USUAL_BOARD, "or as you measure it"),
        (paper.weight < LIGHTEST_BOARD, "paper.weight", USUAL_BOARD_WEIGHT, "or as you weigh it"),
        (paper.frame not in ("tray", "box"), "paper.frame", "tray", "to stand on"),
        (paper.lesson, "paper.lesson", False, "since the worksheet is for card"),
        (settings.cutter.folds == "score", "cutter.folds", "perforate", "since a score bends only one way"),
        (not settings.cutter.engrave, "cutter.engrave", True, "since nothing is printed"),
    ]
    unmet = [(key, value, why) for is_unmet, key, value, why in wants if is_unmet]
    if unmet:
        changes = [Message("{change} ({why})", change=Change(key, value), why=why) for key, value, why in unmet]
        words = "Corrugated board needs {changes}. The template foyer is set up for it."
        cure = {key: value for key, value, _ in unmet}
        raise FabricateError(Message(words, changes=joined(", and ", changes)), cure=cure)


def _check_card(settings: Settings) -> None:
    paper = settings.paper
    least_tab = TAB_PER_THICKNESS * paper.card_thickness
    if paper.tab < least_tab:
        cause = f"Card {paper.card_thickness:g} mm thick leaves too little of {paper.tab:g} mm tabs to glue."
        tab = math.ceil(least_tab)
        raise _refusal(cause, Message("Give a {paper.tab} of {tab} mm or more.", tab=tab), {"paper.tab": tab})


def _check_smallest_edge(surface: Surface, settings: Settings) -> None:
    smallest = smallest_edge(surface, settings.paper)
    if surface.edge < smallest - SAME_EDGE:
        tab = settings.paper.tab
        raise _refusal(
            f"Tiles with {surface.edge:.3g} mm edges are too small to label and glue with {tab:g} mm tabs.",
            f"The smallest edge that works is {_edge_in_words(smallest, surface, settings, round_up)}.",
            size_for(smallest, surface, settings, round_up),
        )


def _check_sheets(model: PaperModel, settings: Settings, layout: Layout) -> None:
    sheets = sum(model.areas) / math.prod(layout.room) * SHEET_PER_FACE_AREA
    if sheets <= MOST_SHEETS:
        return
    surface = model.surface
    cause = f"The net would take about {sheets:,.0f} sheets, and the limit is {MOST_SHEETS:,}."
    shrinking = math.sqrt(SPARE_SHEETS * MOST_SHEETS / sheets)
    edge = round_down(surface.edge * shrinking)
    if edge >= smallest_edge(surface, settings.paper):
        advice = f"Give fewer tiles, or an edge of {_edge_in_words(edge, surface, settings, round_down)}."
        raise _refusal(cause, advice, size_for(edge, surface, settings, round_down))
    page = "x".join(str(math.ceil(side / shrinking)) for side in layout.size)
    raise _refusal(cause, f"Give fewer tiles, or a page of {page} mm.", {"paper.page": page})


def smallest_edge(surface: Surface, paper: PaperSettings) -> float:
    tiles = len(surface.faces)
    for_labels = next(edge for most_tiles, edge in SMALLEST_EDGES if tiles <= most_tiles)
    if paper.angles:
        for_labels *= ROOM_FOR_ANGLES
    for_tabs = EDGE_PER_TAB * paper.tab
    return round_up(max(for_labels, for_tabs))


def _lacks_foot(model: PaperModel, paper: PaperSettings) -> bool:
    return paper.is_corrugated and model.arrow is None


def _fits(surface: Surface, paper: PaperSettings, layout: Layout) -> bool:
    model = fitting_model(surface, paper, layout)
    return model is not None and not _lacks_foot(model, paper)


def _too_large(cause: str, surface: Surface, settings: Settings, layout: Layout) -> FabricateError:
    """The refusal with the largest edge that fits; if none does, with shallower tabs; and only then a larger page."""
    for tab in _tabs_to_try(settings.paper):
        paper = settings.paper.model_copy(update={"tab": tab})
        largest = largest_edge(surface, smallest_edge(surface, paper), partial(_fits, paper=paper, layout=layout))
        if largest is None:
            continue
        edge = _edge_in_words(largest, surface, settings, round_down)
        size = size_for(largest, surface, settings, round_down)
        if tab == settings.paper.tab:
            return _refusal(cause, f"The largest edge that fits is {edge}. Or give a larger page.", size)
        if _fits(surface, paper, layout):
            return _refusal(cause, Message("Give a {paper.tab} of {tab:g} mm.", tab=tab), {"paper.tab": tab})
        advice = Message("Give a {paper.tab} of {tab:g} mm and an edge of {edge}.", tab=tab, edge=edge)
        return _refusal(cause, advice, size | {"paper.tab": tab})

    for width, height in _larger_pages(layout.size):
        if _fits(surface, settings.paper, replace(layout, size=(width, height))):
            page = f"{width}x{height}"
            advice = Message("No size fits it. Give a {paper.page} of {page} mm.", page=page)
            return _refusal(cause, advice, {"paper.page": page})
    return FabricateError(f"{cause} No size fits it, and no other page.", setting="paper.page")


def _tabs_to_try(paper: PaperSettings) -> Iterator[float]:
    """The tab that is set, and then each half as deep, down to the least that the card allows."""
    least = max(SHALLOWEST_TAB, math.ceil(TAB_PER_THICKNESS * paper.card_thickness))
    tab = paper.tab
    yield tab
    while tab > least:
        tab = max(least, math.ceil(tab / 2))
        yield tab


def _larger_pages(size: tuple[float, float]) -> Iterator[tuple[int, int]]:
    """Sheets in round figures, each with the shorter side of the last made longer."""
    width, height = map(_in_whole_steps, size)
    while min(width, height) < LONGEST_PAGE:
        yield width, height
        if width < height:
            width = _in_whole_steps(width * PAGE_GROWTH)
        else:
            height = _in_whole_steps(height * PAGE_GROWTH)


def _in_whole_steps(side: float) -> int:
    return PAGE_STEP * math.ceil(side / PAGE_STEP)


def _edge_in_words(edge: float, surface: Surface, settings: Settings, rounded: Rounding) -> str:
    width = size_for(edge, surface, settings, rounded).get("surface.width")
    return f"{edge:g} mm (a width of about {width:g} mm)" if width else f"{edge:g} mm"
