"""Reading the user's picture: upright, in sRGB, on white where it is transparent, and no larger than it is printed."""

import contextlib
import io
import math
import struct
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import PIL.Image
from PIL import ImageCms
from PIL.AvifImagePlugin import AvifImageFile
from PIL.BmpImagePlugin import BmpImageFile
from PIL.GifImagePlugin import GifImageFile
from PIL.Image import Transpose
from PIL.ImageFile import ImageFile
from PIL.JpegImagePlugin import JpegImageFile
from PIL.PngImagePlugin import PngImageFile
from PIL.TiffImagePlugin import TiffImageFile
from PIL.WebPImagePlugin import WebPImageFile

from fabricate.errors import FabricateError, is_out_of_memory

from .framing import CENTRED, Framing, Placement, Size
from .page import WHITE
from .picture_formats import avif, tiff
from .picture_formats.exif import orientation_in
from .picture_formats.table import Format, damaged, read_stripped

MOST_PIXELS = 120e6
LARGE_PIXELS = 13e6  # up to a phone's usual 12 million, Pillow's own way is within 400 MB in every format
BAND_PIXELS = 1e6  # about this many of a photo's pixels are converted at a time
LANCZOS_REACH = 3  # the filter reads this far to each side, in pixels of its result
SIXTEEN_TO_EIGHT_BITS = 257  # 65535 / 255
# By the names in the table of formats, which imports no library.
READERS: dict[str, Callable[[io.BytesIO], ImageFile]] = {
    "JPEG": JpegImageFile,
    "PNG": PngImageFile,
    "WebP": WebPImageFile,
    "AVIF": AvifImageFile,
    "GIF": GifImageFile,
    "TIFF": TiffImageFile,
    "BMP": BmpImageFile,
}
BAD_FILE_ERRORS = (
    OSError,
    SyntaxError,
    ValueError,
    EOFError,
    RuntimeError,
    TypeError,
    OverflowError,
    KeyError,
    struct.error,
)
# What sets a picture upright, by its Exif orientation. Those from 5 on swap its width and height.
TURNS = {
    2: Transpose.FLIP_LEFT_RIGHT,
    3: Transpose.ROTATE_180,
    4: Transpose.FLIP_TOP_BOTTOM,
    5: Transpose.TRANSPOSE,
    6: Transpose.ROTATE_270,
    7: Transpose.TRANSVERSE,
    8: Transpose.ROTATE_90,
}
FIRST_SIDEWAYS = 5
# Which side of the upright picture each stored side becomes. Sides are numbered left, top, right, bottom.
UPRIGHT_SIDES = {
    2: (2, 1, 0, 3),
    3: (2, 3, 0, 1),
    4: (0, 3, 2, 1),
    5: (1, 0, 3, 2),
    6: (1, 2, 3, 0),
    7: (3, 2, 1, 0),
    8: (3, 0, 1, 2),
}
# The mode in which each kind of picture is given to its profile, if that is not RGB.
PROFILE_MODES = {"1": "L", "L": "L", "LA": "L", "I": "L", "I;16": "L", "I;16B": "L", "F": "L", "CMYK": "CMYK"}


def open_photo(
    path: Path, wanted: Size, notes: list[str], framing: Framing = CENTRED
) -> tuple[PIL.Image.Image, Placement]:
    """As much of the picture as lies in a frame of `wanted` pixels, as RGB and no finer than those; and where it lies.

    A colour profile that cannot be used adds to the `notes`.
    """
    photo, orientation = _decoded(path, (wanted[0] * framing.zoom, wanted[1] * framing.zoom))
    placement = framing.place(_turned(photo.size, orientation), wanted)
    margins = [placement.cropped[side] for side in UPRIGHT_SIDES.get(orientation, range(4))]
    image = _shrunk(photo, margins, placement.fineness, _profile_transform(photo, path, notes))
    photo.close()
    return _upright(image, orientation), placement


def whole_photo(path: Path, longest: int) -> tuple[PIL.Image.Image, Size]:
    """All of the picture, as RGB with at most about `longest` pixels on a side; and a size of its unrounded shape."""
    photo, orientation = _decoded(path, (longest, longest))
    size = _turned(photo.size, orientation)
    image = _shrunk(photo, [0, 0, 0, 0], max(size) / longest, _profile_transform(photo, path, []))
    photo.close()
    return _upright(image, orientation), size


def _upright(image: PIL.Image.Image, orientation: int) -> PIL.Image.Image:
    return image.transpose(TURNS[orientation]) if orientation in TURNS else image


def _turned(size: Size, orientation: int) -> Size:
    """An upright size as it is stored, or the other way round."""
    return size[::-1] if orientation >= FIRST_SIDEWAYS else size


def _decoded(path: Path, wanted: Size) -> tuple[PIL.Image.Image, int]:
    """The photo as it is stored, perhaps shrunk but not below the `wanted` size, and the orientation to give it."""
    row, data = read_stripped(path)
    with _refusing(path, row):
        orientation = None
        if row.name == "TIFF":  # Pillow would turn it at its full size, and so hold it twice
            data, orientation = tiff.without_orientation(data)
        with io.BytesIO(data) as file:  # closing it lets go of the data
            photo = READERS[row.name](file)
            if photo.width * photo.height > MOST_PIXELS:
                raise PIL.Image.DecompressionBombError
            orientation = orientation or orientation_in([photo.info.get("exif", b"")])
            return _loaded(photo, data, _turned(wanted, orientation)), orientation


