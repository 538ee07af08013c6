"""The lattice's grid on the box's floor: lines, a dot under each corner, and numbers along the two open edges.

All is laid out as the floor is seen from above, in mm from the grid's origin, with a point written x1 + x2·j.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from fabricate.drawing.page import OUTLINE, Box, Shape, Style, Text, line, ring
from fabricate.drawing.text.label_room import Spot, centred, middle_of
from fabricate.geometry.arrays import Floats, Point, around, as_points, as_xy, distinct
from fabricate.surface.lattice import FloorGrid, corner_integers

from ..assembly.plan import Plan
from ..five_steps import signed
from ..frames.box import ARROW_REACH, NUMBERED_BORDER, UP
from ..lattice import floor_grid, floor_plates
from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from .layout import Layout

LINE_ROLE = "grid-line"
GRID_LINE = Style("#bdbdbd", 0.12)  # pale, as no cut or fold is
DOT = Style(None, fill=OUTLINE)
ORIGIN_RING = Style(OUTLINE, 0.25)
# In mm:
DOT_RADIUS, RING_RADIUS = 0.8, 1.7
NUMBER_SIZE, NUMBER_INSET = 2.8, 2.2  # the middle of a number lies this far inside its edge
NAME_SIZE, NAME_INSET = 3.6, 6.6  # an axis has its name in a second row
CLEAR_OF_EDGE = 0.3  # any nearer to a plate's edge, and the grid would be printed over the cut or the fold
LEAST_PART = 1e-3  # or in mm²; less of a shape is not drawn
LETTER = 0.55 + 0.75j  # the width and height of a digit, in font sizes


Mark = Shape | Text


class GridMarks:
    """What the grid adds to each plate, in the coordinates of its outline. That is nothing if there is no grid."""

    def __init__(self, plan: Plan, layout: Layout) -> None:
        self._model = model = plan.model
        self._marks: dict[int, list[Mark]] = {}
        grid = floor_grid(model)
        if grid is None:
            return
        floor = _Floor(model, grid)
        drawn = {plate: floor.marks_on(plate) for plate in floor_plates(model)}
        for plate in floor_plates(model):
            marks = list(drawn[plate])
            if layout.back:  # then a tab lies on the next plate's printed side, so it repeats what it covers
                for side in plan.piece_of[plate].tabs:
                    if side[0] == plate and model.glued_to(side) in drawn:
                        marks += _within(floor.tab_outline(plan.piece_of[plate], side), drawn[model.glued_to(side)])
            self._marks[plate] = [floor.on_plate(plate, mark) for mark in marks]

    def on_face(self, face: int) -> list[Mark]:
        return list(self._marks.get(face, ()))

    def spots(self, face: int) -> tuple[Spot, ...]:
        """The room that other labels must leave. They may stand on the lines."""
        return tuple(_spot_of(mark) for mark in self._marks.get(face, ()) if mark.role != LINE_ROLE)

    def spots_on_tab(self, side: Side) -> tuple[Spot, ...]:
        """The same, in the coordinates of the tab on this side."""
        face, corner = side
        if face not in self._marks:
            return ()
        start, end = list(around(self._model.outlines[face]))[corner]
        along = (end - start) / abs(end - start)
        return tuple(Spot((centre - start) / along, way / along, half) for centre, way, half in self.spots(face))


class _Floor:
    """Lays the marks out as seen from above."""

    def __init__(self, model: PaperModel, grid: FloorGrid) -> None:
        self.model = model
        self.grid = grid
        self.dots: Floats = distinct(corner_integers(model.surface)[:, :2]).astype(float) * grid.pitch
        self.whole = self._box_of(np.concatenate([model.corners(plate) for plate in floor_plates(model)]))

    def marks_on(self, plate: int) -> list[Mark]:
        box = self._box_of(self.model.corners(plate))
        marks: list[Mark] = [*_discs_on(box, self.dots, DOT_RADIUS, DOT, "grid-dot")]
        marks += _discs_on(box, np.zeros((1, 2)), RING_RADIUS, ORIGIN_RING, "grid-origin")
        taken = list(map(_spot_of, marks))
        for label in self._labels(box):
            spot = _spot_of(label)
            if not any(map(spot.touches, taken)):
                marks.append(label)
                taken.append(spot)
        return [*self._lines(box), *marks]

    def tab_outline(self, piece: Piece, side: Side) -> list[Point]:
        """Where the tab on this side lies when it is glued, flat, onto the next plate."""
        start, end = piece.side(side)
        outline = np.array(piece.tabs[side].points)
        along_side = (outline - start) / (end - start)
        if self.model.normal(side[0]) @ UP < 0:  # the plate is laid out as seen from below
            along_side = along_side.conjugate()
        first, last = as_points(self._from_above(self.model.points[list(self.model.side_ends(side))]))
        return list(first + along_side * (last - first))

    def on_plate(self, plate: int, mark: Mark) -> Mark:
        """A mark in the coordinates of a plate's outline, which may be a mirror image of those here."""
        if isinstance(mark, Shape):
            return mark._replace(points=self._flatten(plate, mark.points))
        at, above = self._flatten(plate, [mark.at, mark.at + 1j * mark.direction])
        return mark._replace(at=at, direction=(above - at) / 1j)

    def _lines(self, box: Box) -> Iterator[Shape]:
        """The lines across a plate. They stop short of the numbers."""
        box = box.inset(CLEAR_OF_EDGE, CLEAR_OF_EDGE)
        bottom = max(box.bottom, self.whole.bottom + NUMBERED_BORDER)
        right = min(box.right, self.whole.right - NUMBERED_BORDER)
        for x1 in self._multiples(box.left, box.right):
            yield line(complex(x1, bottom), complex(x1, box.top), GRID_LINE, LINE_ROLE)
        for x2 in self._multiples(box.bottom, box.top):
            yield line(complex(box.left, x2), complex(right, x2), GRID_LINE, LINE_ROLE)

    def _labels(self, box: Box) -> Iterator[Text]:
        """The numbers and names on a plate's open edges, upright from outside the box."""
        if math.isclose(box.bottom, self.whole.bottom):
            yield from self._axis("x1", 1, 1j * box.bottom, box.left, box.right)
        if math.isclose(box.right, self.whole.right):
            yield from self._axis("x2", 1j, box.right, box.bottom, box.top)

    def _axis(self, name: str, along: Point, zero: Point, low: float, high: float) -> Iterator[Text]:
        """The labels of an edge that runs `along` an axis, from `low` to `high` mm past its point `zero`."""
        pitch = self.grid.pitch
        for place in self._multiples(low, high):
            number = signed(round(place / pitch))
            half_width = len(number) * LETTER.real * NUMBER_SIZE / 2 + CLEAR_OF_EDGE
            on_plate = min(max(place, low + half_width), high - half_width)  # so that no cut parts it
            at = zero + along * complex(on_plate, NUMBER_INSET)
            yield centred(Text(number, at, NUMBER_SIZE, direction=along, role=f"grid-{name}"))

        # Between two lines there is no dot. Of those places, the name takes the middlemost that the arrow leaves.
        middle = (low + high) / 2
        halfway = [place + pitch / 2 for place in self._multiples(low - pitch, high)]
        between = [place for place in halfway if low + NAME_SIZE < place < high - NAME_SIZE] or [middle]
        between.sort(key=lambda place: round(abs(place - middle), 3))
        places = [zero + along * complex(place, NAME_INSET) for place in between]
        yield centred(Text(name, min(places, key=self._is_by_arrow), NAME_SIZE, direction=along, role="grid-axis"))

    def _is_by_arrow(self, place: Point) -> bool:
        arrow = self.model.arrow
        assert arrow is not None  # every box has one
        tail, tip = as_points(self._from_above(np.array([arrow.tail, arrow.tip])))
        return abs(place - (tail + tip) / 2) < ARROW_REACH * abs(tip - tail) + NAME_SIZE / 2

    def _multiples(self, low: float, high: float) -> list[float]:
        """The places of the grid's lines between these two."""
        pitch = self.grid.pitch
        return [number * pitch for number in range(math.ceil(low / pitch), math.floor(high / pitch) + 1)]

    def _from_above(self, points: Floats) -> Floats:
        return self.grid.pairs(points) * self.grid.pitch

    def _box_of(self, corners: Floats) -> Box:
        seen = self._from_above(corners)
        return Box(*seen.min(axis=0).tolist(), *np.ptp(seen, axis=0).tolist())

    def _flatten(self, plate: int, points: Sequence[Point]) -> list[Point]:
        return self.model.flatten(plate, self.grid.places(as_xy(points) / self.grid.pitch))


