"""Choosing the sides from which a step is drawn, so that its seams can be seen.

This is a greedy set cover: of a fixed list of cameras, take the one that shows most of the seams, and repeat with
those that are left.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fabricate.drawing.solids.camera import axes_from
from fabricate.drawing.solids.hidden_lines import in_sight, normals_of
from fabricate.geometry.arrays import Flags, Floats, Ints, unit

from ..model import PaperModel, Side

# Turn and tilt in degrees. They avoid multiples of 18°, along which faces are seen edge on.
TURNS = (-14, 14, -41, 41, -68, 68, -112, 112, -152, 152)
TILTS = (22, -22, 57, -57)
MOST_SIDES = 3  # from which the same seams are drawn
STRETCHES = 7  # a seam's visibility is tried in the middle of each of so many equal stretches
MIDDLE_STRETCHES = slice(2, 5)  # a seam counts as seen if these are
BESIDE_SEAM = 0.3  # mm; it is tried on the paper beside it, or a foot would show through its plate
END_ON = 0.35  # a seam that looks shorter than this share of its length is not seen

# What a camera is worth beyond the seams that it shows, in seams. These were found by trial.
WORTH_OF_PIECE = 1.2  # if all of the new piece faces it
WORTH_OF_WHOLE = 1.0  # if all that is drawn faces it
WORTH_OF_FRONT = 0.35  # the model is easiest to recognise from the front
WORTH_OF_ABOVE = 0.15  # and a maker looks down on it
MOST_FACES_TRIED = 24  # of the new piece


class CameraAngle(NamedTuple):
    turn: float
    tilt: float

    @property
    def axes(self) -> Floats:
        return axes_from(self.turn, self.tilt)

    @property
    def words(self) -> str:
        """As in "from the front left, above"."""
        side = "left" if self.turn < 0 else "right"
        if abs(self.turn) < 30:
            place = "the front"
        elif abs(self.turn) < 60:
            place = f"the front {side}"
        elif abs(self.turn) < 120:
            place = f"the {side}"
        else:
            place = "behind"
        return f"from {place}, {'above' if self.tilt > 0 else 'below'}"


ANGLES = [CameraAngle(turn, tilt) for tilt in TILTS for turn in TURNS]
_CAMERAS = np.array([angle.axes for angle in ANGLES])


class SeamInView(NamedTuple):
    number: int
    ends: Floats
    shows: Flags  # for each of its stretches


class StepView(NamedTuple):
    angle: CameraAngle
    seams: list[SeamInView]


def choose_views(model: PaperModel, faces: Floats, new: Ints, tabs: dict[int, Side]) -> list[StepView]:
    """Views that between them hold each of these seams once. `new` tells which of the `faces` are being added."""
    numbers = list(tabs)
    ends = np.array([_ends(model, tab) for tab in tabs.values()]).reshape(-1, 2, 3)
    shows, worth = _try_cameras(faces, new, _probes(model, list(tabs.values())))
    cosines = _CAMERAS[:, 2] @ unit(ends[:, 1] - ends[:, 0]).T
    seen = shows[..., MIDDLE_STRETCHES].all(axis=2) & (1 - cosines**2 > END_ON**2)

    chosen: list[int] = []
    view_of = np.full(len(numbers), -1)
    while len(chosen) < MOST_SIDES:
        gains = (seen & (view_of < 0)).sum(axis=1)
        if chosen and not gains.any():
            break
        useful = gains > 0 if gains.any() else np.ones(len(gains), bool)
        best = int(np.where(useful, gains + worth, -np.inf).round(6).argmax())
        view_of[seen[best] & (view_of < 0)] = len(chosen)
        chosen.append(best)
    view_of[view_of < 0] = 0  # what no camera shows is drawn as hidden in the first view

    views = []
    for index, best in enumerate(chosen):
        held = np.flatnonzero(view_of == index)
        views.append(StepView(ANGLES[best], [SeamInView(numbers[n], ends[n], shows[best, n]) for n in held]))
    return views


def _try_cameras(faces: Floats, new: Ints, probes: Floats) -> tuple[Flags, Floats]:
    """For each camera: which stretches of each seam it shows, and what else it is worth."""
    normals = normals_of(faces)
    tried = new[:: 1 + len(new) // MOST_FACES_TRIED]
    areas = np.linalg.norm(np.cross(faces, np.roll(faces, -1, axis=1)).sum(axis=1), axis=1)
    points = np.concatenate([faces[tried].mean(axis=1), probes.reshape(-1, 3)])
    clear = in_sight(points, faces, _CAMERAS)
    shows = clear[:, len(tried) :].reshape(len(_CAMERAS), -1, 2, STRETCHES).any(axis=2)

    towards = _CAMERAS[:, 2]
    facing = abs(towards @ normals.T)
    _, above, in_front = towards.T
    of_piece = np.average(facing[:, tried] * clear[:, : len(tried)], axis=1, weights=areas[tried])
    of_whole = np.average(facing, axis=1, weights=areas)
    of_side = WORTH_OF_FRONT * in_front + WORTH_OF_ABOVE * np.sign(above)
    return np.asarray(shows), WORTH_OF_PIECE * of_piece + WORTH_OF_WHOLE * of_whole + of_side


def _ends(model: PaperModel, side: Side) -> Floats:
    face, corner = side
    points = model.faces[face]
    return model.points[[points[corner], points[(corner + 1) % len(points)]]]


def _probes(model: PaperModel, tabs: Sequence[Side]) -> Floats:
    """For each seam, a row of points beside it on each of its two faces. A foot has its wall's row twice."""
    shares = (np.arange(STRETCHES)[:, None] + 0.5) / STRETCHES
    rows = []
    for tab in tabs:
        start, end = _ends(model, tab)
        along = start + (end - start) * shares
        for face, _ in (tab, model.mate(tab) or tab):
            rows.append(along + unit(model.corners(face).mean(axis=0) - along) * BESIDE_SEAM)
    return np.array(rows).reshape(-1, 2, STRETCHES, 3)
