"""Where the foot of each wall is glued to a plate, and which way its tab turns."""

from collections.abc import Container

import numpy as np

from fabricate.geometry.arrays import Floats, unit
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
    plates = np.arange(model.first_plate, len(model.faces))
    low = np.array([model.corners(plate).min(axis=0) for plate in plates.tolist()]) - NEAR_PLATE
    high = np.array([model.corners(plate).max(axis=0) for plate in plates.tolist()]) + NEAR_PLATE
    landings = {}
    for foot in feet:
        wall, _ = foot
        ends = model.points[list(model.side_ends(foot))]
        overlaps = (ends.max(axis=0) >= low) & (ends.min(axis=0) <= high)
        near = [plate for plate in plates[overlaps.all(axis=1)].tolist() if plate != wall]
        length_on = _lengths_on_plates(model, ends, near)
        crossed = [plate for plate, length in length_on.items() if length > SHORTEST_GLUE_MARK]
        if crossed:
            plate = max(crossed, key=length_on.__getitem__)
            along = ends[1] - ends[0]
            tab_normal = _tab_normal(along, model.normal(wall), model.normal(plate), plate in open_plates)
            fold = float(fold_angle(along, model.normal(wall), tab_normal))
            towards = unit(np.cross(along, tab_normal))
            landings[foot] = Landing(plate, fold, towards, crossed)
    return landings


def _lengths_on_plates(model: PaperModel, ends: Floats, plates: list[int]) -> dict[int, float]:
    lengths = {}
    for plate in plates:
        heights = (ends - model.corners(plate)[0]) @ model.normal(plate)
        if abs(heights).max() < IN_PLANE:
            lengths[plate] = round(model.on_plate(plate, ends).length, 4)
    return lengths


def _tab_normal(along: Floats, wall_normal: Floats, plate_normal: Floats, may_turn_inwards: bool) -> Floats:
    """Which way the tab of a foot faces when it lies on its plate. A wall's normal points out of the tube."""
    runs_outwards = np.cross(along, plate_normal) @ wall_normal > 0
    outwards = plate_normal if runs_outwards else -plate_normal
    is_in_tight_wedge = outwards @ wall_normal < -np.cos(TIGHTEST_WEDGE)
    return -outwards if is_in_tight_wedge and may_turn_inwards else outwards
