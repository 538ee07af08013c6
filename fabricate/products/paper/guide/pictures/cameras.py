"""Choosing the sides from which a step is drawn, so that its seams can be seen.

The seams are parted into runs of consecutive numbers, one for each picture, and each run gets the best of a fixed list
of cameras. The runs are found by dynamic programming, as lines are in the breaking of a paragraph.
"""

from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from fabricate.drawing.solids.camera import axes_from
from fabricate.drawing.solids.hidden_lines import in_sight, normals_of
from fabricate.geometry.arrays import Flags, Floats, Ints, unit

from ...model import PaperModel, Side

# Turn and tilt in degrees. They avoid multiples of 18°, along which faces are seen edge on.
TURNS = (-14, 14, -41, 41, -68, 68, -112, 112, -152, 152)
TILTS = (22, -22, 57, -57)
MOST_SEAMS = 6  # in one picture
STRETCHES = 7  # a seam's visibility is tried in the middle of each of so many equal stretches
MIDDLE_STRETCHES = slice(2, 5)  # a seam counts as seen if these are
BESIDE_SEAM = 0.3  # mm; it is tried on the paper beside it, or a foot would show through its plate
END_ON = 0.35  # a seam that looks shorter than this share of its length is not seen
EDGE_ON = 0.35  # a plate that looks narrower than this share of its width does not show where a foot stands

# What a picture costs, and what its camera is worth. These were found by trial.
COST_OF_PICTURE = 2.0
COST_OF_HIDDEN_SEAM = 3.5  # more than one more picture, and less than two
COST_OF_POOR_VIEW = 1.0  # of a seam that shows, while its plate is edge on or hidden
COST_OF_CROWDING = 0.01  # times the square of its seams, which evens out the runs
WORTH_OF_PIECE = 3.5  # if all of the new piece faces it
WORTH_IF_COVERED = 0.7  # the share of that for a face whose middle is hidden, as a plate's mostly is
WORTH_OF_WHOLE = 1.0  # if all that is drawn faces it
WORTH_OF_FRONT = 1.5  # the model is easiest to recognise from the front
COST_OF_BELOW = 3.0  # from straight below; a maker looks down on the model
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

    @property
    def numbers(self) -> range:
        return range(self.seams[0].number, self.seams[-1].number + 1) if self.seams else range(0)


def choose_views(model: PaperModel, faces: Floats, new: dict[int, int], tabs: dict[int, Side]) -> list[StepView]:
    """Views that hold these seams once each, in order.

    `new` has the model's faces that are being added, each with its index among the `faces` that are drawn.
    """
    numbers = list(tabs)
    ends = np.array([_ends(model, tab) for tab in tabs.values()]).reshape(-1, 2, 3)
    beside, worth = _try_cameras(faces, np.array(list(new.values())), _probes(model, list(tabs.values())))
    shows = np.asarray(beside.any(axis=2))
    cosines = _CAMERAS[:, 2] @ unit(ends[:, 1] - ends[:, 0]).T
    seen = shows[..., MIDDLE_STRETCHES].all(axis=2) & (1 - cosines**2 > END_ON**2)
    is_plain = np.array([_is_plain(model, tab, new, beside[:, index]) for index, tab in enumerate(tabs.values())]).T

    if not numbers:
        return [StepView(ANGLES[worth.round(6).argmax()], [])]
    cost_of_seams = np.where(seen, np.where(is_plain, 0, COST_OF_POOR_VIEW), COST_OF_HIDDEN_SEAM)
    return [
        StepView(ANGLES[camera], [SeamInView(numbers[n], ends[n], shows[camera, n]) for n in run])
        for camera, run in _cheapest_runs(cost_of_seams, worth)
    ]


def _is_plain(model: PaperModel, tab: Side, new: Container[int], beside: Flags) -> Flags:
    """For each camera, whether it shows what this seam adds to the frame, and not only the seam's line."""
    if landing := model.landings.get(tab):
        return np.asarray(abs(_CAMERAS[:, 2] @ model.normal(landing.plate)) > EDGE_ON)
    if tab[0] < model.first_plate:
        return np.ones(len(_CAMERAS), bool)
    is_new = [face in new for face in (tab[0], model.glued_to(tab))]
    on_new_faces = np.asarray(beside[:, is_new, MIDDLE_STRETCHES].any(axis=1))
    return np.asarray(on_new_faces.all(axis=1))


def _cheapest_runs(cost_of_seams: Floats, worth: Floats) -> list[tuple[int, range]]:
    """Each picture's camera and its run of seams. `cost_of_seams` has a row for each camera."""
    cost_of_camera = COST_OF_PICTURE + worth.max() - worth
    # For the first so many seams: the least cost, and the pictures that have it.
    best: list[tuple[float, list[tuple[int, range]]]] = [(0.0, [])]
    for end in range(1, cost_of_seams.shape[1] + 1):
        choices = []
        for start in range(max(0, end - MOST_SEAMS), end):
            costs = (cost_of_camera + cost_of_seams[:, start:end].sum(axis=1)).round(6)
            camera = int(costs.argmin())
            cost_before, pictures = best[start]
            cost = cost_before + costs[camera] + COST_OF_CROWDING * (end - start) ** 2
            choices.append((round(cost, 6), [*pictures, (camera, range(start, end))]))
        best.append(min(choices, key=lambda choice: choice[0]))
    return best[-1][1]


def _try_cameras(faces: Floats, new: Ints, probes: Floats) -> tuple[Flags, Floats]:
    """For each camera: which of the probes it shows, and what else it is worth."""
    normals = normals_of(faces)
    tried = new[:: 1 + len(new) // MOST_FACES_TRIED]
    areas = np.linalg.norm(np.cross(faces, np.roll(faces, -1, axis=1)).sum(axis=1), axis=1)
    points = np.concatenate([faces[tried].mean(axis=1), probes.reshape(-1, 3)])
    clear = in_sight(points, faces, _CAMERAS)
    shows = clear[:, len(tried) :].reshape(len(_CAMERAS), -1, 2, STRETCHES)

    towards = _CAMERAS[:, 2]
    facing = abs(towards @ normals.T)
    _, above, in_front = towards.T
    in_view = np.where(clear[:, : len(tried)], 1, WORTH_IF_COVERED)
    of_piece = np.average(facing[:, tried] * in_view, axis=1, weights=areas[tried])
    of_whole = np.average(facing, axis=1, weights=areas)
    of_side = WORTH_OF_FRONT * in_front + COST_OF_BELOW * np.minimum(above, 0)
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
