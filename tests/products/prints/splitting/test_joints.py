"""Joints on random tilings and beds, tried on the solids that are read back."""

import random

import pytest
from fittings import assert_keys_fit, assert_parts_slide_in
from meshes import assert_sound


@pytest.mark.parametrize("seed", range(4))
def test_parts_go_together_and_every_joint_is_keyed(make, seed):
    choose = random.Random(seed)
    result = make(
        products="print",
        formats="stl",
        tiles=choose.randrange(60, 110),
        seed=seed,
        edge=choose.randrange(12, 17),
        eye=choose.choice([None, 600, 1200]),
        style=choose.choice(["plaque", "block"]),
        grooves=choose.choice([False, True]),
        bed=f"{choose.randrange(85, 115)}x{choose.randrange(85, 115)}x250",
    )
    assert result.report["print"]["joints_without_keys"] == []
    assert_sound(result)
    assert_keys_fit(result)
    assert_parts_slide_in(result)
