"""The model's size in the terms in which it was given, so that another can be suggested in the same terms."""

from typing import NamedTuple

from fabricate.project.settings import Settings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

_NAMES = {"surface.width": "a width", "surface.edge": "an edge"}


class ModelSize(NamedTuple):
    key: str
    mm: float

    def scaled(self, factor: float) -> "ModelSize":
        """Rounded down, to be suggested as an upper limit."""
        return ModelSize(self.key, round_down(self.mm * factor))

    @property
    def cure(self) -> dict[str, object]:
        return {self.key: self.mm}

    @property
    def in_words(self) -> str:
        return f"{_NAMES[self.key]} of {self.mm:g} mm"


def size_of(surface: Surface, settings: Settings) -> ModelSize:
    if settings.surface.width:
        return ModelSize("surface.width", settings.surface.width)
    return ModelSize("surface.edge", settings.surface.edge or surface.edge)
