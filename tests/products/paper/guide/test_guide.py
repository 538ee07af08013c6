"""The guide's pictures and the cover, read back and held against the model."""

import re

import numpy as np
import pytest
import shapely
from ink import as_xy
from kit import (
    NET_CLASSES,
    Camera,
    assert_hidden_surfaces,
    assert_step,
    model_faces,
    read_panels,
    read_steps,
    seams_in_space,
    sheets_with_data,
)
from marks import cover_prose, line_name, read_legend
from pictures import wanted_colour
from readback import as_seen, normal, pdf_image
from scissors import find_joints, read_net, side

CASES = {
    "default": {},
    "teams": {"tiles": 36, "seed": 1, "frame": "tray", "teams": 2, "weight": 200},
    "back": {"tiles": 9, "seed": 2, "frame": "skirt", "side": "back", "tabs": "both", "tint": False},
    "smallest-page": {"tiles": 10, "frame": "none", "tabs": "none", "page": "130x99", "edge": 13},
}


class Kit:
    def __init__(self, result, settings):
        self.report, self.settings = result.report, settings
        self.sheets = sheets_with_data(result.folder)
        self.guide = self.sheets[1 + result.report["paper"]["pages"] :]
        self.panels = read_panels(self.sheets)
        self.net = read_net(result.folder, turn_over=settings.get("side") == "back")
        self.model = model_faces(result.folder)


@pytest.fixture(scope="module", params=CASES)
def kit(request, make):
    settings = CASES[request.param]
    qualified = {("paper__weight" if key == "weight" else key): value for key, value in settings.items()}
    return Kit(make(products="paper", formats="svg,obj", **qualified), settings)


def cover_camera(shapes, model, towards):
    """The upright camera that looks from this direction, and whose picture has the bounds of these shapes."""
    right = np.cross([0, 1, 0], towards)
    axes = np.array([right, np.cross(towards, right)]) / np.linalg.norm(right)
    seen = np.vstack(model) @ axes.T
    drawn = as_xy(np.concatenate([shape.points for shape in shapes]))
    scale = np.ptp(drawn[:, 1]) / np.ptp(seen[:, 1])
    shift = (drawn.min(0) + drawn.max(0) - scale * (seen.min(0) + seen.max(0))) / 2
    return Camera(np.column_stack([axes * scale, shift])), (*drawn.min(0), *drawn.max(0))


def from_the_side():
    turn, tilt = np.radians([-32, 32])
    return np.array([np.sin(turn) * np.cos(tilt), np.sin(tilt), np.cos(turn) * np.cos(tilt)])


def test_each_picture_marks_its_piece_and_numbers_its_seams_where_they_are(kit):
    faces_of = {name: set() for name in kit.net.cuts}
    for face, polygon in kit.net.faces.items():
        faces_of[kit.net.piece_at(polygon.mean(0))].add(face)
    seams = seams_in_space(kit.net, kit.model)
    sections, numbered, hidden = {}, [], []
    for title, panels in read_steps(kit.panels):
        if joined := re.search(r"Glue on ([^:]+)", title):
            built, new = next(iter(sections.values())), sections.pop(joined[1])
        else:
            if started := re.search(r"Start ([^.]+)\.", panels[0].prose):
                built = sections.setdefault(started[1], set())
            name = re.search(r"iece (\w+),", title)[1]
            new = faces_of.pop(name)
            assert name in [words.text for panel in panels for words in panel.of("step-new")]
        hidden += assert_step(title, panels, kit.net, kit.model, seams, new, built)
        numbered += sorted(int(words.text) for panel in panels for words in panel.of("step-seam"))
        built |= new
    assert not faces_of and list(sections.values()) == [set(range(len(kit.model)))]
    assert numbered == sorted(seams)
    assert len(hidden) <= 0.05 * len(seams)


def test_the_numbers_of_the_feet_run_round_the_rim_in_order(classroom):
    net = read_net(classroom.folder)
    model = model_faces(classroom.folder)
    feet = {}
    for foot, _, _ in find_joints(net)[1]:
        (number,) = net.labels_in(net.tabs[foot], "seam")
        feet[int(number.text)] = side(model[foot[0]], foot[1])
    assert len(feet) == 30
    for number in sorted(feet)[1:]:
        assert np.linalg.norm(feet[number][:, None] - feet[number - 1], axis=2).min() < 0.01


def test_guide_stays_on_the_page_and_is_not_read_as_net(kit):
    for sheet in [kit.sheets[0], *kit.guide]:
        assert not NET_CLASSES & {item.role for item in sheet.shapes + sheet.words}
        points = np.concatenate([shape.points for shape in sheet.shapes] + [[words.at for words in sheet.words]])
        assert (as_xy(points) > 9.8).all() and (as_xy(sheet.size - points) > 9.8).all()


