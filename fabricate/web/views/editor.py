"""The tile editor's work: the board that it draws, the edits that it sends back, and the settings that follow."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from fabricate.drawing.page import TILE_TINTS
from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Ints
from fabricate.project.settings import Settings
from fabricate.project.values.units import plural
from fabricate.surface.lifts import lift
from fabricate.tiling import lattice
from fabricate.tiling.editing import edits
from fabricate.tiling.editing.cut_and_project import windows_for
from fabricate.tiling.editing.ghosts import ghosts
from fabricate.tiling.model import Tiling
from fabricate.tiling.survey import survey

MOST_TILES = 2000  # the board is drawn afresh after every click, with an element for each tile
DECIMALS = 3  # of a tile edge, which is finer than a screen shows
FAR = 1000  # tile edges; single precision still holds those decimals


def board(tiling: Tiling, colours: Sequence[str] = TILE_TINTS) -> dict[str, Any]:
    """What the editor draws. Each tile, ghost and hexagon has the edit that a click on it asks for.

    Points are in tile edges, with y down as in SVG.
    """
    check_size(len(tiling))
    return {
        "tiles": _tiles(tiling, colours),
        "ghosts": _ghosts(tiling) if len(tiling) < MOST_TILES else [],
        "hexagons": [_hexagon(tiling, centre) for centre in edits.hexagons(tiling)],
        "verdict": _verdict(tiling),
    }


def edited(tiling: Tiling, edit: object) -> Tiling:
    """The tiling after an edit from its board."""
    check_size(len(tiling))
    match edit:
        case {"kind": "remove", "tile": int(tile)}:
            return edits.removed(tiling, int(tile))
        case {"kind": "add", "side": int(side), "turn": int(turn)}:
            check_size(len(tiling) + 1)
            return edits.added(tiling, int(side), int(turn))
        case {"kind": "flip", "centre": int(centre)}:
            return edits.flipped(tiling, int(centre))
    raise FabricateError("The editor knows no such edit. Load the page again.")


def check_size(tiles: int) -> None:
    if tiles > MOST_TILES:
        raise FabricateError(
            f"The editor takes up to {MOST_TILES:,} tiles, not {tiles:,}. Choose fewer tiles to edit them."
        )


def values_for_file(settings: Settings, before: Tiling, typed: Collection[str]) -> dict[str, str | None]:
    """What else must change in a request, for it to build an edited tiling's file just as it is.

    `settings` gave the tiling `before` the edit, and `typed` are the keys that the request holds.
    A change to None takes a setting out of the request.
    """
    # The file is already shuffled, mirrored and turned, so every other choice about the tiling is dropped.
    values: dict[str, str | None] = {key: None for key in typed if key.startswith("tiling.")}
    if settings.surface.width:
        # Within a fixed width, every tile would shrink when one is added at the side.
        edge = lift(before, settings.surface.projection, width=settings.surface.width).edge
        values |= {"surface.width": None, "surface.edge": f"{edge:.6g} mm"}
    return values


def _drawn(tiling: Tiling, points: Ints) -> Any:
    """Lattice points as nested lists of (x, y). SVG has few digits, so a tiling far from the origin is brought near."""
    near = np.fix(tiling.xy[0] / FAR) * FAR
    xy = (lattice.to_plane(points) - near) * (1, -1)
    return xy.round(DECIMALS).tolist()


def _tiles(tiling: Tiling, colours: Sequence[str]) -> list[dict[str, Any]]:
    outlines = _drawn(tiling, tiling.vertices[tiling.tiles])
    colour_numbers = tiling.colour_numbers(len(colours))
    return [
        {
            "points": outlines[tile],
            "wide": bool(tiling.wide[tile]),
            "colour": colours[colour_numbers[tile]],
            "edit": {"kind": "remove", "tile": tile},
        }
        for tile in range(len(tiling))
    ]


def _ghosts(tiling: Tiling) -> list[dict[str, Any]]:
    return [
        {"points": _drawn(tiling, ghost.corners), "edit": {"kind": "add", "side": ghost.side, "turn": ghost.turn}}
        for ghost in ghosts(tiling)
    ]


def _hexagon(tiling: Tiling, centre: int) -> dict[str, Any]:
    """Its centre, and its three tiles. The hexagons themselves overlap, so the centre is what is clicked."""
    tiles, _ = np.nonzero(tiling.tiles == centre)
    return {
        "centre": _drawn(tiling, tiling.vertices[centre]),
        "tiles": tiles.tolist(),
        "edit": {"kind": "flip", "centre": centre},
    }


def _verdict(tiling: Tiling) -> str:
    found = survey(tiling)
    count = plural(len(tiling), "tile")
    if found.holes:
        count += f" and {plural(found.holes, 'hole')}"
    if windows_for(tiling.vertices):
        return f"{count}. This is a true Penrose tiling."
    if found.matching_rules:
        return f"{count}. This is not a true Penrose tiling: it obeys the matching rules, but cannot go on for ever."
    return f"{count}. This is not a true Penrose tiling: it breaks the matching rules."
