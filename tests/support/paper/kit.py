"""Following the guide's pictures against assembled.obj and the numbers on the net."""

import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
import shapely
from ink import as_xy
from marks import svg_sheets
from readback import normal, obj_faces
from scissors import nearest_side, side

BESIDE_SEAM = 8  # mm; a seam's number is printed no further from it
NET_CLASSES = {"face", "tab", "cut", "seam", "corner", "mountain", "valley", "glue"}


@dataclass
class Panel:
    page: int
    heading: str
    shapes: list
    words: list

    def of(self, *roles):
        return [item for item in self.shapes + self.words if item.role in roles]

    @property
    def prose(self):
        return " ".join(words.text for words in self.words)


def sheets_with_data(folder):
    """The pages, with each shape's attributes as `data`."""
    sheets = svg_sheets(folder)
    for sheet, path in zip(sheets, sorted(folder.glob("paper/page-*.svg"))):
        drawn = [e for e in ElementTree.parse(path).iter() if e.tag.endswith(("}line", "}polyline", "}polygon"))]
        for shape, element in zip(sheet.shapes, drawn, strict=True):
            shape.data = element.attrib
    return sheets


def read_panels(sheets):
    panels = []
    for number, sheet in enumerate(sheets, 1):
        for border in [shape.points for shape in sheet.shapes if shape.role == "panel"]:
            box = shapely.Polygon(as_xy(border))
            shapes = [s for s in sheet.shapes if shapely.contains_xy(box, *as_xy(s.points.mean()))]
            words = [w for w in sheet.words if shapely.contains_xy(box, *as_xy(w.at))]
            panels.append(Panel(number, sheet.words[0].text, shapes, words))
    return panels


def read_steps(panels):
    """Each step's title with its panels."""
    steps = []
    for panel in panels:
        if panel.of("step"):
            steps.append((panel.of("step")[0].text, [panel]))
        elif panel.of("continued"):
            steps[-1][1].append(panel)
    return steps


def model_faces(folder):
    points, faces = obj_faces(folder / "paper/assembled.obj")
    return [points[face] for face in faces]


def seams_in_space(net, model):
    """The ends of each seam, found by the number on its tab."""
    ends = {}
    for (face, k), tab in net.tabs.items():
        (label,) = net.labels_in(tab, "seam")
        ends[int(label.text)] = side(model[face], k)
    if not ends:  # taped
        for face, polygon in net.faces.items():
            for label in net.labels_in(polygon, "seam"):
                ends[int(label.text)] = side(model[face], nearest_side(polygon, label))
    return ends


class Camera:
    def __init__(self, matrix):
        self.matrix = matrix
        right, up = matrix[:, :3]
        assert abs(right @ up) < 1e-4 * (up @ up) and abs(right @ right / (up @ up) - 1) < 1e-4
        self.towards = np.cross(right, up) / (up @ up)

    def __call__(self, points):
        return points @ self.matrix[:, :3].T + self.matrix[:, 3]

    def nearest(self, model, faces, places):
        """By ray casting: for each place on the page, the face that is met first, or -1, and its depth."""
        found, depth = np.full(len(places), -1), np.full(len(places), -np.inf)
        for face in faces:
            n = normal(model[face])
            if abs(n @ self.towards) > 1e-3:
                inside = shapely.contains_xy(shapely.Polygon(self(model[face])), *places.T)
                right_sides = np.column_stack([places - self.matrix[:, 3], np.full(len(places), n @ model[face][0])])
                hits = np.linalg.solve(np.vstack([self.matrix[:, :3], n]), right_sides.T).T @ self.towards
                wins = inside & (hits > depth)
                found[wins], depth[wins] = face, hits[wins]
        return found, depth


def assert_hidden_surfaces(shapes, camera, model, faces, window):
    """At random places, the last shape painted is the face that a ray meets first."""
    places = np.random.default_rng(0).uniform(window[:2], window[2:], (400, 2))
    painted = np.full(len(places), -1)
    outlines = [shapely.Polygon(as_xy(shape.points)) for shape in shapes]
    for shape, outline in zip(shapes, outlines):
        painted[shapely.contains_xy(outline, *places.T)] = int(shape.data["data-shows"])
    edges = shapely.multilinestrings(shapely.get_exterior_ring(outlines))
    fair = (shapely.distance(edges, shapely.points(places)) > 0.02) & (painted < len(model))  # not on the arrow
    assert (painted >= 0).sum() > 10
    assert (painted == camera.nearest(model, faces, places)[0])[fair].all(), "a hidden face is painted"


def named_point(panel, words):
    """What a plate names: the end of its leader, or the place where it stands."""
    middle = words.at + 0.33j * words.size
    return next((line.points[1] for line in panel.of("leader") if abs(line.points[0] - middle) < 0.01), middle)


