"""Where labels go: on their middles, in the roomiest place, and clear of each other."""

import cmath
from itertools import combinations

import pytest
import shapely
from ink import as_xy, pdf_sheets

from fabricate.drawing.page import INK, Box, Page, Shape, Text
from fabricate.drawing.text.callouts import Callouts
from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.label_room import centred, middle_of
from fabricate.formats.pdf import pdf_bytes
from fabricate.geometry.regions import inscribed_circle


@pytest.mark.parametrize("turn", [0, 0.6, -2])
def test_the_ink_of_a_centred_capital_is_on_its_point(tmp_path, turn):
    label = centred(Text("H", 50 + 40j, 10, direction=cmath.rect(1, turn)))
    (tmp_path / "label.pdf").write_bytes(pdf_bytes([Page(100, 100, [label])], Typeface(), "Label"))
    (words,) = pdf_sheets(tmp_path / "label.pdf")[0].words
    assert abs(words.middle - (50 + 40j)) < 0.5
    assert middle_of(label) == pytest.approx(50 + 40j)


def test_the_inscribed_circle_is_in_the_larger_part_of_a_region():
    region = shapely.Polygon([(0, 0), (40, 0), (0, 30)]) | shapely.box(50, 0, 65, 90)
    centre, radius = inscribed_circle(region, tolerance=0.001)
    assert (centre, radius) == pytest.approx((10 + 10j, 10), abs=0.01)


def test_crowded_callouts_stay_apart_and_in_their_box_and_lead_to_their_points():
    points = [complex(1 + number / 2, 2) for number in range(8)]
    callouts = Callouts(Box(0, 0, 60, 60), points)
    for number, point in enumerate(points):
        callouts.add(f"P{number}", point, 3, INK, "part")
    shapes = [item for item in callouts.items if isinstance(item, Shape)]
    plates = [shapely.Polygon(as_xy(shape.points)) for shape in shapes if shape.closed]
    assert len(plates) == len(points) and shapely.box(0, 0, 60, 60).contains(plates).all()
    assert not any(one.intersects(other) for one, other in combinations(plates, 2))
    assert [shape.points[1] for shape in shapes if shape.role == "leader"] == points
