"""The cover's words and layout, read back and held against the rest of the build."""

import json
import re

import numpy as np
import pytest
import shapely
from ink import as_xy, pdf_sheets
from marks import cover_prose, svg_sheets
from readback import tile_corners

MOST_WORDS = 180


@pytest.fixture(scope="module")
def lesson(make):
    return make("lesson", products="paper", formats="svg,obj")


def prose_of(make, **settings):
    return cover_prose(svg_sheets(make(tiles=4, products="paper", formats="svg", **settings).folder))


def test_the_cover_is_short_and_credits_the_paper(lesson):
    prose = cover_prose(svg_sheets(lesson.folder))
    assert len([word for word in prose.split() if re.search("[a-zA-Z]", word)]) <= MOST_WORDS
    assert "M. W. Reinsch" in prose and "1 sheet of card" in prose and "the floor's grid" in prose


def test_every_edge_adds_the_step_of_the_arrow_that_points_its_way_or_takes_it_away(lesson):
    cover = svg_sheets(lesson.folder)[0]
    arrows = [shape.points for shape in cover.shapes if shape.role == "step-arrow"]
    steps = {}
    for words in cover.saying(r"\(−?\d(, −?\d){3}\)"):
        ends = words.at + words.size * np.array([0.3j, 0.3j + 0.38 * len(words.text)])
        tail, tip = min(arrows, key=lambda arrow: abs(arrow[1] - ends).min())
        integers = tuple(map(int, re.findall(r"-?\d", words.text.replace("−", "-"))))
        steps[integers] = (tip - tail) / abs(tip - tail)
        steps[tuple(-n for n in integers)] = -steps[integers]
    assert len(steps) == 10

    stored = json.loads((lesson.folder / "tiling.json").read_text())
    moves = np.diff(np.array(stored["vertices"])[stored["tiles"]], axis=1).reshape(-1, 4)
    edges = np.diff(tile_corners(lesson.folder) @ [1, 1j], axis=1).ravel()
    assert np.allclose([steps[tuple(move)] for move in moves], edges, atol=0.01)


def test_the_picture_has_the_floors_grid_only_where_the_floor_shows(lesson):
    cover = svg_sheets(lesson.folder)[0]
    grid = [shapely.LineString(as_xy(shape.points)) for shape in cover.shapes if "side-grid" in str(shape.role)]
    regions = [shapely.Polygon(as_xy(shape.points)) for shape in cover.shapes if shape.role == "side-view"]
    floor = min(regions, key=lambda region: region.bounds[1])
    others = shapely.union_all([region for region in regions if region is not floor]).buffer(-0.01)
    assert len(grid) > 10 and floor.buffer(0.01).contains(shapely.union_all(grid))
    assert not shapely.intersects(others, grid).any()


def test_the_teams_minutes_and_the_rest_make_up_the_whole(classroom):
    prose, report = cover_prose(svg_sheets(classroom.folder)), classroom.report["paper"]
    teams, longest, rest = map(int, re.search(r"The (\d+) teams .*? up to (\d+) .*? another (\d+)", prose).groups())
    assert teams == len(report["teams"])
    assert longest < report["minutes"] - rest <= teams * (longest + 0.5)
    assert longest >= 0.75 * max(team["seams"] for team in report["teams"])  # a seam takes 45 s
    assert "allow 2 lessons of 50 minutes" in prose


@pytest.mark.parametrize(
    ("settings", "said", "unsaid"),
    [
        ({"frame": "none", "tabs": "none"}, ["and tape."], ["glue", "arrow", "front.pdf", "board"]),
        ({"frame": "skirt", "tabs": "none"}, ["tape, with glue for the walls"], ["arrow", "floor"]),
        ({"side": "back"}, ["front.pdf", "duplex.pdf", "and glue."], ["tape", "teams"]),
        ({"frame": "tray", "edge": 200, "page": "A0"}, ["a stiff board", "Lay the board down"], ["arrow"]),
        ({"eye": "750 mm"}, ["0.75 m from the middle"], ["or more"]),
    ],
    ids=str,
)
def test_the_cover_asks_for_just_what_this_model_needs(make, settings, said, unsaid):
    prose = prose_of(make, **settings)
    assert [words for words in said + unsaid if words in prose] == said


@pytest.mark.parametrize("page", ["A4", "279x216", "A5", "130x99", "130x600", "A1"])
def test_on_any_page_all_is_said_legibly_and_nothing_covers_anything_else(make, page):
    result = make(tiles=8, edge=13, teams=2, side="back", page=page, products="paper", formats="pdf,svg")
    prose = cover_prose(svg_sheets(result.folder))
    assert all(words in prose for words in ("hand work", "scissors", "100%", "one eye", "four integers", "Reinsch"))

    cover = pdf_sheets(result.folder / "paper/net.pdf")[0]
    boxes = [shapely.box(*as_xy(words.at), *as_xy(2 * words.middle - words.at)) for words in cover.words]
    drawn = svg_sheets(result.folder)[0].shapes
    for view in ("front-view", "side-view"):
        boxes.append(shapely.multipoints(as_xy(np.concatenate([s.points for s in drawn if s.role == view]))).envelope)
        assert boxes[-1].area > 0.02 * cover.size.real**2 or page == "130x99"
    one, other = shapely.STRtree(boxes).query(boxes, "intersects")
    assert (one == other).all()
    assert shapely.box(6, 6, *as_xy(cover.size - 9.5 - 9.5j)).contains(shapely.union_all(boxes))
