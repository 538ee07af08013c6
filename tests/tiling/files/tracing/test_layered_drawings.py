"""Drawings that hold more than their tiles: repeats, earlier subdivisions, and what a frame has left of the rim."""

import drawings
import numpy as np
import pytest
import shapely
from drawings import GOLDEN, edges_once, halves, shrunk, svg
from patches import shape_of
from readback import plane

import fabricate
from fabricate import FabricateError

SEEDS = range(3)


def patch(seed, count=60):
    tiling = fabricate.generate(count, seed=seed)
    return tiling, plane(tiling.vertices)[tiling.tiles] @ [1, 1j]


def in_two_strokes(shapes):
    return [stroke for shape in shapes for stroke in (shape[:3], shape[[2, 3, 0]])]


def kites(seed):
    centre = complex(*np.random.default_rng(seed).uniform(-5, 5, 2))
    return drawings.kites_and_darts(drawings.half_kites_and_darts(5, centre, 6))[0]


def split(tiles):
    return [tile[[0, 2, wing]] for tile in tiles for wing in (1, 3)]


REPEATS = {
    "twice": lambda tiles: ([*tiles, *tiles], []),
    "from another corner, backwards": lambda tiles: ([*tiles, *tiles[:, [2, 1, 0, 3]]], []),
    "three times": lambda tiles: ([*tiles] * 3, []),
    "whole and halved": lambda tiles: ([*tiles, *halves(tiles)], []),
    "fill and open outline": lambda tiles: (tiles, in_two_strokes(tiles)),
}


@pytest.mark.parametrize("style", REPEATS)
@pytest.mark.parametrize("seed", SEEDS)
def test_repeated_tiles_beside_open_ones(read, style, seed):
    tiling, tiles = patch(seed)
    is_open = np.random.default_rng(seed).random(len(tiles)) < 0.1 + 0.1 * seed
    closed, lines = REPEATS[style](tiles[~is_open])
    found, _ = read(svg(closed, lines + in_two_strokes(tiles[is_open])))
    assert shape_of(found) == shape_of(tiling)


@pytest.mark.parametrize("style", REPEATS)
def test_repeats_fill_no_hole(read, style):
    _, tiles = patch(3)
    holed = np.delete(tiles, abs(tiles.mean(axis=1) - tiles.mean()).argmin(), axis=0)
    assert len(read(svg(*REPEATS[style](holed)))[0]) == len(holed)


def rhomb_generations(count):
    """Robinson's subdivision of a wheel, each triangle from its apex."""
    spokes = 10 * np.exp(0.2j * np.pi * np.arange(11))
    pieces = [(True, 0j, spokes[k + k % 2], spokes[k + 1 - k % 2]) for k in range(10)]
    for _ in range(count):
        yield [np.array(piece[1:]) for piece in pieces]
        smaller = []
        for acute, a, b, c in pieces:
            if acute:
                p = a + (b - a) / GOLDEN
                smaller += [(True, c, p, b), (False, p, c, a)]
            else:
                q, r = b + (a - b) / GOLDEN, b + (c - b) / GOLDEN
                smaller += [(False, r, c, a), (False, q, r, b), (True, r, q, a)]
        pieces = smaller


def whole_rhombs(triangles):
    on_base = {}
    for apex, *base in triangles:
        on_base.setdefault(drawings.key(*base), []).append([base[0], apex, base[1]])
    return [np.array([*pair[0], pair[1][1]]) for pair in on_base.values() if len(pair) == 2]


def kite_generations(count):
    return [
        [(kind, *np.array(points) / GOLDEN**step) for kind, *points in drawings.half_kites_and_darts(step, 0, 999)]
        for step in range(count)
    ]


GENERATIONS = {
    "half-rhombs": lambda count: list(rhomb_generations(count)),
    "rhombs": lambda count: [whole_rhombs(each) for each in rhomb_generations(count)],
    "half-kites": lambda count: [[piece[1:] for piece in each] for each in kite_generations(count)],
    "kites": lambda count: [drawings.kites_and_darts(each)[0] for each in kite_generations(count)],
}


@pytest.mark.parametrize("style", GENERATIONS)
@pytest.mark.parametrize(("count", "shown"), [(4, 4), (5, 5), (5, 2)])
def test_the_last_subdivision_is_read(read, style, count, shown):
    generations = GENERATIONS[style](count)
    found, notes = read(svg([shape for each in generations[-shown:] for shape in each]))
    assert shape_of(found) == shape_of(read(svg(generations[-1]))[0])
    assert "finest subdivision" in notes


def test_the_last_subdivision_is_read_from_bare_lines(read):
    generations = list(rhomb_generations(5))
    found, _ = read(svg(lines=[triangle[[1, 0, 2]] for each in generations for triangle in each]))
    assert shape_of(found) == shape_of(read(svg(generations[-1]))[0])


@pytest.mark.parametrize("share", [0.3, 1 / GOLDEN, 0.8])
def test_a_small_copy_on_each_tile_is_no_subdivision(read, share):
    tiling, tiles = patch(1)
    found, notes = read(svg([*tiles, *shrunk(tiles, share)]))
    assert shape_of(found) == shape_of(tiling) and "subdivision" not in notes


