"""The skirt: walls down to a back that is square to the line of sight, on which the model lies."""

import numpy as np

from fabricate.surface.model import Surface

from ..model import PaperModel
from .builder import FrameBuilder, FrameOptions, divide, rectangles

RIGHT, UP, TOWARDS_VIEWER = np.eye(3)


def skirt_frame(surface: Surface, options: FrameOptions) -> PaperModel:
    """The surface on its skirt, with every face of the skirt small enough for the room on a page."""
    frame = FrameBuilder(surface, options)
    back = surface.points[:, 2].min() - frame.shortest
    feet = surface.cast(surface.points[frame.rim], TOWARDS_VIEWER, back)
    frame.add_walls(feet)

    left, bottom, _ = feet.min(axis=0) - frame.border
    right, top, _ = feet.max(axis=0) + frame.border
    cells = rectangles(divide(left, right, frame.widest), divide(bottom, top, frame.longest))
    frame.add_part("the back", [cell @ [RIGHT, UP] + back * TOWARDS_VIEWER for cell in cells])
    return frame.finish(TOWARDS_VIEWER)
