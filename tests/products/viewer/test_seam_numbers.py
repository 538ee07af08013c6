"""The seams' numbers in the viewer are those on the net's pages, at the same places on each piece."""

import re
from itertools import combinations

import numpy as np
import pytest
import shapely
from ink import as_xy
from readback import as_seen, obj_faces
from scissors import nearest_side, read_net, side
from things import read_model
from visit import PAINTERS, covered

PHONE = (390, 760)
CASES = {
    "lesson": ("lesson", {}),
    "teams-with-an-eye": ("paper-model", {"tiles": 16, "seed": 2, "eye": 400, "frame": "tray", "teams": 2}),
    "printed-on-the-back": ("paper-model", {"tiles": 9, "seed": 5, "frame": "skirt", "paper__side": "back"}),
    "two-tabs": ("paper-model", {"tiles": 9, "frame": "skirt", "paper__tabs": "both"}),
    "one-large-piece": ("paper-model", {"tiles": 40, "frame": "none", "page": "A2"}),
}


@pytest.fixture(scope="module")
def builds(make):
    made = {}

    def build(case):
        template, settings = CASES[case]
        if case not in made:
            made[case] = make(template, products="paper,viewer", formats="html,svg,obj", **settings)
        return made[case]

    return build


def printed_seams(result):
    """Each number on the net: its words as the viewer should give them, whether it is on a tab, and its places."""
    net = read_net(result.folder, turn_over=result.report["paper"]["side"] == "back")
    points, faces = obj_faces(result.folder / "paper/assembled.obj")
    halves = []
    for (face, _), tab in net.tabs.items():
        (label,) = net.labels_in(tab, "seam")
        halves.append((label.text, True, face, tab[[0, -1]].mean(axis=0)))
    roots = {number: np.linalg.norm(tab[0] - tab[-1]) for (number, *_), tab in zip(halves, net.tabs.values())}
    for face, outline in net.faces.items():
        for label in net.labels_in(outline, "seam"):
            lines = [mark for mark in net.lines["glue"] if shapely.LineString(mark).distance(label.box()) < 4]
            lines = [m for m in lines if abs(np.linalg.det([m[1] - m[0], label.direction])) < 0.01 * roots[label.text]]
            lines = lines or [side(outline, nearest_side(outline, label))]
            line = min(lines, key=lambda each: shapely.LineString(each).distance(label.box()))
            halves.append((label.text, False, face, line.mean(axis=0)))

    pieces = {face: net.piece_at(outline.mean(axis=0)) for face, outline in net.faces.items()}
    seams = {name: [] for name in net.cuts}
    for half in halves:
        number, has_tab, face, on_page = half
        (other_face,) = [other[2] for other in halves if other[0] == number and other is not half]
        to_model = np.linalg.lstsq(np.insert(net.faces[face] - on_page, 2, 1, axis=1), points[faces[face]])[0]
        seams[pieces[face]].append((f"{number} {pieces[other_face]}", has_tab, on_page, to_model[2]))
    return seams


def shown_seams(viewer):
    """The words of each label, whether it is dark, and the pixel that its leader points at."""
    labels, leaders = viewer.labels("seam"), viewer.strokes("leader")
    boxes = [shapely.box(*label["box"]) for label in labels]
    size = viewer.canvas.bounding_box()
    assert shapely.box(0, 0, size["width"], size["height"]).covers(boxes).all()
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert not shapely.union_all(boxes).intersects(shapely.multipoints(leaders[:, 0])), "a label hides a seam"
    assert shapely.contains(boxes, shapely.points(leaders[:, 1])).all()
    return [(label["words"], "with-tab" in label["kind"], pixel) for label, (pixel, _) in zip(labels, leaders)]


