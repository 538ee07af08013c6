"""The two pictures of a print: what a person sees who follows the guide, and what they see from elsewhere."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import PIL.Image
from trimesh import Trimesh

from fabricate.drawing.solids.camera import Camera, axes_from, axes_towards
from fabricate.drawing.solids.render import Scene, flat_picture
from fabricate.drawing.solids.shadows import shadow_on_wall
from fabricate.formats.paints import FILAMENT
from fabricate.geometry.arrays import Flags, Floats
from fabricate.geometry.mesh import points_of, triangles_of
from fabricate.surface.model import Surface

from ..solid.bed import STANDING_AXES
from ..solid.body import PrintBody
from ..styles.table import PrintStyle
from .shadow_stage import Stage
from .where_to_look import UP, Vantage, length_text

PIXELS_A_TILE = 40  # across it; enough to show a groove
FEWEST_PIXELS, MOST_PIXELS = 360, 700
MOST_PIXELS_WITHOUT_LINES = 560  # 150 dpi on the page, which is enough where there is no groove or strut
SIDE_PIXELS = 0.6  # times as many, for the smaller picture
MOST_PICTURED_TILES = 2000  # more would be too small to make out, so the pictures are close-ups
MOST_TILES_IN_SHADOW = 1000  # likewise, since a shadow takes only part of its picture
CLOSE_UP_EDGES = 18  # across a close-up, which then has about 400 tiles
CLOSE_UP_MARGIN = 4  # tile edges round it, within which triangles are drawn; more than a tile is long

# Where the lamp is for each stance: to the right, up and towards the eye. A wall is lit from the ceiling.
LAMPS = {"lying": (-0.4, 0.6, 0.7), "hanging": (-0.3, 1, 0.4), "standing": (-0.5, 0.6, 0.7)}
# The side view's degrees round to the right of the viewpoint, and above the level. Found by trial.
SIDE_VIEWS = {"lying": (-70, 25), "hanging": (-70, 10), "standing": (-70, 0)}
BESIDE_THE_TORCH = (-42, 12)
SIZES_AWAY = 3  # the side view is taken from this many times the size of what it shows

DARK_CLOTH = "#26262a"
WALL = "#f7f3e8"
SHADOW = "#3c3c44"
TABLE = "#d9d2c3"
BOOK = "#6f8fb0"
STRUTS = "#e8833a"  # a pale print would be lost against the wall
BORDER = 0.06  # of the wall round a shadow, or the cloth round a print, as a share of its size
HAIR = 0.05  # mm by which a shadow lies off its wall, so that it is drawn in front


class CaptionedPicture(NamedTuple):
    image: PIL.Image.Image
    caption: str


def print_pictures(
    body: PrintBody, style: PrintStyle, meshes: Sequence[Trimesh], view: Vantage
) -> list[CaptionedPicture]:
    """The chief picture, and then the smaller. `meshes` are the model and any stand, in the view frame."""
    surface = body.surface
    has_lines = body.groove_width or style.is_open
    most = MOST_PIXELS if has_lines else MOST_PIXELS_WITHOUT_LINES
    pixels = int(np.clip(PIXELS_A_TILE * math.sqrt(len(surface.faces)), FEWEST_PIXELS, most))
    if len(surface.faces) > (MOST_TILES_IN_SHADOW if view.stage else MOST_PICTURED_TILES):
        return _close_ups(surface, style, meshes[0], view, pixels)

    corners = np.concatenate([points_of(mesh)[triangles_of(mesh)] for mesh in meshes])
    if view.stage:
        has_posts = bool(body.strut_figures and body.strut_figures["snap_off_posts"])
        return _with_shadow(corners, view, view.stage, most, has_posts)
    front = _from_the_eye(view)
    scene = Scene([(corners, FILAMENT)], front.axes, LAMPS[view.stance] @ front.axes, pixels)
    side = _from_the_side(corners, view.up, *SIDE_VIEWS[view.stance])
    return [
        CaptionedPicture(
            _shot(scene, front, corners, pixels, style),
            f"From the viewpoint, {length_text(view.distance)} away. Computed for one colour.",
        ),
        CaptionedPicture(_shot(scene, side, corners, round(SIDE_PIXELS * pixels), style), _side_caption(view)),
    ]


def _shot(scene: Scene, camera: Camera, frame: Floats, pixels: int, style: PrintStyle) -> PIL.Image.Image:
    """An open print is shown on a dark cloth, which fills the picture."""
    if not style.is_open:
        return scene.photograph(camera, pixels, frame=frame)
    low, high = camera.bounds(frame)
    border = BORDER * abs(high - low) * (1 + 1j) / 2
    on_page = np.array([(corner.real, corner.imag, 0) for corner in (low - border, high + border)])
    with_border = camera.unproject(on_page)
    return scene.photograph(camera, pixels, frame=with_border, background=DARK_CLOTH)


def _from_the_eye(view: Vantage) -> Camera:
    """The person's head is upright. Straight over a table any way is up, and the model's own is taken."""
    return Camera.at((0, 0, view.distance), up=UP if view.is_square_on else view.up)


def _from_the_side(points: Floats, up: Floats, turn: float, tilt: float) -> Camera:
    """A camera that has gone round the points from the viewpoint's side, as a person walks round a table."""
    low = points.reshape(-1, 3).min(axis=0)
    high = points.reshape(-1, 3).max(axis=0)
    right, forwards, _ = axes_towards(up, up=(0, 0, -1))
    direction = axes_from(turn, tilt)[2] @ np.array([right, up, -forwards])
    middle = (low + high) / 2
    return Camera.at(middle + SIZES_AWAY * (high - low).max() * direction, middle, up)


