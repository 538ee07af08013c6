"""Rebuild what the web page's gallery shows of each template: its picture, and its material and hours.

A picture shows the template from a slant, and from the viewpoint or as its shadow. Both are photographs of the model
that the viewer shows, so they hold what would be built, in its own colours. The figures come from the same build.
"""

import base64
import json
import math
import re
import sys
from typing import NamedTuple

import numpy as np
import shapely
from PIL import Image, ImageDraw

import fabricate
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.render import Scene
from fabricate.project.catalogue import templates
from fabricate.web.views.gallery import COSTS, FOLDER, opening_values
from fabricate.web.views.results import main_cost

WIDTH, HEIGHT = 800, 500  # pixels; twice the size on the page, for sharp screens
MARGIN = 28  # pixels, round the two views and between them
QUALITY = 85
SIZES_AWAY = 3  # the slanting view is taken from this many times the thing's size
# The slanting view's degrees round to the right of the viewpoint, and above the level. Found by trial.
USUAL_SLANT = (-68, 22)
SLANTS = {"desk-print": (-50, 32), "wall-relief": (-65, 12), "quick-print": (-80, 25), "crate": (-35, 40)}
CARDS = {"crate": "#26262a"}  # where white will not do: its lines show only against something dark
WHITE = "#ffffff"
FAR = 3000  # mm; a model without an eye point shows its tiling best from across a room
NEAR_THE_EYE = 1 / 3  # of the way to it; the sighting post lies beyond, and would dwarf the exhibit
APART = 400  # mm beyond the tiles; so would the barrier, which lies wholly farther off
LAMP = (-0.5, 0.7, 0.6)  # for the view from the eye, in the view frame
LIT_WALL, SHADE = "#fbefd0", "#3a3632"
ROUND_SHADOW = 0.09  # of its size; the lit wall that shows beside a shadow


class Thing(NamedTuple):
    corners: np.ndarray  # of each triangle
    colours: np.ndarray  # likewise
    up: np.ndarray
    back: str | None  # the colour of the reverse, if it is paper


def viewer_model(built):
    page = built.files["viewer.html"].decode()
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])


def unpacked(text, dtype):
    return np.frombuffer(base64.b64decode(text), dtype)


def eye_distance(model):
    return model["eye"] or FAR


def first_thing(model):
    """What the template is for, without the barrier, the post and the step that stand apart from it."""
    thing = model["things"][0]
    points = unpacked(thing["points"], "<f4").reshape(-1, 3).astype(float)
    corners = points[unpacked(thing["triangles"], "<u4").reshape(-1, 3)]
    colours = np.array(thing["palette"])[unpacked(thing["colours"], "u1")]
    owners = unpacked(thing["owners"], "<u4")
    tiles = unpacked(model["points"], "<f4").reshape(-1, 3)
    tiles_in_plan = shapely.multipoints(tiles[:, [0, 2]]).convex_hull
    is_apart = shapely.distance(tiles_in_plan, shapely.points(corners[:, 0, [0, 2]])) > APART
    near_the_eye = corners[..., 2].max(axis=1) > NEAR_THE_EYE * eye_distance(model)
    kept = np.isin(owners, owners[~is_apart]) & ~np.isin(owners, owners[near_the_eye])
    return Thing(corners[kept], colours[kept], np.array(thing["up"], float), thing["back"])


def solids_seen_from(eye, thing):
    """The thing's triangles by colour. Paper has no thickness, so a face that shows its back is turned over."""
    corners = thing.corners.copy()
    colours = thing.colours.copy()
    if thing.back:
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        turned_away = (normals * (eye - corners[:, 0])).sum(axis=1) < 0
        corners[turned_away] = corners[turned_away, ::-1]
        colours[turned_away] = thing.back
    return [(corners[colours == colour], colour) for colour in np.unique(colours)]


def slanting_camera(thing, round_degrees, up_degrees):
    points = thing.corners.reshape(-1, 3)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    up = thing.up
    right = np.cross(up, (0, 0, 1))
    right /= np.linalg.norm(right)
    front = np.cross(right, up)
    turn, rise = math.radians(round_degrees), math.radians(up_degrees)
    direction = math.cos(rise) * (math.cos(turn) * front + math.sin(turn) * right) + math.sin(rise) * up
    return Camera.at(middle + SIZES_AWAY * np.ptp(points, axis=0).max() * direction, middle, up)


def view(thing, camera, card, lamp=None, unshaded=()):
    """Whatever has one of the `unshaded` colours is drawn flat."""
    eye = camera.target + camera.distance * camera.axes[2]
    solids = solids_seen_from(eye, thing)
    lit = [solid for solid in solids if solid[1] not in unshaded]
    flat = [solid for solid in solids if solid[1] in unshaded]
    has_printed_edges = thing.back is not None
    scene = Scene(lit, camera.axes, lamp, HEIGHT)
    return scene.photograph(camera, HEIGHT, has_printed_edges, flat, thing.corners, card)


def shadow(thing, light):
    """As it falls on a wall, from a light in the place of this camera. It is drawn large, to be smooth when reduced."""
    corners = light.project(thing.corners)[..., :2] * (1, -1)
    size = np.ptp(corners, axis=(0, 1))
    border = ROUND_SHADOW * size.max()
    scale = 4 * HEIGHT / size.max()
    wall = Image.new("RGB", np.rint((size + 2 * border) * scale).astype(int).tolist(), LIT_WALL)
    pen = ImageDraw.Draw(wall)
    for triangle in (corners - corners.min(axis=(0, 1)) + border) * scale:
        pen.polygon(triangle.ravel().tolist(), SHADE)
    return wall


def side_by_side(views, colour):
    """The views at one height, as large as they go on a card of this colour."""
    aspects = [picture.width / picture.height for picture in views]
    room = WIDTH - MARGIN * (len(views) + 1)
    height = int(min(HEIGHT - 2 * MARGIN, room / sum(aspects)))
    gap = (WIDTH - height * sum(aspects)) / (len(views) + 1)
    card = Image.new("RGB", (WIDTH, HEIGHT), colour)
    left = gap
    for picture, aspect in zip(views, aspects):
        resized = picture.resize((round(height * aspect), height), Image.Resampling.LANCZOS)
        card.paste(resized, (round(left), (HEIGHT - height) // 2))
        left += resized.width + gap
    return card


def picture_of(template, model):
    thing = first_thing(model)
    slant = slanting_camera(thing, *SLANTS.get(template, USUAL_SLANT))
    from_eye = Camera.at((0, 0, eye_distance(model)))
    card = CARDS.get(template, WHITE)
    backdrop = model["things"][0]["backdrop"]
    casts_shadow = backdrop and backdrop["kind"] == "wall"
    tiling = shadow(thing, from_eye) if casts_shadow else view(thing, from_eye, card, LAMP, model["tints"])
    return side_by_side([view(thing, slant, card), tiling], card)


def main(names):
    costs = json.loads(COSTS.read_text("utf-8"))
    for name in names or templates():
        built = fabricate.render(name, settings=opening_values(name) | {"formats": "html,pdf,stl"})
        picture_of(name, viewer_model(built)).save(FOLDER / f"{name}.webp", quality=QUALITY, method=6)
        costs[name] = main_cost(built.report)
    current = {name: costs[name] for name in templates() if name in costs}
    COSTS.write_text(json.dumps(current, indent=2, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
