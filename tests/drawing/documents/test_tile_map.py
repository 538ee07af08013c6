"""A map's scale and handedness, and its division among pages."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from fabricate.drawing.documents.tile_map import TileMap, map_pages
from fabricate.drawing.page import PLAIN, Box, Text

BOX = Box(10, 20, 100, 100)
TRIANGLE = [5 + 5j, 25 + 5j, 5 + 15j]
SPAN = np.array([12.0, 6.0])
MIDDLES = np.array([(x, y) for x in range(13) for y in range(7)], float)  # many lie just on a page's border


@pytest.mark.parametrize(
    ("from_behind", "corners"), [(False, [10 + 45j, 110 + 45j, 10 + 95j]), (True, [110 + 45j, 10 + 45j, 110 + 95j])]
)
def test_a_map_fills_its_box_and_from_behind_swaps_left_and_right(from_behind, corners):
    tile_map = TileMap.fitted(BOX, TRIANGLE, from_behind)
    assert tile_map.draw(TRIANGLE, PLAIN) == pytest.approx(corners)
    assert [shape.points for shape in tile_map.items] == [pytest.approx(corners)]


def test_a_region_is_drawn_with_its_holes_and_covers_no_earlier_label():
    tile_map = TileMap(2, 0)
    tile_map.labels.append(Text("A", 0))
    tile_map.draw_region(shapely.box(0, 0, 9, 9) - shapely.box(3, 3, 6, 6), PLAIN)
    *shapes, label = tile_map.items
    assert [np.ptp(np.real(shape.points)) for shape in shapes] == [18, 6]
    assert label.text == "A"


@given(columns=st.integers(1, 5), rows=st.integers(1, 5))
def test_without_overlap_each_tile_is_on_one_page(columns, rows):
    pages = map_pages("Map", MIDDLES, SPAN, np.array([columns, rows]))
    assert sorted(tile for page in pages for tile in page.tiles) == list(range(len(MIDDLES)))


def test_pages_come_in_the_order_of_reading_and_show_the_overlap():
    pages = list(map_pages("Map", MIDDLES, SPAN, np.array([2, 2]), overlap=1.5))
    assert [(page.subject, page.centre) for page in pages] == [
        ("Map (row 1, column 1)", 3 + 4.5j),
        ("Map (row 1, column 2)", 9 + 4.5j),
        ("Map (row 2, column 1)", 3 + 1.5j),
        ("Map (row 2, column 2)", 9 + 1.5j),
    ]
    assert set(map(tuple, MIDDLES[pages[0].tiles])) == {(x, y) for x in range(8) for y in range(2, 7)}


def test_empty_pages_are_left_out():
    pages = map_pages("Map", np.array([[0, 0], SPAN]), SPAN, np.array([2, 2]))
    assert [page.subject for page in pages] == ["Map (row 1, column 2)", "Map (row 2, column 1)"]


@pytest.mark.filterwarnings("error")
def test_a_single_tile_has_a_page_without_row_or_column():
    (page,) = map_pages("Map", np.zeros((1, 2)), np.zeros(2), np.array([1, 1]), overlap=2)
    assert (page.subject, page.tiles) == ("Map", [0])
