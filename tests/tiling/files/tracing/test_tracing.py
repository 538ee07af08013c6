"""Rough, mixed and kite-and-dart drawings give the exact tiling."""

import drawings
import numpy as np
import pytest
from drawings import csv, edges_once, halves, inset, shrunk, svg
from hypothesis import given, settings
from hypothesis import strategies as st
from patches import shape_of
from readback import plane

import fabricate
from fabricate import FabricateError
from fabricate.tiling.files import table

seeded = settings(max_examples=5, derandomize=True, deadline=None)
seeds = st.integers(0, 10_000)

STYLES = {
    "polygons": lambda tiles, place: svg(tiles, place=place),
    "lines": lambda tiles, place: svg(lines=edges_once(tiles), place=place),
    "halves": lambda tiles, place: svg(halves(tiles), place=place),
    "table": csv,
    "transformed": lambda tiles, place: svg(tiles, place=place, transform="rotate(2) scale(0.37)"),
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tracing") / "drawing"

    def read_back(text, largest=False):
        path.write_text(text)
        notes = []
        return table.read(path, largest, notes), " ".join(notes)

    return read_back


def patch(seed, count=50):
    tiling = fabricate.generate(count, seed=seed)
    return tiling, plane(tiling.vertices)[tiling.tiles] @ [1, 1j]


def on_pixels(seed, smallest, largest=30):
    """Scale to an edge in this range, turn a little or not at all, shift, and round."""
    random = np.random.default_rng(seed)
    scale = random.uniform(smallest, largest) * np.exp(1j * random.choice([0, random.uniform(-0.2, 0.2)]))
    shift = complex(*random.uniform(0, 300, 2))
    return lambda points: (points * scale + shift).round()


def exactly(points):
    return points * 20


@pytest.mark.parametrize("style", STYLES)
@seeded
@given(seed=seeds)
def test_whole_pixels(read, style, seed):
    tiling, tiles = patch(seed)
    found, notes = read(STYLES[style](tiles, on_pixels(seed, 12)))
    assert shape_of(found) == shape_of(tiling)
    assert "rounded" in notes and "Ignored" not in notes


@pytest.mark.parametrize("rounded", [False, True])
@seeded
@given(seed=seeds, share=st.floats(0.05, 0.95))
def test_closed_shapes_and_open_lines(read, rounded, seed, share):
    tiling, tiles = patch(seed)
    order = np.random.default_rng(seed).permutation(len(tiles))
    closed, rest = np.split(tiles[order], [int(share * len(tiles))])
    found, _ = read(svg(closed, edges_once(rest), on_pixels(seed, 14) if rounded else exactly))
    assert shape_of(found) == shape_of(tiling)


def test_a_few_halves_among_whole_tiles(read):
    tiling, tiles = patch(3)
    assert shape_of(read(svg([*tiles[4:], *halves(tiles[:4])]))[0]) == shape_of(tiling)


def test_outlines_over_the_tiles_fill_no_hole(read):
    _, tiles = patch(3)
    holed = np.delete(tiles, abs(tiles.mean(axis=1) - tiles.mean()).argmin(), axis=0)
    assert len(read(svg(holed, edges_once(holed)))[0]) == len(holed)


@pytest.mark.parametrize("style", ["polygons", "table"])
@pytest.mark.parametrize("rounded", [False, True])
@seeded
@given(seed=seeds, joint=st.floats(0.005, 0.12), even=st.booleans())
def test_shrunk_and_inset_tiles(read, style, rounded, seed, joint, even):
    tiling, tiles = patch(seed)
    smaller = inset(tiles, joint) if even else shrunk(tiles, 1 - 4 * joint)
    found, notes = read(STYLES[style](smaller, on_pixels(seed, 30, 50) if rounded else exactly))
    assert shape_of(found) == shape_of(tiling)
    assert joint < 0.02 or "of their size" in notes


@seeded
@given(seed=seeds, share=st.floats(0.6, 1))
def test_shrunk_halves(read, seed, share):
    tiling, tiles = patch(seed)
    assert shape_of(read(svg(shrunk(halves(tiles), share)))[0]) == shape_of(tiling)


@seeded
@given(seed=seeds, share=st.floats(0.85, 0.95))
def test_tiles_shrunk_towards_a_corner(read, seed, share):
    tiling, tiles = patch(seed)
    found, notes = read(svg([tile[0] + (tile - tile[0]) * share for tile in tiles]))
    assert shape_of(found) == shape_of(tiling) and "meet their neighbours" in notes


def test_scattered_tiles_are_not_blamed_on_parts(read):
    _, tiles = patch(3)
    with pytest.raises(FabricateError, match="share no edge with another") as refusal:
        read(svg(tiles + 20 * np.arange(len(tiles))[:, None]))
    assert "--largest" not in str(refusal.value)


KITE_STYLES = {
    "polygons": STYLES["polygons"],
    "lines": STYLES["lines"],
    "table": csv,
    "halves": lambda tiles, place: svg([tile[[0, 2, wing]] for tile in tiles for wing in (1, 3)], place=place),
    "lines and axes": lambda tiles, place: svg(lines=edges_once(tiles) + [tile[::2] for tile in tiles], place=place),
    "mixed": lambda tiles, place: svg(tiles[::2], edges_once(tiles[1::2]), place),
    "inset": lambda tiles, place: svg(inset(tiles, 0.05), place=place),
    "shrunk": lambda tiles, place: svg(shrunk(tiles, 0.9), place=place),
}


@pytest.mark.parametrize("style", KITE_STYLES)
@pytest.mark.parametrize("rounded", [False, True])
@seeded
@given(seed=seeds)
def test_kites_and_darts_give_their_rhombs(read, style, rounded, seed):
    centre = complex(*np.random.default_rng(seed).uniform(-6, 6, 2))
    tiles, kite_count = drawings.kites_and_darts(drawings.half_kites_and_darts(5, centre, 5))
    shortest = 30 if style in ("inset", "shrunk") else 16
    found, notes = read(KITE_STYLES[style](tiles, on_pixels(seed, shortest, shortest + 14) if rounded else exactly))
    assert "that they determine" in notes
    assert (~found.wide).sum() == kite_count

    # Each wide rhomb lies on a long side. The sun's sides already lie along the lattice.
    expected = drawings.shared_long_sides(tiles)
    if "Completed" in notes:
        long = [side for side in edges_once(tiles) if abs(side[0] - side[1]) > 1.3]
        expected = np.mean(long, axis=1)
    middles = (plane(found.vertices)[found.tiles[found.wide]] @ [1, 1j]).mean(axis=1)
    assert len(middles) == len(expected)
    distances = abs((middles - middles.mean())[:, None] - (expected - expected.mean()))
    assert distances.min(axis=0).max() < 1e-6


def test_rhombs_from_kites_meet_the_matching_rules(run, tmp_path):
    tiles, _ = drawings.kites_and_darts(drawings.half_kites_and_darts(5, 2 + 1j, 7))
    (tmp_path / "kites.svg").write_text(svg(tiles))
    assert "rules can be met" in run("check", "kites.svg")[1]


def singular_row():
    """A hexagon between two rhombs."""
    a, b, c = np.exp(0.2j * np.pi * np.array([0, 2, 4]))
    hexagon = np.cumsum([0, a, b, c, -a, -b])
    return [hexagon, np.array([0, a, a - b, -b]), np.array([0, a, a + b, b]) + b + c]


@pytest.mark.parametrize("style", ["polygons", "lines"])
def test_a_hexagon_that_parts_the_tiling_is_named(read, style):
    with pytest.raises(FabricateError, match=r"hexagon at \(.*pentagrid") as refusal:
        read(STYLES[style](singular_row(), exactly))
    assert "--largest" not in str(refusal.value)
    assert len(read(STYLES[style](singular_row(), exactly), largest=True)[0]) == 1


@pytest.mark.parametrize("style", ["polygons", "lines"])
def test_a_hexagon_inside_the_tiling_is_noted(read, style):
    tiling, tiles = patch(3)
    threefold = np.flatnonzero(np.bincount(tiling.tiles.ravel()) == 3)
    points = plane(tiling.vertices) @ [1, 1j]
    vertex = threefold[abs(points[threefold] - tiles.mean()).argmin()]
    around = (tiling.tiles == vertex).any(axis=1)
    corners = points[np.setdiff1d(tiling.tiles[around], vertex)]
    hexagon = corners[np.argsort(np.angle(corners - corners.mean()))]
    found, notes = read(STYLES[style]([*tiles[~around], hexagon], exactly))
    assert len(found) == len(tiles) - 3 and "hexagon" in notes
