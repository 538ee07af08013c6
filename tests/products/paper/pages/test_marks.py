"""Every mark that a maker follows, on each frame and each printed side."""

import pytest
from marks import assert_engraving, assert_map, assert_pdf_is_the_svg
from scissors import assert_buildable, read_net

CASES = {
    "box": {"tiles": 20},
    "box-back": {"tiles": 23, "seed": 3, "side": "back", "angles": True, "page": "Letter"},
    "skirt": {"tiles": 12, "seed": 1, "frame": "skirt", "angles": True},
    "skirt-back-near-eye": {"tiles": 12, "seed": 2, "frame": "skirt", "side": "back", "eye": "600 mm"},
}


@pytest.fixture(scope="module", params=CASES)
def result(request, make):
    return make(products="paper", formats="pdf,svg,dxf,obj", **CASES[request.param])


def test_footers_cover_arrow_feet_and_glue_marks_agree_with_the_model(result):
    net = assert_buildable(result)
    assert net.lines["glue"] and net.lines["mountain"] and net.lines["valley"]


def test_pdf_has_a_true_scale_bar_and_the_same_ink_as_the_svg(result):
    assert_pdf_is_the_svg(result)


def test_map_names_each_piece_where_the_viewer_sees_it(result):
    assert_map(result, read_net(result.folder))


def test_cutter_engraves_what_is_printed(result):
    assert_engraving(result)
