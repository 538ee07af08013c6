"""The Lattice button, held against tiling.json, the teacher's page, the box's floor and the canvas's pixels."""

import json
import re

import numpy as np
import pytest
import shapely
from floor import Floor
from patches import holed, saved
from PIL import Image, ImageDraw
from pupil import INTEGERS, NAME, Walker, read_lesson, table
from readback import as_seen, obj_faces
from visit import PAINTERS, covered

PHONE = (390, 760)
CASES = {
    "plain": {"tiles": 14, "seed": 3, "turn": 3, "mirror": True},
    "eye": {"tiles": 14, "eye": 200},
    "one-two": {"tiles": 12, "projection": "1,2"},
    "imported": {"tiling__file": lambda: holed(25)},
    "box-with-an-eye": {"tiles": 8, "eye": 300, "products": "paper,viewer"},
    "print-that-lies-down": {"tiles": 12, "products": "print,viewer", "formats": "html,obj,stl"},
}


@pytest.fixture(scope="module")
def lesson(make):
    return make("lesson", formats="html,pdf,svg,obj")


def plainly(words):
    return " ".join(words.replace("−", "-").split())


def integers_in(words):
    return [tuple(map(int, four)) for four in re.findall(INTEGERS, plainly(words))]


def written_corners(result):
    """Each point of surface.obj, by its integers in tiling.json, counted from the corner nearest the middle."""
    tiling = json.loads((result.folder / "tiling.json").read_text())
    points, faces = obj_faces(result.folder / "surface.obj")
    integers, places = np.array(tiling["vertices"])[tiling["tiles"]].reshape(-1, 4), points[faces].reshape(-1, 3)
    seen = as_seen(places, result.report["eye_mm"][2] if "eye_mm" in result.report else None)
    distances = np.linalg.norm(seen - (seen.min(axis=0) + seen.max(axis=0)) / 2, axis=1)
    nearest = np.flatnonzero(distances < distances.min() + 1e-3)
    origin = nearest[np.ravel(faces)[nearest].argmin()]
    return dict(zip(map(tuple, (integers - integers[origin]).tolist()), places))


def camera_through(points, pixels):
    """The projection that takes these points to these pixels, by the direct linear transformation."""
    source = np.insert(points, 3, 1, axis=1)
    x, y = np.transpose(pixels)[..., None]
    equations = np.block([[source, 0 * source, -x * source[:, :3]], [0 * source, source, -y * source[:, :3]]])
    matrix = np.append(np.linalg.lstsq(equations, np.vstack([x, y]))[0], 1).reshape(3, 4)

    def project(places):
        seen = np.insert(places, 3, 1, axis=-1) @ matrix.T
        return seen[..., :2] / seen[..., 2:]

    assert abs(project(np.array(points)) - pixels).max() < 0.3, "no one camera shows the corners there"
    return project


def tour(viewer, corners):
    """Chooses every corner by key. Gives the camera that shows them where they were marked, and what each showed."""
    viewer.page.add_style_tag(content=".viewer .viewer-caption { height: 8em }")  # so that the stage keeps its size
    viewer.click("Lattice")
    viewer.canvas.focus()
    shown = {}
    for _ in corners:
        viewer.page.keyboard.press("n")
        (integers,) = integers_in(viewer.caption())
        shown[integers] = viewer.strokes("chosen-corner")[0, 0], viewer.strokes("chosen-foot"), viewer.caption()
    assert set(shown) == set(corners)
    return camera_through([corners[each] for each in shown], [pixel for pixel, _, _ in shown.values()]), shown


def numbered_lines(viewer, axis):
    """Each number of an axis, with the line of the grid that points at it."""
    lines = viewer.strokes("grid")
    numbered = {}
    for label in viewer.labels(axis):
        middle = np.reshape(label["box"], (2, 2)).mean(axis=0)
        onwards = shapely.linestrings(np.stack([lines[:, 0], 1.5 * lines[:, 0] - 0.5 * lines[:, 1]], axis=1))
        near = np.linalg.norm(lines[:, 0] - middle, axis=1) < 30
        misses = np.where(near, shapely.distance(onwards, shapely.Point(middle)), np.inf)
        assert misses.min() < 2
        numbered[int(plainly(label["words"]))] = shapely.LineString(lines[misses.argmin()])
    return numbered


