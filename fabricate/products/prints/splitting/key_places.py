"""Placing the keys that are pressed into the underside across each joint.

All the keys of a model are of one length, the longest with which every joint has a key.
On each joint they are placed greedily, at the seat nearest to where one is wanted that has room.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity

from fabricate.geometry.arrays import Floats, Ints, Point, as_points
from fabricate.geometry.topology import components, side_ends

from ..solid.underside import MARGIN, Underside
from .key_shape import head_outline, socket_outline
from .undercuts import Sliding

LENGTHS = (18.0, 14.0, 11.0, 8.5, 6.5, 5.0)  # mm; tried in turn
LONGEST = 1.2  # tile edges, unless only a longer key will do
SHORTEST = 0.55  # of the longest key that ties all parts together; one awkward joint must not weaken the rest
SHOULDERS = (1.2, 0.6)  # mm of its part round a key's head; the thinner is a last resort
RIM_MARGIN = 0.7 * MARGIN  # between a socket and the outside of its two parts
TWO_KEYS_FROM = 2.5  # key lengths; a shorter joint has one key
PLACES_FOR_TWO = (0.2, 0.8)  # as shares of the way along the joint
PLACE_FOR_ONE = (0.5,)
SEATS_ON_A_SIDE = (0.5, 0.25, 0.75)  # as shares of the way along it
SEATS_TRIED = 60  # for each key

Points = NDArray[np.complex128]
Pair = tuple[int, int]


class PlacedKey(NamedTuple):
    parts: Pair
    socket: shapely.Geometry


class Keying(NamedTuple):
    length: float
    keys: list[PlacedKey]  # in the order in which they can go in, as the parts are added
    bare_joints: list[Pair]  # those with no room for a key


class KeySize(NamedTuple):
    length: float
    shoulder: float
    clearance: float


@dataclass(frozen=True)
class Joint:
    """Where two parts meet, as the seats on its tile sides at which a key's waist could lie."""

    parts: Pair
    first: shapely.Geometry  # the parts' footprints
    second: shapely.Geometry
    room: shapely.Geometry  # for sockets
    seats: Points
    into_first: Points  # for each seat, the direction square to its side
    drifts: Points  # for each seat, how far the joint has moved at the depth of a shell's boss


def place_keys(sliding: Sliding, clearance: float, depth: float) -> Keying:
    """Up to two keys on each joint. `clearance` is that of the keys, and `depth` that of their sockets."""
    underside = sliding.underside
    joints = _joints(sliding, depth)
    longest = LONGEST * underside.surface.edge
    lengths = [length for length in LENGTHS if length <= longest]
    lengths += sorted(set(LENGTHS) - set(lengths))  # among small tiles, a short key may not span a leaning joint
    tries = []
    for shoulder in SHOULDERS:
        shortest = 0.0
        for length in lengths:
            if length < shortest:
                continue
            keying = _keying(joints, KeySize(length, shoulder, clearance), underside)
            if not keying.bare_joints:
                return keying
            tries.append(keying)
            if _loose_groups(len(sliding.parts), keying.keys) == 1:
                shortest = max(shortest, SHORTEST * length)
    return min(tries, key=lambda each: (_loose_groups(len(sliding.parts), each.keys), len(each.bare_joints)))


def _keying(joints: list[Joint], size: KeySize, underside: Underside) -> Keying:
    """Short joints go first, since they have least choice."""
    keys: list[PlacedKey] = []
    for joint in sorted(joints, key=lambda joint: len(joint.seats)):
        keys += _keys_on(joint, size, underside, keys)
    keys.sort(key=lambda key: key.parts[::-1])
    keyed = {key.parts for key in keys}
    return Keying(size.length, keys, [joint.parts for joint in joints if joint.parts not in keyed])


def _loose_groups(part_count: int, keys: list[PlacedKey]) -> int:
    """Into how many groups the keys tie the parts."""
    links = np.array([key.parts for key in keys], np.int64).reshape(-1, 2)
    return len(np.unique(components(part_count, links[:, 0], links[:, 1])))


