"""Awkward patches for tests."""

import numpy as np
from readback import plane

import fabricate
from fabricate import maths


def without(tiling, tiles):
    return fabricate.make_tiling(tiling.vertices, np.delete(tiling.tiles, tiles, axis=0), largest=True)


def holed(count=60):
    """The five tiles round the centre are missing."""
    tiling = fabricate.generate(count)
    return without(tiling, np.flatnonzero((tiling.vertices[tiling.tiles] == 0).all(axis=2).any(axis=1)))


def pinched(count=60):
    """Two holes that meet in the centre, so that tiles there touch at a corner only."""
    tiling = fabricate.generate(count)
    middles = plane(tiling.vertices)[tiling.tiles].mean(axis=1) @ [1, 1j]
    central = sorted(np.argsort(abs(middles))[:5], key=lambda tile: np.angle(middles[tile]))
    return without(tiling, [central[0], central[2]])


def moth_eaten(count, seed):
    tiling = fabricate.generate(count, method="random", seed=seed)
    return without(tiling, np.random.default_rng(seed).choice(count, count // 6, replace=False))


def block(first, second, size=2):
    """Equal tiles side by side, whose folds are flat."""
    u, v = maths.STEPS[first], maths.STEPS[second]
    return from_corners([[p, p + u, p + u + v, p + v] for p in (i * u + j * v for i, j in np.ndindex(size, size))])


def from_corners(corners):
    return fabricate.make_tiling(np.reshape(corners, (-1, 4)), np.arange(4 * len(corners)).reshape(-1, 4))


AWKWARD = {
    "holed": holed,
    "pinched": pinched,
    "moth-eaten": lambda: moth_eaten(90, 2),
    "random": lambda: fabricate.generate(70, method="random", seed=4),
    "grown": lambda: fabricate.generate(50, method="grow"),
    "flat": lambda: block(2, 3, 4),
}


def saved(tiling, folder):
    fabricate.write_tiling(tiling, folder / "patch.json")
    return folder / "patch.json"


def shape_of(tiling):
    """The same for two tilings exactly if one is the other moved."""
    corners = tiling.vertices[tiling.tiles] - min(map(tuple, tiling.vertices[tiling.tiles.ravel()]))
    return sorted(sorted(map(tuple, tile)) for tile in corners.tolist())