def assert_corners_stand_over_their_numbers(viewer, corners, project, shown):
    viewer.press("Escape")
    lines = [numbered_lines(viewer, axis) for axis in ("x1", "x2")]
    lines_down = shapely.multilinestrings(viewer.strokes("lines-down"))
    for integers, (pixel, ((foot, _),), caption) in shown.items():
        plumb = shapely.LineString(project(corners[integers] - [[0, 0, 0], [0, 300, 0]]))
        assert plumb.distance(shapely.Point(foot)) < 0.7 and foot[1] > pixel[1] + 5
        assert all(lines[axis][integers[axis]].distance(shapely.Point(foot)) < 0.3 for axis in (0, 1))
        assert shapely.distance(lines_down, shapely.points([pixel, foot])).max() < 0.3
        assert f"x1 = {integers[0]}, x2 = {integers[1]}" in plainly(caption)
    return lines


def test_the_lesson_has_the_teachers_integers_and_the_floors_grid(visit, lesson):
    viewer = visit(lesson, "plain", size=(1000, 900))
    corners = written_corners(lesson)
    viewer.press("v")
    project, shown = tour(viewer, corners)

    teacher = read_lesson(lesson.folder / "paper/lesson.pdf")[2].prose.partition("find its integers")[2]
    answers = {name: tuple(map(int, four)) for name, *four in re.findall(f"({NAME}) = {INTEGERS}", teacher)}
    assert {caption.split()[1]: integers for integers, (_, _, caption) in shown.items()} == answers
    lines = assert_corners_stand_over_their_numbers(viewer, corners, project, shown)

    letters = viewer.labels("letter")
    assert sorted(letter["words"] for letter in letters) == sorted(answers)
    for letter in letters:
        assert shapely.box(*letter["box"]).distance(shapely.Point(shown[answers[letter["words"]]][0])) < 12

    floor = Floor(lesson)
    for axis, numbered in zip(("grid-x1", "grid-x2"), lines):
        assert set(numbered) == {int(plainly(number.text)) for number in floor.of(axis)}
    level = obj_faces(lesson.folder / "paper/assembled.obj")[0][:, 1].min()
    for integers, (_, feet, _) in shown.items():
        x, _, z = corners[integers]
        assert project(np.array([x, level, z])) == pytest.approx(feet[0, 0], abs=0.7)


@pytest.mark.parametrize("touch", [False, True], ids=["click", "tap"])
def test_choosing_a_routes_edges_fills_in_the_worksheet(visit, lesson, touch):
    viewer = visit(lesson, "plain", size=PHONE, touch=touch)
    _, shown = tour(viewer, written_corners(lesson))
    pixels = {caption.split()[1]: pixel for pixel, _, caption in shown.values()}
    sheet = read_lesson(lesson.folder / "paper/lesson.pdf")[1]
    walker = Walker(sheet)

    def choose(pixel):
        (viewer.canvas.tap if touch else viewer.canvas.click)(position=dict(zip("xy", map(float, pixel))))
        return plainly(viewer.caption())

    for name, pixel in pixels.items():
        assert choose(pixel + 1).startswith(f"Corner {name} is")
    for route in ("Route 1", "Route 2"):
        choose(pixels[walker.start])
        for walk, way, *step in walker.filled(table(sheet, route))[1:-1]:
            start, end = walk.split(" to ")
            caption = choose((pixels[start] + pixels[end]) / 2)
            assert re.match(rf"Walking from {start} = .* to {end} = .* adds \({', '.join(step)}\)", caption)
            assert ("taken away" in caption) == (way == "against")
            assert viewer.strokes("chosen-edge")[0] == pytest.approx(np.array([pixels[start], pixels[end]]), abs=0.2)
    assert choose([20, 70]).startswith("Every corner is four integers")


