"""Solids in pixels: as a diagram with outlines, or as a photograph with shadows."""

import io
import math
from collections.abc import Sequence

import numpy as np
import PIL.Image
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import Flags, Floats, Ints, Point

from ..page import OUTLINE, WHITE, Box, Image
from .camera import Camera
from .depth_buffer import NOTHING, rasterise
from .shading import TOWARDS_LAMP, Colours, channels_of, in_light, light_in_drawing
from .shadows import Lighting

NO_AREA = 1e-12
CREASE = 0.8  # a diagram has a line where the cosine between neighbouring faces is less
FOLD = 0.97  # likewise for an outlined photograph, which shows the shallow folds of paper
OVERSAMPLING = 2  # a photograph is drawn this much larger and then reduced, which smooths its edges
MARGIN = 2  # pixels round a photograph
RUNS_ACROSS = 240  # a photograph; on a page, each is then about half a mm long
ROWS_A_BAND = 64  # of a photograph are lit at a time, which bounds the memory; a multiple of OVERSAMPLING
JPEG_QUALITY = 90

ColouredSolid = tuple[Floats, str]  # the corners of its triangles, counter-clockwise from outside, and its #rrggbb


class SeenSolids:
    """Which triangle of which solid shows at each pixel. Row 0 is the lowest."""

    def __init__(self, solids: Sequence[Floats], camera: Camera, low: Point, high: Point, pixel: float) -> None:
        """The picture runs from `low` to `high` on the camera's page, where a `pixel` is so many mm wide."""
        self.camera = camera
        self.low = low
        self.pixel = pixel
        self.corners = np.concatenate(solids)
        first, second, third = self.corners.transpose(1, 0, 2)
        normals = np.cross(second - first, third - first) @ camera.axes.T
        normals /= np.linalg.norm(normals, axis=1, keepdims=True) + NO_AREA
        solid_of = np.repeat(np.arange(len(solids)), [len(solid) for solid in solids])
        # NOTHING picks the last row of a table, so each table gets one more, for the paper.
        self.normals = np.vstack([normals, (0, 0, 1)])  # in the camera's frame
        self.solid_of = np.append(solid_of, NOTHING)

        first_pixel = (low - camera.shift) / pixel + (0.5 + 0.5j)
        self.to_pixels = camera._replace(scale=camera.scale / pixel, shift=-first_pixel)
        size = (high - low) / pixel
        in_pixels = self.to_pixels.project(self.corners)
        self.shown, self.nearness = rasterise(in_pixels, math.ceil(size.imag), math.ceil(size.real))

    def outlines(self, crease: float) -> Flags:
        """The pixels at which another solid begins, or a face whose cosine with the last is under `crease`."""
        lines = np.zeros(self.shown.shape, bool)
        for up, right in ((1, 0), (0, 1)):
            height, width = np.subtract(lines.shape, (up, right))
            rows, columns = np.nonzero(self.shown[up:, right:] != self.shown[:height, :width])
            one = self.shown[rows, columns]
            other = self.shown[rows + up, columns + right]
            creased = (self.normals[one] * self.normals[other]).sum(axis=1) < crease
            drawn = creased | (self.solid_of[one] != self.solid_of[other])
            lines[rows[drawn], columns[drawn]] = True
        return lines


class Diagram(SeenSolids):
    """A picture in flat colours, which are quick to draw and small to store, on which points can be marked."""

    def image(self, colours: Sequence[str]) -> Image:
        """The picture, with a colour for each solid."""
        palette = in_light(channels_of([*colours, WHITE])[self.solid_of], light_in_drawing(self.normals))
        palette[NOTHING] = channels_of([WHITE])
        pixels = palette.take(self.shown, axis=0)
        pixels[self.outlines(CREASE)] = channels_of([OUTLINE])
        file = io.BytesIO()
        PIL.Image.fromarray(pixels[::-1]).save(file, "PNG", compress_level=1)  # a PDF packs the pixels anew
        height, width = self.shown.shape
        return Image(file.getvalue(), self.low, complex(width, height) * self.pixel)

    def pixels_from(self, first: int) -> int:
        """How many pixels show the solid with this index, or a later one."""
        return int(np.count_nonzero((self.solid_of >= first)[self.shown]))

    def spot_on(self, solid: int, least: float = 0) -> Point | None:
        """A point of the page near the middle of what shows of a solid, or None if that is `least` mm² or less."""
        shows_it = (self.solid_of == solid).take(self.shown)
        rows, columns = np.divmod(np.flatnonzero(shows_it), self.shown.shape[1])
        if len(rows) * self.pixel**2 <= least:
            return None
        places = columns + 1j * rows
        central = places[abs(places - places.mean()).argmin()]
        return complex(self.low + (central + 0.5 + 0.5j) * self.pixel)

    def shows(self, points: Floats, within: float) -> Flags:
        """For each point, whether nothing lies more than `within` mm in front of it."""
        x, y, nearness = self.to_pixels.project(points).T
        height, width = self.shown.shape
        rows = np.rint(y).astype(int).clip(0, height - 1)
        columns = np.rint(x).astype(int).clip(0, width - 1)
        return np.asarray(nearness + within * self.to_pixels.scale >= self.nearness[rows, columns])