@pytest.mark.parametrize("halved", ["darts", "kites"])
@pytest.mark.parametrize("rest", ["open", "lines", "closed"])
@pytest.mark.parametrize("seed", SEEDS)
def test_one_kind_in_halves_and_the_other_whole(read, halved, rest, seed):
    tiles = np.array(kites(seed))
    chosen = (abs(tiles[:, 2] - tiles[:, 0]) < 1.3) == (halved == "darts")
    whole = list(tiles[~chosen])
    closed, lines = {"open": ([], in_two_strokes(whole)), "lines": ([], edges_once(whole)), "closed": (whole, [])}[rest]
    found, _ = read(svg(split(tiles[chosen]) + closed, lines))
    assert shape_of(found) == shape_of(read(svg(tiles))[0])


def merged(lines):
    """Join lines that run straight on, as a plotter's program does."""
    by_direction = {}
    for line in lines:
        direction = round(np.angle(line[1] - line[0]) / (0.2 * np.pi)) % 5
        by_direction.setdefault(direction, []).append(np.column_stack([line.real, line.imag]).round(6) + 0)
    runs = [shapely.get_parts(shapely.line_merge(shapely.MultiLineString(each))) for each in by_direction.values()]
    return [shapely.get_coordinates(run)[[0, -1]] @ [1, 1j] for run in np.concatenate(runs)]


@pytest.mark.parametrize("seed", SEEDS)
def test_lines_merged_across_kites(read, seed):
    tiles = kites(seed)
    found, notes = read(svg(lines=merged(edges_once(tiles))))
    assert shape_of(found) == shape_of(read(svg(tiles))[0])
    assert "merged across kites" in notes


def clamped(shape, frame):
    left, bottom, right, top = frame.bounds
    return shape.real.clip(left, right) + 1j * shape.imag.clip(bottom, top)


def clipped(shape, frame):
    inside = shapely.Polygon(np.column_stack([shape.real, shape.imag])) & frame
    return shapely.get_coordinates(inside)[:-1] @ [1, 1j]


FRAMES = {
    "clamped": (clamped, shapely.box(-4.4, -3.3, 4.1, 3.6)),
    "clamped on one side": (clamped, shapely.box(-40, -30, 2.2, 30)),
    "clipped": (clipped, shapely.box(-4.4, -3.3, 4.1, 3.6)),
    "clipped to an octagon": (clipped, shapely.Point(0.2, 0).buffer(5, quad_segs=2)),
}


@pytest.mark.parametrize("style", FRAMES)
@pytest.mark.parametrize("shapes", ["rhombs", "halves", "kites"])
@pytest.mark.parametrize("seed", SEEDS)
def test_tiles_that_a_frame_cuts_are_left_out(read, style, shapes, seed):
    cut, frame = FRAMES[style]
    tiles = np.array(kites(seed)) if shapes == "kites" else patch(seed, 200)[1]
    tiles = tiles - tiles.mean()
    tiles = halves(tiles) if shapes == "halves" else list(tiles)
    found, notes = read(svg([each for each in (cut(tile, frame) for tile in tiles) if len(each)]), largest=True)

    def whole_within(margin):
        inside = [tile for tile in tiles if shapely.contains_xy(frame.buffer(margin), tile.real, tile.imag).all()]
        return len(read(svg(inside), largest=True)[0])

    assert whole_within(0) <= len(found) <= whole_within(0.1)  # a tile that is barely cut may pass for whole
    assert "frame cuts" in notes


@pytest.mark.parametrize("seed", SEEDS)
def test_a_box_round_each_tile_is_no_sign_of_a_frame(read, seed):
    """Cairo leaves such boxes where it paints a tile through a mask."""
    tiling, tiles = patch(seed, 30)
    boxes = [shapely.envelope(shapely.MultiPoint(np.c_[tile.real, tile.imag])) for tile in tiles]
    found, notes = read(svg([*tiles, *(shapely.get_coordinates(box)[:4] @ [1, 1j] for box in boxes)]))
    assert shape_of(found) == shape_of(tiling)
    assert notes == "Ignored 30 other straight-sided shapes."


def test_dashes_at_the_corners_are_no_sign_of_a_frame(read):
    """A browser prints each dash of an outline as a small shape."""
    tiling, tiles = patch(1, 30)
    corners = np.unique(tiles.round(6))
    found, notes = read(svg([*tiles, *(corner + np.array([0, 0.15, 0.12 + 0.05j, 0.05j]) for corner in corners)]))
    assert shape_of(found) == shape_of(tiling)
    assert notes == f"Ignored {len(corners)} other straight-sided shapes."


def test_a_frame_excuses_no_wrong_tile_inside_it(read):
    _, tiles = patch(1, 200)
    tiles = tiles - tiles.mean()
    middle = abs(tiles.mean(axis=1)).argmin()
    tiles[middle, 0] += (tiles[middle].mean() - tiles[middle, 0]) * 0.4
    with pytest.raises(FabricateError, match="has an angle of"):
        read(svg([clamped(tile, FRAMES["clamped"][1]) for tile in tiles]))
