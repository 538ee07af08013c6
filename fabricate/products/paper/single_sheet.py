"""A small model on one sheet with no cover or guide, as Reinsch's paper prints it."""

from fabricate.drawing.page import Item
from fabricate.surface.model import Surface

from .assembly.plan import Plan
from .frames.box import box_frame
from .frames.builder import FrameOptions
from .pages.labels import Labeller
from .pages.layout import Layout
from .pages.pieces import sheet_items
from .unfolding.search import unfold
from .unfolding.teams import share_out

MARGIN = 14.0  # mm; leaves room for a caption under the pieces
TAB = 4.0  # mm; narrower than usual, to suit small tiles


def cut_out(surface: Surface, page: tuple[float, float]) -> list[Item]:
    """The pieces of the surface and its box. They must be small enough for one page of this size."""
    layout = Layout(page, MARGIN)
    model = box_frame(surface, FrameOptions(layout.room, TAB))
    shares = share_out(model)
    plan = Plan(model, shares, unfold(model, shares, layout.room, TAB))
    labeller = Labeller(plan, layout)
    (pieces,) = plan.sheets
    return sheet_items(plan, pieces, layout, labeller)
