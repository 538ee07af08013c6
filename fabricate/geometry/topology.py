"""How quads hang together. Side k of face f runs from corner k to corner k+1 and is numbered 4f + k."""

import numpy as np

from .arrays import Flags, Ints, pair_keys


def side_ends(faces: Ints) -> tuple[Ints, Ints]:
    """For each side, the vertex at which it starts and the vertex at which it ends."""
    next_corners = np.roll(faces, -1, axis=1)
    return faces.ravel(), next_corners.ravel()


def following(sides: Ints) -> Ints:
    """The next side of the same face."""
    first_of_face = sides - sides % 4
    return first_of_face + (sides + 1) % 4


def find_twins(faces: Ints) -> Ints:
    """For each side, the side of the neighbour that lies along it, or -1 on the rim.

    Twins have the same two ends, so sorting the sides by their ends puts them next to each other.
    """
    start, end = side_ends(faces)
    keys = pair_keys(np.minimum(start, end), np.maximum(start, end))
    order = np.argsort(keys)
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    first = order[repeats]
    second = order[repeats + 1]
    twins = np.full(len(keys), -1)
    twins[first] = second
    twins[second] = first
    return twins


def on_rim(twins: Ints) -> Flags:
    """For each face, whether it has a side on the rim."""
    has_no_twin = twins.reshape(-1, 4) < 0
    return np.asarray(has_no_twin.any(axis=1))


def rim_sides(twins: Ints) -> tuple[Ints, Ints]:
    """The sides on the rim, and for each the index of the next one.

    The next is found by turning about a side's end, from face to face, until there is no neighbour.
    So where faces touch at a corner only, the rim stays with the fan of faces that it came along.
    """
    rim = np.flatnonzero(twins < 0)
    after = following(rim)
    while True:
        across = twins[after]
        inner = across >= 0
        if not inner.any():
            return rim, np.searchsorted(rim, after)
        after[inner] = following(across[inner])


def components(count: int, first: Ints, second: Ints) -> Ints:
    """Label each of `count` nodes with the lowest node that the links first-second tie it to.

    This is union-find over whole arrays, by hooking and pointer jumping. In each round, every link between
    two trees hooks the higher root under the lower, and then every node is pointed straight at its root.
    """
    label = np.arange(count)
    while True:
        apart = label[first] != label[second]
        if not apart.any():
            return label
        first = first[apart]
        second = second[apart]
        roots = (label[first], label[second])
        np.minimum.at(label, np.maximum(*roots), np.minimum(*roots))
        label = _roots(label)


def _roots(parent: Ints) -> Ints:
    """The root of each node's tree. Every jump halves the way that is left."""
    while True:
        grandparent = parent[parent]
        if np.array_equal(grandparent, parent):
            return parent
        parent = grandparent


def face_groups(twins: Ints) -> Ints:
    """Label the faces so that those joined by edges share a label."""
    inner = np.flatnonzero(twins >= 0)
    face = inner // 4
    neighbour = twins[inner] // 4
    return components(len(twins) // 4, face, neighbour)
