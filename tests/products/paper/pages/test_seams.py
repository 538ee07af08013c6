"""Tabs on both sides or on none, and the allowance for thick card."""

import cmath
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scissors import _check_paper, nearest_side, read_net
from seams import Seams, as_mate, slab

from fabricate import FabricateError

THICKNESS = 0.6
GENTLE = math.radians(15)


@settings(max_examples=6)
@given(
    tabs=st.sampled_from(["both", "none"]),
    tiles=st.integers(2, 30),
    seed=st.integers(0, 1000),
    frame=st.sampled_from(["box", "skirt", "none"]),
    side=st.sampled_from(["front", "back"]),
)
def test_each_seam_has_its_number_on_both_sides_and_nothing_overlaps(make, tabs, **chosen):
    result = make(products="paper", formats="svg,obj", tabs=tabs, **chosen)
    seams = Seams(result)
    net = seams.net
    _check_paper(net, result.report["paper"])
    places = seams.places_of_numbers()
    assert len(places) == result.report["paper"]["seams"]
    assert all(len(pair) == 2 for pair in places.values())

    def number_at(own):
        if own in net.tabs:
            return {label.text for label in net.labels_in(net.tabs[own], "seam")}
        face = net.faces[own[0]]
        return {label.text for label in net.labels_in(face, "seam") if nearest_side(face, label) == own[1]}

    for own, mate in seams.parted:
        assert len(number_at(own) & number_at(mate)) == 1
        if tabs == "none":
            assert own not in net.tabs
        elif own[0] < chosen["tiles"]:
            assert own in net.tabs and mate in net.tabs
            assert net.sign(seams.flat(own)) == 1, "a tab that is glued to another must turn behind its face"
    feet = [own for own in net.tabs if own not in seams.mates]
    assert bool(feet) == (chosen["frame"] != "none")


@pytest.mark.parametrize(("tabs", "side"), [("both", "front"), ("none", "front"), ("none", "back")])
def test_a_seam_without_a_single_tab_says_whether_it_is_a_mountain_or_a_valley(make, tabs, side):
    seams = Seams(make(products="paper", formats="svg,obj", tabs=tabs, side=side, tiles=30, frame="none"))
    net = seams.net
    mountain, valley = ("m", "v") if side == "front" else ("v", "m")
    found = set()
    for own, _ in seams.parted:
        if tabs == "both":
            letters = [label.text for label in net.labels_in(net.tabs[own], "turn")]
        else:
            face = net.faces[own[0]]
            letters = [label.text for label in net.labels_in(face, "turn") if nearest_side(face, label) == own[1]]
        fold = round(seams.fold(own), 3)
        assert letters == ([] if fold == 0 else [mountain if fold > 0 else valley])
        found.update(letters)
    assert found == {"m", "v"}


def test_two_tabs_keep_inside_the_corners_of_both_their_faces(make):
    """Ribs that take no more than half of each corner cannot meet the ribs of the next seams."""
    seams = Seams(make(products="paper", formats="svg,obj", tabs="both", tiles=40, frame="none"))
    for own, mate in seams.parted:
        tab = seams.net.tabs[own] @ [1, 1j]
        slant = abs(cmath.phase((tab[1] - tab[0]) / (tab[-1] - tab[0])))
        for face, corner in (own, (mate[0], (mate[1] + 1) % 4)):
            points = np.roll(seams.net.faces[face] @ [1, 1j], -corner)
            angle = cmath.phase((points[-1] - points[0]) / (points[1] - points[0]))
            assert slant < max(angle / 2, math.radians(24)) + 0.001


@pytest.mark.parametrize(("tabs", "side"), [("one", "front"), ("one", "back"), ("both", "front"), ("none", "back")])
def test_thick_slabs_touch_at_every_seam_and_do_not_collide(make, tabs, side):
    chosen = {"tabs": tabs, "side": side, "card_thickness": THICKNESS}
    seams = Seams(make(products="paper", formats="svg,obj", tiles=30, seed=1, edge=25, frame="none", **chosen))
    signs = set()
    for own, mate in seams.parted:
        fold = seams.fold(own)
        turn = (math.pi + fold) / 2 if tabs == "both" else fold
        if tabs == "one" and abs(fold) < GENTLE:  # the tab bends round its mate's edge, as stiff slabs cannot
            assert abs(seams.section(own, turn)[1]) < 0.005
            continue
        signs.add(np.sign(fold))
        near, far = seams.section(own, turn), as_mate(seams.section(mate, turn), fold)
        one, other = slab(near, THICKNESS), slab(far, THICKNESS)
        assert (one & other).area < 0.01 and one.distance(other) < 0.005
        if own in seams.net.tabs:
            assert (one.buffer(0.005) & other.boundary).length > 2.5, "the tab does not lie against what it is glued to"
            tip_seen_from_mate = near[-1] * cmath.rect(1, fold)
            assert tip_seen_from_mate.imag < 0, "the tab lies in front of its mate"
    assert signs == {-1, 1}


def test_a_foot_stands_a_thickness_above_its_plate(make):
    result = make(products="paper", formats="svg,obj", tiles=12, frame="skirt", card_thickness=THICKNESS)
    seams = Seams(result)
    up = np.array(result.report["paper"]["up"])
    feet = [own for own in seams.net.tabs if own not in seams.mates]
    assert feet
    for wall, k in feet:
        _, ((at, _),) = seams.across((wall, k))
        a, b, *_ = np.roll(seams.model[wall], -k, axis=0)
        inwards = seams.model[wall].mean(0) - a
        inwards -= (b - a) * (inwards @ (b - a)) / ((b - a) @ (b - a))
        assert -at * inwards @ up / np.linalg.norm(inwards) == pytest.approx(THICKNESS, abs=0.01)


@settings(max_examples=4)
@given(
    tabs=st.sampled_from(["one", "both", "none"]),
    tiles=st.integers(1, 25),
    seed=st.integers(0, 1000),
    frame=st.sampled_from(["box", "skirt"]),
)
def test_the_allowance_only_takes_paper_away_and_spares_the_labels(make, **chosen):
    thin, thick = (
        read_net(make(products="paper", formats="svg", card_thickness=each, **chosen).folder) for each in (0, THICKNESS)
    )
    for name, cut in thick.cuts.items():
        assert cut.is_valid and cut.within(thin.cuts[name].buffer(0.02))
        assert cut.area > 0.75 * thin.cuts[name].area
    paper = shapely.union_all(list(thick.cuts.values()))
    assert all(paper.contains(label.box()) for label in thick.labels)


def test_card_too_thick_for_the_tabs_is_refused_with_a_cure(make):
    with pytest.raises(FabricateError, match=r"paper\.tab of 8 mm"):
        make(card_thickness=1)
    assert make(products="paper", formats="pdf", card_thickness=1, tab=8).report["paper"]["tab_mm"] == 8
