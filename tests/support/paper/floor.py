"""The floor of a paper model's box, read from the pages and laid where it lies in the finished model."""

import json
from dataclasses import dataclass

import numpy as np
import shapely
from ink import as_xy
from marks import svg_sheets
from readback import obj_faces

MU = 2 * (2 / 3) ** 0.5


@dataclass
class Placed:
    """Something printed on the floor, where it lies in the finished model, as seen from above."""

    role: str
    shape: shapely.Geometry
    text: str = ""
    direction: complex = 1


class Floor:
    def __init__(self, result):
        self.result = result
        points, faces = obj_faces(result.folder / "paper/assembled.obj")
        up = np.array(result.report["paper"]["up"])
        from_above = np.array([0, 0, 1]) + 1j * np.cross(up, [0, 0, 1])
        tiling = json.loads((result.folder / "tiling.json").read_text())
        self.integers = np.array(tiling["vertices"])[tiling["tiles"]].reshape(-1, 4)
        self.dropped = points[faces[: len(tiling["tiles"])]].reshape(-1, 3) @ from_above
        self.pitch = result.report["edge_mm"] / MU

        lowest = (points @ up).min()
        plates = {
            n: points[face] @ from_above for n, face in enumerate(faces) if (points[face] @ up).max() < lowest + 0.01
        }
        self.outline = shapely.union_all([shapely.Polygon(as_xy(plate)).buffer(0.01) for plate in plates.values()])
        self.printed, self.on_tabs, self.tabs = [], [], []
        for sheet in svg_sheets(result.folder)[1 : 1 + result.report["paper"]["pages"]]:
            for face in sheet.shapes:
                if face.role in ("face", "tab") and int(face.face) in plates:
                    (plate,) = [s.points for s in sheet.shapes if (s.role, s.face) == ("face", face.face)]
                    self._read(sheet, face, plate, plates[int(face.face)])

    def _read(self, sheet, paper, on_page, in_model):
        turn = (in_model[1] - in_model[0]) / (on_page[1] - on_page[0])

        def laid(points):
            return as_xy(in_model[0] + (points - on_page[0]) * turn)

        assert abs(laid(on_page) - as_xy(in_model)).max() < 0.01, "the floor's printed side is not its top"
        found = self.printed if paper.role == "face" else self.on_tabs
        if paper.role == "tab":
            self.tabs.append(shapely.Polygon(laid(paper.points)))
        region = shapely.Polygon(as_xy(paper.points))
        for shape in sheet.shapes:
            if shape.role not in ("face", "tab", "cut") and shapely.contains_xy(region, *as_xy(shape.points.mean())):
                found.append(Placed(shape.role, shapely.MultiPoint(laid(shape.points)).convex_hull))
        for words in sheet.words:
            half = 0.25 * len(words.text)
            corners = words.at + words.size * words.direction * np.array([-half, half, half + 0.66j, -half + 0.66j])
            if shapely.contains_xy(region, *as_xy(corners.mean())):
                found.append(Placed(words.role, shapely.Polygon(laid(corners)), words.text, words.direction * turn))

    def of(self, *roles):
        return [each for each in self.printed if each.role in roles]

    def read_off(self, name, places):
        """For each place, the number that stands nearest to it along the edge that bears this name."""
        named = [each for each in self.of("grid-axis") if each.text == name]
        along = named[0].direction
        numbers = [each for each in self.of("grid-x1", "grid-x2") if abs(each.direction - along) < 0.01]
        values = np.array([int(each.text.replace("−", "-")) for each in numbers])
        stands = np.array([(complex(*each.shape.centroid.coords[0]) / along).real for each in numbers])
        counted_on = values + ((places[:, None] / along).real - stands) / self.pitch
        assert np.ptp(counted_on, axis=1).max() < 0.7 and len(numbers) >= np.ptp(values)  # one may yield to a dot
        return np.median(counted_on, axis=1)
