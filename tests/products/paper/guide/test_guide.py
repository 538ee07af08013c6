"""The guide's pictures and the cover, read back and held against the model."""

import re
from itertools import combinations

import numpy as np
import pytest
import shapely
from ink import as_xy
from kit import (
    NET_CLASSES,
    Camera,
    assert_flat_pieces,
    assert_hidden_surfaces,
    assert_step,
    grey,
    model_faces,
    names_in,
    read_panels,
    read_steps,
    seams_in_space,
    seams_of,
    sheets_with_data,
)
from marks import cover_prose, line_name, read_legend
from pictures import wanted_colour
from readback import as_seen, normal, pdf_image
from scissors import find_joints, read_net, side

CASES = {
    "default": {},
    "all-walls": {"seed": 4, "walls": "all"},
    "few-walls": {"tiles": 10, "edge": 18, "page": "Letter"},
    "large-page": {"tiles": 14, "seed": 3, "page": "A3"},
    "teams": {"tiles": 36, "seed": 1, "frame": "tray", "teams": 4, "weight": 200},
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
    qualified = {(f"paper__{key}" if key in ("weight", "walls") else key): value for key, value in settings.items()}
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


def test_following_the_pictures_builds_the_model_with_what_is_there_by_then(kit):
    faces_of = {name: set() for name in kit.net.cuts}
    for face, polygon in kit.net.faces.items():
        faces_of[kit.net.piece_at(polygon.mean(0))].add(face)
    seams, pieces_at = seams_in_space(kit.net, kit.model), pieces_of_seams(kit.net)
    on_table, numbered, hidden = {}, [], []  # for each piece that is cut out, the faces that hang together with it
    for title, panels in read_steps(kit.panels):
        for name in names_in(" ".join(re.findall(r"[Cc]ut out [^.]+", panels[0].prose))):
            on_table[name] = faces_of.pop(name)
        numbers = [number for panel in panels for number in seams_of(panel)]
        assert numbers, "a picture glues nothing"
        dark = {words.text for panel in panels for words in panel.of("flat-name")}
        if ". Add " not in title:
            dark = set(names_in(title))
        elif cut_earlier := set(names_in(" ".join(re.findall(r" to [^.]+ with", panels[0].prose)))):
            dark -= cut_earlier
        reached = set().union(*(pieces_at[number] for number in numbers))
        new = set().union(*(on_table[name] for name in dark))
        built = set().union(*(on_table[name] for name in reached)) - new
        hidden += assert_step(panels, kit.net, kit.model, seams, new, built)
        numbered += numbers
        whole = new | built
        on_table = {name: whole if faces <= whole else faces for name, faces in on_table.items()}
    assert not faces_of and all(faces == set(range(len(kit.model))) for faces in on_table.values())
    assert numbered == sorted(seams)
    assert len(hidden) <= max(1, 0.05 * len(seams))


def pieces_of_seams(net):
    pieces = {}
    for label in net.labels:
        if label.role == "seam":
            pieces.setdefault(int(label.text), set()).add(net.piece_at(label.at))
    return pieces


def test_each_picture_has_its_flat_piece_beside_it(kit):
    for _, panels in read_steps(kit.panels):
        for panel in panels:
            assert_flat_pieces(panel, kit.sheets)


def test_the_last_step_shows_where_the_eye_goes_and_what_it_sees(kit):
    assert_looking(kit)


@pytest.mark.parametrize("frame", ["box", "tray", "skirt", "none"])
def test_the_last_step_gives_the_eye_point(make, frame):
    settings = {"tiles": 8, "frame": frame, "eye": 500}
    assert_looking(Kit(make(products="paper", formats="svg,obj", **settings), settings))


def assert_looking(kit):
    look = kit.panels[-1]
    assert look.of("look")[0].text.startswith(f"{len(read_steps(kit.panels)) + 1}. Look")
    (picture,), (eye,), (sight,) = look.of("picture"), look.of("eye"), look.of("line-of-sight")
    camera = Camera(np.array(picture.data["data-view"].split(), float).reshape(2, 4))
    assert_hidden_surfaces(
        look.of("model"), camera, kit.model, range(len(kit.model)), shapely.Polygon(as_xy(picture.points)).bounds
    )
    middle, ahead = camera(np.array([(0, 0, 0), (0, 0, 1.0)])) @ (1, 1j)
    along = (np.array([sight.points[0], eye.points.mean()]) - middle) / (ahead - middle)
    assert abs(camera.towards[2]) < 1e-4 and abs(sight.points[1] - middle) < 0.01
    assert abs(along.imag).max() < 0.5 and along.real.min() > np.vstack(kit.model)[:, 2].max()

    tiles, fixed = np.array(kit.model[: kit.report["tiles"]]), kit.settings.get("eye")
    wanted = as_seen(tiles, fixed).reshape(-1, 2) @ (1, 1j)
    drawn = np.concatenate([shape.points for shape in look.of("seen-tile")])
    scale = np.ptp(drawn.real) / np.ptp(wanted.real)
    assert abs(drawn - drawn[0] - scale * (wanted - wanted[0])).max() < 0.05
    metres, further = re.fullmatch(r"([\d.]+) m( or more)?", look.of("distance")[0].text).groups()
    from_there = as_seen(tiles, 1000 * float(metres)).reshape(-1, 2) @ (1, 1j)
    assert bool(further) != bool(fixed)
    assert abs(from_there - wanted).max() <= (0.01 if fixed else kit.report["edge_mm"] / 10)


def test_panels_fill_every_page(kit):
    for sheet in kit.guide:
        panels = [shapely.Polygon(as_xy(shape.points)) for shape in sheet.shapes if shape.role == "panel"]
        room = (sheet.size.real - 20) * (sheet.size.imag - 40)  # less the margins, the heading and the footer
        assert sum(shapely.area(panels)) > 0.9 * room or not panels  # a map may take a page


def test_words_suit_a_mono_printer_and_this_model(kit):
    prose = " ".join(panel.prose for panel in kit.panels)
    assert not re.search(r"\b(red|yellow|orange|green|blue|colou?r\w*|gr[ae]y(?! band))\b", prose, re.IGNORECASE)
    has_frame = kit.settings.get("frame") != "none"
    assert ("A wall is a strip from the rim" in prose) == has_frame
    assert ("The frame is the plain card" in prose) == has_frame and "box" not in prose
    assert not re.search(r"(back|side|box's|on a|two) walls?\b", prose)
    assert ("pencil" in prose) == (has_frame and kit.settings.get("walls") == "all")
    for craft in (
        "at 100%",
        "score its folds",
        "grey band",
        "Never cut a line with ticks",
        "same capital letter",
        "piece a on page 2",
    ):
        assert craft in prose


def test_neighbours_on_a_map_differ_in_grey(kit):
    for panel in kit.panels:
        tiles = [(shapely.Polygon(as_xy(shape.points)), shape.fill) for shape in panel.of("map-tile")]
        for (one, fill), (other, other_fill) in combinations(tiles, 2):
            assert fill == other_fill or abs(grey(fill) - grey(other_fill)) > 15
            if one.buffer(0.02).intersection(other).length > 2 and fill == other_fill:
                middle = one.buffer(0.02).intersection(other).centroid
                borders = [shapely.LineString(as_xy(line.points)) for line in panel.shapes if len(line.points) == 2]
                assert shapely.distance(borders, middle).min() > 0.1, "two areas that touch have one tone"


@pytest.mark.parametrize("page", ["A4", "Letter"])
def test_the_lessons_guide_takes_two_pages(make, page):
    paper = make("lesson", page=page, products="paper", formats="pdf").report["paper"]
    assert paper["pages_in_pdf"] - paper["pages"] - 1 <= 2


def test_a_class_joins_its_sections_in_pairs_and_each_step_says_who(kit):
    teams = [team["team"] for team in kit.report["paper"].get("teams", [])]
    steps = read_steps([panel for panel in kit.panels if panel.heading == "Joining the sections"])
    assert bool(steps) == bool(teams)
    assert all(re.search(r"For (teams? \d|the frame's makers)", panel.prose) for _, panels in steps for panel in panels)
    pairs = [re.search(r"For teams (\d) and (\d)", panels[0].prose).groups() for _, panels in steps[: len(teams) // 2]]
    assert sorted(int(team) for pair in pairs for team in pair) == teams
    for (title, _), pair in zip(steps, pairs):
        for team, partner in (pair, pair[::-1]):
            prose = " ".join(panel.prose for panel in kit.panels if panel.heading.startswith(f"Team {team},"))
            assert f"meet team {partner} for step {title.split('.')[0]}." in prose
            assert f"The joining starts on page {_first_page(kit, 'Joining')}." in prose
    for chapter, heading in (("frame", "The frame"), ("joining", "Joining")):
        said = re.findall(rf"The {chapter} starts on page (\d+)", cover_prose(kit.sheets))
        assert said == ([str(_first_page(kit, heading))] if teams else [])


def _first_page(kit, heading):
    return min(panel.page for panel in kit.panels if panel.heading.startswith(heading))


@pytest.mark.parametrize("printed_side", ["front", "back"])
def test_each_step_names_the_side_of_a_foot_that_meets_the_frame(make, printed_side):
    """By its ticks: a valley turns the tab's printed side towards its wall, and so away from the frame."""
    result = make("lesson", side=printed_side, products="paper", formats="svg,obj")
    sheets = sheets_with_data(result.folder)
    said = {}
    for panel in read_panels(sheets):
        for face, numbers in re.findall(r"on the (\w+) side of tabs? (\d+(?:(?:,| and) \d+)*)", panel.prose):
            said.update(dict.fromkeys(re.findall(r"\d+", numbers), face))

    wanted = {}
    other_side = "blank" if printed_side == "front" else "unnumbered"
    for sheet in sheets[1 : 1 + result.report["paper"]["pages"]]:
        folds = [shape for shape in sheet.shapes if shape.role in ("mountain", "valley")]
        for tab in (shape for shape in sheet.shapes if shape.role == "tab"):
            outline = shapely.Polygon(as_xy(tab.points))
            (number,) = [w.text for w in sheet.words if w.role == "seam" and shapely.contains_xy(outline, *as_xy(w.at))]
            root = min(folds, key=lambda fold: abs(fold.points.mean() - tab.points[[0, -1]].mean()))
            wanted[number] = "printed" if root.role == "mountain" else other_side
    assert len(said) == result.report["paper"]["walls"] and said.items() <= wanted.items()
    assert set(said.values()) == {"printed", other_side}


def test_a_classs_crowded_steps_are_wide_and_its_frame_is_in_plain_view(classroom):
    panels = [panel for _, step in read_steps(read_panels(sheets_with_data(classroom.folder))) for panel in step]
    crowded = [panel for panel in panels if len(panel.of("flat-seam", "flat-name")) > 8]
    assert crowded and all(np.ptp(panel.of("panel")[0].points.real) > 150 for panel in crowded)
    back = normal(max(model_faces(classroom.folder), key=lambda face: np.ptp(face, axis=0).sum()))
    for panel in (panel for panel in panels if "Put glue on" in panel.prose):
        camera = Camera(np.array(panel.of("picture")[0].data["data-view"].split(), float).reshape(2, 4))
        assert abs(camera.towards @ back) > 0.3
    assert {words.text for words in panels[-1].of("step-new")} == {words.text for words in panels[-1].of("flat-name")}


@pytest.mark.parametrize("walls", ["all", "few"])
def test_the_numbers_of_the_feet_run_round_the_rim_in_order(make, walls):
    result = make(tiles=30, frame="tray", paper__walls=walls, products="paper", formats="svg,obj")
    net, model = read_net(result.folder), model_faces(result.folder)
    feet = {}
    for foot, _, _ in find_joints(net)[1]:
        (number,) = net.labels_in(net.tabs[foot], "seam")
        feet[int(number.text)] = side(model[foot[0]], foot[1])
    middles = np.array([feet[number].mean(0)[:2] @ (1, 1j) for number in sorted(feet)])
    turns = np.angle(np.roll(middles, -1) / middles)
    assert len(feet) > 4 and abs(turns).sum() < 1.5 * 2 * np.pi
    if walls == "all":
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
