"""The corners of the tiling as the lesson speaks of them. A corner that has a letter on the net keeps that letter."""

from string import ascii_uppercase

from fabricate.geometry.arrays import Ints, around, as_points

from ..assembly.plan import Plan
from ..lattice import corner_integers, origin_corner

ORIGIN_LETTER = "O"  # which no net uses
LETTERS = ascii_uppercase.replace(ORIGIN_LETTER, "").replace("I", "")
NAMES = [*LETTERS, *(f"{letter}′" for letter in LETTERS)]


class Corners:
    """Each corner's place in the picture, its four integers, its name and its neighbours, by its number."""

    def __init__(self, plan: Plan) -> None:
        model = plan.model
        self.places = as_points(model.surface.seen(model.surface.points))
        self.integers = corner_integers(model)
        self.origin = origin_corner(model)
        self.names = self._names(plan)
        self.neighbours: list[set[int]] = [set() for _ in self.places]
        for tile in model.faces[: model.tiles]:
            for start, end in around(tile):
                self.neighbours[start].add(end)
                self.neighbours[end].add(start)

    def step(self, start: int, end: int) -> Ints:
        """What a walk from one corner to another adds."""
        step: Ints = self.integers[end] - self.integers[start]
        return step

    def _names(self, plan: Plan) -> list[str]:
        """The net's letters, and spare ones for the other corners. If they run out, the outermost get primes."""
        named = {plan.model.faces[face][corner]: letter for (face, corner), letter in plan.letters.items()}
        named.setdefault(self.origin, ORIGIN_LETTER)
        spare = [name for name in NAMES if name not in named.values()]
        others = [corner for corner in range(len(self.places)) if corner not in named]
        others.sort(key=lambda corner: round(abs(self.places[corner] - self.places[self.origin]), 3))
        named.update(zip(others, spare))
        return [named[corner] for corner in range(len(self.places))]
