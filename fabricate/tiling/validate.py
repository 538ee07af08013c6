"""Whether tiles form an edge-to-edge patch, and if not, what is wrong and where."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import ArrayLike

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Flags, Floats, Ints, pair_keys
from fabricate.geometry.topology import face_groups, find_twins, on_rim, side_ends
from fabricate.messages import Key, Message
from fabricate.project.values.units import plural

from . import lattice
from .contact import Contact, between, placed
from .lattice import FULL_TURN, HALF_TURN
from .model import Tiling, side_steps, subset, twins_of

Locator = Callable[[int], str]  # names a tile as the user would find it in their file

NEAR = 0.05  # tile edges; far more than rounding, so that no pair of touching tiles is missed


def checked(tiling: Tiling, largest: bool, notes: list[str], place: Locator | None = None) -> Tiling:
    """The tiling, if it is one valid patch; or, with `largest`, its largest part."""
    place = place or by_number(tiling)
    check_tiles(tiling, place)
    kept = largest_part(tiling.tiles, place, largest, notes)
    if kept.all():
        return tiling
    return subset(tiling, kept)


def by_number(tiling: Tiling) -> Locator:
    """Name tiles by their number and their centre."""

    def place(tile: int) -> str:
        corners = tiling.xy[tiling.tiles[tile]]
        x, y = corners.mean(axis=0)
        return f"tile {tile} at ({x:.2f}, {y:.2f})"

    return place


def overlap_error(one: str, other: str) -> FabricateError:
    return FabricateError(f"Tiles overlap: {one} and {other}. Remove or move one of them.")


def slide_error(one: str, other: str) -> FabricateError:
    return FabricateError(
        f"Tiles are slid along an edge, and do not meet edge to edge: {one} and {other}. "
        "Move one of them so that their corners meet."
    )


def check_tiles(tiling: Tiling, place: Locator) -> None:
    """Each tile is one of the two rhombs, and none overlaps or slides along another."""
    steps = side_steps(tiling)
    _check_shapes(steps, place)
    check_sides(tiling.tiles, place)
    _check_contacts(tiling, steps, place)


def _check_shapes(steps: Ints, place: Locator) -> None:
    first, second, third, _ = steps.T
    turn = (second - first) % FULL_TURN
    unit_edges = (steps >= 0).all(axis=1)
    parallel = (third - first) % FULL_TURN == HALF_TURN
    turns_left = (turn > 0) & (turn < HALF_TURN)
    is_rhomb = unit_edges & parallel & turns_left
    if not is_rhomb.all():
        tile = int(is_rhomb.argmin())
        raise FabricateError(
            f"The shape of {place(tile)} is not a 36° or 72° rhomb with unit edges. "
            "Give its four corners in order, counter-clockwise."
        )


def check_sides(tiles: Ints, place: Locator) -> None:
    """Two tiles on the same side of one edge overlap."""
    keys = pair_keys(*side_ends(tiles))
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    if len(repeats):
        one = int(order[repeats[0]]) // 4
        other = int(order[repeats[0] + 1]) // 4
        raise overlap_error(place(one), place(other))


def _check_contacts(tiling: Tiling, steps: Ints, place: Locator) -> None:
    """Where tiles lie twice, the edge of that region is rim. So only the rim's tiles need the contact test."""
    xy = lattice.to_plane(tiling.vertices - tiling.vertices[0])
    pairs = near_pairs(xy[tiling.tiles], on_rim(twins_of(tiling)))

    involved = np.unique(pairs)
    corners = tiling.vertices[tiling.tiles[involved]].tolist()
    sides = steps[involved].tolist()
    placings = dict(zip(involved.tolist(), map(placed, corners, sides)))

    first_pair: dict[Contact, tuple[int, int]] = {}
    for one, other in pairs.tolist():
        kind = between(placings[one], placings[other])
        first_pair.setdefault(kind, (one, other))

    if Contact.OVERLAP in first_pair:
        one, other = first_pair[Contact.OVERLAP]
        raise overlap_error(place(one), place(other))
    if Contact.PARTIAL in first_pair:
        one, other = first_pair[Contact.PARTIAL]
        raise slide_error(place(one), place(other))


def near_pairs(corners: Floats, chosen: Flags) -> Ints:
    """Pairs of tiles, at least one of them chosen, whose bounds come within NEAR; the lower number first."""
    left, bottom = (corners.min(axis=1) - NEAR).T
    right, top = corners.max(axis=1).T
    boxes = shapely.box(left, bottom, right, top)
    one, among_chosen = shapely.STRtree(boxes[chosen]).query(boxes)
    other = np.flatnonzero(chosen)[among_chosen]
    # A chosen tile finds itself, and two chosen tiles each find the other.
    once = (one < other) | ~chosen[one]
    pairs = np.column_stack([one, other])[once]
    return np.sort(pairs, axis=1)


def largest_part(tiles: Ints, place: Locator, allowed: bool, notes: list[str]) -> Flags:
    """Which tiles hang together by their edges. Other parts are an error unless dropping them is `allowed`."""
    groups = face_groups(find_twins(tiles))
    sizes = np.bincount(groups)
    kept: Flags = groups == sizes.argmax()
    if kept.all():
        return kept

    kept_count = int(sizes.max())
    other_tiles = plural(len(tiles) - kept_count, "tile")
    other_parts = plural(len(np.unique(groups)) - 1, "part")
    rest = f"{other_tiles} in {other_parts}"
    if not allowed:
        example = place(int(kept.argmin()))
        raise FabricateError(
            Message(
                "The tiling is in separate parts: {rest} share no edge with the rest, such as {example}. "
                "Join them, or keep the largest part ({kept}) with {largest}.",
                rest=rest,
                example=example,
                kept=plural(kept_count, "tile"),
                largest=Key("tiling.largest", "--largest"),
            ),
            cure={"tiling.largest": True},
            setting="tiling.file",
        )
    notes.append(f"Kept the largest part, and left out {rest}.")
    return kept


def cell_overlaps(cells: ArrayLike, tiles: ArrayLike) -> list[tuple[int, int]]:
    """Find, with integers, the tiles that overlap in the 2D lattice representation.

    `cells` are rows of two integers, and `tiles` are rows of four cell numbers. Gives a sorted list of
    pairs of tile numbers, the lower first. Tiles that only touch do not count.
    """
    corners = np.asarray(cells)[np.asarray(tiles)]
    near_origin = (corners - corners[0, 0]).astype(float)
    every_tile = np.ones(len(corners), bool)
    pairs = near_pairs(near_origin, every_tile)
    one = corners[pairs[:, 0]]
    other = corners[pairs[:, 1]]

    # The separating axis test: parallelograms overlap unless they are apart along the normal of some side.
    own_sides = np.diff(one[:, :3], axis=1)
    other_sides = np.diff(other[:, :3], axis=1)
    sides = np.concatenate([own_sides, other_sides], axis=1)
    normals = np.stack([sides[..., 1], -sides[..., 0]], axis=1)
    both_widths = abs(sides @ normals).sum(axis=1)
    between_centres = other[:, 0] + other[:, 2] - one[:, 0] - one[:, 2]  # doubled, to stay whole
    apart = abs(between_centres[:, None] @ normals)[:, 0]
    overlapping = (apart < both_widths).all(axis=1)
    return sorted(map(tuple, pairs[overlapping].tolist()))
