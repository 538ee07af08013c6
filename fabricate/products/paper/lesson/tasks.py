"""Choosing what the pupils measure, walk and look for, so that each question has something to show."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Flags, around
from fabricate.surface.lattice import FIVE_STEPS, FLOOR_AXES
from fabricate.tiling.generate.pentagrid import pentagrid

from ..assembly.plan import Plan
from ..model import PaperModel
from .corners import Corners

MOST_STEPS = 5  # of a route: so many rows fit its table
GOOD_STEPS = 3  # a shorter route leaves little to add up, since its first line is given
LARGER_PATCHES = (100, 1000, 10_000)  # tiles
ON_OUTLINE = 1e-6  # mm

Route = tuple[int, ...]  # its corners, from the origin


class Count(NamedTuple):
    wide: int
    narrow: int


class Tasks:
    """What the worksheet asks about, and so what the teacher's page answers."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.model = plan.model
        self.corners = Corners(plan)
        self.measured = tiles_to_measure(plan.model)
        self._in_reach = _in_reach_of_a_pencil(plan.model)
        self.routes = max(self._pairs_of_routes(), key=self._merit_of_routes)
        self.goal = self.routes[0][-1]
        others = [corner for corner in range(len(self.corners.names)) if corner not in (self.corners.origin, self.goal)]
        self.riddle = max(others, key=self._merit_of_riddle)  # the corner that is found from its integers
        self.larger_counts = [_count(pentagrid(tiles).wide) for tiles in LARGER_PATCHES]
        self.own_count = _count(plan.model.surface.wide)

    def tile_name(self, tile: int) -> str:
        """Its corners in turn, from the first in the alphabet."""
        names = [self.corners.names[corner] for corner in self.model.faces[tile]]
        first = names.index(min(names))
        return " ".join(names[first:] + names[:first])

    def is_with_arrow(self, start: int, end: int) -> bool:
        """Whether this walk along an edge adds one of the five steps. Otherwise it takes one away."""
        return self.corners.step(start, end).tolist() in FIVE_STEPS.tolist()

    def over_same_point(self, corner: int) -> list[int]:
        """The other corners that stand over the same point of the floor."""
        pairs = self.corners.integers[:, :2].tolist()
        return [other for other, pair in enumerate(pairs) if pair == pairs[corner] and other != corner]

    def met_first(self, corner: int) -> int:
        """The lowest corner over this one's point of the floor, which a pencil that stands there meets."""
        return min([corner, *self.over_same_point(corner)], key=lambda each: self.corners.places[each].imag)

    def is_reordering(self, routes: tuple[Route, Route]) -> bool:
        """Whether both routes take the very same steps."""
        first, second = (sorted(self.corners.step(*edge).tolist() for edge in pairwise(route)) for route in routes)
        return first == second

    def _pairs_of_routes(self) -> Iterator[tuple[Route, Route]]:
        """All pairs that end at the same corner and share no other on the way, the shorter route first."""
        ending_at = defaultdict(list)
        routes: list[Route] = [(self.corners.origin,)]
        for _ in range(MOST_STEPS):  # a breadth-first search
            routes = [longer for route in routes for longer in self._one_step_on(route)]
            for route in routes:
                ending_at[route[-1]].append(route)
        for rivals in ending_at.values():
            for first, second in combinations(rivals, 2):
                if set(first[1:-1]).isdisjoint(second):
                    yield first, second

    def _one_step_on(self, route: Route) -> list[Route]:
        return [(*route, corner) for corner in sorted(self.corners.neighbours[route[-1]]) if corner not in route]

    def _merit_of_routes(self, routes: tuple[Route, Route]) -> tuple[int, ...]:
        """What makes a good pair, the weightiest first."""
        first, second = routes
        goal = first[-1]
        steps = len(first) - 1
        return (
            goal not in self.corners.neighbours[self.corners.origin],  # or else one step would give the sum away
            not self.is_reordering(routes),
            goal in self._in_reach,
            self.met_first(goal) == goal,
            self._shows_a_swap(goal),
            min(steps, GOOD_STEPS),
            -len(second),  # each pupil takes one, so neither should be long
            -len(first),
            self.is_with_arrow(*first[:2]),  # the worked line is then the plain case
            int(np.count_nonzero(self.corners.integers[goal])),
        )

    def _merit_of_riddle(self, corner: int) -> tuple[int, ...]:
        sharing = self.over_same_point(corner)
        return (
            corner in self._in_reach,
            self.met_first(corner) == corner,
            self.goal not in sharing and self.corners.origin not in sharing,
            self._shows_a_swap(corner),
            -len(sharing),
            not any(corner in route for route in self.routes),
        )

    def _shows_a_swap(self, corner: int) -> bool:
        """Whether a pupil who mixes up x1 and x2 is led to another point of the floor."""
        x1, x2, _, _ = self.corners.integers[corner].tolist()
        return bool(x1 != x2)


def tiles_to_measure(model: PaperModel) -> dict[str, int]:
    """The wide tile and the narrow one, where there is one, whose card faces are least like a rhombus."""

    def stretch(tile: int) -> float:
        sides = [abs(end - start) for start, end in around(model.outlines[tile])]
        return round(max(sides) / min(sides), 3)

    kinds = {"wide": model.surface.wide, "narrow": ~model.surface.wide}
    return {kind: max(np.flatnonzero(flags).tolist(), key=stretch) for kind, flags in kinds.items() if flags.any()}


def _in_reach_of_a_pencil(model: PaperModel) -> set[int]:
    """The corners that an upright pencil can touch: seen from above, they lie on the convex hull of tiles and walls."""
    from_above = model.points @ FLOOR_AXES.T
    in_the_way = [point for face in model.faces[: model.first_plate] for point in face]
    outline = shapely.MultiPoint(from_above[in_the_way]).convex_hull.boundary
    distances = shapely.distance(outline, shapely.points(from_above[: len(model.surface.points)]))
    return set(np.flatnonzero(distances < ON_OUTLINE).tolist())


def _count(wide: Flags) -> Count:
    return Count(int(wide.sum()), int((~wide).sum()))