def _spot_of(mark: Mark) -> Spot:
    if isinstance(mark, Text):
        extent = complex(len(mark.text) * LETTER.real, LETTER.imag) * mark.size
        return Spot(middle_of(mark), mark.direction, extent / 2)
    corners = as_xy(mark.points)
    low, high = complex(*corners.min(axis=0)), complex(*corners.max(axis=0))
    return Spot((low + high) / 2, 1, (high - low) / 2)


def _discs_on(box: Box, centres: Floats, radius: float, style: Style, role: str) -> Iterator[Shape]:
    """As much of each disc as lies on a plate. The next plate has the rest."""
    low, high = (box.left, box.bottom), (box.right, box.top)
    distances = np.linalg.norm(centres - centres.clip(low, high), axis=1)
    for centre in as_points(centres[distances < radius]):
        yield from clipped(Shape(ring(centre, radius), style, role=role), shapely.box(*low, *high))


def _within(outline: list[Point], marks: list[Mark]) -> Iterator[Mark]:
    """The parts of shapes that lie in an outline, and the texts whose middles do."""
    region = shapely.Polygon(as_xy(outline))
    for mark in marks:
        if isinstance(mark, Shape):
            yield from clipped(mark, region)
        elif shapely.contains_xy(region, *as_xy([middle_of(mark)])[0]):
            yield mark


def clipped(shape: Shape, region: shapely.Geometry) -> list[Shape]:
    """The parts of a line or of a polygon that lie in a region."""
    corners = as_xy(shape.points)
    if shape.closed:
        parts = shapely.get_parts(shapely.Polygon(corners) & region)
        outlines = [part.exterior.coords[:-1] for part in parts if part.area > LEAST_PART]
    else:
        parts = shapely.get_parts(shapely.LineString(corners) & region)
        outlines = [part.coords[:] for part in parts if part.length > LEAST_PART]
    return [shape._replace(points=as_points(np.array(outline))) for outline in outlines]
