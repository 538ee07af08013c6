"""Whether the finished model will keep its picture.

The estimate is a power law for each frame, fitted to simulations of the card as a thin elastic shell. Outlines of the
same size differ by a factor of five or more, so each law follows the worst that was simulated.
benchmarks/fit_stiffness.py fits the same laws to a second model, of bars and hinges, and prints the errors of both.
"""

from typing import NamedTuple

from fabricate.project.settings import PaperSettings, Settings

from ..model import PaperModel
from .movement import Movement
from .stock import Stock, card, stock_of

# The model for which the laws give their figures.
TILES = 200
EDGE = 20.0  # mm
CARD = card(160.0)


class Law(NamedTuple):
    """A frame's movement at TILES, EDGE and CARD, and the powers by which it grows."""

    weight: float
    weight_power: float  # of the number of tiles
    slenderness_power: float  # of the edge over the card's thickness: 0 if the card only stretches, 2 if it only bends
    folding: float
    folding_power: float  # of the number of tiles

    def movement(self, tiles: int, edge: float, stock: Stock) -> Movement:
        size = tiles / TILES
        scale = edge / EDGE
        slenderness = scale * CARD.solid_thickness / stock.solid_thickness
        heaviness = (stock.grammage / stock.stretching) / (CARD.grammage / CARD.stretching)  # 1 for any solid card
        weight = self.weight * size**self.weight_power * scale * heaviness * slenderness**self.slenderness_power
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
    return law.movement(model.tiles, model.surface.edge, stock_of(settings.paper))


def may_hold(tiles: int, edge: float, paper: PaperSettings) -> bool:
    """Whether such a model can hold. Only once it is built is it known whether a tray has a foot."""
    laws = [LAWS["tray"], TRAY_ON_BOARD] if paper.frame == "tray" and not paper.is_corrugated else [LAWS[paper.frame]]
    return any(law.movement(tiles, edge, stock_of(paper)).holds for law in laws)


def _law(model: PaperModel, settings: Settings) -> Law:
    frame = settings.paper.frame
    has_no_foot = frame == "tray" and model.arrow is None
    return TRAY_ON_BOARD if has_no_foot else LAWS[frame]
