"""The small picture in each 3MF file, which file browsers and model libraries show."""

import io

import numpy as np
import PIL.Image
from trimesh import Trimesh

from fabricate.drawing.page import Box
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.render import OVERSAMPLING, Diagram
from fabricate.formats.paints import BODY_COLOUR, Paint
from fabricate.geometry.arrays import Floats, Ints
from fabricate.geometry.mesh import Role, points_of, roles_of, triangles_of
from fabricate.surface.model import Surface

PIXELS = 256  # each way
MARGIN = 4  # pixels
MOST_TILES = 400  # more would be too small to make out, so the picture shows the middle ones


def thumbnail_png(whole: Trimesh, surface: Surface, paints: list[Paint]) -> bytes:
    """The model as its viewer sees it. `whole` is in the view frame."""
    points = points_of(whole)
    shown = _nearest_the_middle(points, triangles_of(whole), share=MOST_TILES / len(surface.faces))
    corners = points[triangles_of(whole)[shown]]
    roles = roles_of(whole)[shown]
    in_groove = roles == Role.GROOVE  # dark in any filament, since it lies in shadow
    solids = [corners[np.isin(roles, paint.roles) & ~in_groove] for paint in paints]

    camera = Camera(distance=surface.eye).fitted(corners, Box(MARGIN, MARGIN, PIXELS - 2 * MARGIN, PIXELS - 2 * MARGIN))
    # A diagram, since a photograph's shadows take several times as long.
    diagram = Diagram([*solids, corners[in_groove]], camera, 0, complex(PIXELS, PIXELS), 1 / OVERSAMPLING)
    image = diagram.image([*(paint.colour for paint in paints), BODY_COLOUR])
    file = io.BytesIO()
    PIL.Image.open(io.BytesIO(image.data)).reduce(OVERSAMPLING).save(file, "PNG")
    return file.getvalue()


def _nearest_the_middle(points: Floats, triangles: Ints, share: float) -> Ints:
    """The numbers of this share of the triangles, by how far their corners reach from the line of sight."""
    if share >= 1:
        return np.arange(len(triangles))
    radii = np.hypot(points[:, 0], points[:, 1])
    reaches = np.maximum.reduce([radii[corner] for corner in triangles.T])
    count = int(share * len(triangles))
    return np.flatnonzero(reaches <= np.partition(reaches, count)[count])
