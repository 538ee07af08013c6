"""The finished paper model for the viewer: its pieces without their tabs, and the hinges that lay each flat."""

from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from fabricate.drawing.page import WHITE
from fabricate.geometry.arrays import Floats, Ints, unit
from fabricate.products.likeness import NO_PARENT, UPRIGHT, Body, Hinge, Likeness, Picture, Seam
from fabricate.project.settings import Settings
from fabricate.surface.model import FLAT

from .assembly.plan import Plan
from .assembly.tasks import tasks_of
from .guide.step_words import StepWords
from .lattice import floor_plates
from .model import PaperModel, Side
from .pages.layout import Layout
from .pages.tints import face_tints
from .unfolding.piece import Piece

if TYPE_CHECKING:
    from fabricate.surface.picture import Projection

LEAST_AREA = 1e-6  # mm²; a smaller triangle only spans a straight corner
AREA_DIGITS = 2  # of a tile's two equal triangles, the last is taken, whatever the rounding


def likeness_of(plan: Plan, layout: Layout, settings: Settings, projection: "Projection | None") -> Likeness:
    """A body for each piece, in the order of the guide's steps."""
    model = plan.model
    tints = [tint or model.bare_colour for tint in face_tints(model, layout)]
    palette = list(dict.fromkeys(tints))
    colours = np.array([palette.index(tint) for tint in tints])
    picture = None
    if projection:
        picture = Picture(projection.small_jpeg(), projection.box, colour=len(palette))
        colours[: model.tiles] = picture.colour
        palette.append(WHITE)

    tasks = tasks_of(plan)
    words = StepWords(plan, settings)
    pieces = _Pieces(model, colours)
    lines: list[tuple[int, int]] = []
    for step, task in enumerate(tasks):
        for piece in task.uncut:
            pieces.add(piece, words.piece_title(piece), step)
            lines += map(pieces.ends, _printed_sides(model, piece, layout, has_picture=picture is not None))

    floor = [model.corners(plate) for plate in floor_plates(model)]
    return Likeness(
        label="Board model" if model.is_corrugated else "Paper model",
        up=UPRIGHT if model.up is None else model.up,
        palette=palette,
        bodies=pieces.bodies,
        steps=[f"{words.heading(task)}. {words.advice(task, task.step.seams)}" for task in tasks],
        lines=lines,
        hinges=pieces.hinges,
        seams=list(_seams(plan, pieces)),
        letters=plan.letters_of_points(),
        box_floor=np.concatenate(floor) if floor else None,
        back=model.bare_colour,
        picture=picture,
    )


class _Pieces:
    """Gathers bodies and their hinges. Each face has points of its own, so that it can turn."""

    def __init__(self, model: PaperModel, colours: Ints) -> None:
        """`colours` holds each face's place in the palette."""
        self.bodies: list[Body] = []
        self.hinges: list[Hinge] = []
        self.triangle_of: dict[int, int] = {}  # by face, its largest
        self._model = model
        self._colours = colours
        self._hinge_of: dict[int, int] = {}  # by face
        self._first_point: dict[int, int] = {}  # by face
        self._point_count = 0
        self._triangle_count = 0

    def add(self, piece: Piece, name: str, step: int) -> None:
        model = self._model
        corners: list[int] = []
        fans = []  # faces are convex, so each is a fan of triangles from its first corner
        faces_of_fans = []
        for face, fold in _from_the_middle_out(model, piece):
            first = len(corners)
            corners += model.faces[face]
            self._add_hinge(face, fold)
            for corner in range(first + 1, len(corners) - 1):
                fans.append((first, corner, corner + 1))
                faces_of_fans.append(face)

        points = model.points[corners]
        triangles = np.array(fans)
        one, two, three = points[triangles.T]
        areas = np.linalg.norm(np.cross(two - one, three - one), axis=1) / 2
        has_area = areas > LEAST_AREA
        faces = np.array(faces_of_fans)[has_area]
        self.bodies.append(Body(name, step, points, triangles[has_area], self._colours[faces]))

        for triangle in areas[has_area].round(AREA_DIGITS).argsort(kind="stable").tolist():
            self.triangle_of[int(faces[triangle])] = self._triangle_count + triangle
        self._triangle_count += len(faces)

    def ends(self, side: Side) -> tuple[int, int]:
        """The numbers of the points at which a side starts and ends."""
        face, corner = side
        first = self._first_point[face]
        return first + corner, first + (corner + 1) % len(self._model.faces[face])

    def _add_hinge(self, face: int, fold: Side | None) -> None:
        first = self._point_count
        self._first_point[face] = first
        self._point_count += len(self._model.faces[face])
        self._hinge_of[face] = len(self.hinges)
        if fold is None:
            self.hinges.append(Hinge(first, NO_PARENT, self.ends((face, 0)), 0.0))
        else:
            # A fold's angle is the turn about the side that takes its face's normal to the neighbour's.
            parent = self._hinge_of[self._model.glued_to(fold)]
            self.hinges.append(Hinge(first, parent, self.ends(fold), self._model.folds[fold]))