class Scene:
    """Solids under a lamp in a room. Lighting them is much of the work, so several photographs can share a scene."""

    def __init__(self, solids: Sequence[ColouredSolid], front: Floats, lamp: ArrayLike | None, pixels: int) -> None:
        """`front` is the axes of the chief camera, whose photograph is about `pixels` long. The room is on its side.

        `lamp` points towards the lamp. Without it, the lamp is over that camera's left shoulder.
        """
        self.solids = solids
        self._corners = np.concatenate([triangles for triangles, _ in solids])
        towards_lamp = TOWARDS_LAMP @ front if lamp is None else np.asarray(lamp, float)
        self._lighting = Lighting(self._corners, towards_lamp, front, pixels)

    def photograph(
        self,
        camera: Camera,
        pixels: int,
        outlines: bool = False,
        backdrop: Sequence[ColouredSolid] = (),
        frame: Floats | None = None,
        background: str = WHITE,
    ) -> PIL.Image.Image:
        """A picture that is cropped to the points of `frame`, or else to the solids, and is about `pixels` long.

        Without `outlines`, an edge shows only if it would show on the real thing.
        The `backdrop` has flat colours: it takes no shade and casts none.
        """
        solids = [*self.solids, *backdrop]
        frame = self._corners if frame is None else frame
        rendering = _cropped([triangles for triangles, _ in solids], camera, frame, pixels)
        paints = channels_of([*(colour for _, colour in solids), background])[rendering.solid_of]
        lines = rendering.outlines(FOLD) if outlines else None

        bands = []
        for first_row in range(0, len(rendering.shown), ROWS_A_BAND):
            band = self._lit_band(rendering, first_row, paints)
            if lines is not None:
                band[lines[first_row : first_row + ROWS_A_BAND]] = channels_of([OUTLINE])
            bands.append(np.asarray(PIL.Image.fromarray(band).reduce(OVERSAMPLING)))
        return PIL.Image.fromarray(np.vstack(bands)[::-1])

    def _lit_band(self, rendering: SeenSolids, first_row: int, paints: Colours) -> Colours:
        """The pixels of a band of rows, given each triangle's paint.

        Light is found once for each short run of a row (decoupled shading). Edges stay sharp, and shadows soften.
        """
        shown = rendering.shown[first_row : first_row + ROWS_A_BAND]
        starts, lengths = _runs(shown, longest=math.ceil(max(rendering.shown.shape) / RUNS_ACROSS))
        triangles = shown.take(starts)
        is_lit = (triangles != NOTHING) & (triangles < len(self._corners))  # the backdrop's come after the solids'

        rows, columns = np.divmod((starts + lengths // 2)[is_lit], shown.shape[1])
        rows += first_row
        middles = rendering.to_pixels.unproject(np.column_stack([columns, rows, rendering.nearness[rows, columns]]))
        normals = rendering.normals.take(triangles[is_lit], axis=0) @ rendering.camera.axes
        light = np.ones(len(starts))
        light[is_lit] = self._lighting.light_on(middles, normals)

        colours = in_light(paints.take(triangles, axis=0), light)
        return np.repeat(colours, lengths, axis=0).reshape(*shown.shape, 3)


def photograph(
    solids: Sequence[ColouredSolid],
    camera: Camera,
    lamp: ArrayLike | None = None,
    pixels: int = 600,
    outlines: bool = False,
) -> PIL.Image.Image:
    """The one photograph of a `Scene`."""
    return Scene(solids, camera.axes, lamp, pixels).photograph(camera, pixels, outlines)


def flat_picture(solids: Sequence[ColouredSolid], camera: Camera, frame: Floats, pixels: int) -> PIL.Image.Image:
    """Like a photograph of a backdrop alone."""
    rendering = _cropped([triangles for triangles, _ in solids], camera, frame, pixels)
    paints = channels_of([*(colour for _, colour in solids), WHITE])[rendering.solid_of]
    return PIL.Image.fromarray(paints.take(rendering.shown[::-1], axis=0)).reduce(OVERSAMPLING)


def placed(picture: PIL.Image.Image, box: Box) -> Image:
    """A photograph as an item of a page, as large as it goes in the middle of the box."""
    size = complex(*picture.size)
    scale, shift = box.fit([0, size])
    return Image(as_jpeg(picture), shift, size * scale)


def as_jpeg(picture: PIL.Image.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=JPEG_QUALITY, subsampling=0)
    return file.getvalue()


def _cropped(solids: list[Floats], camera: Camera, frame: Floats, pixels: int) -> SeenSolids:
    """The solids on a page that just holds the frame's points, and whose unit is the finished photograph's pixel."""
    room = pixels - 2 * MARGIN
    camera = camera.fitted(frame, Box(0, 0, room, room))
    low, high = camera.bounds(frame)
    camera = camera._replace(shift=camera.shift - low + MARGIN * (1 + 1j))
    width = round((high - low).real) + 2 * MARGIN
    height = round((high - low).imag) + 2 * MARGIN
    return SeenSolids(solids, camera, 0, complex(width, height), 1 / OVERSAMPLING)


def _runs(shown: np.ndarray, longest: int) -> tuple[Ints, Ints]:
    """The first pixel, counted row by row, and the length of runs that each show one triangle."""
    begins = np.ones(shown.shape, bool)
    begins[:, 1:] = shown[:, 1:] != shown[:, :-1]
    # The rows are cut like courses of bricks, or a shadow's edge would show steps.
    begins[0::2, 0::longest] = True
    begins[1::2, longest // 2 :: longest] = True
    starts = np.flatnonzero(begins)
    return starts, np.diff(starts, append=shown.size)
