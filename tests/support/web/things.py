"""Reading the things that viewer.html shows, as its script does."""

import base64
import io
import json
import re

import numpy as np
import trimesh
from pictures import wanted_colour
from PIL import Image
from readback import as_seen, surface_corners


def unpacked(text, dtype, *shape):
    return np.frombuffer(base64.b64decode(text), dtype).reshape(-1, *shape)


def read_model(result):
    page = (result.folder / "viewer.html").read_text("utf-8")
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])


class Thing:
    def __init__(self, result, label):
        (self.data,) = [thing for thing in read_model(result)["things"] if thing["label"] == label]
        self.points = unpacked(self.data["points"], "<f4", 3).astype(float)
        self.triangles = unpacked(self.data["triangles"], "<u4", 3).astype(int)
        self.owners = unpacked(self.data["owners"], "<u4")
        self.colour_numbers = unpacked(self.data["colours"], "u1")
        self.colours = np.array(self.data["palette"])[self.colour_numbers]
        self.lines = unpacked(self.data["lines"], "<u4", 2)
        self.names = [body["name"] for body in self.data["bodies"]]
        self.body_steps = [body["step"] for body in self.data["bodies"]]
        self.steps = self.data["steps"]

        self.owner_of_point = np.full(len(self.points), -1)
        self.owner_of_point[self.triangles] = self.owners[:, None]
        assert (self.owner_of_point[self.triangles] == self.owners[:, None]).all(), "bodies share a point"
        assert set(self.owners) == set(range(len(self.names)))
        assert set(self.body_steps) <= set(range(len(self.steps)))

    def mesh(self, chosen):
        """The chosen triangles, with only their own points."""
        used, triangles = np.unique(self.triangles[chosen], return_inverse=True)
        return trimesh.Trimesh(self.points[used], triangles.reshape(-1, 3), process=False)

    def bodies(self, start=""):
        """The mesh of each body whose name starts so, by name."""
        named = enumerate(self.names)
        return {name: self.mesh(self.owners == number) for number, name in named if name.startswith(start)}

    def faces(self):
        """The numbers of the points of each face of paper."""
        first = unpacked(self.data["hinges"]["first"], "<u4")
        return np.split(np.arange(len(self.points)), first[1:])

    def unfolded(self):
        """The points once every hinge has been turned."""
        hinges = self.data["hinges"]
        parents = unpacked(hinges["parents"], "<i4")
        axes = unpacked(hinges["axes"], "<u4", 2)
        angles = unpacked(hinges["angles"], "<f4")
        flat, moves = self.points.copy(), []
        for face, parent, (start, end), angle in zip(self.faces(), parents, self.points[axes], angles):
            turn = trimesh.transformations.rotation_matrix(angle, end - start, start)
            moves.append(np.eye(4) if parent < 0 else moves[parent] @ turn)
            flat[face] = trimesh.transform_points(self.points[face], moves[-1])
        return flat

    def pictured(self):
        return self.colour_numbers == self.data["picture"]["colour"]


def assert_same_solid(mesh, written):
    assert mesh.is_watertight and len(mesh.faces) == len(written.faces)
    assert abs(mesh.volume / written.volume - 1) < 1e-3
    assert abs(mesh.bounds - written.bounds).max() < 0.01
    assert abs(mesh.center_mass - written.center_mass).max() < 0.01


def assert_shows_the_picture(thing, result):
    """The square test picture just covers the tiling, and is centred on it."""
    picture, eye = thing.data["picture"], read_model(result)["eye"]
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(picture["url"].partition(",")[2]))), float)
    seen = as_seen(thing.points[thing.triangles[thing.pictured()]].mean(axis=1), eye)
    left, bottom, right, top = picture["box"]
    rows = (top - seen[:, 1]) / (top - bottom) * pixels.shape[0]
    columns = (seen[:, 0] - left) / (right - left) * pixels.shape[1]
    tiles = as_seen(surface_corners(result.folder), eye).reshape(-1, 2)
    middle = (tiles.min(axis=0) + tiles.max(axis=0)) / 2
    u, v = ((seen - middle) / np.ptp(tiles, axis=0).max() * (1, -1) + 0.5).T
    assert abs(pixels[rows.astype(int), columns.astype(int)] - wanted_colour(u, v)).max() < 10
