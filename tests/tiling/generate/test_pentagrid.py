import hashlib

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from readback import assert_one_patch, plane

from fabricate import maths, read_tiling
from fabricate.tiling.files.writers import json_bytes
from fabricate.tiling.generate import pentagrid as grid
from fabricate.tiling.generate.compact import compact_patch
from fabricate.tiling.generate.pentagrid import pentagrid


def corners(tiling):
    return plane(tiling.vertices)[tiling.tiles]


@given(st.integers(1, 1500), st.integers(0, 10**9), st.none() | st.floats(0.1, 10))
def test_exactly_n_tiles_in_one_patch(count, seed, aspect):
    tiling = pentagrid(count, seed, aspect)
    assert len(tiling) == count
    assert_one_patch(corners(tiling))


@pytest.mark.parametrize("count", [5, 10, 15, 20, 60, 205, 1000, 4005])
def test_default_patch_is_five_fold(count):
    centres = corners(pentagrid(count)).mean(axis=1) @ [1, 1j]
    assert set((centres * np.exp(0.4j * np.pi)).round(6)) == set(centres.round(6))


@given(st.integers(0, 10**6))
def test_vertices_lie_in_a_bounded_window_as_in_a_true_penrose_tiling(seed):
    tiling = pentagrid(3000, seed)
    x1, x2 = tiling.vertices.T[:2]
    assert np.ptp((x1 - 5**0.5 * x2) / 4) < 3.24
    assert tiling.wide.mean() == pytest.approx(0.618, abs=0.01)


def test_rectangle_is_filled():
    region = shapely.union_all(shapely.polygons(corners(pentagrid(3000, 4, 2.0)).round(9)))
    left, bottom, right, top = region.bounds
    assert (right - left) / (top - bottom) == pytest.approx(2, rel=0.05)
    assert region.area > 0.92 * (right - left) * (top - bottom)


def test_no_seed_gives_a_singular_grid(monkeypatch):
    monkeypatch.setattr(grid, "DENOMINATOR", 7)  # so that whole offsets would be common
    for seed in range(1, 40):
        assert all(offset % 1 for offset in grid.grid_offsets(seed))
        assert_one_patch(corners(pentagrid(120, seed)))


@pytest.mark.parametrize(
    ("arguments", "digest"),
    [
        ((20,), "cb36472c045e"),
        ((1001,), "eacb69a5f4c0"),
        ((777, 5), "1df0aa35ad4d"),
        ((500, 2, 1.5), "e32bc5ed0ecc"),
    ],
)
def test_stored_settings_keep_their_tiling(arguments, digest):
    assert hashlib.sha256(json_bytes(pentagrid(*arguments))).hexdigest()[:12] == digest


def edges_shared(tiling):
    sides = np.sort(np.stack([tiling.tiles, np.roll(tiling.tiles, 1, axis=1)], axis=-1)).reshape(-1, 2)
    _, which, uses = np.unique(sides, axis=0, return_inverse=True, return_counts=True)
    return (uses[which] == 2).reshape(-1, 4).sum(axis=1)


@given(st.integers(10, 600), st.integers(0, 10**6), st.none() | st.floats(0.4, 2.5))
def test_a_compact_patch_has_its_count_and_no_lone_tile(count, seed, aspect):
    tiling = compact_patch(count, seed, aspect)
    assert len(tiling) == count and edges_shared(tiling).min() >= 2
    assert_one_patch(corners(tiling))
    assert len(maths.from_bits(maths.to_bits(tiling))) == count and maths.survey(tiling).matching_rules


def test_compact_is_a_choice_and_says_when_it_cannot_be_had(make):
    plain, compact = (make(tiles=200, compact=choice, products="viewer").folder for choice in (False, True))
    assert [edges_shared(read_tiling(each / "tiling.json")).min() for each in (plain, compact)] == [1, 2]
    assert "not compact" in make(tiles=2, compact=True, products="viewer").report["warnings"][0]


def test_stored_compact_settings_keep_their_tiling():
    assert hashlib.sha256(json_bytes(compact_patch(333, 2, 1.5))).hexdigest()[:12] == "2bb5b1eed862"
