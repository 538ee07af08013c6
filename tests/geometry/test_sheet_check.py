"""The last check of nested sheets stops a build whose nesting is at fault, and no other."""

import cmath

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fabricate
from fabricate.geometry import nesting
from fabricate.geometry.sheet_check import require_laid_apart
from fabricate.products.exhibit.cutting import decals
from fabricate.products.prints.inlays import plates

SHEET = (200, 100)
ON_TOP = "on top of each other"
OVER_THE_EDGE = "over the edge"
PAPER = {"products": "paper", "tiles": 10}
EXHIBIT = {"products": "exhibit", "tiles": 3, "formats": "dxf"}


def square(corner, side=10):
    return [corner + side * step for step in (0, 1, 1 + 1j, 1j)]


CUP = [0, 30, 30 + 30j, 20 + 30j, 20 + 10j, 10 + 10j, 10 + 30j, 30j]
SLIT = [0, 10, 10 + 10j, 5 + 10j, 5 + 5j, 5 + 10j, 10j]  # which touches itself


@pytest.mark.parametrize(
    "outlines",
    [[CUP, square(11 + 11j, 8)], [CUP, square(10 + 10j)], [SLIT, square(10j)], [square(-1e-9), square(190 + 90j)]],
    ids=["interlocked", "touching", "slit", "in the corners"],
)
def test_pieces_may_interlock_and_touch(outlines):
    assert require_laid_apart(outlines, SHEET) is None


@pytest.mark.parametrize(
    ("outlines", "fault"),
    [
        ([square(0), square(0)], ON_TOP),
        ([square(0, 50), square(20 + 20j)], ON_TOP),
        ([SLIT, square(50), square(9j)], ON_TOP),
        *(([square(corner)], OVER_THE_EDGE) for corner in (-0.2, -0.2j, 190.2, 90.2j)),
    ],
)
def test_faults_are_found(outlines, fault):
    with pytest.raises(fabricate.FabricateError, match=fault):
        require_laid_apart(outlines, SHEET)


@given(st.floats(0, 7))
def test_a_tenth_of_a_millimetre_is_an_overlap_and_rounding_is_none(angle):
    def pair(overlap):
        return [[50 + 50j + cmath.rect(1, angle) * point for point in square(x)] for x in (0, 10 - overlap)]

    require_laid_apart(pair(1e-6), SHEET)
    with pytest.raises(fabricate.FabricateError, match=ON_TOP):
        require_laid_apart(pair(0.1), SHEET)


def take_any_seat(monkeypatch):
    monkeypatch.setattr(nesting.Sheet, "_free_seats", lambda sheet, stamp, seats: seats)


def test_a_faulty_nesting_gives_one_line_and_no_files(run, monkeypatch, tmp_path):
    take_any_seat(monkeypatch)
    code, _, error = run("build", "--only", "paper", "--tiles", 10, "-o", "out")
    (line,) = error.splitlines()
    assert code == 2 and ON_TOP in line and "a fault in fabricate" in line
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_a_piece_in_the_margin_stops_a_paper_model(monkeypatch):
    monkeypatch.setattr(nesting.Grid, "pose", lambda grid, seat: (seat.stamp.turn, seat.stamp.shift - 1))
    with pytest.raises(fabricate.FabricateError, match=OVER_THE_EDGE):
        fabricate.render(settings=PAPER)


def test_a_faulty_nesting_stops_an_exhibit(monkeypatch):
    take_any_seat(monkeypatch)
    with pytest.raises(fabricate.FabricateError, match=ON_TOP):
        fabricate.render("table-exhibit", settings=EXHIBIT)


def test_decals_that_overlap_stop_an_exhibit(monkeypatch, picture):
    monkeypatch.setattr(decals.Decal, "moved", lambda decal, turn, shift: decal._replace(outline=square(50 + 50j)))
    monkeypatch.setattr(decals.Decal, "room", property(lambda decal: decal.outline))
    with pytest.raises(fabricate.FabricateError, match=ON_TOP):
        fabricate.render("table-exhibit", settings=EXHIBIT | {"paper.picture": picture})


def test_inlays_that_overlap_stop_a_print(monkeypatch):
    monkeypatch.setattr(plates, "GAP", -20.0)
    with pytest.raises(fabricate.FabricateError, match=ON_TOP):
        fabricate.render(settings={"products": "print", "tiles": 10, "print.inlays": "narrow"})
