"""Lettering, arrows and fits, read back from the meshes."""

import pytest
import shapely
from fittings import (
    assert_assembly_map,
    assert_caption_underneath,
    assert_fit_test_is_a_ladder,
    assert_hangs_on_a_screw,
    assert_keys_fit,
    assert_parts_are_named,
    assert_parts_slide_in,
    assert_stand,
    flats,
    from_behind,
    read_lettering,
    turned,
)

CAPTION = "Fig. 7 Łódź"
SPLIT = {
    "plaque-on-keyholes": {"bed": "110x100x200", "tiles": 60, "keyhole": True},
    "plaque-near-eye": {"bed": "110x100x200", "eye": "400 mm", "grooves": True, "key_clearance": 0.25},
    "shell-near-eye": {"style": "shell", "bed": "110x100x200", "eye": "500 mm"},
    "block-near-eye": {"style": "block", "bed": "80x70x200", "eye": "700 mm", "print__clearance": 0.3},
    "shell": {"style": "shell", "bed": "110x100x200", "print__clearance": 0.15},
}


@pytest.fixture(scope="module", params=["plaque", "block"])
def whole(request, make):
    return make(products="print", formats="stl", style=request.param, tiles=43, seed=1, keyhole=True, caption=CAPTION)


@pytest.fixture(scope="module", params=SPLIT)
def split(request, make):
    return make(products="print", formats="stl,obj,svg,pdf", seed=2, edge=14, **{"tiles": 45, **SPLIT[request.param]})


@pytest.mark.parametrize(("chosen", "wanted"), [({}, 0.35), ({"key_clearance": 0.1}, 0.1)])
def test_keys_follow_the_clearance_of_parts_unless_they_have_their_own(make, chosen, wanted):
    first = make(products="print", formats="stl", tiles=18, edge=12, bed="80x80x80", print__clearance=0.35, **chosen)
    assert first.report["print"]["key_clearance_mm"] == wanted
    again = make(first.folder / "project.toml", print__clearance=0.3)
    assert again.report["print"]["key_clearance_mm"] == chosen.get("key_clearance", 0.3)


def test_caption_reads_from_behind(whole):
    assert_caption_underneath(whole, CAPTION)


@pytest.mark.parametrize("flip", [(-1, 1), (1, -1), (-1, -1)])
def test_lettering_that_is_mirrored_or_upside_down_is_not_read(whole, flip):
    outlines = flats(turned(whole, from_behind(whole))).values()
    assert read_lettering([shapely.transform(each, lambda xy: xy * flip) for each in outlines], [CAPTION]) is None


def test_model_hangs_level_on_the_largest_screw(whole):
    assert_hangs_on_a_screw(whole)


def test_each_part_has_its_own_name_underneath(split):
    assert_parts_are_named(split)


def test_map_shows_names_and_keys_where_they_are(split):
    assert_assembly_map(split)


def test_no_joint_can_open_by_more_than_the_keys_clearance(split):
    assert split.report["print"]["joints_without_keys"] == []
    assert_keys_fit(split)


def test_joints_with_no_room_for_a_key_are_named(make):
    result = make(products="print", formats="stl,obj,svg", tiles=30, edge=5, bed="32x32x100")
    one, other = result.report["print"]["joints_without_keys"][0]
    assert any(f"{one} to {other}" in warning for warning in result.report["warnings"])
    assert_keys_fit(result)


def test_fit_test_is_a_ladder_of_labelled_clearances(split):
    assert_fit_test_is_a_ladder(split)


def test_parts_slide_in_in_the_order_of_their_numbers(split):
    assert_parts_slide_in(split)


@pytest.mark.parametrize("clearance", [0.1, 0.3])
def test_stand_faces_the_viewer_and_takes_the_peg(make, clearance):
    result = make(products="print", formats="stl", style="shell", tiles=30, caption=CAPTION, print__clearance=clearance)
    assert_stand(result, CAPTION, clearance)
