"""Corrugated board, as in the template foyer: its folds, its stiffness, how it stands, and what its guide says."""

import math
import re

import numpy as np
import pytest
import shapely
import trimesh
from finger import _hits
from gallery_cards import assert_card_is_current
from kit import model_faces, read_panels, sheets_with_data
from readback import dxf_layers
from scissors import PAGE_PITCH, read_net, side
from seams import Seams, as_mate, slab
from stiffness import Sheet, picture_movement

from fabricate import FabricateError
from fabricate.web.views.results import _paper_cost

THICKNESS = 3
# Two liners of 135 g/m², 2.83 mm apart and of 320 N/mm each, and a fifth more weight than the bare board's 450 g/m².
B_FLUTE = Sheet(gsm=540, stretching=640, rigidity=320 * 2.83**2 / 2, crease_width=3000)
SMALL = {"products": "paper", "tiles": 12, "width": 450}


@pytest.fixture(scope="module")
def foyer(make):
    return make("foyer", products="paper")


@pytest.fixture(scope="module")
def panels(foyer):
    return read_panels(sheets_with_data(foyer.folder))


def test_the_foyers_card_is_current(foyer):
    assert_card_is_current("foyer", foyer.report)


def titled(panels, title):
    (panel,) = [panel for panel in panels if panel.words[0].text.endswith(title)]
    return panel


def triangles_of(faces):
    return np.array([face[[0, k - 1, k]] for face in faces for k in range(2, len(face))])


def test_the_foyer_is_large_and_takes_a_day(foyer):
    paper = foyer.report["paper"]
    assert not foyer.report["warnings"] and foyer.report["seen_mm"][0] >= 1200
    assert 300 < paper["minutes"] <= 480 and paper["walls"] <= 12
    assert not list(foyer.folder.glob("paper/front*")) and not list(foyer.folder.glob("paper/duplex*"))


def test_every_fold_is_a_row_of_slits_that_leaves_a_third_and_both_ends(foyer):
    net = read_net(foyer.folder)
    for kind in ("mountain", "valley"):
        slits = []
        for path in foyer.folder.glob("paper/cutter/*.dxf"):
            shift = ((int(path.stem[-2:]) - 1) * PAGE_PITCH, 0)
            slits += [shapely.LineString(points + shift) for points, _ in dxf_layers(path)[0].get(kind, [])]
        slits = np.array(slits)
        assert len(net.lines[kind]) > 40
        for fold in map(shapely.LineString, net.lines[kind]):
            own = shapely.union_all(slits[shapely.within(slits, fold.buffer(0.01))])
            assert 0.5 < own.length / fold.length < 0.67
            assert own.distance(fold.boundary) >= 2 * THICKNESS - 0.01


def test_slabs_of_board_meet_at_every_seam_with_enough_to_glue(foyer):
    seams = Seams(foyer, reach=14)
    turns = []
    for own, mate in seams.parted:
        fold = seams.fold(own)
        if own not in seams.net.tabs or abs(fold) < math.radians(15):  # the guide has such a tab crushed
            continue
        turns.append(math.degrees(fold))
        tab = slab(seams.section(own, fold), THICKNESS)
        other = slab(as_mate(seams.section(mate, fold), fold), THICKNESS)
        assert (tab & other).area < 0.1
        assert (tab.buffer(0.01) & other.boundary).length > 12
    assert min(turns) < -100 and max(turns) > 100


def test_the_picture_holds_in_a_separate_model_of_board(foyer):
    seams = Seams(foyer)
    joints = [(own, mate) for own, mate in seams.mates.items() if own < mate]
    feet = [own for own in seams.net.tabs if own not in seams.mates]
    movement = picture_movement(foyer.report, seams.model, joints, feet, sheet=B_FLUTE)
    assert movement.weight < 0.05 and movement.folding < 0.12
    assert 1 < foyer.report["paper"]["movement_edges"]["weight"] / movement.weight < 2.5, "it errs on the safe side"


