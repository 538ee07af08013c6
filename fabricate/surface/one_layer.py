"""The check that no tile of a surface hides another."""

import numpy as np
import shapely

from fabricate.errors import FabricateError
from fabricate.geometry.topology import on_rim
from fabricate.messages import Advice, Message

from .model import Surface

TOUCHING = 1e-6  # tile edges; tiles that overlap by no more than this only touch


def check_one_layer(surface: Surface) -> None:
    """The (1,2)-projection moves vertices sideways, which can push the two banks of a narrow gap over each other."""
    rim = np.flatnonzero(on_rim(surface.twins))
    outlines = shapely.polygons(surface.corners[rim, :, :2])
    shrunk = shapely.buffer(outlines, -TOUCHING * surface.edge, join_style="mitre")
    one, other = shapely.STRtree(shrunk).query(shrunk, "intersects")
    clashes = np.flatnonzero(one != other)
    if len(clashes):
        first = rim[one[clashes[0]]]
        second = rim[other[clashes[0]]]
        words = (
            "In the (1,2)-projection, tile {first} hides part of tile {second} across a narrow gap. "
            "Fill the gap, or {project}."
        )
        message = Message(words, first=first, second=second, project=Advice("surface.projection", "mu", "set"))
        raise FabricateError(message, cure={"surface.projection": "mu"})
