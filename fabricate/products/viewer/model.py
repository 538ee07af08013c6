"""What the viewer's script is given to show: plain data for JSON, with long arrays packed as base64."""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np

from fabricate.drawing.inks import ink_on
from fabricate.drawing.page import OUTLINE
from fabricate.geometry.arrays import rounded, steadied
from fabricate.messages import Change, Message, joined, with_cure
from fabricate.products.likeness import Hinge, Likeness, Picture, Seam
from fabricate.products.protocol import Made
from fabricate.project.settings import Settings
from fabricate.project.values.units import round_up
from fabricate.surface.eye import distance_in_hand, distance_on_shelf, viewing_distance
from fabricate.surface.model import Surface

from .lattice import grid_of, lattice_of
from .packing import packed, packed_integers, packed_lengths

MOST_TRIANGLES = 500_000  # of one thing, at about 31 bytes each; a grooved shell of 10,000 tiles has 280,000
SHARE_OF_LIMIT = 0.7  # what a cure aims at, since the triangles of a rim or a frame fall more slowly than the tiles
UNIT_DIGITS = 7  # of a direction or an angle
LABEL_DIRECTION_STEPS = 100  # to a unit; the way that a label lies from its seam needs no more than a byte holds


def model_of(
    surface: Surface, settings: Settings, earlier: Sequence[Made], notes: list[str] | None = None
) -> dict[str, Any]:
    """The bare surface, and a thing for each product in `earlier`. Lengths are mm in the view frame.

    A thing that is too large to show is left out, and that is added to the `notes`.
    """
    places_by_product = [made.places for made in earlier if made.places]
    likenesses = _likenesses(earlier, settings, [] if notes is None else notes)
    letters = next((likeness.letters for likeness in likenesses if likeness.letters), {})
    return {
        "points": packed_lengths(surface.points),
        "faces": packed(surface.faces, "<u4"),
        "wide": packed(surface.wide, "u1"),
        "eye": surface.eye,
        "distance": _distance(surface, settings),
        "places": ["; ".join(of_tile) for of_tile in zip(*places_by_product)],
        "tints": surface.colours,
        "inks": [ink_on(colour, OUTLINE) for colour in surface.colours],
        "tintNumbers": packed(surface.colour_numbers, "u1"),
        "lattice": lattice_of(surface, letters),
        "things": [_thing(likeness, surface) for likeness in likenesses],
    }


def _distance(surface: Surface, settings: Settings) -> float:
    """How far from the plane z = 0 a person really looks, which is where the product tells them to."""
    wanted = settings.surface.distance
    if surface.eye or wanted or "exhibit" in settings.products:  # an exhibit's sighting post stands there
        return viewing_distance(surface, wanted)
    if "print" in settings.products and "paper" not in settings.products:
        return distance_in_hand(surface)
    return distance_on_shelf(surface)  # it is the farther, and a print may be seen from farther too


def _likenesses(earlier: Sequence[Made], settings: Settings, notes: list[str]) -> list[Likeness]:
    shown = []
    for made in earlier:
        if made.likeness is None:
            continue
        likeness = made.likeness()
        triangles = sum(len(body.triangles) for body in likeness.bodies)
        if triangles <= MOST_TRIANGLES:
            shown.append(likeness)
        else:
            notes.append(_note_on_limit(likeness.label, triangles, settings))
    return shown


def _note_on_limit(label: str, triangles: int, settings: Settings) -> str:
    cause = (
        f"The viewer shows the surface but not the {label.lower()}, whose {triangles:,} triangles "
        f"are over its limit of {MOST_TRIANGLES:,}."
    )
    share = SHARE_OF_LIMIT * MOST_TRIANGLES / triangles
    tiles = int(settings.tiling.tiles * share)
    if settings.tiling.file or not tiles:
        return f"{cause} No setting will show it there; that takes a tiling of fewer tiles."
    cure: dict[str, object] = {"tiling.tiles": tiles}
    if settings.surface.width:  # the tiles keep their size, which is known to build
        cure["surface.width"] = round_up(settings.surface.width * share**0.5)
    changes = joined(" and ", [Change(key, value) for key, value in cure.items()])
    return with_cure(Message("{cause} It is shown with {changes}.", cause=cause, changes=changes), cure)


def _thing(likeness: Likeness, surface: Surface) -> dict[str, Any]:
    """The bodies are joined into one mesh, in which each triangle knows its owner."""
    bodies = likeness.bodies
    first_points = np.cumsum([0, *(len(body.points) for body in bodies)])
    points = np.concatenate([body.points for body in bodies])
    triangles = np.concatenate([body.triangles + first for body, first in zip(bodies, first_points)])
    owners = np.repeat(np.arange(len(bodies)), [len(body.triangles) for body in bodies])
    person = {"floor": likeness.floor, "table": likeness.table, "ring": likeness.has_ring}
    return {
        "label": likeness.label,
        "up": rounded(likeness.up, UNIT_DIGITS),
        "person": None if likeness.floor is None else person,
        "backdrop": likeness.backdrop._asdict() if likeness.backdrop else None,
        "points": packed_lengths(points),
        "triangles": packed(triangles, "<u4"),
        "palette": likeness.palette,
        "colours": packed(np.concatenate([body.colours for body in bodies]), "u1"),
        "back": likeness.back,
        "owners": packed(owners, "<u4"),
        "lines": packed(likeness.lines, "<u4"),
        "bodies": [{"name": body.name, "step": body.step} for body in bodies],
        "steps": likeness.steps,
        "picture": _picture(likeness.picture) if likeness.picture else None,
        "hinges": _hinges(likeness.hinges) if likeness.hinges else None,
        "seams": _seams(likeness.seams) if likeness.seams else None,
        "grid": None if likeness.box_floor is None else grid_of(surface, likeness.box_floor),
    }


def _picture(picture: Picture) -> dict[str, Any]:
    url = "data:image/jpeg;base64," + base64.b64encode(picture.jpeg).decode()
    return {"url": url, "box": rounded(picture.box), "colour": picture.colour}


def _hinges(hinges: list[Hinge]) -> dict[str, str]:
    first, parents, axes, angles = zip(*hinges)
    return {
        "first": packed(first, "<u4"),
        "parents": packed(parents, "<i4"),
        "axes": packed(axes, "<u4"),
        "angles": packed(steadied(angles, UNIT_DIGITS), "<f4"),
    }


def _seams(seams: list[Seam]) -> dict[str, Any]:
    numbers, mates, tabs, triangles, middles, outwards = zip(*seams)
    return {
        "numbers": packed_integers(numbers),
        "mates": " ".join(mates),
        "tabs": packed(tabs, "u1"),
        "triangles": packed_integers(triangles),
        "middles": packed_lengths(middles),
        "outwards": packed(steadied(LABEL_DIRECTION_STEPS * np.array(outwards), 0), "i1"),
    }