def test_thin_board_gets_a_warning_whose_cure_holds(make):
    large = {"products": "paper", "formats": "obj", "tiles": 20, "width": 1200, "walls": "all", "page": "2400x1200"}
    (warning,) = make("foyer", card_thickness=1, **large).report["warnings"]
    assert "in 1 mm board" in warning
    thickness = re.search(r"paper.card_thickness = (\d)", warning)[1]
    assert not make("foyer", card_thickness=thickness, **large).report["warnings"]


def test_board_that_only_the_laws_of_card_doubt_gets_no_warning(make):
    result = make("foyer", products="paper", formats="obj", tiles=120, width=2000, walls="all")
    assert not result.report["warnings"] and result.report["paper"]["movement_edges"]["weight"] < 0.04


def test_a_level_eye_sees_every_tile_past_the_frame(foyer):
    faces, tiles = model_faces(foyer.folder), foyer.report["tiles"]
    eye = np.array(foyer.report["eye_mm"])
    assert eye @ foyer.report["paper"]["up"] == 0

    def seen(face):
        return face[:, :2] * eye[2] / (eye[2] - face[:, 2:])

    edges = [math.dist(*side(seen(face), k)) for face in faces[:tiles] for k in range(4)]
    assert np.ptp(edges) < 0.01
    near_corners = np.vstack([0.97 * face + 0.03 * face.mean(axis=0) for face in faces[:tiles]])
    frame = triangles_of(faces[tiles:])
    assert not np.any(_hits(near_corners, eye - near_corners, frame))
    assert np.any(_hits(near_corners, -eye - near_corners, frame)), "from behind, the frame is in the way"


@pytest.mark.parametrize("changes", [None, {"frame": "box", "seed": 5}, {"seed": 7, "page": "600x400"}])
def test_the_pushes_in_the_guide_follow_from_the_solid_and_the_drawn_ballast(make, foyer, changes):
    result = make("foyer", formats="svg,obj", **SMALL, **changes) if changes else foyer
    faces = model_faces(result.folder)
    triangles = triangles_of(faces)
    areas = trimesh.triangles.area(triangles)
    mass = areas.sum() * B_FLUTE.gsm * 1e-9
    centre = np.average(triangles.mean(axis=1), axis=0, weights=areas)
    corners = np.vstack(faces)
    lowest = corners[:, 1].min()
    on_floor = triangles[..., 1].max(axis=1) < lowest + 0.01
    base = np.vstack(triangles[on_floor])  # without the ribs, which can swing aside
    floor = np.average(triangles[on_floor].mean(axis=1), axis=0, weights=areas[on_floor])
    angles = np.radians(np.arange(0, 360, 0.02))
    ways = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])

    def push(ballast):
        reach = (base @ ways.T).max(axis=0)
        return (9.81 * (mass * (reach - ways @ centre) + ballast * (reach - ways @ floor)) / -lowest).min()

    own = read_panels(sheets_with_data(result.folder))
    standing = titled(own, "Stand it up")
    bags, each = map(int, re.search(r"Lay (\d+) bags? of (\d) kg", standing.prose).groups())
    rings = [shape.points.mean() for shape in standing.of("ballast")]
    (drawn_floor,) = standing.of("floor")
    assert np.mean(rings) == pytest.approx(drawn_floor.points.mean(), abs=0.2)
    ballast = len(rings) * bags * each

    report = result.report["paper"]["standing"]
    assert report["mass_kg"] == pytest.approx(mass, abs=0.01) and report["ballast_kg"] == ballast
    assert report["centre_height_mm"] == pytest.approx(centre[1] - lowest, abs=0.1)
    assert report["tipping_push_without_ballast_n"] == pytest.approx(push(0), abs=0.1)
    assert report["tipping_push_n"] == pytest.approx(push(ballast), abs=0.1) and push(ballast) >= 20
    told = [int(figure) for figure in re.findall(r"(\d+) N", titled(own, "Keep it safe").prose)]
    assert told == pytest.approx([push(0), push(ballast)], abs=0.6)
    table = int(re.search(r"([\d,]+) mm high", standing.prose)[1].replace(",", ""))
    assert table - lowest == pytest.approx(1250, abs=1)