def test_keys_walk_along_every_edge_of_a_corner(visit, lesson):
    viewer = visit(lesson, "plain")
    walker = Walker(read_lesson(lesson.folder / "paper/lesson.pdf")[1])
    viewer.press("l")
    walks = []
    for _ in range(5):
        viewer.press("e")
        walks.append(re.findall(f"({NAME}) =", viewer.caption()))
        assert integers_in(viewer.caption())[2] == tuple(walker.step(*walks[-1])[1])
    assert len({end for _, end in walks}) == 5
    viewer.press("n")
    assert viewer.caption().startswith(f"Corner {walks[-1][1]} is")

    viewer.slide("Fold", 0.5)
    assert not len(viewer.strokes("grid")) and viewer.caption().startswith("Piece")
    assert viewer.page.get_by_role("button", name="Lattice", pressed=False).is_visible()


def test_the_lattice_lies_on_the_finished_model_and_keeps_still_under_a_finger(visit, lesson):
    viewer = visit(lesson, "plain", size=PHONE)
    finished = viewer.press("l")
    assert np.array_equal(viewer.press("n"), finished), "a shorter caption moved the picture"
    viewer.slide("Assembly", 0)
    assert np.array_equal(viewer.press("l"), finished)


@pytest.mark.parametrize("case", CASES)
def test_corners_stand_over_their_numbers_in_any_model(visit, make, tmp_path, case):
    settings = {"products": "viewer", "formats": "html,obj", **CASES[case]}
    if "tiling__file" in settings:
        settings["tiling__file"] = saved(settings["tiling__file"](), tmp_path)
    result = make(**settings)
    viewer = visit(result, "plain", size=(1400, 1400))
    corners = written_corners(result)
    assert_corners_stand_over_their_numbers(viewer, corners, *tour(viewer, corners))


@pytest.mark.parametrize("painter", PAINTERS)
def test_the_roof_has_integers_but_no_grid_and_they_lie_on_what_is_painted(visit, make, painter):
    result = make(tiles=10, projection="wieringa", products="viewer", formats="html,obj")
    viewer = visit(result, painter)
    project, shown = tour(viewer, written_corners(result))
    assert not any(len(feet) or "grid" in caption for _, feet, caption in shown.values())

    painted = covered(viewer.press("Escape"))
    assert "no square grid" in viewer.caption() and not len(viewer.strokes("grid"))
    points, faces = obj_faces(result.folder / "surface.obj")
    drawn = Image.new("1", painted.shape[::-1])
    for tile in project(points[faces]):
        ImageDraw.Draw(drawn).polygon(tile.ravel().tolist(), 1)
    assert (np.array(drawn) ^ painted).sum() < 0.03 * painted.sum()


def test_a_large_tiling_draws_little_and_any_corner_can_be_chosen(visit, make):
    result = make(tiles=5000, products="viewer", formats="html,obj")
    viewer = visit(result, "plain", size=PHONE)
    corners = written_corners(result)
    viewer.page.add_style_tag(content=".viewer .viewer-caption { height: 8em }")
    viewer.click("Lattice")
    size = viewer.canvas.bounding_box()
    grid = viewer.strokes("grid")
    assert 10 < len(grid) < 80 and grid.min() > 0 and (grid < (size["width"], size["height"])).all()

    chosen, marked = [], []
    for x, y in np.random.default_rng(0).uniform(0.3, 0.55, (10, 2)) * (size["width"], size["height"]):
        viewer.canvas.click(position={"x": x, "y": y})
        (integers,) = integers_in(viewer.caption())
        chosen.append(corners[integers])
        marked.append(viewer.strokes("chosen-corner")[0, 0])
        assert np.linalg.norm(marked[-1] - (x, y)) < 7 and 5 < len(viewer.strokes("lines-down")) < 50
    camera_through(chosen, marked)