def assert_laid_alike(shown, printed, places):
    """One turn, scale and shift takes each printed number's place to that of the same label."""
    keys = [seam[:2] for seam in printed]
    assert sorted(seam[:2] for seam in shown) == sorted(keys)
    pixels = np.array([pixel @ [1, -1j] for _, _, pixel in shown])
    places = np.asarray(places) @ [1, 1j]
    alike = np.array([[seam[:2] == key for key in keys] for seam in shown])  # a piece may have both halves of a seam
    wanted = alike @ places / alike.sum(axis=1)
    shown_alike = alike @ alike.T
    found = shown_alike @ pixels / shown_alike.sum(axis=1)
    turn, shift = np.linalg.lstsq(np.column_stack([wanted, np.ones(len(wanted))]), found)[0]
    misses = np.where(alike, abs(pixels[:, None] - (turn * places + shift)), np.inf)
    assert max(misses.min(axis=0).max(), misses.min(axis=1).max()) < 1
    return lambda points: as_xy(np.conj(turn * (np.asarray(points) @ [1, 1j]) + shift))


@pytest.mark.parametrize("case", CASES)
def test_each_piece_shows_the_numbers_of_its_page_flat_and_in_place(visit, builds, case):
    result = builds(case)
    printed = printed_seams(result)
    distance = read_model(result)["distance"]
    viewer = visit(result, "plain", size=PHONE)
    for _ in list(printed):
        viewer.press("n", "v")
        viewer.press(*"-" * 4)  # the frame reaches beyond the tiling
        seams = printed.pop(re.search(r"[Pp]iece (\w+)", viewer.caption())[1])
        assert_laid_alike(shown_seams(viewer), seams, as_seen(np.array([seam[3] for seam in seams]), distance))
        viewer.press("a")
        viewer.slide("Fold", 0)
        assert_laid_alike(shown_seams(viewer), seams, [seam[2] for seam in seams])
    viewer.press("Escape")
    assert not viewer.labels("seam")


@pytest.mark.parametrize("painter", PAINTERS)
def test_the_numbers_stay_on_the_painted_piece_as_it_folds(visit, builds, painter):
    result = builds("lesson")
    viewer = visit(result, painter, size=PHONE)
    viewer.slide("Assembly", 0)
    for share in (0.8, 0.5, 0.2, 0):
        painted = covered(viewer.slide("Fold", share))
        shown = shown_seams(viewer)
        for x, y in (pixel.astype(int) for _, _, pixel in shown):
            assert painted[y - 2 : y + 3, x - 2 : x + 3].any()

    name = re.match(r"Step 1 of \d+\. Piece (\w+)", viewer.caption())[1]
    seams = printed_seams(result)[name]
    laid = assert_laid_alike(shown, seams, [seam[2] for seam in seams])
    net = read_net(result.folder)
    faces = [shapely.Polygon(laid(face)) for face in net.faces.values() if net.piece_at(face.mean(axis=0)) == name]
    rows, columns = np.indices(painted.shape) + 0.5
    assert (shapely.contains_xy(shapely.union_all(faces), columns, rows) ^ painted).sum() < 0.05 * painted.sum()


def test_fold_faces_the_piece_after_the_visitor_has_turned_away_from_the_viewpoint(visit, builds):
    result = builds("lesson")
    viewer = visit(result, "plain", size=PHONE)
    viewer.press("v", *["ArrowLeft"] * 12)
    viewer.slide("Fold", 0)
    seams = printed_seams(result)[re.match(r"Piece (\w+)", viewer.caption())[1]]
    assert_laid_alike(shown_seams(viewer), seams, [seam[2] for seam in seams])


def test_labels_for_which_there_is_no_room_are_counted(visit, builds):
    result = builds("one-large-piece")
    name, seams = max(printed_seams(result).items(), key=lambda piece: len(piece[1]))
    viewer = visit(result, "plain", size=(160, 420))
    while f"Piece {name}," not in viewer.caption():
        viewer.press("n")
    (more,) = re.findall(r"Zoom in for (\d+) more", " ".join(label["words"] for label in viewer.labels("legend")))
    assert len(shown_seams(viewer)) + int(more) == len(seams)
