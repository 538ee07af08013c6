"""Whether a finger can press each tab when its turn comes.

Seams are glued in the order of their numbers. What stands in the way of one is every piece that is joined to it by
then, in its finished place; a section that is still apart is not. The finger is a straight rod with a conical tip. It
comes from outside and must touch the bare side of the tab. Lines along its skin and its axis stand for it.

No such tip enters a fold sharper than 45°. A tab inside one is pressed by pinching the fold between two fingers, so
there a finger must reach the outside of each of the two faces.
"""

import math
from typing import NamedTuple

import numpy as np
from readback import normal, obj_faces
from scissors import find_joints, read_net, side

RADIUS, PENCIL_RADIUS = 6.0, 3.5  # mm
TAPER = math.radians(20)  # half the tip's angle, so that it enters a wedge of 45° with a little to spare
SHARP = math.radians(45)
LIFT = 0.05  # mm between the tip and the tab
FAR = 1e5  # mm
SKIN_LINES = 8
WAYS = 300  # directions that are tried
PLACES = (0.5, 0.3, 0.7)  # along the tab; one that can be pressed is enough


class Spot(NamedTuple):
    """Places of which a finger must reach one, on a surface whose normal is `bare`."""

    places: list
    bare: np.ndarray


class Seam(NamedTuple):
    face: int  # that has the tab
    other: int
    tab: Spot
    pinch: list  # the outsides of the two faces, if the tab lies in a sharp fold


def read_seams(result):
    """The faces of assembled.obj, the piece of each, and the seams by their numbers on the SVG pages."""
    net = read_net(result.folder, result.report["paper"]["side"] == "back")
    points, faces = obj_faces(result.folder / "paper/assembled.obj")
    model = [points[face] for face in faces]
    joints, landings = find_joints(net)
    mates = dict(joints)
    plates = {foot: plate for foot, plate, _ in landings}
    seams = {}
    for own, tab in net.tabs.items():
        (number,) = net.labels_in(tab, "seam")
        flat = tab @ [1, 1j]
        depth = abs(((flat - flat[0]) / (flat[-1] - flat[0])).imag).max() * math.dist(tab[0], tab[-1])
        if own in plates:
            mountain = net.sign(side(net.faces[own[0]], own[1]))
            seams[int(number.text)] = _foot_seam(model, own, plates[own], depth, mountain)
        else:
            seams[int(number.text)] = _edge_seam(model, own, mates[own][0], depth)
    pieces = [net.piece_at(net.faces[face].mean(0)) for face in range(len(model))]
    return model, pieces, seams


def _foot_seam(model, foot, plate, depth, mountain):
    """The tab lies on the wall's side of the plate, turned the way that its fold is drawn."""
    wall, k = foot
    ends = side(model[wall], k)
    bare = normal(model[plate]) * np.sign((model[wall].mean(0) - ends[0]) @ normal(model[plate]))
    return Seam(wall, plate, _spot(ends, -mountain * normal(model[wall]), depth, bare), [])


def _edge_seam(model, own, other, depth):
    """The tab lies behind the other face."""
    face, k = own
    ends = side(model[face], k)
    inwards = {each: model[each].mean(0) - ends[0] for each in (face, other)}
    tab = _spot(ends, inwards[other], depth, -normal(model[other]))
    is_sharp = normal(model[face]) @ normal(model[other]) < -math.cos(SHARP)
    is_inside = inwards[face] @ tab.bare > 0
    outsides = [_spot(ends, inwards[each], depth, normal(model[each])) for each in (face, other)]
    return Seam(face, other, tab, outsides if is_sharp and is_inside else [])


def _spot(ends, towards, depth, bare):
    """Half a tab's depth from a seam, on the side to which `towards` points."""
    a, b = ends
    across = np.cross(b - a, bare) / math.dist(a, b)
    across *= np.sign(across @ towards)
    return Spot([a + (b - a) * share + across * depth / 2 + bare * LIFT for share in PLACES], bare)


def blocked(model, pieces, seams, radius=RADIUS):
    """The numbers of the seams that can be neither pressed nor pinched when they are glued in order."""
    fans = [(f, face[[0, k, k + 1]]) for f, face in enumerate(model) for k in range(1, len(face) - 1)]
    owners, triangles = map(np.array, zip(*fans))
    section = np.unique(pieces, return_inverse=True)[1]
    failed = []
    for number, seam in sorted(seams.items()):
        section[section == section[seam.other]] = section[seam.face]
        built = triangles[section[owners] == section[seam.face]]
        if not all(_can_reach(spot, built, radius) for spot in seam.pinch or [seam.tab]):
            failed.append(number)
    return failed


def _can_reach(spot, triangles, radius):
    return any(can_press(place, spot.bare, triangles, radius) for place in spot.places)


def can_press(tip, bare, triangles, radius=RADIUS):
    """Whether a finger gets past these triangles to `tip`, on a surface whose normal is `bare`."""
    if _is_clear(tip, bare, triangles, radius):
        return True
    ways = _ways(bare)
    open_ways = ways[~_hits(np.tile(tip, (len(ways), 1)), ways * FAR, triangles)]
    return any(_is_clear(tip, way, triangles, radius) for way in open_ways)


def _ways(bare):
    """Directions on a Fibonacci spiral, from square on to the surface down to where the tip's side lies on it."""
    heights = np.linspace(1, math.sin(TAPER), WAYS)
    turns = np.arange(WAYS) * math.pi * (3 - math.sqrt(5))
    return np.outer(heights, bare) + np.sqrt(1 - heights**2)[:, None] * _ring(bare, turns)


def _ring(axis, turns):
    """Unit vectors square to `axis`."""
    return np.c_[np.cos(turns), np.sin(turns)] @ np.linalg.svd([axis])[2][1:]


def _is_clear(tip, way, triangles, radius):
    turns = np.linspace(0, math.tau, SKIN_LINES, endpoint=False)
    knuckle = tip + way * radius / math.tan(TAPER) + radius * _ring(way, turns)
    starts = np.vstack([np.tile(tip, (SKIN_LINES + 1, 1)), knuckle])
    spans = np.vstack([knuckle - tip, np.tile(way * FAR, (SKIN_LINES + 1, 1))])
    return not _hits(starts, spans, triangles).any()


def _hits(starts, spans, triangles):
    """For each line, whether it passes through a triangle, by the Möller-Trumbore test."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    offsets = starts[:, None] - triangles[:, 0]
    normals = np.cross(first, second)
    swept = np.cross(offsets, spans[:, None])
    with np.errstate(all="ignore"):  # a line along a triangle's plane meets it nowhere
        scale = -1 / (spans @ normals.T)
        u = (swept * second).sum(2) * scale
        v = -(swept * first).sum(2) * scale
        share = (offsets * normals).sum(2) * scale
        return ((u >= 0) & (v >= 0) & (u + v <= 1) & (share > 0) & (share <= 1)).any(1)