def _seams(plan: Plan, pieces: _Pieces) -> Iterator[Seam]:
    """Both halves of every seam."""
    model = plan.model
    for number, side in plan.tab_of.items():
        face, other_face = side[0], model.glued_to(side)
        start, end = model.points[list(model.side_ends(side))]
        middle = (start + end) / 2
        along = unit(end - start)
        outwards = np.cross(along, model.normal(face))
        has_tab = side in plan.piece_of[face].tabs
        yield Seam(number, plan.name_of(other_face), has_tab, pieces.triangle_of[face], middle, outwards)

        if side in model.landings:
            middle = _middle_on_plate(model, side)
        outwards = np.cross(model.normal(other_face), along)
        has_tab = model.mate(side) in plan.piece_of[other_face].tabs
        yield Seam(number, plan.name_of(face), has_tab, pieces.triangle_of[other_face], middle, outwards)


def _middle_on_plate(model: PaperModel, foot: Side) -> Floats:
    """The middle of a wall's glue mark on the plate that has its number. The foot may run on across other plates."""
    plate = model.glued_to(foot)
    mark = model.on_plate(plate, model.points[list(model.side_ends(foot))])
    return np.asarray(model.corners(plate)[0] + mark.centroid.coords[0] @ model.axes[plate, :2])


def _from_the_middle_out(model: PaperModel, piece: Piece) -> Iterator[tuple[int, Side | None]]:
    """A breadth-first search over the folds. Gives each face with its side that folds onto an earlier one.

    The first face has none. It is near the middle, so that the piece swings little as it unfolds.
    """
    points = piece.points
    root = piece.faces_outwards_from(sum(points) / len(points))[0]
    yield root, None
    reached = {root}
    waiting = deque([root])
    while waiting:
        face = waiting.popleft()
        for corner, mate in enumerate(model.mates[face]):
            if mate and (face, corner) in piece.folds and mate[0] not in reached:
                yield mate[0], mate
                reached.add(mate[0])
                waiting.append(mate[0])


def _printed_sides(model: PaperModel, piece: Piece, layout: Layout, has_picture: bool) -> list[Side]:
    """The sides that have a line on the side of the paper that is on show. A fold is listed once."""
    cuts = piece.cut_sides()
    folds = sorted(side for side in piece.folds if model.stands_for_pair(side))
    if not layout.back:
        return cuts + [side for side in folds if model.is_tile(side[0]) or abs(model.folds[side]) >= FLAT]
    if has_picture:
        return []
    # front.pdf outlines the tiles alone. Tiles are numbered first, so a fold's lower face tells if it touches one.
    round_tiles = [side for side in cuts if model.is_tile(side[0])]
    return round_tiles + [side for side in folds if model.is_tile(model.glued_to(side))]
