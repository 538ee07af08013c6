"""Refusing at once a lesson that would not fit its pages, or that would not be true of the model."""

import math

import numpy as np

from fabricate.errors import FabricateError
from fabricate.messages import Advice, Change, Message
from fabricate.project.settings import Settings

from ..model import PaperModel
from .pictures import room_for_true_sizes

MOST_TILES = 20  # the worksheet's map has room for the names of their corners
LONGEST_PATCH = 7  # edges, across or up; a longer one would make those names too small to read
MOST_WIDTH, MOST_HEIGHT = 184.0, 115.0  # mm that the first page has for pictures, on A4 and on Letter


def check_lesson(model: PaperModel, settings: Settings) -> None:
    """Raises a FabricateError whose cure is to do without the lesson."""
    obstacle = _obstacle(model, settings)
    if obstacle:
        message = Message("{obstacle} Or {without}.", obstacle=obstacle, without=Advice("paper.lesson", False, "give"))
        raise FabricateError(message, cure={"paper.lesson": False})


def _obstacle(model: PaperModel, settings: Settings) -> str | None:
    """What stands in the way, and how to have the lesson all the same."""
    paper = settings.paper
    if model.tiles > MOST_TILES:
        return f"The lesson has room to name the corners of {MOST_TILES} tiles, not of {model.tiles:,}. Give fewer."
    if paper.frame != "box":
        return Message("The lesson uses the floor of the box, so it needs {box}.", box=Change("paper.frame", "box"))
    if settings.surface.projection != "mu":
        words = "The lesson needs both an exact picture and the floor's grid, which only {mu} gives."
        return Message(words, mu=Change("surface.projection", "mu"))
    if settings.surface.eye:
        return Message("The lesson uses the floor's grid, and an eye point moves corners off it. Unset {surface.eye}.")
    if paper.picture:
        return Message("A picture covers the tiles that the lesson looks at. Unset {paper.picture}.")
    if paper.teams > 1:
        return Message("In the lesson each pair builds a whole model, so it needs {one}.", one=Change("paper.teams", 1))
    span = np.ptp(model.surface.points[:, :2], axis=0).max() / model.surface.edge
    if span > LONGEST_PATCH:
        return (
            f"The lesson's map has room for a patch {LONGEST_PATCH} edges long, and this one is {span:.2f}. "
            "Give a rounder patch, or fewer tiles."
        )
    width, height = map(math.ceil, room_for_true_sizes(model))
    if width > MOST_WIDTH or height > MOST_HEIGHT:
        return (
            f"The lesson shows the tiles at true size, which takes {width} x {height} mm here, and its page "
            f"has room for {MOST_WIDTH:g} x {MOST_HEIGHT:g} mm. Give smaller or fewer tiles."
        )
    return None