def _side_caption(view: Vantage) -> str:
    turn, _ = SIDE_VIEWS[view.stance]
    if view.stance == "lying" and view.is_square_on:
        return "From the side."
    return f"From the side, {-turn}° round to the left."


def _with_shadow(corners: Floats, view: Vantage, stage: Stage, pixels: int, has_posts: bool) -> list[CaptionedPicture]:
    """The print on its book with its shadow on the wall, and then that shadow alone."""
    book = points_of(stage.book)[triangles_of(stage.book)]
    on_table = np.concatenate([corners, book])
    shadow = shadow_on_wall(on_table, view.distance, -stage.wall)
    lit_wall = _panel_behind(shadow, np.eye(3))
    close_frame = _panel_behind(shadow[: len(corners)], np.eye(3), border=BORDER / 2)
    for triangles in (shadow, lit_wall, close_frame):  # they end at the table
        triangles[..., 1] = triangles[..., 1].clip(min=book[..., 1].min())
    on_wall = [(lit_wall, WALL), (shadow, SHADOW)]
    table = _panel_behind(np.concatenate([book, lit_wall]), STANDING_AXES, border=0)
    everything = np.concatenate([on_table, lit_wall])

    beside = _from_the_side(everything, UP, *BESIDE_THE_TORCH)
    solids = [(corners, STRUTS), (book, BOOK)]
    scene = Scene(solids, beside.axes, LAMPS["standing"], pixels // 2)  # they fill about half of the picture
    caption = "The shadow, before the posts are snapped off." if has_posts else "The shadow on the wall."
    return [
        CaptionedPicture(
            scene.photograph(beside, pixels, backdrop=[*on_wall, (table, TABLE)], frame=everything),
            f"The print and its shadow, computed for a torch {length_text(view.distance)} away.",
        ),
        CaptionedPicture(
            flat_picture(on_wall, Camera(), close_frame, round(SIDE_PIXELS * pixels)),
            caption,
        ),
    ]


def _close_ups(
    surface: Surface, style: PrintStyle, mesh: Trimesh, view: Vantage, pixels: int
) -> list[CaptionedPicture]:
    """Square pictures round the tile that is nearest the centre. A torch sees the pattern that its shadow has."""
    middles = surface.corners.mean(axis=1)
    middle = middles[np.linalg.norm(middles[:, :2], axis=1).argmin()]
    width = CLOSE_UP_EDGES * surface.edge
    front = _from_the_eye(view)
    side = _from_the_side(points_of(mesh), view.up, *SIDE_VIEWS[view.stance])
    front_frame, side_frame = (_square(middle, width, camera.axes) for camera in (front, side))

    is_near = np.zeros(len(points_of(mesh)), bool)
    for camera in (front, side):
        with_margin = _square(middle, width + 2 * CLOSE_UP_MARGIN * surface.edge, camera.axes)
        is_near |= _seen_within(points_of(mesh), with_margin, camera)
    triangles = triangles_of(mesh)
    corners = points_of(mesh)[triangles[is_near[triangles].any(axis=1)]]

    scene = Scene([(corners, FILAMENT)], front.axes, LAMPS[view.stance] @ front.axes, pixels)
    place = "the torch" if view.stage else "the viewpoint"
    return [
        CaptionedPicture(
            _shot(scene, front, front_frame, pixels, style),
            f"The middle {length_text(width)}, from {place}, {length_text(view.distance)} away.",
        ),
        CaptionedPicture(_shot(scene, side, side_frame, round(SIDE_PIXELS * pixels), style), _side_caption(view)),
    ]


def _seen_within(points: Floats, frame: Floats, camera: Camera) -> Flags:
    low, high = camera.bounds(frame)
    x, y, _ = camera.project(points).T
    return np.asarray((low.real < x) & (x < high.real) & (low.imag < y) & (y < high.imag))


def _square(middle: Floats, width: float, axes: Floats) -> Floats:
    """Two opposite corners of a square that faces a camera with these axes."""
    to_corner = (axes[0] + axes[1]) * width / 2
    return np.array([middle - to_corner, middle + to_corner])


def _panel_behind(points: Floats, axes: Floats, border: float = BORDER) -> Floats:
    """The two triangles of a rectangle that faces along the last axis, just behind the points and with a border."""
    along_axes = points.reshape(-1, 3) @ axes.T
    margin = border * np.ptp(along_axes[:, :2], axis=0).max()
    left, bottom, back = along_axes.min(axis=0) - (margin, margin, HAIR)
    right, top, _ = along_axes.max(axis=0) + margin
    rectangle = np.array([(left, bottom, back), (right, bottom, back), (right, top, back), (left, top, back)]) @ axes
    return np.asarray(rectangle[[[0, 1, 2], [0, 2, 3]]])
