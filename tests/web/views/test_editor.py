"""Edits as the board offers them, judged by the file reader and by plane geometry."""

import json

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from patches import block, holed, moth_eaten, pinched, saved, without
from readback import plane

import fabricate
from fabricate import FabricateError, maths
from fabricate.progress import quiet
from fabricate.web.jobs import tasks
from fabricate.web.orders import Order
from fabricate.web.views.editor import MOST_TILES, board, edited

TRUE = "This is a true Penrose tiling."
seeds = st.integers(0, 1000)
true_patches = st.builds(fabricate.generate, st.integers(1, 60), seed=seeds)
patches = st.one_of(
    true_patches,
    st.builds(moth_eaten, st.integers(12, 50), seeds),
    st.builds(pinched),
    st.builds(block, st.just(0), st.integers(1, 4)),
)


def tiles_of(tiling):
    return {frozenset(map(tuple, corners)) for corners in tiling.vertices[tiling.tiles].tolist()}


def polygons(tiling):
    return shapely.polygons(plane(tiling.vertices)[tiling.tiles])


def offered(tiling, *kinds):
    """As they come back from the browser."""
    drawn = json.loads(json.dumps(board(tiling)))
    return [each["edit"] for kind in kinds for each in drawn[kind]]


def hangs_together(shapes):
    """Shrunk a little, tiles that meet only at a corner come apart."""
    joined = shapely.union_all(shapely.buffer(shapes, 1e-6, join_style="mitre"))
    return len(shapes) > 0 and joined.buffer(-0.01).geom_type == "Polygon"


@settings(max_examples=15)
@given(patches, st.randoms(use_true_random=True))
def test_a_run_of_edits_gives_files_that_the_reader_accepts(tmp_path_factory, tiling, random):
    folder = tmp_path_factory.mktemp("edits")
    for _ in range(8):
        kind = random.choice(["tiles", "ghosts", "hexagons"])
        edit = random.choice(offered(tiling, kind) or offered(tiling, "ghosts"))
        if edit["kind"] == "remove" and not hangs_together(np.delete(polygons(tiling), edit["tile"])):
            with pytest.raises(FabricateError, match=r"fall apart|last tile"):
                edited(tiling, edit)
            continue
        after = edited(tiling, edit)
        gone_and_new = len(tiles_of(tiling) - tiles_of(after)), len(tiles_of(after) - tiles_of(tiling))
        assert gone_and_new == {"remove": (1, 0), "add": (0, 1), "flip": (3, 3)}[edit["kind"]]

        # The next edit is made on the file, by the numbers on the board, so those must survive it.
        tiling = fabricate.read_tiling(saved(after, folder))
        assert np.array_equal(tiling.vertices, after.vertices)
        assert np.array_equal(tiling.tiles, after.tiles)


@given(st.integers(20, 80), seeds, st.randoms(use_true_random=True))
def test_a_flip_keeps_the_outline_and_a_second_undoes_it(count, seed, random):
    tiling = fabricate.generate(count, seed=seed)
    flip = random.choice(offered(tiling, "hexagons"))
    once = edited(tiling, flip)
    assert tiles_of(once) != tiles_of(tiling)
    assert np.allclose(shapely.length(polygons(once)), 4)
    assert shapely.union_all(polygons(once)).symmetric_difference(shapely.union_all(polygons(tiling))).area < 1e-6
    assert tiles_of(edited(once, flip)) == tiles_of(tiling)


@given(patches, st.randoms(use_true_random=True))
def test_a_tile_is_added_where_its_ghost_was_and_removing_it_is_no_change(tiling, random):
    ghost = random.choice(board(tiling)["ghosts"])
    larger = edited(tiling, ghost["edit"])
    new_tile = board(larger)["tiles"][-1]
    assert new_tile["points"] == ghost["points"]
    assert np.allclose(plane(larger.vertices)[larger.tiles[-1]] * (1, -1), ghost["points"], atol=1e-3)
    assert tiles_of(edited(larger, new_tile["edit"])) == tiles_of(tiling)


@given(patches)
def test_ghosts_overlap_neither_tiles_nor_each_other(tiling):
    drawn = board(tiling)
    shapes = shapely.polygons([each["points"] for each in drawn["tiles"] + drawn["ghosts"]])
    cores = shapely.buffer(shapes, -0.005)
    assert shapely.union_all(cores).area == pytest.approx(shapely.area(cores).sum())


@settings(max_examples=10)
@given(true_patches, st.randoms(use_true_random=True))
def test_ghosts_surround_a_true_tiling_and_keep_it_true(tiling, random):
    for _ in range(8):
        tiling = edited(tiling, random.choice(offered(tiling, "ghosts")))
    drawn = board(tiling)
    assert maths.survey(tiling).matching_rules
    assert drawn["verdict"].endswith(TRUE)

    ghosts = shapely.union_all(shapely.polygons([ghost["points"] for ghost in drawn["ghosts"]]))
    rim = shapely.union_all(shapely.buffer(polygons(tiling.mirrored().turned(5)), 1e-6)).boundary
    assert ghosts.buffer(0.01).contains(rim)


