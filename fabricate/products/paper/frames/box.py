"""The paper's half box: a floor, a back and a side along the lattice's axes, with lips that keep them from bowing.

The side lies only 24° from the line of sight, which leaves no room for a finger between it and the walls. So it goes
on first, and its tabs are pressed from inside. The back then closes the tube, and the floor comes last, so that it is
in nobody's way. A small model with few walls leaves room for fingers, so its back and side are one piece, with no lips.
"""

from itertools import pairwise

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, distinct
from fabricate.geometry.regions import Circle, inscribed_circle
from fabricate.surface.lattice import FLOOR_AXES
from fabricate.surface.lifts import BOX_AXES
from fabricate.surface.model import Surface

from ..model import Arrow, PaperModel
from .builder import MOST_TILES_WITHOUT_RIBS, FrameBuilder, FrameOptions, divide, rectangles

FORWARDS, RIGHT, UP = BOX_AXES  # out of the back, into the side, and off the floor
FLOOR = "the floor"  # the name of that part
AWAY_FROM_VIEWER = np.array([0.0, 0.0, -1.0])
LIP = 15.0  # mm
MOST_TILES_WITHOUT_LIPS = 14  # simulated: with more, the walls that lips save are worth the lips' seams
LARGEST_WITHOUT_LIPS = 150.0  # mm
FINGER_ROOM = 18.0  # mm between the surface and the side, with which its steepest tiles are parallel
RIB_CLEARANCE = 2.0  # mm under the lip
RIB_PLACE = 0.43  # of the side's or the back's width: near its middle, but clear of any joint there
NUMBERED_BORDER = 4.2  # mm along the floor's open edges, where the grid has its numbers
LEAST_MARGIN = 5.0  # mm of box beyond the surface, so that no dot of the grid falls on a number
LONGEST_ARROW = 0.4  # of its plate's shorter side
SHORTEST_ARROW = 13.0  # mm; the caption of a shorter one is hard to read
ARROW_REACH = 0.55  # of the arrow with its caption, from its middle, in lengths of the arrow
CLEAR_OF_DOT = 1.5  # mm from the point under a corner
ARROW_DIGITS = 1  # of a millimetre, in its place and length


def box_frame(surface: Surface, options: FrameOptions) -> PaperModel:
    """The surface in its box, with every face of the box small enough for the room on a page."""
    frame = FrameBuilder(surface, options)
    behind = surface.sunk(surface.points, frame.shortest)  # so that the shortest wall is long enough to glue
    in_box = np.concatenate([surface.points, behind]) @ BOX_AXES.T
    back = in_box[:, 0].min()
    right = max(in_box[:, 1].max(), (surface.points @ RIGHT).max() + FINGER_ROOM)

    tops = surface.points[frame.rim]
    on_back = surface.cast(tops, FORWARDS, back)
    on_side = surface.cast(tops, RIGHT, right)
    meets_side_first = on_side[:, 2:] > on_back[:, 2:]
    feet = np.where(meets_side_first, on_side, on_back)
    frame.add_walls(feet)

    feet_in_box = feet @ BOX_AXES.T
    margin = max(options.tab, LEAST_MARGIN)
    low = np.minimum(in_box.min(axis=0) - margin, feet_in_box.min(axis=0) - frame.border)
    high = np.maximum(in_box.max(axis=0) + margin, feet_in_box.max(axis=0) + frame.border)
    depths = divide(back, high[0], frame.widest)
    widths = divide(low[1], right, frame.widest)
    heights = divide(low[2], high[2], frame.longest)

    side_plates = _plates(right * RIGHT, FORWARDS, depths, heights)
    back_plates = _plates(back * FORWARDS, RIGHT, widths, heights)
    floor = [heights[0] * UP + cell @ [FORWARDS, RIGHT] for cell in rectangles(depths, widths)]
    is_small = len(surface.faces) <= MOST_TILES_WITHOUT_LIPS and (high - low).max() <= LARGEST_WITHOUT_LIPS
    if options.light and is_small:
        frame.add_part("the back and the side", back_plates + side_plates, leaves_inside_open=True)
    else:
        lip = max(LIP, frame.shortest)
        side_lips = _lips(right * RIGHT, FORWARDS, depths, heights, lip, free_end=depths[-1])
        back_lips = _lips(back * FORWARDS, RIGHT, widths, heights, lip, free_end=widths[0])
        frame.add_part("the side", side_plates + side_lips, leaves_inside_open=True)
        frame.add_part("the back", back_plates + back_lips)
    floor_faces = frame.add_part(FLOOR, floor)
    if len(surface.faces) > MOST_TILES_WITHOUT_RIBS:
        rib_heights = [*heights[:-1], heights[-1] - RIB_CLEARANCE]
        behind_side = right * RIGHT + (back + RIB_PLACE * (depths[-1] - back)) * FORWARDS
        behind_back = back * FORWARDS + (right - RIB_PLACE * (right - widths[0])) * RIGHT
        frame.add_rib("the side rib", behind_side, RIGHT, rib_heights)
        frame.add_rib("the back rib", behind_back, -FORWARDS, rib_heights)

    open_corner = len(floor) - (len(widths) - 1)  # the first plate of the front row
    return frame.finish(UP, _arrow(floor_faces[open_corner], floor[open_corner], surface))


