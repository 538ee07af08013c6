"""Every joint is a fold, or a numbered tab that a finger can reach when its turn comes."""

import math

import numpy as np
import pytest
from finger import PENCIL_RADIUS, blocked, can_press, read_seams

UP = np.array([0, 0, 1.0])


def triangles(*quads):
    return np.array([np.array(quad, float)[corners] for quad in quads for corners in ([0, 1, 2], [0, 2, 3])])


@pytest.mark.parametrize(("degrees", "enters"), [(45, True), (30, False)])
def test_the_fingers_tip_enters_a_wedge_of_45_degrees(degrees, enters):
    x, z = 200 * math.cos(math.radians(degrees)), 200 * math.sin(math.radians(degrees))
    roof = [[0, -900, 0], [0, 900, 0], [x, 900, z], [x, -900, z]]
    assert can_press(np.array([2.5, 0, 0.05]), UP, triangles(roof)) == enters


@pytest.mark.parametrize(("width", "enters"), [(13, True), (10, False)])
def test_the_finger_is_12_mm_wide(width, enters):
    sides = [[[x, -900, 0], [x, 900, 0], [x, 900, 50], [x, -900, 50]] for x in (-width / 2, width / 2)]
    assert can_press(np.array([0, 0, 0.05]), UP, triangles(*sides)) == enters


@pytest.mark.parametrize(
    ("template", "settings"),
    [
        ("paper-model", {}),
        ("paper-model", {"seed": 2}),
        ("classroom", {}),
        ("paper-model", {"frame": "tray", "seed": 1}),
        ("paper-model", {"frame": "tray", "tiles": 40, "seed": 2, "side": "back"}),
        ("paper-model", {"frame": "tray", "tiles": 90, "seed": 1}),  # with ribs
        ("paper-model", {"tiles": 90, "seed": 1}),  # with ribs
        ("paper-model", {"frame": "skirt"}),
        ("paper-model", {"frame": "none", "tiles": 60}),
    ],
)
def test_a_finger_reaches_every_tab_in_its_turn(make, classroom, template, settings):
    result = classroom if template == "classroom" else make(template, products="paper", formats="svg,obj", **settings)
    model, pieces, seams = read_seams(result)
    assert len(seams) == result.report["paper"]["seams"]
    assert blocked(model, pieces, seams) == []


def test_a_pencil_reaches_the_few_tabs_in_a_boxs_narrow_corners(make):
    model, pieces, seams = read_seams(make(tiles=60, seed=1, products="paper", formats="svg,obj"))
    assert len(blocked(model, pieces, seams)) <= 3
    assert blocked(model, pieces, seams, PENCIL_RADIUS) == []


def test_gluing_the_back_on_first_shuts_tabs_in(make):
    model, pieces, seams = read_seams(make(frame="tray", products="paper", formats="svg,obj"))
    assert blocked(model, pieces, {-number: seam for number, seam in seams.items()})
