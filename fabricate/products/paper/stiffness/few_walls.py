"""Choosing the few walls that hold the picture. Each wall costs a seam at its foot, and one more for each neighbour.

It is backward elimination: begin with every wall, and take away the one that is missed least for the seams that it
saves, until no more can go. Then exchange one wall for another while that helps, which may let a further one go.
"""

import numpy as np

from fabricate.geometry.arrays import Flags
from fabricate.progress import Progress

from ..model import PaperModel, Wall
from .movement import Movement, Structure

# The picture may move by 0.05 and 0.12 edges. The aim is lower, by as much as a finer simulation was seen to differ.
AIM = Movement(weight=0.04, folding=0.083)
FEWEST_WALLS = 3
MOST_TILES = 600  # the time grows with the cube of their number, and a larger model can spare few walls
MOST_WALLS_TO_EXCHANGE = 40  # and the time for exchanges with the fourth power of theirs

# These are shares of the aim.
HOPELESS = 1.5  # with every wall. Fewer can move less, since each brings two inexact folds, but not by this much
LEAST_LOSS = 0.02  # charged for any wall, so that of two which are hardly missed, the one with more seams goes
LEAST_GAIN = 0.01  # for which an exchange is made
DIGITS = 4  # to which they are compared, so that rounding errors do not decide between equals


def with_few_walls(model: PaperModel, grammage: float, progress: Progress) -> tuple[PaperModel, Movement] | None:
    """The model with only the walls that it needs, and how far its picture then moves. None if it needs them all."""
    walls = [wall for wall in model.walls if wall.foot in model.landings]  # the others stand on nothing
    if len(walls) <= FEWEST_WALLS or model.tiles > MOST_TILES:
        return None
    progress("Choosing the walls", 0)
    choice = _Choice(Structure(model, walls, grammage), walls)
    if _strain(choice.movement) > HOPELESS:
        return None
    while choice.take_one_away() or choice.exchange_one():
        progress("Choosing the walls", 1 - float(choice.kept.mean()))
    if _strain(choice.movement) > 1:
        return None
    kept = [wall for wall, is_kept in zip(walls, choice.kept) if is_kept]
    return model.with_only(kept), choice.movement


def _strain(movement: Movement) -> float:
    """The movement as a share of the aim."""
    return round(max(movement.weight / AIM.weight, movement.folding / AIM.folding), DIGITS)


class _Choice:
    """The walls that are kept so far. Each change says whether it could be made."""

    def __init__(self, structure: Structure, walls: list[Wall]) -> None:
        self._structure = structure
        self._are_neighbours = np.array([[one.meets(other) for other in walls] for one in walls])
        self._keep(np.ones(len(walls), bool))

    def take_one_away(self) -> bool:
        now = _strain(self.movement)
        spare = [wall for wall, movement in self._without.items() if _strain(movement) <= max(1, now)]
        if not spare or self.kept.sum() <= FEWEST_WALLS:
            return False

        def loss_per_seam(wall: int) -> float:
            loss = _strain(self._without[wall]) - now + LEAST_LOSS
            return loss / self._seams_of(wall, self.kept)

        self._keep(_changed(self.kept, min(spare, key=loss_per_seam)))
        return True

    def exchange_one(self) -> bool:
        """Make the exchange that saves the most seams, or else the one that stiffens the model most at no cost."""
        if len(self.kept) > MOST_WALLS_TO_EXCHANGE:
            return False
        best = (0, _strain(self.movement) - LEAST_GAIN)  # further seams, and the strain
        exchanged = None
        for added in np.flatnonzero(~self.kept).tolist():
            one_more = _changed(self.kept, added)
            _, without = self._structure.with_walls(one_more)
            for taken, movement in without.items():
                further_seams = self._seams_of(added, one_more) - self._seams_of(taken, one_more)
                strain = _strain(movement)
                if strain <= 1 and (further_seams, strain) < best:
                    best = further_seams, strain
                    exchanged = _changed(one_more, taken)
        if exchanged is not None:
            self._keep(exchanged)
        return exchanged is not None

    def _keep(self, kept: Flags) -> None:
        self.kept = kept
        self.movement, self._without = self._structure.with_walls(kept)

    def _seams_of(self, wall: int, kept: Flags) -> int:
        return 1 + int(self._are_neighbours[wall, kept].sum())


def _changed(kept: Flags, wall: int) -> Flags:
    """With this wall taken away if it is there, and added if it is not."""
    changed = kept.copy()
    changed[wall] = not kept[wall]
    return changed
