"""The paints of a print: one for each colour of tile, and one for everything else."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, Ints
from fabricate.geometry.mesh import TILE_ROLES, Role, roles_of, triangles_of

FILAMENT = "#d8d4cc"  # of an unpainted print: a pale grey, in which shadows show
BODY_COLOUR = "#55555a"
# How PrusaSlicer, Bambu Studio and OrcaSlicer write filaments 1 to 11 on a triangle of a 3MF.
FILAMENT_CODES = ("4", "8", "0C", "1C", "2C", "3C", "4C", "5C", "6C", "7C", "8C")


class Paint(NamedTuple):
    name: str
    colour: str  # as #rrggbb
    filament_code: str
    roles: tuple[int, ...]  # of the triangles that take it


UNPAINTED = Paint("body", FILAMENT, FILAMENT_CODES[0], (*TILE_ROLES, *Role))


def paints_for(colours: Sequence[str]) -> list[Paint]:
    """The paints in the order of their filaments: the body, then the tiles. A repeated colour is one paint."""
    not_tiles = tuple(role for role in Role if role >= Role.GROOVE)
    paints = [Paint("body", BODY_COLOUR, FILAMENT_CODES[0], not_tiles)]
    distinct = list(dict.fromkeys(colours))
    names = [f"tiles-{number}" for number in range(1, len(distinct) + 1)]
    if len(colours) == len(distinct) == 2:
        names = ["wide", "narrow"]
    for name, colour, code in zip(names, distinct, FILAMENT_CODES[1:]):
        roles = tuple(number for number, given in enumerate(colours) if given == colour)
        paints.append(Paint(name, colour, code, roles))
    return paints


def _two_paints(colours: Sequence[str]) -> list[Paint]:
    """For a printer with two filaments: the narrow tiles take the second, and everything else the first."""
    wide_colour, narrow_colour = colours
    the_rest = tuple(role for role in Role if role != Role.NARROW)
    return [
        Paint("body", wide_colour, FILAMENT_CODES[0], the_rest),
        Paint("narrow", narrow_colour, FILAMENT_CODES[1], (Role.NARROW,)),
    ]


def filament_paints(colours: Sequence[str], two_filaments: bool) -> list[Paint]:
    """The paints of a 3MF file."""
    return _two_paints(colours) if two_filaments else paints_for(colours)


def triangles_by_paint(mesh: Trimesh, paints: Sequence[Paint]) -> dict[Paint, Ints]:
    """The triangles of each paint that the mesh uses."""
    triangles = triangles_of(mesh)
    roles = roles_of(mesh)
    chosen = {paint: np.isin(roles, paint.roles) for paint in paints}
    return {paint: triangles[flags] for paint, flags in chosen.items() if flags.any()}


def red_green_blue(colour: str) -> Floats:
    """The three parts of a colour #rrggbb, each from 0 to 1."""
    parts = bytes.fromhex(colour.removeprefix("#"))
    return np.array([part / 255 for part in parts])
