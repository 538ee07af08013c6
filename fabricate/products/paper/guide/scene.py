"""Faces of the paper model as a camera sees them."""

from collections.abc import Sequence

import numpy as np

from fabricate.drawing.page import arrow
from fabricate.drawing.solids.camera import LIGHT, shade
from fabricate.drawing.solids.hidden_lines import normals_of, stacked
from fabricate.geometry.arrays import Floats, as_xy

from ..model import PaperModel

AMBIENT_LIGHT, DIRECT_LIGHT = 0.8, 0.2  # a face's brightness, and what is added as it turns to the lamp
BRIGHTNESS_DIGITS = 2
INK_HEIGHT = 0.05  # mm; the arrow lies this far above its plate, so that it shows only on the printed side


def polygons_of(model: PaperModel) -> Floats:
    """All the faces as one array, followed by the viewing arrow if there is one."""
    if model.tiles == len(model.faces):
        return model.surface.corners
    polygons = [model.corners(face) for face in range(len(model.faces))]
    if model.arrow:
        plate = model.arrow.plate
        tail, tip = model.flatten(plate, np.array([model.arrow.tail, model.arrow.tip]))
        origin = model.corners(plate)[0] + _printed_side(model, plate) * INK_HEIGHT
        polygons.append(origin + as_xy(arrow(tail, tip)) @ model.axes[plate, :2])
    return stacked(polygons)


def _printed_side(model: PaperModel, plate: int) -> Floats:
    """The normal of the arrow's plate that points up: the arrow is read from above."""
    normal = model.normal(plate)
    return normal if model.up is None or normal @ model.up > 0 else -normal


def brightness_of(polygons: Floats) -> Floats:
    """Lambert shading of polygons in a camera's frame, on the side that the camera sees."""
    normals = normals_of(polygons)
    facing = normals * np.sign(normals[:, 2:])
    return np.asarray((AMBIENT_LIGHT + DIRECT_LIGHT * facing @ LIGHT).round(BRIGHTNESS_DIGITS))


def lit(colours: Sequence[str], polygons: Floats) -> list[str]:
    """The colour of each polygon, shaded."""
    pairs = list(zip(colours, brightness_of(polygons).tolist()))
    shaded = {pair: shade(*pair) for pair in set(pairs)}
    return [shaded[pair] for pair in pairs]
