"""Bit arrays as PNG, in which a set bit is a dark pixel."""

import io

import numpy as np
from PIL import Image
from PIL.PngImagePlugin import PngImageFile, PngInfo

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Flags

from .. import bits as bit_array
from ..model import Tiling
from .other_formats import FOR_PIXELS
from .pbm import ORIGIN, Bitmap, origin_comment, tiling_in

HALF_OF_8_BITS = 2**7
HALF_OF_16_BITS = 2**15
SHORTEST_LINE = 8  # pixels; a tiling's vertices never lie so close that they make a line
MOST_COLOURS = 2  # a PNG with more, whose dark pixels are no tiling, is taken for a picture
_PICTURE = f"The PNG is a picture, not a bit array with one black pixel for each vertex. {FOR_PIXELS}"


def png_bytes(tiling: Tiling) -> bytes:
    """The tiling's vertices as black pixels on white."""
    info = PngInfo()
    info.add_text(ORIGIN, origin_comment(tiling))
    white = ~bit_array.to_bits(tiling)
    file = io.BytesIO()
    Image.fromarray(white).save(file, "PNG", pnginfo=info, optimize=True)
    return file.getvalue()


def read_png(data: bytes, largest: bool, notes: list[str], unknown: tuple[int, int] | None) -> Tiling:
    """The tiling in the bits of a PNG of any colour mode."""
    try:
        # Image.open would warn of a large picture. Our own limit is the lower one, and comes before any decoding.
        image = PngImageFile(io.BytesIO(data))
        bit_array.check_size(*image.size)
        bits = _dark_pixels(image)
    except FabricateError:
        raise
    except (OSError, SyntaxError, ValueError):
        raise FabricateError("The PNG is damaged or cut off. Save it again.") from None
    if _has_line(bits) or _has_line(bits.T):
        raise FabricateError(_PICTURE)
    try:
        return tiling_in(Bitmap(bits, str(image.info.get(ORIGIN, ""))), largest, notes, unknown)
    except FabricateError:
        is_shaded = image.convert("RGBA").getcolors(MOST_COLOURS) is None
        if is_shaded:
            raise FabricateError(_PICTURE) from None
        raise


def _has_line(bits: Flags) -> bool:
    """Whether some row has a long run of dark pixels."""
    return b"\1" * SHORTEST_LINE in np.pad(bits, ((0, 0), (0, 1))).tobytes()


def _dark_pixels(image: Image.Image) -> Flags:
    """The pixels that are more black than white, and more opaque than clear."""
    if image.mode.startswith("I"):  # 16-bit grey, which converting would clip
        return np.asarray(image) < HALF_OF_16_BITS
    pixels = np.asarray(image.convert("RGBA").convert("LA"))
    dark = pixels[..., 0] < HALF_OF_8_BITS
    opaque = pixels[..., 1] >= HALF_OF_8_BITS
    return dark & opaque