def seams_of(panel):
    """The numbers that a panel's title gives."""
    (title,) = panel.of("step", "continued")
    first, last = re.search(r"(?:: seams? (\d+)(?: (?:to|and) (\d+))?)?$", title.text).groups()
    return list(range(int(first), int(last or first) + 1)) if first else []


def names_in(words):
    return re.findall(r"\b\d+[a-z]+\b", words)


def grey(colour):
    """As a mono printer has it, from 0 to 255."""
    return np.array(list(bytes.fromhex(colour[1:]))) @ (0.3, 0.59, 0.11)


def assert_flat_pieces(panel, sheets):
    """Each small piece is its cut on the sheet, only scaled, and has its name and this picture's seams in place."""
    cuts = {
        shape.data["data-piece"]: (shape, sheet) for sheet in sheets for shape in sheet.shapes if shape.role == "cut"
    }
    (picture,) = panel.of("picture")
    marked = [(int(words.text), named_point(panel, words)) for words in panel.of("flat-seam")]
    assert sorted({number for number, _ in marked}) == seams_of(panel)
    assert len(panel.of("flat-name")) == len(panel.of("flat-piece")) > 0
    for small, name in zip(panel.of("flat-piece"), panel.of("flat-name")):
        cut, sheet = cuts[name.text]
        scale = np.ptp(small.points.real) / np.ptp(cut.points.real)
        assert abs(small.points - small.points[0] - scale * (cut.points - cut.points[0])).max() < 0.05
        assert small.points.real.max() < picture.points.real.min()
        outline = shapely.Polygon(as_xy(small.points)).buffer(0.05)
        assert shapely.contains_xy(outline, *as_xy(named_point(panel, name)))
        for number, place in marked:
            if shapely.contains_xy(outline, *as_xy(place)):
                on_sheet = (place - small.points[0]) / scale + cut.points[0]
                printed = [words.at for words in sheet.words if words.role == "seam" and words.text == str(number)]
                mark = min(panel.of("flat-join"), key=lambda line: abs(line.points.mean() - place))
                along = shapely.LineString(as_xy((mark.points - place) / scale + on_sheet))
                assert shapely.distance(along, shapely.points(as_xy(np.array(printed)))).min() < BESIDE_SEAM


def assert_step(panels, net, model, seams, new, built):
    """The pictures of one step, which adds the faces `new` to the faces `built`. Gives the numbers of hidden seams."""
    assert any(panel.of("new") for panel in panels)
    hidden = []
    for panel in panels:
        (picture,) = panel.of("picture")
        camera = Camera(np.array(picture.data["data-view"].split(), float).reshape(2, 4))
        window = shapely.Polygon(as_xy(picture.points))
        for role, faces in (("new", new), ("built", built)):
            assert {int(shape.data["data-shows"]) for shape in panel.of(role)} <= faces
        assert [int(words.text) for words in panel.of("step-seam")] == seams_of(panel) and len(seams_of(panel)) <= 6
        darker = [grey(shape.stroke) for shape in panel.of("join", "hidden-join")]
        for role in ("new", "built"):
            greys = [grey(shape.fill) for shape in panel.of(role)]
            assert min(greys, default=999) > max(darker, default=0) + 30, f"{role} does not stand out in grey"
            darker += greys
        assert_hidden_surfaces(panel.of("new", "built", "sight"), camera, model, new | built, window.bounds)
        assert ("above" in panel.prose) == (camera.towards[1] > 0)
        assert "left," not in panel.prose or camera.towards[0] < 0
        assert "right," not in panel.prose or camera.towards[0] > 0

        for words in panel.of("step-seam"):
            middle = seams[int(words.text)].mean(0)
            place = as_xy(named_point(panel, words))
            assert abs(camera(middle) - place).max() < 0.02, f"{words.text} is not on its seam"
            assert window.contains(shapely.Point(place))
            bold = [shapely.LineString(as_xy(line.points)) for line in panel.of("join")]
            if any(line.distance(shapely.Point(place)) < 0.01 for line in bold):
                round_it = place + 0.02 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
                _, depth = camera.nearest(model, new | built, round_it)
                assert depth.min() < middle @ camera.towards + 3, f"{words.text} is drawn bold behind paper"
            else:
                hidden.append(int(words.text))
        for words in panel.of("step-new", "step-built"):
            (face,), _ = camera.nearest(model, new | built, as_xy(named_point(panel, words))[None])
            assert net.piece_at(net.faces[face].mean(0)) == words.text
            assert (face in new) == (words.role == "step-new")
        places = np.array([words.at for words in panel.of("step-seam", "step-new", "step-built")])
        assert (abs(places[:, None] - places) + 9 * np.eye(len(places)) > 3).all(), "two labels cover each other"
    return hidden
