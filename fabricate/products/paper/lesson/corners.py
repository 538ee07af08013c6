"""The corners of the tiling as the lesson speaks of them. Each has the letter that the net gives it."""

from fabricate.geometry.arrays import Ints, around, as_points
from fabricate.surface.lattice import corner_integers, origin_corner

from ..assembly.plan import Plan


class Corners:
    """Each corner's place in the picture, its four integers, its name and its neighbours, by its number."""

    def __init__(self, plan: Plan) -> None:
        model = plan.model
        self.places = as_points(model.surface.seen(model.surface.points))
        self.integers = corner_integers(model.surface)
        self.origin = origin_corner(model.surface)
        letters = plan.letters_of_points()
        self.names = [letters[corner] for corner in range(len(self.places))]
        self.neighbours: list[set[int]] = [set() for _ in self.places]
        for tile in model.faces[: model.tiles]:
            for start, end in around(tile):
                self.neighbours[start].add(end)
                self.neighbours[end].add(start)

    def step(self, start: int, end: int) -> Ints:
        """What a walk from one corner to another adds."""
        step: Ints = self.integers[end] - self.integers[start]
        return step
