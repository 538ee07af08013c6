"""Finding the parts that are cut alike, so that they can share a row of the parts list."""

from collections.abc import Hashable

import numpy as np
import shapely

from ..parts.part import Part

DIGITS = 2  # outlines are compared to a hundredth of a millimetre


def by_design(parts: list[Part]) -> dict[str, list[Part]]:
    """The parts in sets that can stand in for each other. A set is named by its design, or by its first part."""
    alike: dict[Hashable, list[Part]] = {}
    for part in parts:
        key = _what_is_listed(part) if part.kind == "panel" else part.design or part.name
        alike.setdefault(key, []).append(part)
    return {first.design or first.name: [first, *others] for first, *others in alike.values()}


def listed_kind(part: Part) -> str:
    """A part's kind as the lists give it."""
    return "printed bracket" if (part.source, part.kind) == ("printed", "bracket") else part.kind


def _what_is_listed(panel: Part) -> Hashable:
    """All that a row says of a panel. A rhomb may be drawn from either end, so it is also taken turned round."""
    corners = shapely.get_coordinates([panel.outline, panel.upper_face]) - panel.outline.centroid.coords[0]
    ways_round = [frozenset(map(tuple, np.round(way * corners, DIGITS).tolist())) for way in (1, -1)]
    edges = panel.notes
    from_other_end = edges[2:] + edges[:2]
    return panel.colour, frozenset(zip(ways_round, (tuple(edges), tuple(from_other_end))))