def _loaded(photo: ImageFile, data: bytes, wanted: Size) -> PIL.Image.Image:
    """Its pixels, by the route that takes least memory."""
    is_large = photo.width * photo.height > LARGE_PIXELS
    share = max(wanted[0] / photo.width, wanted[1] / photo.height)  # of its width and height that the print needs
    needed = math.ceil(photo.width * share), math.ceil(photo.height * share)
    if is_large and isinstance(photo, WebPImageFile):
        return _in_one_buffer(photo, data)
    if is_large and isinstance(photo, AvifImageFile) and share < 1:
        return _without_decoder(AvifImageFile(io.BytesIO(avif.shown_at(data, photo.size, needed))))
    photo.draft(None, (math.ceil(wanted[0]), math.ceil(wanted[1])))  # a JPEG is decoded at down to 1/8 of its size
    photo.load()
    return photo


def _without_decoder(photo: AvifImageFile) -> PIL.Image.Image:
    """The same pixels, not a copy, but rid of the decoder, which keeps the picture at its full size."""
    photo.load()
    image = PIL.Image.new(photo.mode, photo.size, None)
    image.im = photo.im
    image.info = photo.info
    return image


def _in_one_buffer(photo: WebPImageFile, data: bytes) -> PIL.Image.Image:
    """Pillow reads every WebP as an animation, and holds its pixels four times over."""
    import webp

    try:
        pixels = webp.WebPData.from_buffer(data).decode(webp.WebPColorMode.RGBA)
    except webp.WebPError:  # it really is an animation, or it is damaged: Pillow reads the one and refuses the other
        photo.load()
        return photo
    image = PIL.Image.fromarray(pixels)  # with four channels, it shares the array's memory
    image.info = photo.info
    return image


@contextlib.contextmanager
def _refusing(path: Path, row: Format) -> Iterator[None]:
    """Turn whatever Pillow's readers raise at a bad file into a refusal."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")  # of odd tags, and of sizes that MOST_PIXELS allows
            yield
    except PIL.Image.DecompressionBombError:
        raise FabricateError(f"{path} has over {MOST_PIXELS:,.0f} pixels. Save it smaller.") from None
    except BAD_FILE_ERRORS as error:
        if is_out_of_memory(error):
            raise MemoryError from None
        raise damaged(path, row) from None


def _profile_transform(photo: PIL.Image.Image, path: Path, notes: list[str]) -> ImageCms.ImageCmsTransform | None:
    """From the photo's own colour profile to sRGB, if it has one that can be used."""
    if "icc_profile" not in photo.info:
        return None
    try:
        data = photo.info["icc_profile"] or b""  # Pillow gives None for a profile that it could not unpack
        profile = ImageCms.ImageCmsProfile(io.BytesIO(data))
        return ImageCms.buildTransform(
            profile, ImageCms.createProfile("sRGB"), PROFILE_MODES.get(photo.mode, "RGB"), "RGB"
        )
    except (ImageCms.PyCMSError, OSError, TypeError):
        notes.append(
            f"The colour profile in {path.name} is damaged or does not suit the picture, so its colours are "
            "taken as they are. If they look wrong, save it again as sRGB."
        )
        return None


def _shrunk(
    photo: PIL.Image.Image, margins: list[int], fineness: float, to_srgb: ImageCms.ImageCmsTransform | None
) -> PIL.Image.Image:
    """The photo without its `margins`, in print colours. `fineness` is its pixels to each that is wanted.

    It is made a band at a time, so that the photo is never held twice.
    """
    left, top, right, bottom = margins
    width, height = photo.width - left - right, photo.height - top - bottom
    shrinking = max(fineness, 1)
    image = PIL.Image.new("RGB", (math.ceil(width / shrinking), math.ceil(height / shrinking)))

    step = height / image.height  # the photo's rows to one of the image's
    band_rows = math.ceil(BAND_PIXELS / width / step)
    for row in range(0, image.height, band_rows):
        rows = min(band_rows, image.height - row)
        start = row * step
        end = min((row + rows) * step, height)
        first = max(0, math.floor(start - LANCZOS_REACH * step))
        last = min(height, math.ceil(end + LANCZOS_REACH * step))
        band = _in_print_colours(photo.crop((left, top + first, left + width, top + last)), to_srgb)
        within = (0, start - first, width, end - first)
        image.paste(band.resize((image.width, rows), PIL.Image.Resampling.LANCZOS, within), (0, row))
    return image


def _in_print_colours(band: PIL.Image.Image, to_srgb: ImageCms.ImageCmsTransform | None) -> PIL.Image.Image:
    band = _in_eight_bits(band)
    layer = band.convert("RGBA")
    colours = layer.convert("RGB")
    if to_srgb:
        mode = PROFILE_MODES.get(band.mode)
        colours = to_srgb.apply(band.convert(mode) if mode else colours)
    white = PIL.Image.new("RGB", band.size, WHITE)
    white.paste(colours, mask=layer)
    return white


def _in_eight_bits(band: PIL.Image.Image) -> PIL.Image.Image:
    """Pillow's own conversion would clip 16-bit grey to white, and grey that runs from 0 to 1 to black."""
    if band.mode.startswith("I"):
        levels = np.asarray(band) // SIXTEEN_TO_EIGHT_BITS
    elif band.mode == "F":
        levels = np.nan_to_num(np.asarray(band)) * 255
    else:
        return band
    return PIL.Image.fromarray(levels.clip(0, 255).astype(np.uint8))
