"""How the page is told that something cannot be done, or had better be changed."""

from collections.abc import Mapping
from typing import Any

from fabricate.errors import FabricateError
from fabricate.messages import cure_of

from .views.form import as_text
from .views.labels import in_labels

FAULT = "fabricate met a fault of its own. The terminal in which it runs has the details; please report them."


class Missing(FabricateError):
    """The build, upload or file that was asked for is not here."""


class Busy(FabricateError):
    """The request is sound, but other work stands in its way."""


class TooSlow(FabricateError):
    """The work takes longer than the page waits for an answer. A build has more time."""


def refusal_json(message: str, setting: str | None = None, cure: Mapping[str, object] | None = None) -> dict[str, Any]:
    """A refusal as the page reads it."""
    return {"message": in_labels(message), "setting": setting, "cure": _as_typed(cure or {})}


def notes_json(warnings: list[str]) -> dict[str, Any]:
    """Warnings as the page reads them, with a cure for each in the same order."""
    return {
        "notes": [in_labels(warning) for warning in warnings],
        "cures": [_as_typed(cure_of(warning)) for warning in warnings],
    }


def _as_typed(cure: Mapping[str, object]) -> dict[str, str]:
    """The values become text, as they would be typed into the form."""
    return {key: as_text(value) for key, value in cure.items()}