def test_the_guide_speaks_of_board_and_numbers_its_steps_through(panels):
    prose = " ".join(panel.prose for panel in panels).lower()
    assert not re.search(r"scissors|print|ticks|\bscore|\bcard\b|dotted|cut out", prose)
    assert all(words in prose for words in ("hot glue", "laser", "fire", "slits"))
    numbers = [int(found[1]) for panel in panels if (found := re.match(r"(\d+)\. ", panel.words[0].text))]
    assert numbers == list(range(1, len(numbers) + 1))


def test_the_paint_follows_the_tiles_and_the_tape_is_enough(foyer, panels):
    tiles = titled(panels, "Paint the tiles").of("painted-tile")
    areas = np.array([shapely.Polygon(np.c_[tile.points.real, tile.points.imag]).area for tile in tiles])
    is_wide = areas > 0.8 * areas.max()
    assert [tile.data["fill"] for tile in tiles] == np.where(is_wide, "#f2c14e", "#2a7ab0").tolist()
    assert is_wide.sum() == foyer.report["wide"]

    faces = model_faces(foyer.folder)[: len(tiles)]
    edges = {frozenset(map(tuple, side(face, k))) for face in faces for k in range(4)}
    metres = int(re.search(r"(\d+) m of black", cover_text(foyer))[1])
    assert 1.1 < metres * 1000 / sum(math.dist(*edge) for edge in edges) < 1.3


def cover_text(result):
    return " ".join(words.text for words in sheets_with_data(result.folder)[0].words)


def test_the_cover_gives_the_size_that_a_door_must_take(foyer):
    told = re.search(r"(\d+) mm long, (\d+) mm high and (\d+) mm from front to back", cover_text(foyer))
    corners = np.vstack(model_faces(foyer.folder))
    angles = np.radians(np.arange(0, 180, 0.01))
    spans = np.ptp(corners[:, [0, 2]] @ [np.cos(angles), np.sin(angles)], axis=0)
    breadth, length = spans.min(), spans[spans.argmin() - len(angles) // 2]
    assert list(map(int, told.groups())) == pytest.approx([length, np.ptp(corners[:, 1]), breadth], abs=1)


def test_the_cover_lists_glue_for_every_seam(foyer):
    seams = Seams(foyer)
    metres = sum(math.dist(*side(seams.model[face], corner)) for face, corner in seams.net.tabs) / 1000
    grams = int(re.search(r"(\d+) g of sticks", cover_text(foyer))[1])
    assert 7 < grams / metres < 14, "a bead 3 mm thick weighs 7 g a metre"


def test_no_corner_has_a_letter_that_passes_for_a_folds(foyer):
    letters = {
        words.text for sheet in sheets_with_data(foyer.folder) for words in sheet.words if words.role == "corner"
    }
    assert len(letters) > 20 and not set("".join(letters)) & set("MV")


def test_board_is_shown_brown_and_costed_as_board(make):
    result = make("foyer", tint=False, **SMALL | {"products": "paper,viewer"})
    assert "#c49a6c" in (result.folder / "viewer.html").read_text()
    assert "#c49a6c" in (result.folder / "paper/page-01.svg").read_text()
    assert "Corrugated board" in _paper_cost(result.report["paper"])


def test_bare_tiles_save_the_painting(make):
    painted, bare = (make("foyer", formats="svg", tint=tint, **SMALL) for tint in (True, False))
    assert painted.report["paper"]["minutes"] - bare.report["paper"]["minutes"] > 6
    assert "paint" not in " ".join(panel.prose for panel in read_panels(sheets_with_data(bare.folder))).lower()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"folds": "score"}, "only one way"),
        ({"frame": "skirt", "card_thickness": 0, "weight": 160, "engrave": False}, "to stand on"),
        ({"tab": 10}, "too little"),
        ({"tiles": 30, "width": 600, "page": "420x280"}, "foot"),
    ],
)
def test_what_board_cannot_do_is_refused_with_a_cure_that_works(make, changes, cause):
    chosen = SMALL | {"formats": "obj"} | changes
    with pytest.raises(FabricateError, match=cause) as refusal:
        make("foyer", **chosen)
    cure = {key.split(".")[1]: value for key, value in refusal.value.cure.items()}
    assert make("foyer", **chosen | cure).report["paper"]["standing"]["tipping_push_n"] >= 20
