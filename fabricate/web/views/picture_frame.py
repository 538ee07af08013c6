"""What the page needs to show the picture under the tiling's outline, and to move it there without asking again."""

import base64
from typing import TypedDict

import numpy as np
import shapely

from fabricate.drawing.framing import CENTRED, Framing
from fabricate.pipeline.preview import SmallPicture
from fabricate.surface.model import Surface
from fabricate.surface.picture import frame_of

DIGITS = 4  # finer than a pixel of the page's frame


class PictureFrame(TypedDict):
    """Lengths are shares of the tiling's longer side. Points are from its middle, with y down as in an SVG."""

    url: str
    picture: list[float]  # its width and height before the zoom
    tiling: list[float]  # its width and height
    outline: list[list[list[float]]]  # the rim and any holes, as loops of points
    framing: dict[str, float]  # the three settings as numbers, however they were typed


def picture_frame(picture: SmallPicture, framing: Framing, surface: Surface) -> PictureFrame:
    low, high = frame_of(surface)
    longer = (high - low).max()
    tiling = (high - low) / longer
    unzoomed = np.array(picture.size) / CENTRED.place(picture.size, tuple(tiling)).fineness
    rings = shapely.get_rings(shapely.get_parts(surface.silhouette()))
    loops = [(shapely.get_coordinates(ring) - (low + high) / 2) * (1, -1) / longer for ring in rings]
    return PictureFrame(
        url="data:image/jpeg;base64," + base64.b64encode(picture.jpeg).decode(),
        picture=unzoomed.round(DIGITS).tolist(),
        tiling=tiling.round(DIGITS).tolist(),
        outline=[loop.round(DIGITS).tolist() for loop in loops],
        framing=framing._asdict(),
    )