def test_lessons_draw_the_folds_in_their_lines_and_teach_these_tabs(kit):
    folds = next(panel for panel in kit.panels if "How to fold" in panel.prose)
    legend = read_legend(kit.guide[0])
    for kind, sign in (("mountain", 1), ("valley", -1)):
        (caption,) = [words for words in folds.words if words.text.lower().startswith(kind)]
        unbroken = [line for line in folds.of("sketch-line") if not line.dash]
        crease = min(unbroken, key=lambda line: abs(line.points.mean().real - caption.at.real))
        card = [shape.points for shape in folds.of("sketch") if abs(shape.points - crease.points[0]).min() < 0.01]
        assert line_name(crease, folds.shapes) == legend[kind]
        assert sign * (crease.points.mean() - np.concatenate(card).mean()).imag > 1
    taught = {
        "one": "press it behind",
        "both": "unnumbered side of a tab, and press it against the tab",
        "none": "tape them",
    }
    prose = " ".join(panel.prose for panel in kit.panels)
    assert [tabs for tabs, words in taught.items() if words in prose] == [kit.settings.get("tabs", "one")]


def test_each_team_has_pages_of_its_own_and_the_last_join_them(kit):
    teams = kit.report["paper"].get("teams", [])
    starts = re.search(r"start on pages ([\d, ]+)", cover_prose(kit.sheets))
    assert bool(starts) == bool(teams)
    for team in teams:
        panels = [panel for panel in kit.panels if panel.heading.startswith(f"Team {team['team']},")]
        assert panels[0].page == int(starts[1].split(",")[team["team"] - 1])
        assert {int(re.search(r"page (\d+)", title)[1]) for title, _ in read_steps(panels)} == set(team["pages"])
        assert len(panels[0].of("map-tile")) == team["tiles"]
    assert kit.panels[-1].heading == ("Joining the sections" if teams else "Guide")


def test_cover_shows_the_model_in_its_printed_colours(kit):
    printed = {int(s.face): s.fill or "#ffffff" for sheet in kit.sheets for s in sheet.shapes if s.role == "face"}
    for view, towards in (("front-view", np.array([0.0, 0, 1])), ("side-view", from_the_side())):
        shapes = [shape for shape in kit.sheets[0].shapes if shape.role == view]
        camera, window = cover_camera(shapes, kit.model, towards)
        assert_hidden_surfaces(shapes, camera, kit.model, range(len(kit.model)), window)
        for shape in shapes:
            face = int(shape.data["data-shows"])
            if face < len(kit.model):
                wanted = printed[face] if normal(kit.model[face]) @ towards > 0 else "#ffffff"
                shown, full = (np.array(list(bytes.fromhex(colour[1:]))) for colour in (shape.fill, wanted))
                assert abs(shown / shown.max() - full / full.max()).max() < 0.02  # the same but for its shading


def test_cover_gives_the_card_and_the_least_good_distance(kit):
    prose = cover_prose(kit.sheets)
    assert f"about {kit.settings.get('weight', 160)} g/m²" in prose
    distance = 1000 * float(re.search(r"from ([\d.]+) m or more", prose)[1])
    points = np.vstack(kit.model[: kit.report["tiles"]])
    there, nearer = (
        np.linalg.norm(as_seen(points, d) - points[:, :2], axis=1).max() for d in (distance, distance - 100)
    )
    assert there <= kit.report["edge_mm"] / 10 < nearer


def test_cover_shows_the_picture_from_both_sides(make, picture):
    result = make(tiles=12, frame="skirt", picture=picture, products="paper", formats="pdf,svg,obj")
    model, cover = model_faces(result.folder), sheets_with_data(result.folder)[0]
    pixels = np.array(pdf_image(result.folder / "paper/net.pdf", 0, 5), float)
    seen = np.vstack(model[:12])[:, :2]
    middle, span = (seen.min(0) + seen.max(0)) / 2, np.ptp(seen, axis=0).max()
    points = np.array(model[:12]).mean(axis=1)
    for view, towards in (("front-view", np.array([0.0, 0, 1])), ("side-view", from_the_side())):
        shapes = [shape for shape in cover.shapes if shape.role == view]
        camera, _ = cover_camera(shapes, model, towards)
        places = camera(points)
        lines = shapely.multilinestrings([shapely.LinearRing(as_xy(shape.points)) for shape in shapes])
        shows = camera.nearest(model, range(len(model)), places)[0] == np.arange(12)
        shows &= shapely.distance(lines, shapely.points(places)) > 0.8
        shows &= np.array([normal(tile) @ towards > 0 for tile in model[:12]])  # backs are blank
        x, y = places[shows].T
        u, v = ((points[shows, :2] - middle) / span * (1, -1) + 0.5).T
        assert shows.sum() > 4
        assert abs(pixels[((297 - y) * 5).astype(int), (x * 5).astype(int)] - wanted_colour(u, v)).max() < 16
