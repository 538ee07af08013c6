"""The guide's plans, which show where the print, the eye and the light go. Lengths are in mm."""

import cmath
import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.drawing.documents.figures import Figure, caption
from fabricate.drawing.page import FRAME_TINT, GREY, INK, WHITE, Box, Item, Shape, Style, Text, line, rectangle, ring
from fabricate.geometry.arrays import Floats, Point, as_points
from fabricate.geometry.mesh import points_of

from .shadow_stage import Stage
from .where_to_look import Vantage, length_text

WIDTH, HEIGHT = 74.0, 52.0
DRAWING = Box(4, -42, 58, 36)  # labels lie round it, and the legend under it
LEGEND_DROP = 9.5
LABEL_SIZE = 3.0
LABEL_GAP = 1.5
SPOT_RADIUS = 1.2  # of the eye or the torch
ARC_RADIUS = 12.0
LEG = 22.0  # of an angle
ARC_STEPS = 8
FARTHEST = 2.2  # times the model's size; an eye or a torch is drawn no farther away, so that the model can be seen
WALL_BREADTH = 2.2  # times the model's
SUN_HEIGHT = math.radians(30)  # an example

GROUND = Style(width=0.6)
MODEL = Style(fill="#c9c4b8")
FURNITURE = Style(GREY, 0.15, FRAME_TINT)
SIGHT_LINE = Style(width=0.3, dash=(1.5, 1))
MEASURE = Style(GREY, 0.15)

Anchor = Literal["start", "middle", "end"]


class _Sketch:
    """Its methods take points on the page, which `place` gives."""

    def __init__(self, extent: Sequence[Point], legend: str) -> None:
        self.scale, self._shift = DRAWING.fit(extent)
        whole_width = DRAWING._replace(left=0, width=WIDTH)
        self.items: list[Item] = [caption(f"{legend}, not to scale", whole_width, LEGEND_DROP, LABEL_SIZE)]

    def place(self, point: Point) -> Point:
        return point * self.scale + self._shift

    def add_model(self, outlines: Sequence[Sequence[Point]]) -> None:
        self.items += [Shape([self.place(point) for point in outline], MODEL) for outline in outlines]

    def add_sight_line(self, middle: Point, eye: Point) -> None:
        self.items += [line(middle, eye, SIGHT_LINE), Shape(ring(eye, SPOT_RADIUS), Style(None, fill=INK), role="eye")]

    def add_angle(self, corner: Point, start: Point, end: Point, text: str) -> None:
        """Between two directions, of which the first gets a line of its own."""
        first = start / abs(start)
        turn = cmath.phase(end / start)
        arc = [corner + first * cmath.rect(ARC_RADIUS, turn * step / ARC_STEPS) for step in range(ARC_STEPS + 1)]
        self.items += [line(corner, corner + first * LEG, MEASURE), Shape(arc, MEASURE, closed=False)]
        beyond_arc = corner + first * cmath.rect(ARC_RADIUS + LABEL_SIZE, turn / 2)
        self.items.append(Text(text, beyond_arc - 1j * LABEL_SIZE / 3, LABEL_SIZE, "middle"))

    def label(self, text: str, at: Point, above: bool = True, anchor: Anchor = "middle") -> None:
        rise = LABEL_GAP if above else -LABEL_GAP - LABEL_SIZE * 2 / 3
        self.items.append(Text(text, at + 1j * rise, LABEL_SIZE, anchor))

    def figure(self) -> Figure:
        return Figure(WIDTH, HEIGHT, self.items)


def eye_sketch(view: Vantage, meshes: Sequence[Trimesh]) -> Figure:
    """A table is seen from the side. A wall or a standing model is seen from above, with the person below it."""
    is_from_above = view.stance != "lying"

    def flat(points: Floats) -> np.ndarray:
        in_section = view.in_section(points)
        return in_section.conjugate() if is_from_above else in_section

    outlines = [_hull(flat(points_of(mesh))) for mesh in reversed(meshes)]  # a stand lies under its model
    centre, eye = flat(np.array([(0, 0, 0), (0, 0, _drawn_distance(view, meshes[0]))])).tolist()
    legend = "From above" if is_from_above else "From the side"
    sketch = _Sketch([eye, *(point for outline in outlines for point in outline)], legend)
    origin, centre, eye = (sketch.place(point) for point in (0, centre, eye))

    sketch.add_model(outlines)
    sketch.add_sight_line(centre, eye)
    sketch.label("eye", eye + LABEL_GAP, above=not is_from_above, anchor="start")
    if view.stance == "standing":
        sketch.label(length_text(view.distance), (centre + 2 * eye) / 3 + LABEL_GAP, anchor="start")
        if not view.is_square_on:
            sketch.add_angle(centre, -1j, eye - centre, f"{view.angle}°")
            sketch.label("straight in front", centre - 1j * LEG, above=False)
        return sketch.figure()

    foot = complex(eye.real, origin.imag)
    sketch.items += [line(1j * origin.imag, WIDTH + 1j * origin.imag, GROUND), line(foot, eye, MEASURE)]
    sketch.label("wall" if is_from_above else "table", WIDTH + 1j * origin.imag, is_from_above, "end")
    sketch.label(length_text(view.eye.imag), (foot + eye) / 2 + LABEL_GAP, anchor="start")
    if not view.is_square_on:
        sketch.label(length_text(abs(view.eye.real)), (origin + foot) / 2, above=is_from_above)
    return sketch.figure()


