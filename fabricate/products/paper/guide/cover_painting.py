"""The user's picture on the model that the cover shows."""

import numpy as np
import PIL.Image
from PIL import ImageDraw

from fabricate.drawing.page import WHITE, Box, Image
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.depth_buffer import NOTHING
from fabricate.drawing.solids.hidden_lines import Region, depths, normals_of
from fabricate.drawing.solids.render import as_jpeg
from fabricate.drawing.solids.shading import Colours, channels_of
from fabricate.geometry.arrays import Floats, as_xy
from fabricate.surface.picture import Projection

from ..model import PaperModel
from .pictures.step_picture import polygons_of

PIXELS_PER_MM, MOST_PIXELS_ACROSS = 8, 1200


def painting(
    model: PaperModel, projection: Projection, camera: Camera, regions: list[Region], fills: list[str], box: Box
) -> Image:
    """The regions in pixels. Each pixel on the front of a tile is traced to the model, and on to the picture."""
    per_mm = min(PIXELS_PER_MM, MOST_PIXELS_ACROSS / max(box.width, box.height))
    size = round(box.width * per_mm), round(box.height * per_mm)
    top_left = np.array([box.left, box.top])
    to_pixels = np.array(size) / (box.width, -box.height)
    numbers = PIL.Image.new("I", size, NOTHING)
    pen = ImageDraw.Draw(numbers)
    for face, outline in regions:
        pen.polygon(((as_xy(outline) - top_left) * to_pixels).ravel().tolist(), face)
    shown = np.asarray(numbers)
    pixels = channels_of([*fills, WHITE])[shown]

    on_page = camera.project(polygons_of(model))
    normals = normals_of(on_page)
    is_tile = (shown != NOTHING) & (shown < model.tiles)
    rows, columns = np.nonzero(is_tile & (normals[shown, 2] > 0))
    faces = shown[rows, columns]
    places = (np.column_stack([columns, rows]) + 0.5) / to_pixels + top_left
    heights = depths(on_page[faces, :1], normals[faces], places)
    on_model = camera.unproject(np.column_stack([places, heights]))
    pixels[rows, columns] = _picture_at(model.surface.seen(on_model), projection, size[0])
    file = as_jpeg(PIL.Image.fromarray(pixels))
    return Image(file, complex(box.left, box.bottom), complex(box.width, box.height))


def _picture_at(seen: Floats, projection: Projection, pixels_across: int) -> Colours:
    """The picture's colours where the viewer sees these places."""
    # It is first reduced to about the size at which it is drawn, or it would alias.
    reduction = max(1, projection.image.width // pixels_across)
    source = np.asarray(projection.image.reduce(reduction))
    left, _, _, top = projection.box
    per_mm = projection.per_mm / reduction
    rows = ((top - seen[:, 1]) * per_mm).astype(int).clip(0, source.shape[0] - 1)
    columns = ((seen[:, 0] - left) * per_mm).astype(int).clip(0, source.shape[1] - 1)
    return np.asarray(source[rows, columns])
