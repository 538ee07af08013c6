"""A surface with its settings, and what a change of settings makes of the two."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from fabricate.project.loading import with_changes
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface
from fabricate.surface.source import surface_after

from .faults import EDGE, Changes

WIDTH = "surface.width"

Rounding = Callable[[float], float]


@dataclass(frozen=True)
class Design:
    surface: Surface
    settings: Settings

    def changed(self, changes: Changes) -> Self:
        """Raises a FabricateError if the settings or the surface are refused."""
        settings = with_changes(self.settings, changes)
        return type(self)(surface_after(self.surface, self.settings, settings), settings)


def size_for(edge: float, surface: Surface, settings: Settings, rounded: Rounding = float) -> dict[str, float]:
    """The setting that gives this edge: the width, rounded to the safe side, if the size was given as a width."""
    if not settings.surface.width:
        return {EDGE: edge}
    return {WIDTH: rounded(settings.surface.width * edge / surface.edge)}
