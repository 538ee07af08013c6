"""Drawings of tilings as other programs make them. Points are complex numbers."""

from collections import Counter, defaultdict

import numpy as np
import shapely

GOLDEN = (1 + 5**0.5) / 2


def key(*points):
    """The same for the same points in any order."""
    return frozenset((round(p.real, 5), round(p.imag, 5)) for p in points)


def sides(shapes):
    return [(shape[k - 1], shape[k]) for shape in shapes for k in range(len(shape))]


def edges_once(shapes):
    return [np.array(side) for side in {key(*side): side for side in sides(shapes)}.values()]


def halves(rhombs):
    """Robinson's triangles: a wide rhomb is cut along its long diagonal, and a narrow one along its short one."""
    triangles = []
    for rhomb in rhombs:
        diagonal = abs(rhomb[0] - rhomb[2]) / abs(rhomb[0] - rhomb[1])
        cut_here = min(abs(diagonal - GOLDEN), abs(diagonal - 1 / GOLDEN)) < 0.01
        a, b, c, d = rhomb if cut_here else np.roll(rhomb, 1)
        triangles += [np.array([a, b, c]), np.array([c, d, a])]
    return triangles


def shrunk(shapes, share):
    return [shape.mean() + (shape - shape.mean()) * share for shape in shapes]


def inset(shapes, distance):
    outlines = [shapely.Polygon(np.column_stack([shape.real, shape.imag])) for shape in shapes]
    inner = [outline.buffer(-distance, join_style="mitre") for outline in outlines]
    return [np.array(outline.exterior.coords[:-1]) @ [1, 1j] for outline in inner]


def half_kites_and_darts(deflations, centre, radius):
    """A disc from the deflated sun, as (kind, tip, end of the axis, wing). The short side is 1."""
    size = GOLDEN ** (deflations + 1)
    spokes = size * np.exp(0.2j * np.pi * np.arange(11))
    pieces = [("kite", 0j, spokes[k + k % 2], spokes[k + 1 - k % 2]) for k in range(10)]
    for _ in range(deflations):
        smaller = []
        for kind, tip, end, wing in pieces:
            if kind == "kite":
                on_axis = tip + (end - tip) / GOLDEN
                on_side = wing + (tip - wing) / GOLDEN
                smaller += [
                    ("dart", tip, on_side, on_axis),
                    ("kite", wing, on_axis, on_side),
                    ("kite", wing, on_axis, end),
                ]
            else:
                on_side = tip + (wing - tip) / GOLDEN
                smaller += [("kite", tip, end, on_side), ("dart", wing, on_side, end)]
        pieces = smaller
    return [piece for piece in pieces if abs((piece[1] + piece[2]) / 2 - centre) < radius]


def kites_and_darts(pieces):
    """The whole tiles among these halves, each from its tip; and how many are kites."""
    on_axis = defaultdict(list)
    for kind, tip, end, wing in pieces:
        on_axis[kind, key(tip, end)].append((tip, wing, end))
    whole = {name: pair for name, pair in on_axis.items() if len(pair) == 2}
    tiles = [np.array([*one, other[1]]) for one, other in whole.values()]
    return tiles, sum(kind == "kite" for kind, _ in whole)


def shared_long_sides(tiles):
    """The middle of each long side that two kites or darts share."""
    long = [side for side in sides(tiles) if abs(side[0] - side[1]) > 1.3]
    uses = Counter(key(*side) for side in long)
    return np.array(list({key(*side): sum(side) / 2 for side in long if uses[key(*side)] == 2}.values()))


def svg(closed=(), lines=(), place=lambda points: points, transform=""):
    """`place` moves, scales or rounds the points of each shape."""
    body = ""
    for tag, shapes in (("polygon", closed), ("polyline", lines)):
        for shape in shapes:
            points = " ".join(f"{p.real:.5f},{-p.imag:.5f}" for p in place(np.array(shape)))
            body += f'<{tag} points="{points}"/>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" stroke="black"><g transform="scale(1) {transform}">{body}</g></svg>'
    )


def csv(shapes, place=lambda points: points):
    return "\n".join(",".join(f"{p.real:.5f},{p.imag:.5f}" for p in place(shape)) for shape in shapes)