def _joints(sliding: Sliding, depth: float) -> list[Joint]:
    underside = sliding.underside
    surface = underside.surface
    height = 0.0 if underside.body.hollow else depth
    footprints = [sliding.footprint(number, height) for number in range(len(sliding.parts))]
    halfway_up = underside.flat(surface.points, height / 2)  # where a leaning joint is, on average
    points: Points = np.array(as_points(halfway_up))
    drifts = _drifts(underside, points, depth)
    starts, ends = side_ends(surface.faces)

    joints = []
    for (first, second), sides in sorted(_sides_between(surface.twins, sliding.part_of).items()):
        start = np.repeat(starts[sides], len(SEATS_ON_A_SIDE))
        end = np.repeat(ends[sides], len(SEATS_ON_A_SIDE))
        along = points[end] - points[start]
        seats = points[start] + along * np.tile(SEATS_ON_A_SIDE, len(sides))
        leftwards = 1j * along / abs(along)
        room = _room_for_sockets(footprints[first], footprints[second], depth)
        drift = (drifts[start] + drifts[end]) / 2
        joints.append(Joint((first, second), footprints[first], footprints[second], room, seats, leftwards, drift))
    return joints


def _sides_between(twins: Ints, part_of: Ints) -> dict[Pair, list[int]]:
    """For each pair of parts that meet, the sides of the first along the second."""
    own_part = np.repeat(part_of, 4)
    part_across = own_part[twins]
    sides = defaultdict(list)
    for side in np.flatnonzero((twins >= 0) & (own_part < part_across)):
        sides[int(own_part[side]), int(part_across[side])].append(int(side))
    return sides


def _drifts(underside: Underside, points: Points, depth: float) -> Points:
    """A shell's keys are placed in the picture but lie behind the shell, where lines from an eye have spread."""
    eye = underside.surface.eye
    if eye is None or not underside.body.hollow:
        return np.zeros_like(points)
    behind_picture = depth - underside.body.backs[:, 2]
    return np.asarray(points * behind_picture / eye)


def _room_for_sockets(first: shapely.Geometry, second: shapely.Geometry, depth: float) -> shapely.Geometry:
    """Both footprints, less a margin. Growing and then shrinking them closes the gap that a leaning joint leaves."""
    grown = first.union(second).buffer(depth, join_style="mitre")
    room = grown.buffer(-depth - RIM_MARGIN, join_style="mitre")
    shapely.prepare(room)
    return room


def _keys_on(joint: Joint, size: KeySize, underside: Underside, earlier: list[PlacedKey]) -> list[PlacedKey]:
    neighbours = [key.socket for key in earlier if set(key.parts) & set(joint.parts)]
    keys = []
    for wanted in _wanted_places(joint.seats, size.length):
        nearest_first = np.argsort(_distances(joint.seats, wanted), kind="stable")
        for seat in nearest_first[:SEATS_TRIED]:
            socket = _socket_at(joint, seat, size)
            if socket is None or any(socket.distance(other) < 2 * MARGIN for other in neighbours):
                continue
            if underside.is_free(socket):
                keys.append(PlacedKey(joint.parts, socket))
                neighbours.append(socket)
                break
    return keys


def _socket_at(joint: Joint, seat: int, size: KeySize) -> shapely.Geometry | None:
    """The socket at this seat, if it lies within the two parts and each encloses its head with a shoulder."""
    waist = joint.seats[seat]
    direction = joint.into_first[seat]
    for footprint, way in ((joint.first, direction), (joint.second, -direction)):
        head = head_outline(size.length, waist, way)
        if not footprint.contains(head.buffer(size.shoulder + size.clearance / 2, quad_segs=2)):
            return None
    socket = socket_outline(size.length, size.clearance, waist, direction)
    if not joint.room.contains(socket):
        return None
    drift = joint.drifts[seat]
    return affinity.translate(socket, drift.real, drift.imag)


def _wanted_places(seats: Points, length: float) -> list[Point]:
    """Where keys would best go, on the straight line between the joint's two ends."""
    one_end = seats[_distances(seats, seats.mean()).argmax()]
    other_end = seats[_distances(seats, one_end).argmax()]
    span = other_end - one_end
    shares = PLACES_FOR_TWO if abs(span) > TWO_KEYS_FROM * length else PLACE_FOR_ONE
    return [one_end + share * span for share in shares]


def _distances(points: Points, origin: Point) -> Floats:
    """Rounded, so that rounding errors do not decide a tie."""
    return np.asarray(np.abs(points - origin).round(6))