def _plates(origin: Floats, along: Floats, cuts: list[float], heights: list[float]) -> list[Floats]:
    """The plates of the side or of the back."""
    return [origin + cell @ [along, UP] for cell in rectangles(cuts, heights)]


def _lips(
    origin: Floats, along: Floats, cuts: list[float], heights: list[float], lip: float, free_end: float
) -> list[Floats]:
    """The lips of the side or of the back, folded outwards from its top and from its free end."""
    # Each free edge runs counter-clockwise round the plates.
    top = heights[-1]
    free_edges = [[(right, top), (left, top)] for left, right in pairwise(cuts)]
    for low, high in pairwise(heights):
        upwards = [(free_end, low), (free_end, high)]
        free_edges.append(upwards if free_end == cuts[-1] else upwards[::-1])

    outwards = np.cross(UP, along) * lip
    lips = []
    for edge in free_edges:
        start, end = origin + np.array(edge) @ [along, UP]
        lips.append(np.array([end, start, start + outwards, end + outwards]))
    return lips


def _arrow(face: int, plate: Floats, surface: Surface) -> Arrow:
    """In the roomiest place on the open half of a plate, clear of the grid's numbers."""
    corners = plate @ FLOOR_AXES.T
    back, left = corners.min(axis=0) + NUMBERED_BORDER
    front, right = corners.max(axis=0) - NUMBERED_BORDER
    open_half = shapely.Polygon([(back, left), (front, left), (front, right)])
    dots = distinct((surface.points @ FLOOR_AXES.T).round(ARROW_DIGITS))
    centre, radius = _room_for_arrow(open_half, shapely.multipoints(dots))

    longest = LONGEST_ARROW * np.ptp(corners, axis=0).min()
    length = min(max(radius / ARROW_REACH, SHORTEST_ARROW), longest)
    middle = (plate[0] @ UP) * UP + np.round([centre.real, centre.imag], ARROW_DIGITS) @ FLOOR_AXES
    half = AWAY_FROM_VIEWER * round(length, ARROW_DIGITS) / 2
    return Arrow(face, middle - half, middle + half)


def _room_for_arrow(region: shapely.Polygon, dots: shapely.Geometry) -> Circle:
    """Out from under the surface if there is room, and else between the dots under its corners."""
    for avoided in (dots.convex_hull, dots):
        free = region - avoided.buffer(CLEAR_OF_DOT, quad_segs=2)
        room = inscribed_circle(free if free.area else region)
        if free.area and room.radius >= ARROW_REACH * SHORTEST_ARROW:
            break
    return room
