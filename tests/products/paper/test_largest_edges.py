"""Boxes at the largest edge that an earlier release built, which stored projects may ask for."""

import pytest
from scissors import assert_buildable

import fabricate

ONLY_THE_NET = {"products": "paper", "formats": "svg,obj", "walls": "all"}


@pytest.mark.parametrize(
    "stored",
    [
        {"tiles": 3, "seed": 72, "edge": 100.4},  # a tile fills the page, with no room for tabs on the rim
        {"tiles": 5, "seed": 14, "edge": 94.4, "page": "Letter"},
        {"tiles": 7, "seed": 47, "edge": 65.2, "page": "A5"},  # a wall fits only aslant
        {"tiles": 1, "seed": 61, "edge": 142, "page": "Letter", "tab": 3, "projection": "1,2"},
    ],
    ids=str,
)
def test_the_box_is_built_with_every_wall(make, stored):
    result = make(**stored, **ONLY_THE_NET)
    assert_buildable(result)
    assert not any("left out" in warning for warning in result.report["warnings"])


def test_walls_that_no_page_holds_are_left_out_and_the_cure_brings_them_back(make):
    stored = {"tiles": 5, "seed": 67, "tab": 12, "projection": "wieringa"} | ONLY_THE_NET
    result = make(edge=163.4, **stored)
    assert_buildable(result)
    warning, cure = result.report["warnings"][0], result.report["cures"][0]
    assert "lacks 1 wall of 10" in warning and result.report["paper"]["walls"] == 9
    assert fabricate.render(settings=stored | cure).report["paper"]["walls"] == 10


def test_lost_walls_are_counted_and_cured_by_a_width_if_that_was_given():
    stored = {"tiles": 5, "seed": 67, "tab": 12, "projection": "wieringa"} | ONLY_THE_NET
    width, _ = fabricate.render(settings=stored | {"edge": 163.4, "products": "viewer"}).report["seen_mm"]
    report = fabricate.render(settings=stored | {"width": width}).report
    warning, cure = report["warnings"][0], report["cures"][0]
    assert list(cure) == ["surface.width"] and f"surface.width = {cure['surface.width']:g}" in warning

    cured = fabricate.render(settings=stored | cure).report
    assert not any("left out" in words for words in cured["warnings"])
    assert f"lacks {cured['paper']['walls'] - report['paper']['walls']} wall" in warning
