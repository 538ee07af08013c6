"""The lattice as a paper model shows it: a square grid on the box's floor, and the rule in words."""

from fabricate.surface.lattice import RULE, RULE_OF_THE_FLOOR, FloorGrid, grid_under

from .frames.box import FLOOR, UP
from .model import PaperModel


def floor_plates(model: PaperModel) -> range:
    """The faces of the box's floor. Another frame has none."""
    return next((part.faces for part in model.parts if part.name == FLOOR), range(0))


def floor_grid(model: PaperModel) -> FloorGrid | None:
    """The grid, or None if there is no box, or if an eye point or the Wieringa roof moves the corners off it."""
    plates = floor_plates(model)
    if not plates:
        return None
    return grid_under(model.surface, level=model.corners(plates[0])[0] @ UP)


def rule_in_words(model: PaperModel) -> str:
    """Two sentences, and a third if the model has a grid."""
    return f"{RULE} {RULE_OF_THE_FLOOR}" if floor_grid(model) else RULE
