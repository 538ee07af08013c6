"""Whether the finished model will keep its picture, and what would if it will not.

The estimate is a power law for each frame, fitted to simulations of the card as a thin elastic shell. Outlines of the
same size differ by a factor of five or more, so each law follows the worst that was simulated.
benchmarks/fit_stiffness.py fits the same laws to a second model, of bars and hinges, and prints the errors of both.
"""

import math
from typing import NamedTuple

from fabricate.errors import FabricateError
from fabricate.messages import Change, Message, joined
from fabricate.project.settings import Settings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from ..checks import checked_model
from ..model import PaperModel
from ..pages.layout import Layout
from .movement import FOLDING_LIMIT, WEIGHT_LIMIT, Movement

# The model for which the laws give their figures.
TILES = 200
EDGE = 20.0  # mm
CARD = 160.0  # g/m²

CARDS = (120, 160, 200, 250, 300)  # g/m², as commonly sold; heavier card is hard to print and to fold


class Law(NamedTuple):
    """A frame's movement at TILES, EDGE and CARD, and the powers by which it grows."""

    weight: float
    weight_power: float  # of the number of tiles
    slenderness_power: float  # of the edge over the card's thickness: 0 if the card only stretches, 2 if it only bends
    folding: float
    folding_power: float  # of the number of tiles

    def movement(self, tiles: int, edge: float, card: float) -> Movement:
        size = tiles / TILES
        scale = edge / EDGE
        slenderness = scale * CARD / card
        weight = self.weight * size**self.weight_power * scale * slenderness**self.slenderness_power
        return Movement(weight, self.folding * size**self.folding_power)


# By frame, in the order in which they are offered as cures. The bare surface is held by its middle tile.
LAWS = {
    "tray": Law(weight=0.015, weight_power=0.7, slenderness_power=1.35, folding=0.033, folding_power=0.35),
    "box": Law(weight=0.028, weight_power=2.0, slenderness_power=1.0, folding=0.055, folding_power=0.5),
    "skirt": Law(weight=0.0034, weight_power=2.2, slenderness_power=0.0, folding=0.011, folding_power=0.85),
    "none": Law(weight=0.086, weight_power=0.9, slenderness_power=1.7, folding=0.6, folding_power=0.35),
}
TRAY_ON_BOARD = Law(weight=0.0055, weight_power=1.2, slenderness_power=0.0, folding=0.004, folding_power=0.7)


def estimate(model: PaperModel, settings: Settings) -> Movement:
    """How far this model's picture may move, in the card and the frame of these settings."""
    law = _law(model, settings)
    return law.movement(model.tiles, model.surface.edge, settings.paper.weight)


def holding_warnings(model: PaperModel, settings: Settings, layout: Layout) -> list[str]:
    """A warning, with its cures, if the model is not expected to keep its picture."""
    movement = estimate(model, settings)
    if movement.holds:
        return []
    edge = model.surface.edge
    if movement.folding > FOLDING_LIMIT:
        cause = f"small errors in folding can move it by about {movement.folding * edge:.1f} mm"
    else:
        weight = settings.paper.weight
        cause = f"in {weight:g} g/m² card, its own weight can move it by about {movement.weight * edge:.1f} mm"

    found = [
        _other_frame(model, settings, layout),
        _heavier_card(model, settings),
        _smaller_edge(model, settings, layout),
    ]
    cures = [cure for cure in found if cure] or [_fewer_tiles(model)]
    words = "The paper model may not keep its picture: {cause}. It should hold with {cures}."
    return [Message(words, cause=cause, cures=joined(", or with ", cures))]


def _law(model: PaperModel, settings: Settings) -> Law:
    frame = settings.paper.frame
    has_no_foot = frame == "tray" and model.arrow is None
    return TRAY_ON_BOARD if has_no_foot else LAWS[frame]


def _other_frame(model: PaperModel, settings: Settings, layout: Layout) -> Change | None:
    for frame in LAWS:
        if frame != settings.paper.frame and _would_hold(model.surface, _with_paper(settings, frame=frame), layout):
            return Change("paper.frame", frame)
    return None


def _heavier_card(model: PaperModel, settings: Settings) -> str | None:
    for card in CARDS:
        if estimate(model, _with_paper(settings, weight=card)).holds:
            return Message("card of {weight}", weight=Change("paper.weight", card))
    return None


def _smaller_edge(model: PaperModel, settings: Settings, layout: Layout) -> str | None:
    """The largest edge that the law allows, if a net can be made with it."""
    surface = model.surface
    excess = estimate(model, settings).weight / WEIGHT_LIMIT
    if excess <= 1:
        return None
    edge_power = 1 + _law(model, settings).slenderness_power
    edge = round_down(surface.edge / excess ** (1 / edge_power))
    if _would_hold(surface.scaled(edge / surface.edge), settings, layout):
        return f"an edge of {edge:g} mm"
    return None


def _fewer_tiles(model: PaperModel) -> str:
    """The last resort: as many tiles as the stiffest frame holds. So many are always too wide for a tray's foot."""
    excess = TRAY_ON_BOARD.movement(TILES, model.surface.edge, CARD).weight / WEIGHT_LIMIT
    tiles = math.floor(round_down(TILES / excess ** (1 / TRAY_ON_BOARD.weight_power)))
    return Message("{count} tiles and {tray}", count=tiles, tray=Change("paper.frame", "tray"))


def _would_hold(surface: Surface, settings: Settings, layout: Layout) -> bool:
    """Whether this model can be made, and then holds."""
    paper = settings.paper
    laws = [LAWS[paper.frame], TRAY_ON_BOARD] if paper.frame == "tray" else [LAWS[paper.frame]]
    if not any(law.movement(len(surface.faces), surface.edge, paper.weight).holds for law in laws):
        return False  # without the time that it takes to build a frame
    try:
        model = checked_model(surface, settings, layout)
    except FabricateError:
        return False
    return estimate(model, settings).holds


def _with_paper(settings: Settings, **changes: object) -> Settings:
    return settings.model_copy(update={"paper": settings.paper.model_copy(update=changes)})