def torch_sketch(view: Vantage, stage: Stage, model: Trimesh) -> Figure:
    """From above, with the torch on the left and the wall on the right."""

    def outline(mesh: Trimesh) -> list[Point]:
        x, _, z = points_of(mesh).T
        return _hull(-z - 1j * x)

    book = outline(stage.book)
    away = _drawn_distance(view, model)
    reach = WALL_BREADTH * abs(points_of(model)[:, 0]).max()
    wall_ends = [complex(stage.wall, -reach), complex(stage.wall, reach)]
    sketch = _Sketch([-away, *book, *wall_ends], "From above")
    torch, centre = sketch.place(-away), sketch.place(0)
    wall_near, wall_far = map(sketch.place, wall_ends)

    sketch.items += [Shape([sketch.place(corner) for corner in book], FURNITURE), line(wall_near, wall_far, GROUND)]
    sketch.add_model([outline(model)])
    sketch.add_sight_line(sketch.place(stage.wall), torch)
    sketch.label("torch", torch + 1j * SPOT_RADIUS)
    sketch.label("wall", (wall_near + wall_far) / 2 + LABEL_GAP, anchor="start")
    sketch.label("book", sketch.place(max(book, key=lambda corner: corner.imag)))
    if not view.is_square_on:
        out_of_face = complex(-view.axes[1, 2], -view.axes[1, 0])
        sketch.add_angle(centre, out_of_face, -1, f"{view.angle}°")

    ticks = [complex(point.real, wall_near.imag - LABEL_GAP) for point in (torch, centre, wall_near)]
    sketch.items += [line(ticks[0], ticks[2], MEASURE), *(line(tick - 1j, tick + 1j, MEASURE) for tick in ticks)]
    sketch.label(length_text(view.distance), (ticks[0] + ticks[1]) / 2, above=False)
    sketch.label(length_text(stage.wall), (ticks[1] + ticks[2]) / 2, above=False)
    return sketch.figure()


def sun_sketch(model: Trimesh) -> Figure:
    """From the side: the print and a card on a book, which is tilted to point at the sun."""
    _, y, z = points_of(model).T
    tilt = cmath.rect(1, -SUN_HEIGHT)
    size = max(np.ptp(y), np.ptp(z))  # the book, the card and the rays are drawn in shares of it
    front, back = -z.max() - size / 10, -z.min() + size / 10
    book = [corner * tilt for corner in rectangle(complex(front, y.min() - size / 10), complex(back, y.min()))]
    card = [complex(back, height) * tilt for height in (y.min(), y.max() + size / 10)]
    heights = np.linspace(y.min(), y.max(), 5)[1:-1]
    rays = [(complex(front - size * 0.7, height) * tilt, complex(back, height) * tilt) for height in heights]
    sun = complex(front - size, heights[1]) * tilt
    sketch = _Sketch([*book, *card, sun], "From the side")

    sketch.items.append(Shape([sketch.place(corner) for corner in book], FURNITURE))
    sketch.add_model([_hull((-z + 1j * y) * tilt)])
    sketch.items += [line(sketch.place(start), sketch.place(end), SIGHT_LINE) for start, end in rays]
    sketch.items.append(line(sketch.place(card[0]), sketch.place(card[1]), GROUND))
    sketch.items.append(Shape(ring(sketch.place(sun), 2 * SPOT_RADIUS, sides=24), Style(fill=WHITE)))
    sketch.label("sun", sketch.place(sun) - 3j * SPOT_RADIUS, above=False)
    sketch.label("card", sketch.place(card[1]) + LABEL_GAP, anchor="start")
    sketch.label("book", sketch.place((book[0] + book[1]) / 2), above=False, anchor="end")
    return sketch.figure()


def _drawn_distance(view: Vantage, model: Trimesh) -> float:
    return min(view.distance, FARTHEST * float(np.ptp(points_of(model), axis=0).max()))


def _hull(points: np.ndarray) -> list[Point]:
    hull = shapely.convex_hull(shapely.linestrings(points.real, points.imag))
    return as_points(shapely.get_coordinates(hull)[:-1])
