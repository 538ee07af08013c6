"""Panels whose fronts lie on the true surface, with dark lines of one width between them.

Each front stands back from its tile's edges by half a line, as the visitor sees it. A square edge on a steep face
leans out over the joint, so the line is made just wide enough for every panel to stay in its own column. With
bevels, the leaning edges are cut back along the line of sight instead, and the line is only the gap.
"""

import cmath
import math

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Point, around, as_points, as_xy, unit
from fabricate.products.cures.faults import Fault
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import FLAT, Surface
from fabricate.surface.views import tints

from ..parts.marking import colour_code, engrave
from ..parts.part import Part, corners_of, pose_of
from ..parts.sizes import sizes_for
from ..parts.stock import sold_within, thinner
from .sight_column import Plane, sliding_walls, trimmed

WIDEST_LINE = 0.55  # of a narrow tile's width; beyond this, too little of its panel is left to hold
TIP_RADIUS = 0.025  # tile edges, at every corner
RIM_TIP_RADIUS = 0.07  # at a corner on the rim, which stands free
ARC_STEP = math.radians(15)  # the cutting files give the true arcs
CORNER_SHARE = 0.4  # of a side, the most that a rounded corner takes
LEAST_BEVEL = 0.5  # degrees; a smaller one is not worth cutting


def line_width(surface: Surface, options: ExhibitSettings) -> float:
    """The width of the joints as the visitor sees them, in mm. Raises a Fault if they would eat the panels."""
    lean = 0.0 if options.edges == "mitre" else _greatest_lean(surface)
    stock = sizes_for(surface.edge, options).panel
    width = max(options.gap + 2 * lean * max(stock.nominal, stock.thickness), options.joint or 0)
    widest = WIDEST_LINE * surface.narrowest
    if width <= widest:
        return width
    cause = f"Joints of {width:.3g} mm would leave too little of the narrow panels"
    if width == options.joint:
        raise Fault(cause, {"exhibit.joint": round_down(widest)})
    if options.gap > widest / 2:
        raise Fault(cause, {"exhibit.gap": round_down(widest / 2)})
    thickness = sold_within((widest - options.gap) / (2 * lean))
    raise Fault(f"{cause}, since the sheet is too thick for these tiles", {"exhibit.thickness": thickness})


def _greatest_lean(surface: Surface) -> float:
    """The farthest, as seen, that the back of a square edge reaches out past its front, for each mm of thickness."""
    fronts = surface.seen(surface.corners) @ [1, 1j]  # as complex points, a row for each face
    backs = surface.seen(surface.corners - surface.normals[:, None]) @ [1, 1j]
    along = np.roll(fronts, -1, axis=1) - fronts
    outwards = -1j * along / abs(along)
    # Dividing by a unit direction turns it onto the real axis, so the real part is the distance along it.
    at_start = ((backs - fronts) / outwards).real
    at_end = (np.roll(backs - fronts, -1, axis=1) / outwards).real
    return float(max(at_start.max(), at_end.max(), 0))


def make_panels(surface: Surface, options: ExhibitSettings, line: float) -> list[Part]:
    """A blank panel for each face. It is cut lying on its front, so that its back takes the engraving."""
    stock = sizes_for(surface.edge, options).panel
    fronts = surface.inset(line / 2)
    on_rim = np.zeros(len(surface.points), bool)
    on_rim[surface.faces.ravel()[surface.twins < 0]] = True
    radii = surface.edge * np.where(on_rim[surface.faces], RIM_TIP_RADIUS, TIP_RADIUS)

    panels = []
    for face, (front, colour) in enumerate(zip(fronts, tints(surface))):
        along = unit(front[1] - front[0])
        pose = pose_of(front[0], along, np.cross(along, surface.normals[face]))
        corners = as_points((front - front[0]) @ pose[:3, :2])
        outline = shapely.orient_polygons(shapely.Polygon(as_xy(rounded_corners(corners, radii[face]))))
        panel = Part(f"P{face + 1}", "panel", outline, pose, stock, colour=colour)
        if options.edges == "mitre":
            panel.faces = outline, _bevelled_back(panel, sliding_walls(surface, face, front))
        panels.append(panel)
    return panels


def _bevelled_back(panel: Part, walls: list[Plane]) -> shapely.Polygon:
    back = trimmed(corners_of(panel.outline.exterior), panel.pose, (panel.thickness,), walls)
    if back.area < panel.outline.area / 2:
        cause = f"The bevels would take half of {panel.name}'s back, since the sheet is too thick for these tiles"
        raise Fault(cause, {"exhibit.thickness": thinner(panel.stock)})
    return back


def rounded_corners(corners: list[Point], radii: Floats) -> list[Point]:
    """A convex outline with each corner replaced by an arc that is tangent to both its sides."""
    points = []
    for index, (corner, radius) in enumerate(zip(corners, radii)):
        arriving = corner - corners[index - 1]
        leaving = corners[(index + 1) % len(corners)] - corner
        turn = cmath.phase(leaving / arriving)
        half_turn = math.tan(abs(turn) / 2)
        cut_back = min(radius * half_turn, CORNER_SHARE * abs(arriving), CORNER_SHARE * abs(leaving))
        heading = arriving / abs(arriving)
        start = corner - heading * cut_back
        centre = start + 1j * heading * math.copysign(cut_back / half_turn, turn)
        steps = max(3, math.ceil(abs(turn) / ARC_STEP))
        points += [centre + (start - centre) * cmath.rect(1, turn * step / steps) for step in range(steps + 1)]
    return points


def label_panel(surface: Surface, face: int, panel: Part) -> None:
    """Engrave a panel's name, its paint and any bevels, and note each edge's fold for the parts list."""
    engrave(panel, f"{panel.name} {colour_code(surface, panel.colour)}")
    corners = as_points(panel.own(surface.corners[face]))
    middle = sum(corners) / len(corners)
    walls = sliding_walls(surface, face, surface.corners[face])
    for side, ((start, end), wall) in enumerate(zip(around(corners), walls), 4 * face):
        note = "rim" if surface.twins[side] < 0 else _fold_text(surface.folds[side])
        bevel = math.degrees(math.asin(np.clip(wall.normal @ surface.normals[face], -1, 1)))
        if panel.faces and bevel > LEAST_BEVEL:
            beside_edge = shapely.Polygon([(point.real, point.imag) for point in (start, end, middle)])
            engrave(panel, f"B{bevel:+.1f}°", beside_edge, (start - end) / abs(start - end))
            note += f" B{bevel:+.1f}°"
        panel.notes.append(note)


def _fold_text(fold: float) -> str:
    """A fold in radians as the viewer sees it: M for a mountain, V for a valley."""
    if abs(fold) < FLAT:
        return "flat"
    letter = "M" if fold > 0 else "V"
    return f"{letter}{math.degrees(abs(fold)):.1f}°"


def joint_gap(surface: Surface, panels: list[Part]) -> float:
    """The farthest that any point of a tile lies from its panel's front, as the viewer sees them."""
    fronts = []
    for panel in panels:
        corners = panel.in_view(shapely.get_coordinates(panel.lower_face.exterior), 0)
        fronts.append(shapely.Polygon(surface.seen(corners)))
    tile_corners = shapely.points(surface.seen(surface.corners))
    distances = shapely.distance(tile_corners, np.array(fronts)[:, None])
    return float(distances.max())
