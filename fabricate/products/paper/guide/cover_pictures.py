"""The cover's two pictures of the finished model, coloured as it is printed."""

import io
from typing import Protocol

import numpy as np
import PIL.Image
from PIL import ImageDraw

from fabricate.drawing.page import INK, OUTLINE, WHITE, Box, Image, Item, Shape, Style
from fabricate.drawing.solids.camera import OUTLINES_A_POLYGON, WIDEST_OUTLINE, camera
from fabricate.drawing.solids.hidden_lines import Region, depths, normals_of, visible_regions
from fabricate.geometry.arrays import Floats, as_points, as_xy
from fabricate.surface.picture import Projection
from fabricate.surface.views import tints

from ..model import PaperModel
from .scene import lit, polygons_of

FROM_LEFT_AND_ABOVE = (-38, 24)  # degrees
MOST_TILES_CUT_EXACTLY = 300  # without a frame, more are painted from back to front, which is much quicker
PIXELS_PER_MM, MOST_PIXELS_ACROSS = 8, 1200
JPEG_QUALITY = 90
NO_FACE = -1


class Projected(Protocol):
    """A picture on the tiles."""

    projection: Projection


class Portraits:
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
        in_camera = self._polygons.copy()
        if eye := self._model.surface.eye:
            in_camera /= 1 - in_camera[..., 2:] / eye  # perspective; this map keeps faces flat, and in their order
        tiles = self._model.tiles
        fills = self._colours[:tiles] + lit(self._colours[tiles:], in_camera[tiles:])
        return self._draw(in_camera, fills, None, box, "front")

    def from_side(self, box: Box) -> list[Item]:
        axes = camera(*FROM_LEFT_AND_ABOVE)
        in_camera = self._polygons @ axes.T
        tiles = self._model.tiles
        shows_back = normals_of(in_camera[:tiles])[:, 2] < 0
        colours = [WHITE if back else colour for back, colour in zip(shows_back.tolist(), self._colours)]
        return self._draw(in_camera, lit(colours + self._colours[tiles:], in_camera), axes, box, "side")

    def _draw(self, in_camera: Floats, fills: list[str], axes: Floats | None, box: Box, view: str) -> list[Item]:
        scale, shift = box.fit(as_points([in_camera.min(axis=(0, 1)), in_camera.max(axis=(0, 1))]))
        on_page = in_camera * scale + (shift.real, shift.imag, 0)
        regions = self._regions(on_page, axes)
        width = round(min(WIDEST_OUTLINE, box.width / self._model.tiles**0.5 / OUTLINES_A_POLYGON), 3)

        items: list[Item] = []
        if self._picture:
            items.append(self._painting(self._picture, on_page, regions, fills, box))
        styles = {fill: Style(OUTLINE, width, None if self._picture else fill) for fill in set(fills)}
        for face, outline in regions:
            items.append(Shape(outline, styles[fills[face]], role=f"{view}-view", data=(("shows", face),)))
        return items

    def _regions(self, on_page: Floats, axes: Floats | None) -> list[Region]:
        model = self._model
        if model.tiles < len(model.faces) or model.tiles <= MOST_TILES_CUT_EXACTLY:
            return visible_regions(on_page)
        order = np.arange(model.tiles)
        if axes is not None:
            # Over a height field, what stands nearer in the picture plane is nearer to the camera.
            nearness = model.surface.seen(self._polygons.mean(axis=1)) @ axes[2, :2]
            order = np.argsort(nearness.round(6), kind="stable")
        outlines = (on_page[order, :, 0] + 1j * on_page[order, :, 1]).tolist()
        return list(map(Region, order.tolist(), outlines))

    def _painting(
        self, picture: Projected, on_page: Floats, regions: list[Region], fills: list[str], box: Box
    ) -> Image:
        """The regions in pixels. Each pixel on the front of a tile is traced to the model, and on to the picture."""
        per_mm = min(PIXELS_PER_MM, MOST_PIXELS_ACROSS / max(box.width, box.height))
        size = round(box.width * per_mm), round(box.height * per_mm)
        top_left = np.array([box.left, box.top])
        to_pixels = np.array(size) / (box.width, -box.height)
        numbers = PIL.Image.new("I", size, NO_FACE)
        pen = ImageDraw.Draw(numbers)
        for face, outline in regions:
            pen.polygon(((as_xy(outline) - top_left) * to_pixels).ravel().tolist(), face)
        shown = np.asarray(numbers)
        palette = np.array([list(bytes.fromhex(fill[1:])) for fill in [*fills, WHITE]], np.uint8)
        pixels = palette[shown]

        normals = normals_of(on_page)
        rows, columns = np.nonzero((shown != NO_FACE) & (shown < self._model.tiles) & (normals[shown, 2] > 0))
        faces = shown[rows, columns]
        places = (np.column_stack([columns, rows]) + 0.5) / to_pixels + top_left
        heights = depths(on_page[faces, :1], normals[faces], places)
        to_picture = _projective_map(on_page[: self._model.tiles, :4], picture.projection.corners)
        x, y, weight = to_picture @ np.column_stack([places, heights, np.ones(len(places))]).T
        # The picture is first reduced to about the size at which it is drawn, or it would alias.
        reduction = max(1, picture.projection.image.width // size[0])
        source = np.asarray(picture.projection.image.reduce(reduction))
        source_rows = (y / weight / reduction).astype(int).clip(0, source.shape[0] - 1)
        source_columns = (x / weight / reduction).astype(int).clip(0, source.shape[1] - 1)
        pixels[rows, columns] = source[source_rows, source_columns]

        file = io.BytesIO()
        PIL.Image.fromarray(pixels).save(file, "JPEG", quality=JPEG_QUALITY, subsampling=0)
        return Image(file.getvalue(), complex(box.left, box.bottom), complex(box.width, box.height))


def _projective_map(points: Floats, places: Floats) -> Floats:
    """The 3 × 4 matrix that carries points in space to their places in a picture, by the direct linear transform."""
    source = points.reshape(-1, 3)
    middle = source.mean(axis=0)
    source = source - middle
    u, v = places.reshape(-1, 2).T[:, :, None]
    affine = np.column_stack([source, np.ones(len(source))])
    nothing = np.zeros_like(affine)
    equations = np.block([[affine, nothing, -u * source], [nothing, affine, -v * source]])
    numbers = np.linalg.lstsq(equations, np.concatenate([u, v]).ravel())[0]
    matrix = np.append(numbers, 1).reshape(3, 4)
    matrix[:, 3] -= matrix[:, :3] @ middle
    return matrix
