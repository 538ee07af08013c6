"""How the page is told that something cannot be done."""

from collections.abc import Mapping
from typing import Any

from fabricate.errors import FabricateError

from .views.form import as_text
from .views.labels import in_labels

FAULT = "fabricate met a fault of its own. The terminal in which it runs has the details; please report them."


class Missing(FabricateError):
    """The build, upload or file that was asked for is not here."""


class Busy(FabricateError):
    """The request is sound, but other work stands in its way."""


def refusal_json(message: str, setting: str | None = None, cure: Mapping[str, object] | None = None) -> dict[str, Any]:
    """A refusal as the page reads it. The cure's values become text, as they would be typed into the form."""
    typed = {key: as_text(value) for key, value in (cure or {}).items()}
    return {"message": in_labels(message), "setting": setting, "cure": typed}
