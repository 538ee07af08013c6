"""The gallery: the templates by their use, what each takes to make, and the values with which the page opens it."""

import json
from pathlib import Path
from typing import TypedDict

from fabricate.project.catalogue import templates
from fabricate.project.loading import load
from fabricate.project.settings import Settings

from .form import as_text, values_of
from .labels import readable
from .results import Line

FOLDER = Path(__file__).parents[1] / "static/gallery"  # docs/make_gallery.py fills it
COSTS = FOLDER / "costs.json"  # stored, since building every template takes a minute
USES = {
    "In card, for a class or at home": ("lesson", "paper-model", "classroom"),
    "From a 3D printer, for a desk or a wall": ("shadow", "crate", "quick-print", "desk-print", "wall-relief"),
    "In board or plywood, for a foyer or a museum": ("foyer", "table-exhibit", "museum"),
}
OTHER_USE = "More models"  # for a template that is not listed above


class Card(TypedDict):
    name: str
    use: str
    title: str
    description: str
    picture: str
    cost: list[Line]
    values: dict[str, str]


def cards() -> list[Card]:
    """A card for every template, in the order shown."""
    descriptions = templates()
    costs = json.loads(COSTS.read_text("utf-8"))
    uses = {name: use for use, names in USES.items() for name in names}
    uses |= {name: OTHER_USE for name in descriptions if name not in uses}
    return [
        Card(
            name=name,
            use=use,
            title=readable(name),
            description=descriptions[name],
            picture=f"/static/gallery/{name}.webp",
            cost=costs.get(name, []),
            values=values_of(as_opened(name)),
        )
        for name, use in uses.items()
    ]


def as_opened(template: str) -> Settings:
    """A template's settings on the page, before the user has changed any."""
    return load(template, opening_values(template))


def opening_values(template: str) -> dict[str, str]:
    """What the page changes in a template unasked. Whoever chose a paper model is not handed a 3D print too."""
    products = load(template).products
    if "paper" in products and "print" in products:
        return {"products": as_text([name for name in products if name != "print"])}
    return {}
