"""Reading the user's picture: upright, in sRGB, and on white where it is transparent."""

import io
from pathlib import Path

import numpy as np
import PIL.Image
from PIL import ImageCms, ImageOps
from PIL.JpegImagePlugin import JpegImageFile
from PIL.PngImagePlugin import PngImageFile

from fabricate.errors import FabricateError
from fabricate.project.user_files import read_bytes

from .page import WHITE

MOST_PIXELS = 120e6
LARGEST_FILE_MB = 100
PNG_SIGNATURE = b"\x89PNG"
SIXTEEN_TO_EIGHT_BITS = 257  # 65535 / 255
# The mode in which each kind of picture is given to its profile, if that is not RGB.
PROFILE_MODES = {"1": "L", "L": "L", "LA": "L", "CMYK": "CMYK"}


def open_photo(path: Path, notes: list[str]) -> PIL.Image.Image:
    """The picture in a PNG or JPEG file, as RGB. A colour profile that cannot be used adds to the `notes`."""
    image = _decode(path)
    layer = image.convert("RGBA")
    if "icc_profile" in image.info:
        try:
            converted = _in_srgb(image, layer)
        except (ImageCms.PyCMSError, OSError):
            notes.append(
                f"The colour profile in {path.name} is damaged or does not suit the picture, so its colours are "
                "taken as they are. If they look wrong, save it again as sRGB."
            )
        else:
            converted.putalpha(layer.getchannel("A"))
            layer = converted
    white = PIL.Image.new("RGBA", layer.size, WHITE)
    return PIL.Image.alpha_composite(white, layer).convert("RGB")


def _decode(path: Path) -> PIL.Image.Image:
    """The file's pixels, upright and with eight bits to a channel."""
    data = read_bytes(path, LARGEST_FILE_MB)
    # PIL.Image.open would warn of sizes that MOST_PIXELS allows, so the readers are called directly.
    reader = PngImageFile if data.startswith(PNG_SIGNATURE) else JpegImageFile
    try:
        file = reader(io.BytesIO(data))
        if file.width * file.height > MOST_PIXELS:
            raise PIL.Image.DecompressionBombError
        image = ImageOps.exif_transpose(file)
    except PIL.Image.DecompressionBombError:
        raise FabricateError(f"{path} has over {MOST_PIXELS:,.0f} pixels. Save it smaller.") from None
    except (OSError, SyntaxError, ValueError):
        raise FabricateError(f"{path} is not a whole PNG or JPEG picture. Save it again as one of those.") from None
    if image.mode.startswith("I"):  # 16-bit grey would be clipped to white
        levels = np.asarray(image) // SIXTEEN_TO_EIGHT_BITS
        image = PIL.Image.fromarray(levels.astype(np.uint8))
        if "icc_profile" in file.info:
            image.info["icc_profile"] = file.info["icc_profile"]
    return image


def _in_srgb(image: PIL.Image.Image, as_rgba: PIL.Image.Image) -> PIL.Image.Image:
    """The image's colours, converted from its own profile. Raises an error if that cannot be used."""
    data = image.info["icc_profile"] or b""  # Pillow gives None for a profile that it could not unpack
    profile = ImageCms.ImageCmsProfile(io.BytesIO(data))
    mode = PROFILE_MODES.get(image.mode)
    colours = image.convert(mode) if mode else as_rgba.convert("RGB")
    converted = ImageCms.profileToProfile(colours, profile, ImageCms.createProfile("sRGB"), outputMode="RGB")
    assert converted is not None  # it is None only for a conversion in place
    return converted
