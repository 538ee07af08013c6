"""The margin and the wipe tower's strip, measured on the written parts."""

import numpy as np
import pytest
from meshes import load
from slicer import sliced

MODEL = {"products": "print", "tiles": 45, "seed": 2, "edge": 14}
FIVE = ["red", "blue", "green", "gold", "navy"]
TEN = [*FIVE, "pink", "teal", "orange", "purple", "brown"]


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
        ({"two_filaments": True, "formats": "stl,3mf"}, (70, 90)),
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


def test_model_is_not_split_for_a_strip_that_nobody_asked_for_even_with_a_wide_margin(make):
    side = max(make(**MODEL, formats="stl").report["print"]["size_mm"][:2]) + 21
    result = make(**MODEL, formats="3mf", colours=FIVE, bed=f"{side}x{side}x200", bed_margin=10)
    (note,) = notes(result)
    assert "wipe tower" in note and "margin" not in note and "parts" not in result.report["print"]


def tower_size(gcode):
    """Of its first layer, which has its brim: the narrower side first."""
    first_layer = gcode.split(";LAYER_CHANGE")[1]
    at, points, kind = {}, [], ""
    for line in first_layer.splitlines():
        if line.startswith(";TYPE:"):
            kind = line
        elif line.startswith("G1 "):
            words = {word[0]: float(word[1:]) for word in line.partition(";")[0].split()[1:]}
            at |= words
            if kind == ";TYPE:Wipe tower" and words.get("E", 0) > 0 and words.keys() & {"X", "Y"}:
                points.append((at["X"], at["Y"]))
    return sorted(np.ptp(points, axis=0))


@pytest.mark.parametrize(
    ("filaments", "colours"),
    [(2, {"two_filaments": True}), (4, {"colours": FIVE[:3] + FIVE[:2]}), (11, {"colours": TEN})],
)
def test_the_strip_just_holds_prusaslicers_tower(make, program, tmp_path, filaments, colours):
    small = {"products": "print", "formats": "3mf", "tiles": 60, "edge": 2.5, **colours}
    result = make(**small)
    purges = 140 * (1 - np.eye(filaments, dtype=int))  # the profile's own, in mm³
    printer = {
        "nozzle_diameter": ",".join(["0.4"] * filaments),
        "wiping_volumes_matrix": ",".join(map(str, purges.flat)),
        "wiping_volumes_extruders": ",".join(["70"] * 2 * filaments),
        "wipe_tower_y": 10,
    }
    tower, _ = tower_size(
        sliced(program("prusa-slicer"), result.folder / "print/model.3mf", tmp_path, changes=printer).gcode
    )

    side = min(result.report["print"]["size_mm"][:2]) + 2 * 5  # with the margins
    for spare, has_room in ((5, False), (15, True)):
        length = side + tower + spare
        on_bed = make(**small, bed=f"{length}x{length - 1}x100")
        assert "parts" not in on_bed.report["print"] and bool(notes(on_bed)) != has_room


@pytest.mark.parametrize("one_colour", [{"inlays": "narrow"}, {"style": "upright", "vase": True}])
def test_a_print_in_one_colour_needs_no_tower(make, one_colour):
    model = {"products": "print", "formats": "3mf", "tiles": 10, "edge": 11, "colours": ["gold", "navy"], **one_colour}
    side = max(make(**model).report["print"]["size_mm"][:2]) + 12
    assert not notes(make(**model, bed=f"{side}x{side}x200"))


def test_more_filaments_than_the_estimates_printer_holds_are_named(run):
    _, said, _ = run("build", "desk-print", "--tiles", 20, "--formats", "3mf", "--set", f"colours={','.join(TEN)}")
    assert "for a printer that holds 11 filaments" in said and "If each takes 87 s" in said
