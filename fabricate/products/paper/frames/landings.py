"""Where the foot of each wall is glued to a plate, and which way its tab turns."""

from collections.abc import Container

import numpy as np

from fabricate.geometry.arrays import Flags, Floats, unit
from fabricate.surface.model import fold_angle

from ..model import Landing, PaperModel, Side

NEAR_PLATE = 1e-3  # mm; a plate whose bounds are further from a foot is not tried
IN_PLANE = 1e-4  # mm
SHORTEST_GLUE_MARK = 0.5  # mm
TIGHTEST_WEDGE = np.radians(60)  # between a wall and its plate; a tab in a tighter one turns inwards if it may


def find_landings(model: PaperModel, feet: list[Side], open_plates: Container[int]) -> dict[Side, Landing]:
    """The landing of each foot that lies on a plate. A foot that cuts across a corner of the frame has none.

    Tabs turn outwards, where a finger can press them once the tube of walls is closed. Only on `open_plates`,
    which go on while the inside can still be reached, may they turn inwards.
    """
    crossed = _crossed_plates(model, feet)
    plates = [max(length_on, key=length_on.__getitem__) for length_on in crossed.values()]
    ends = _ends(model, list(crossed))
    along = ends[:, 1] - ends[:, 0]
    wall_normals = model.axes[[wall for wall, _ in crossed], 2]
    may_turn_inwards = np.array([plate in open_plates for plate in plates], bool)
    tab_normals = _tab_normals(along, wall_normals, model.axes[plates, 2], may_turn_inwards)
    folds = fold_angle(along, wall_normals, tab_normals).tolist()
    directions = unit(np.cross(along, tab_normals))

    landings = {}
    for foot, plate, fold, towards in zip(crossed, plates, folds, directions):
        landings[foot] = Landing(plate, fold, towards, list(crossed[foot]))
    return landings


def _ends(model: PaperModel, feet: list[Side]) -> Floats:
    return model.points[[model.side_ends(foot) for foot in feet]].reshape(-1, 2, 3)


def _crossed_plates(model: PaperModel, feet: list[Side]) -> dict[Side, dict[int, float]]:
    """For each foot that stands on any plates, its length on each."""
    plates = np.arange(model.first_plate, len(model.faces))
    low = np.array([model.corners(plate).min(axis=0) for plate in plates.tolist()]) - NEAR_PLATE
    high = np.array([model.corners(plate).max(axis=0) for plate in plates.tolist()]) + NEAR_PLATE
    crossed = {}
    for foot, ends in zip(feet, _ends(model, feet)):
        wall, _ = foot
        overlaps = (ends.max(axis=0) >= low) & (ends.min(axis=0) <= high)
        near = [plate for plate in plates[overlaps.all(axis=1)].tolist() if plate != wall]
        if length_on := _lengths_on_plates(model, ends, near):
            crossed[foot] = length_on
    return crossed


def _lengths_on_plates(model: PaperModel, ends: Floats, plates: list[int]) -> dict[int, float]:
    lengths = {}
    for plate in plates:
        heights = (ends - model.corners(plate)[0]) @ model.normal(plate)
        if abs(heights).max() < IN_PLANE:
            lengths[plate] = round(model.on_plate(plate, ends).length, 4)
    return {plate: length for plate, length in lengths.items() if length > SHORTEST_GLUE_MARK}


def _tab_normals(along: Floats, wall_normals: Floats, plate_normals: Floats, may_turn_inwards: Flags) -> Floats:
    """Which way the tab of each foot faces when it lies on its plate. A wall's normal points out of the tube."""
    runs_outwards = np.vecdot(np.cross(along, plate_normals), wall_normals) > 0
    outwards = np.where(runs_outwards[:, None], plate_normals, -plate_normals)
    is_in_tight_wedge = np.vecdot(outwards, wall_normals) < -np.cos(TIGHTEST_WEDGE)
    return np.where((is_in_tight_wedge & may_turn_inwards)[:, None], -outwards, outwards)
