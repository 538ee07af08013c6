"""Sticking a printed decal on its panel."""

import numpy as np
import shapely
from ink import arrow_direction


def points_of(polygon):
    return np.array([pair.split(",") for pair in polygon.get("points").split()], float)


def laid_on(decal, panel):
    """Each way to lay a decal, face out, on a panel's front: as functions from its page to the view frame."""
    front = shapely.get_coordinates(panel.shape.convex_hull.exterior) @ [1, 1j]
    on_page = decal @ [1, 1j]  # an SVG's y runs down, which mirrors it as the sheet does

    def longest_chord(points):
        lengths = abs(points[:, None] - points)
        return points[list(np.unravel_index(lengths.argmax(), lengths.shape))]

    def middle(points):
        return complex(*shapely.Polygon(np.column_stack([points.real, points.imag])).centroid.coords[0])

    rough = np.subtract(*longest_chord(front)) / np.subtract(*longest_chord(on_page))
    turns = rough / abs(rough) * np.exp(1j * np.radians(np.arange(-4, 4, 0.05)))
    for half_turn in (1, -1):
        moved = half_turn * turns[:, None] * (on_page - middle(on_page)) + middle(front)
        misfits = shapely.distance(panel.shape.exterior, shapely.points(moved.real, moved.imag)).max(axis=1)
        turn = half_turn * turns[misfits.argmin()]
        if misfits.min() < 0.3:
            yield lambda points, turn=turn: panel.in_view(
                (points @ [1, 1j] - middle(on_page)) * turn + middle(front), 0
            )


def arrow_after(sheet, name):
    """The tail and the tip of the arrow that follows a name, with y running down as in an SVG."""
    (words,) = sheet.saying(name)
    arrows = [shape for shape in sheet.shapes if len(shape.points) == 7 and shape.fill]
    arrow = min(arrows, key=lambda shape: abs(shape.points.mean() - words.middle - 8 * words.direction))
    way = arrow_direction(arrow.points)
    return np.array([(0, 0), (way.real, -way.imag)])
