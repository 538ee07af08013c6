"""A picture projected along the lines of sight onto the faces, so that it resolves from the viewpoint."""

import io
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import PIL.Image
import shapely
from PIL import ImageDraw, ImageOps

from fabricate.drawing.framing import CENTRED, Framing, Sides, Size
from fabricate.drawing.image_file import open_photo
from fabricate.drawing.page import WHITE, Image
from fabricate.errors import FabricateError, about
from fabricate.geometry.arrays import Floats, Point, as_xy
from fabricate.messages import Message, changes_in_words, with_cure
from fabricate.project.settings import PaperSettings

from .model import Surface

MITRE_LIMIT = 1.2  # in bleeds; keeps the bleed of a sharp corner from reaching another piece
PIXELS_PER_MM = 8.0  # about 200 dpi
MOST_PAGE_PIXELS = 16e6
MOST_KEPT_PIXELS = 16e6  # 4,000 across a whole model, which is finer than the eye resolves from its viewpoint
JPEG_QUALITY = 92
SCREEN_PIXELS = 2048  # along the longer side; WebGL 2 promises textures of this size
SCREEN_QUALITY = 85
FAINTEST_INK = 240  # of 255; a colour with every channel above this hardly shows on paper
LEAST_INKED_SHARE = 1e-4  # less is a few stray pixels
LEAST_OVERLAP = 1e-6  # mm; a picture that only touches the rim is not on the tiling
LEAST_PIXELS_ACROSS = 150  # of the picture, over the whole tiling; fewer look blurred even from the viewpoint
BLANK_NOTE = Message(
    "The picture is white or transparent wherever it covers the tiling, so the model will look blank. "
    "If it is a white logo, save it on a dark background. "
    "If its subject is near an edge, bring it in with {paper.picture_right} and {paper.picture_up}."
)
FRAMING_KEYS = ("paper.picture_zoom", "paper.picture_right", "paper.picture_up")  # in the order of Framing's fields


def framing_of(paper: PaperSettings) -> Framing:
    return Framing(paper.picture_zoom, paper.picture_right, paper.picture_up)


def frame_of(surface: Surface) -> tuple[Floats, Floats]:
    """The lower left and upper right corners of the rectangle round the tiling, in mm as seen."""
    seen = surface.seen(surface.corners)
    return seen.min(axis=(0, 1)), seen.max(axis=(0, 1))


def check_on_tiling(picture: Size, framing: Framing, surface: Surface) -> None:
    """Refuse a picture of this size if it lies on no tile."""
    if _meets_a_tile(picture, framing, surface):
        return
    centred = Framing(framing.zoom)
    cured = centred if _meets_a_tile(picture, centred, surface) else CENTRED  # a tiling may have a hole in its middle
    cure = _changes(framing, cured)
    words = (
        "The picture lies wholly off the tiling, so the model would be blank. "
        "A move of 0.1, or 10%, is a tenth of the tiling's width or height. It shows with {changes}."
    )
    raise FabricateError(Message(words, changes=changes_in_words(cure)), cure=cure)


class Projection:
    """The picture where its framing puts it on the tiling, and white where it leaves the tiling bare."""

    def __init__(self, path: Path, framing: Framing, surface: Surface, bleed: float, notes: list[str]) -> None:
        """Read the picture, to be painted with up to `bleed` mm. What the user should know is added to the `notes`."""
        low, high = frame_of(surface)
        frame = high - low
        finest = (MOST_KEPT_PIXELS / np.prod(frame)) ** 0.5
        wanted_per_mm = min(PIXELS_PER_MM, finest)  # finer than the page would alias
        width, height = frame * wanted_per_mm
        with about("paper.picture"):
            image, placement = open_photo(path, (width, height), notes, framing)
        check_on_tiling(placement.size, framing, surface)
        if _is_blank(image):
            notes.append(BLANK_NOTE)
        elif placement.fineness < 1:
            notes += _notes_on_blur(placement.fineness * max(width, height), framing)

        own_per_mm = framing.place(placement.size, tuple(frame)).fineness  # before it was shrunk
        gaps = np.array(placement.gaps) / own_per_mm
        # Shrinking rounds its size up to whole pixels. One that covers the tiling is fitted to that again.
        shrunk_per_mm = wanted_per_mm if gaps.any() else min(np.array(image.size) / frame)
        per_mm = min(own_per_mm, shrunk_per_mm)
        self.per_mm = float(per_mm)  # its pixels to a mm, as seen

        white = Sides(*np.ceil(gaps * per_mm))
        image = ImageOps.expand(image, tuple(map(int, white)), WHITE)
        self.image = _bordered(image, int(2 * bleed * per_mm) + 2)  # for the bleed of the tiles on the rim
        middle = (low + high) / 2 + np.array(placement.off_centre) / own_per_mm
        middle += np.array([white.right - white.left, white.top - white.bottom]) / per_mm / 2

        # Each tile's corners in the image, whose y runs down.
        self.corners = (surface.seen(surface.corners) - middle) * (per_mm, -per_mm) + np.array(self.image.size) / 2

        half = np.array(self.image.size) / per_mm / 2
        left, bottom, right, top = np.concatenate([middle - half, middle + half]).tolist()
        self.box = left, bottom, right, top  # that the image fills, in mm as seen

    def small_jpeg(self) -> bytes:
        """The image, no larger than a screen needs."""
        image = self.image
        if max(image.size) > SCREEN_PIXELS:
            image = ImageOps.contain(image, (SCREEN_PIXELS, SCREEN_PIXELS))
        return screen_jpeg(image)


