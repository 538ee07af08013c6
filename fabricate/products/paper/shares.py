"""Sharing the model's faces out among the sections that are each put together by themselves."""

from collections.abc import Sequence
from typing import NamedTuple

from fabricate.project.values.units import plural

from .model import PaperModel
from .teams import divide_among

FEWEST_TILES_PER_TEAM = 4  # with fewer, one tile more or less makes the work very uneven


class Share(NamedTuple):
    """The faces of one section. No piece reaches across two shares."""

    name: str  # as in "the floor"
    faces: Sequence[int]
    team: int | None = None  # counted from 1; None if it is no one team's


def share_out(model: PaperModel, teams: int = 1) -> list[Share]:
    """The surface with its walls, whole or in a share for each team, and then each part of the frame.

    They come in the order in which they are joined.
    """
    if teams == 1:
        shares = [Share("the surface", range(model.first_plate))]
    else:
        shares = [Share(f"team {n}'s section", faces, n) for n, faces in enumerate(divide_among(model, teams), 1)]
    return shares + [Share(part.name, part.faces) for part in model.parts if part.faces]


def share_of_faces(shares: list[Share]) -> dict[int, int]:
    """For each face, the index of its share."""
    return {face: index for index, share in enumerate(shares) for face in share.faces}


def teams_for(tiles: int, wanted: int, notes: list[str]) -> int:
    """As many of the wanted teams as would each have a few tiles."""
    teams = max(1, min(wanted, tiles // FEWEST_TILES_PER_TEAM))
    if teams < wanted:
        notes.append(
            f"A model of {plural(tiles, 'tile')} is too small for {wanted} teams, so it was made for {teams}. "
            f"Give {wanted * FEWEST_TILES_PER_TEAM} tiles or more, or paper.teams = {teams}."
        )
    return teams
