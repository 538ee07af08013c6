"""The key, its socket, and the fit test.

A key is shaped like the letter I. Its heads bear on faces square to the pull, so a joint can open by the key's
clearance and no more. The sloping flanks of a butterfly key would let it open by several times that.
"""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import affinity
from trimesh import Trimesh

from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.arrays import Floats, Point, as_xy
from fabricate.geometry.booleans import prism, shaped
from fabricate.geometry.mesh import Role

from ..solid.engraving import lettering
from ..solid.pocket_sizes import CUTTER_OVERRUN, ENGRAVING_DEPTH, KEY_THICKNESS

# In key lengths, with the waist at the origin.
_HEAD = [0.28 + 0.29j, 0.5 + 0.29j, 0.5 - 0.29j, 0.28 - 0.29j]
_HALF = [0.28 + 0.13j, *_HEAD, 0.28 - 0.13j]
_OUTLINE = _HALF + [-corner for corner in _HALF]
ARC_STEPS = 2  # round each corner of a socket
SLIVER = 0.05  # mm; more than is left of those arcs when a socket is shrunk back to its key

# The fit test, in mm.
LADDER = (0.1, 0.2, 0.3, 0.4, 0.5)  # its clearances, besides the one that is set
RIM = 3.0  # round each socket and label
ROOF = 1.2  # over the sockets
LABEL_SIZE = 7.0
RUNGS_IN_A_ROW = 3  # so that the block fits a small bed


def key_mesh(length: float) -> Trimesh:
    """One key, lying flat."""
    return prism(_placed(_OUTLINE, length), 0, KEY_THICKNESS, Role.WALL)


def key_in_socket(socket: shapely.Geometry, clearance: float, level: float, axes: Floats) -> Trimesh:
    """The key that fits this socket, flush with its mouth. The outline and the level are along these axes."""
    outline = socket.buffer(-clearance / 2, join_style="mitre").simplify(SLIVER)
    return prism(outline, level, level + KEY_THICKNESS, Role.WALL, axes)


def socket_outline(length: float, clearance: float, waist: Point = 0, direction: Point = 1) -> shapely.Geometry:
    """Half the clearance lies on each side. Corners are round, so that the play is the same in every direction."""
    return _placed(_OUTLINE, length, waist, direction).buffer(clearance / 2, quad_segs=ARC_STEPS)


def head_outline(length: float, waist: Point, direction: Point) -> shapely.Polygon:
    """The head that lies in this direction from the waist."""
    return _placed(_HEAD, length, waist, direction)


def fit_test(length: float, clearance: float, depth: float, typeface: Typeface) -> Trimesh:
    """A block with rows of ever looser sockets, each over its clearance. It prints face down, as the parts do."""
    rungs = sorted({*LADDER, round(clearance, 3)})
    sockets = [socket_outline(length, rung, direction=1j) for rung in rungs]
    labels = [lettering(f"{rung:g}", typeface, mirrored=True).scale((LABEL_SIZE, LABEL_SIZE)) for rung in rungs]
    half_width = max(sockets[-1].bounds[2], *(label.bounds()[2] for label in labels))
    label_drop = (length + RIM + LABEL_SIZE) / 2

    cutters = []
    for number, (socket, label) in enumerate(zip(sockets, labels)):
        row, column = divmod(number, RUNGS_IN_A_ROW)
        x = -column * (2 * half_width + RIM)  # from left to right, when the block is turned over
        y = -row * (length + LABEL_SIZE + 2 * RIM)
        cutters.append(prism(affinity.translate(socket, x, y), -CUTTER_OVERRUN, depth, Role.POCKET))
        cutters.append(prism(label.translate((x, y - label_drop)), -CUTTER_OVERRUN, ENGRAVING_DEPTH, Role.POCKET))
    corners = np.concatenate([cutter.bounds[:, :2] for cutter in cutters])
    outline = shapely.box(*(corners.min(axis=0) - RIM), *(corners.max(axis=0) + RIM))
    return shaped(prism(outline, 0, depth + ROOF, Role.WALL), removed=cutters)


def _placed(shape: Sequence[Point], length: float, waist: Point = 0, direction: Point = 1) -> shapely.Polygon:
    corners = [waist + corner * length * direction for corner in shape]
    return shapely.Polygon(as_xy(corners))