def test_ghosts_fill_a_hole_as_it_was():
    tiling = holed()
    assert board(tiling)["verdict"] == f"55 tiles and 1 hole. {TRUE}"
    for _ in range(5):
        innermost = min(board(tiling)["ghosts"], key=lambda ghost: np.hypot(*np.mean(ghost["points"], axis=0)))
        tiling = edited(tiling, innermost["edit"])
    assert tiles_of(tiling) == tiles_of(fabricate.generate(60))


def test_a_flip_inside_a_true_tiling_breaks_the_matching_rules():
    tiling = fabricate.generate(60)
    innermost = min(board(tiling)["hexagons"], key=lambda hexagon: np.hypot(*hexagon["centre"]))
    assert "breaks the matching rules" in board(edited(tiling, innermost["edit"]))["verdict"]


def test_a_patch_that_obeys_the_rules_need_not_be_true():
    """Of the patches of three tiles, just those are called true that are found in a large Penrose tiling."""

    def shape(corners):
        centres = corners.sum(axis=1)
        least = min(map(tuple, centres))
        return frozenset(frozenset(map(tuple, tile)) for tile in (4 * corners - least).tolist())

    large = fabricate.generate(600, seed=1)
    corners = large.vertices[large.tiles]
    shared = (large.tiles[:, None, :, None] == large.tiles[None, :, None, :]).sum(axis=(2, 3))
    found = set()
    for tile in range(len(large)):
        neighbours = np.flatnonzero(shared[tile] == 2)
        found |= {shape(corners[[tile, one, other]]) for one in neighbours for other in neighbours if one < other}

    verdicts = set()
    for first_turn in range(1, 5):
        pair = edited(fabricate.generate(1), {"kind": "add", "side": 0, "turn": first_turn})
        for side, turn in np.ndindex(8, 4):
            try:
                three = edited(pair, {"kind": "add", "side": side, "turn": turn + 1})
            except FabricateError:
                continue
            verdict = board(three)["verdict"]
            assert verdict.endswith(TRUE) == (shape(three.vertices[three.tiles]) in found)
            verdicts.add(verdict)
    assert len(verdicts) == 3


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"kind": "remove", "tile": 20}, "no such tile"),
        ({"kind": "remove", "tile": -1}, "no such tile"),
        ({"kind": "add", "side": 80, "turn": 1}, "on the rim or in a hole"),
        ({"kind": "add", "side": 79, "turn": 5}, "on the rim or in a hole"),
        ({"kind": "flip", "centre": 10**30}, "no hexagon"),
        ({"kind": "flip", "centre": "3"}, "no such edit"),
        ({"kind": "paint"}, "no such edit"),
        ([], "no such edit"),
    ],
)
def test_an_edit_that_no_board_offers_is_refused(edit, cause):
    with pytest.raises(FabricateError, match=cause):
        edited(fabricate.generate(20), edit)


def test_only_the_missing_tile_fits_its_hole():
    whole = fabricate.generate(60)
    tiling = without(whole, [np.hypot(*whole.xy[whole.tiles].mean(axis=1).T).argmin()])
    fill = min(board(tiling)["ghosts"], key=lambda ghost: np.hypot(*np.mean(ghost["points"], axis=0)))["edit"]
    for turn in {1, 2, 3, 4} - {fill["turn"]}:
        with pytest.raises(FabricateError, match="overlap"):
            edited(tiling, fill | {"turn": turn})


def test_the_last_tile_stays():
    with pytest.raises(FabricateError, match="last tile"):
        edited(fabricate.generate(1), {"kind": "remove", "tile": 0})


def test_the_editor_keeps_to_its_limit():
    assert board(fabricate.generate(MOST_TILES))["ghosts"] == []
    with pytest.raises(FabricateError, match="up to 2,000 tiles"):
        board(fabricate.generate(MOST_TILES + 1))


@pytest.mark.parametrize(
    ("template", "typed"),
    [
        ("paper-model", {"tiling.tiles": "30", "tiling.turn": "3", "tiling.mirror": "true", "surface.width": "20 cm"}),
        ("paper-model", {"tiling.method": "random", "tiling.seed": "4", "tiling.compact": "true"}),
        ("quick-print", {"tiling.aspect": "2"}),
    ],
)
def test_the_new_settings_build_the_edited_tiling_at_the_same_size_without_notes(tmp_path, template, typed):
    def built(values):
        return fabricate.render(template, settings=values | {"products": "viewer"})

    def outlines(result):
        stored = json.loads(result.files["tiling.json"])
        return plane(np.array(stored["vertices"]))[stored["tiles"]] * (1, -1)

    order = Order(template, typed, tmp_path)
    rightmost = max(tasks.edit(order, None, quiet).board["ghosts"], key=lambda ghost: max(ghost["points"]))
    answer = tasks.edit(order, rightmost["edit"], quiet)
    (tmp_path / "edited.json").write_bytes(answer.file)
    merged = typed | answer.values | {"tiling.file": tmp_path / "edited.json"}

    before = built(typed)
    after = built({key: text for key, text in merged.items() if text is not None})
    assert np.allclose(outlines(after), [*outlines(before), rightmost["points"]], atol=1e-3)
    assert after.report["edge_mm"] == pytest.approx(before.report["edge_mm"], rel=1e-5)
    assert after.report["warnings"] == []