def screen_jpeg(image: PIL.Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG", quality=SCREEN_QUALITY)
    return file.getvalue()


class Canvas:
    """A white page of pixels, on which parts of a projection are painted. Points are in mm from its lower left."""

    def __init__(self, size: tuple[float, float], per_mm: float = PIXELS_PER_MM) -> None:
        width, height = self.size = size
        self.per_mm = min(per_mm, PIXELS_PER_MM, (MOST_PAGE_PIXELS / width / height) ** 0.5)
        self.pixels = PIL.Image.new("RGB", (round(width * self.per_mm), round(height * self.per_mm)), WHITE)

    def paint(self, projection: Projection, tile: int, corners: list[Point], area: list[Point], bleed: float) -> None:
        """Warp the picture so that a tile lies on these corners, and paint an area and its `bleed`."""
        exact = shapely.Polygon(self._in_pixels(area))
        grown = exact.buffer(bleed * self.per_mm, join_style="mitre", mitre_limit=MITRE_LIMIT)
        outline = shapely.get_coordinates(grown)
        low = np.floor(outline.min(axis=0)).astype(int)
        high = np.ceil(outline.max(axis=0)).astype(int)
        extent = tuple(high - low + 1)

        mask = PIL.Image.new("1", extent)
        ImageDraw.Draw(mask).polygon((outline - low).ravel().tolist(), 1)
        warp = _homography(self._in_pixels(corners) - low, projection.corners[tile])
        patch = projection.image.transform(extent, PIL.Image.Transform.PERSPECTIVE, warp, PIL.Image.Resampling.BILINEAR)
        self.pixels.paste(patch, tuple(low), mask)

    def fill(self, area: Sequence[Point], colour: str, bleed: float = 0.0) -> None:
        """Paint an area and its `bleed` in one colour."""
        grown = shapely.Polygon(self._in_pixels(area)).buffer(bleed * self.per_mm)
        ImageDraw.Draw(self.pixels).polygon(shapely.get_coordinates(grown.exterior).ravel().tolist(), colour)

    def as_item(self) -> Image:
        """What has been painted, as an image that fills a page."""
        file = io.BytesIO()
        self.pixels.save(file, "JPEG", quality=JPEG_QUALITY, subsampling=0)
        return Image(file.getvalue(), 0, complex(*self.size))

    def _in_pixels(self, points: Sequence[Point]) -> Floats:
        scale = np.array(self.pixels.size) / self.size
        from_top_left = as_xy(points) * (1, -1) + (0, self.size[1])
        return np.asarray(from_top_left * scale)


def _meets_a_tile(picture: Size, framing: Framing, surface: Surface) -> bool:
    low, high = frame_of(surface)
    placement = framing.place(picture, tuple(high - low))
    left, top, right, bottom = np.array(placement.overhang) / placement.fineness
    whole = shapely.box(low[0] - left, low[1] - bottom, high[0] + right, high[1] + top)
    tiles = shapely.polygons(surface.seen(surface.corners))
    return bool(shapely.intersects(whole.buffer(-LEAST_OVERLAP), tiles).any())


def _notes_on_blur(pixels_across: float, framing: Framing) -> list[str]:
    """A note if zooming in has left too few of the picture's pixels. Its cure keeps the same point in the middle."""
    if framing.zoom <= 1 or pixels_across >= LEAST_PIXELS_ACROSS:
        return []
    sharp_zoom = framing.zoom * pixels_across / LEAST_PIXELS_ACROSS
    zoom = max(1.0, math.floor(sharp_zoom * 10) / 10)
    right, up = (round(move * zoom / framing.zoom, 3) for move in (framing.right, framing.up))
    cure = _changes(framing, Framing(zoom, right, up))
    words = (
        "Zoomed in this far, the picture has only {pixels:.0f} pixels across the tiling, and will look blurred. "
        "Give a picture with more pixels, or {changes}."
    )
    return [with_cure(Message(words, pixels=pixels_across, changes=changes_in_words(cure)), cure)]


def _changes(framing: Framing, other: Framing) -> dict[str, float]:
    return {key: new for key, old, new in zip(FRAMING_KEYS, framing, other) if new != old}


def _is_blank(image: PIL.Image.Image) -> bool:
    counts = np.reshape(image.histogram(), (3, -1))  # by channel and level
    inked = counts[:, : FAINTEST_INK + 1].sum(axis=1).max()
    return bool(inked < LEAST_INKED_SHARE * image.width * image.height)


def _bordered(image: PIL.Image.Image, border: int) -> PIL.Image.Image:
    """The image with its outermost pixels repeated. numpy's `pad` would hold it four times over."""
    grown = ImageOps.expand(image, border)
    width, height = grown.size
    for source, target in ((border, 0), (width - border - 1, width - border)):
        column = grown.crop((source, 0, source + 1, height))
        grown.paste(column.resize((border, height), PIL.Image.Resampling.NEAREST), (target, 0))
    for source, target in ((border, 0), (height - border - 1, height - border)):
        row = grown.crop((0, source, width, source + 1))
        grown.paste(row.resize((width, border), PIL.Image.Resampling.NEAREST), (0, target))
    return grown


def _homography(source: Floats, target: Floats) -> list[float]:
    """The projective map between two quads, as Pillow's eight numbers.

    This is the direct linear transform: each pair of corners gives two linear equations in those numbers.
    """
    equations = []
    for (x, y), (u, v) in zip(source, target):
        equations.append([x, y, 1, 0, 0, 0, -u * x, -u * y])
        equations.append([0, 0, 0, x, y, 1, -v * x, -v * y])
    numbers = np.linalg.solve(np.array(equations), target.ravel())
    return list(numbers.round(9))
