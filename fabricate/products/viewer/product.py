"""The viewer product: the page, its script and the model, packed into viewer.html."""

import html
import json
from collections.abc import Sequence
from string import Template
from typing import Any, TypedDict

from fabricate.formats.contents import Files
from fabricate.products.protocol import Made, SummaryLine
from fabricate.products.viewer import assets
from fabricate.products.viewer.model import model_of
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface

FILE = "viewer.html"


class ViewerReport(TypedDict):
    file: str


class ViewerProduct:
    def __init__(self, surface: Surface, settings: Settings) -> None:
        self.surface = surface
        self.settings = settings

    def make(self, progress: Progress, earlier: Sequence[Made]) -> Made:
        notes: list[str] = []
        model = model_of(self.surface, self.settings, earlier, notes)
        summary = SummaryLine("Viewer", FILE, "open it in a browser.")
        return Made(ViewerReport(file=FILE), [summary], self._files(model), notes)

    def _files(self, model: dict[str, Any]) -> Files:
        data = json.dumps(model).replace("<", "\\u003c")  # so that no text can end the script that holds it
        page = Template(assets.own_file("page.html"))
        text = page.substitute(
            title=html.escape(self.settings.title), data=data, script=assets.script(), style=assets.style()
        )
        yield FILE, text.encode()
