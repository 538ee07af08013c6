"""The margin and the wipe tower's strip, measured on the written parts."""

import numpy as np
import pytest
from meshes import load

MODEL = {"products": "print", "tiles": 45, "seed": 2, "edge": 14}


def largest_part(result):
    return np.max([load(path).extents[:2] for path in result.folder.glob("print/part-*.stl")], axis=0)


def notes(result):
    return [warning for warning in result.report["warnings"] if "To fit the bed" in warning]


@pytest.mark.parametrize(
    ("settings", "room"),
    [
        ({}, (100, 90)),
        ({"bed_margin": 15}, (80, 70)),
        ({"wipe_tower": 30}, (70, 90)),
        ({"colours": ["gold", "navy"], "formats": "stl,3mf"}, (55, 90)),
    ],
)
def test_parts_leave_room(make, settings, room):
    result = make(**{**MODEL, "formats": "stl", "bed": "110x100x200", **settings})
    assert (largest_part(result) <= room).all() and not notes(result)


def test_margin_gives_way_with_a_note(make):
    result = make(**MODEL, formats="stl", bed="130x120x200", bed_margin=60, wipe_tower=20)
    (note,) = notes(result)
    assert "30 mm a side instead of 60" in note and "wipe tower" in note
    assert (largest_part(result) <= (70, 60)).all()


def test_model_is_not_split_for_the_usual_margin(make):
    length = make(**MODEL, formats="stl").report["print"]["size_mm"][0]
    result = make(**MODEL, formats="stl", bed=f"{length + 6}x{length + 6}x200")
    (note,) = notes(result)
    assert "2.5 mm a side instead of 5" in note and "parts" not in result.report["print"]
