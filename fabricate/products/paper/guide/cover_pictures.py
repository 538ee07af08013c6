"""The cover's two pictures of the finished model, coloured as it is printed."""

from typing import Protocol

import numpy as np
import PIL.Image
from PIL import ImageDraw

from fabricate.drawing.page import INK, OUTLINE, WHITE, Box, Image, Item, Shape, Style
from fabricate.drawing.solids.camera import Camera, axes_from
from fabricate.drawing.solids.depth_buffer import NOTHING
from fabricate.drawing.solids.hidden_lines import Region, depths, normals_of, visible_regions
from fabricate.drawing.solids.render import as_jpeg
from fabricate.drawing.solids.shading import Colours, channels_of, shaded
from fabricate.geometry.arrays import Floats, as_xy
from fabricate.surface.picture import Projection
from fabricate.surface.views import back_to_front, outline_width, tints

from ..model import PaperModel
from .step_picture import polygons_of

FROM_LEFT_AND_ABOVE = axes_from(turn=-38, tilt=24)
MOST_TILES_CUT_EXACTLY = 300  # without a frame, more are painted from back to front, which is much quicker
PIXELS_PER_MM, MOST_PIXELS_ACROSS = 8, 1200


class Projected(Protocol):
    """A picture on the tiles."""

    projection: Projection


class CoverPictures:
    """Pictures of the model, whose tiles are tinted, or carry a picture, or are blank."""

    def __init__(self, model: PaperModel, tinted: bool, picture: Projected | None) -> None:
        self._model = model
        self._picture = picture
        self._polygons = polygons_of(model)
        self._colours = [WHITE] * len(model.faces) + [INK] * (len(self._polygons) - len(model.faces))
        if tinted:
            self._colours[: model.tiles] = tints(model.surface)

    def from_viewpoint(self, box: Box) -> list[Item]:
        """As the viewer sees it. Tiles are not shaded, so that they show the printed colours."""
        camera = Camera(distance=self._model.surface.eye).fitted(self._polygons, box)
        tiles = self._model.tiles
        of_frame = shaded(self._colours[tiles:], normals_of(camera.project(self._polygons[tiles:])))
        return self._draw(camera, self._colours[:tiles] + of_frame, box, "front")

    def from_side(self, box: Box) -> list[Item]:
        camera = Camera(FROM_LEFT_AND_ABOVE).fitted(self._polygons, box)
        normals = normals_of(camera.project(self._polygons))
        colours = self._colours.copy()
        for showing_its_back in np.flatnonzero(normals[: self._model.tiles, 2] < 0):
            colours[showing_its_back] = WHITE
        return self._draw(camera, shaded(colours, normals), box, "side")

    def _draw(self, camera: Camera, fills: list[str], box: Box, view: str) -> list[Item]:
        regions = self._regions(camera)
        width = outline_width(self._model.tiles, box)
        items: list[Item] = []
        if self._picture:
            items.append(self._painting(self._picture.projection, camera, regions, fills, box))
        styles = {fill: Style(OUTLINE, width, None if self._picture else fill) for fill in set(fills)}
        for face, outline in regions:
            items.append(Shape(outline, styles[fills[face]], role=f"{view}-view", data=(("shows", face),)))
        return items

    def _regions(self, camera: Camera) -> list[Region]:
        model = self._model
        on_page = camera.project(self._polygons)
        if model.tiles < len(model.faces) or model.tiles <= MOST_TILES_CUT_EXACTLY:
            return visible_regions(on_page)
        order = back_to_front(model.surface, camera.axes)
        outlines = (on_page[order, :, 0] + 1j * on_page[order, :, 1]).tolist()
        return list(map(Region, order.tolist(), outlines))

    def _painting(
        self, projection: Projection, camera: Camera, regions: list[Region], fills: list[str], box: Box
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

        on_page = camera.project(self._polygons)
        normals = normals_of(on_page)
        rows, columns = np.nonzero((shown != NOTHING) & (shown < self._model.tiles) & (normals[shown, 2] > 0))
        faces = shown[rows, columns]
        places = (np.column_stack([columns, rows]) + 0.5) / to_pixels + top_left
        heights = depths(on_page[faces, :1], normals[faces], places)
        on_model = camera.unproject(np.column_stack([places, heights]))
        pixels[rows, columns] = _picture_at(self._model.surface.seen(on_model), projection, size[0])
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
