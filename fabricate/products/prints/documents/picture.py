"""The picture of a print, as it will look from its viewpoint."""

import math

import numpy as np
import PIL.Image
from trimesh import Trimesh

from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.render import photograph
from fabricate.formats.paints import FILAMENT
from fabricate.geometry.mesh import points_of, triangles_of

from ..solid.body import PrintBody
from .where_to_look import Vantage, length_text

PIXELS_A_TILE = 40  # across it; enough to show a groove
FEWEST_PIXELS, MOST_PIXELS = 360, 900
MOST_PIXELS_WITHOUT_GROOVES = 690  # 150 dpi on the page, which is enough where there is no fine line
MOST_PICTURED_TILES = 2000  # more would be too small to make out, so the picture shows the middle ones
CLOSE_UP_TILES = 400

# Where the lamp is for each stance, in the view frame. A wall is lit from the ceiling.
LAMPS = {"lying": (-0.6, 0.4, 0.7), "hanging": (-0.3, 1, 0.4), "standing": (-0.5, 0.6, 0.7)}


def print_picture(body: PrintBody, whole: Trimesh, view: Vantage) -> tuple[PIL.Image.Image, str]:
    """The picture and its caption. `whole` is the model in the view frame."""
    surface = body.surface
    tiles = len(surface.faces)
    subject = "The print"
    mesh = whole
    if tiles > MOST_PICTURED_TILES:
        tiles = CLOSE_UP_TILES
        subject = f"The middle {tiles} tiles"
        radii = np.linalg.norm(surface.corners[..., :2].mean(axis=1), axis=1)
        mesh = body.mesh(np.argsort(radii, kind="stable")[:tiles])

    most = MOST_PIXELS if body.groove_width else MOST_PIXELS_WITHOUT_GROOVES
    pixels = int(np.clip(PIXELS_A_TILE * math.sqrt(tiles), FEWEST_PIXELS, most))
    corners = points_of(mesh)[triangles_of(mesh)]
    picture = photograph([(corners, FILAMENT)], Camera.at((0, 0, view.distance)), LAMPS[view.stance], pixels)
    caption = f"{subject} in one colour, as computed for an eye {length_text(view.distance)} away."
    return picture, caption
