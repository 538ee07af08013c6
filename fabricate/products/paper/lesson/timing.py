"""How a pair shares the building, and how the lesson's minutes are spent."""

import math
from typing import NamedTuple

from ..assembly.hand_work import LESSON_MINUTES, PUPILS_PACE, seconds_of_work
from ..assembly.plan import Plan
from ..unfolding.piece import Piece

# The least minutes for all but the building. Tasks 3 and 6 need no model, and are left for home.
OPENING, LOOKING, WALKING, FLOOR, CLEARING_UP = 3, 2, 7, 3, 3
MOST_FOR_BUILDING = LESSON_MINUTES - (OPENING + LOOKING + WALKING + FLOOR + CLEARING_UP)
ROUND_MINUTES = 5  # work before the lesson is asked for in multiples of this


class Sharing(NamedTuple):
    """One pupil starts the surface. The other cuts and folds the frame, and then the surface's last pieces."""

    first_of_surface: list[Piece]
    frame: list[Piece]
    rest_of_surface: list[Piece]
    seconds: float  # for the whole model, if both were practised adults

    @property
    def minutes(self) -> int:
        """For two pupils."""
        return math.ceil(PUPILS_PACE * self.seconds / 60)

    @property
    def minutes_beforehand(self) -> int:
        """Of the building, which the lesson has no room for."""
        over = max(0, self.minutes - MOST_FOR_BUILDING)
        return ROUND_MINUTES * math.ceil(over / ROUND_MINUTES)


def quickest_sharing(plan: Plan) -> Sharing:
    steps = len(plan.sections[0].steps)
    return min((_sharing(plan, kept) for kept in range(steps, 0, -1)), key=lambda sharing: sharing.minutes)


def _sharing(plan: Plan, kept: int) -> Sharing:
    """The first pupil does so many of the surface's steps alone. When both are ready, they glue all the other seams."""
    surface, *parts_of_frame = plan.sections
    first, rest = surface.pieces[:kept], surface.pieces[kept:]
    frame = [piece for part in parts_of_frame for piece in part.pieces]
    early_seams = sum(len(step.seams) for step in surface.steps[:kept])
    apart = max(seconds_of_work(plan, first, early_seams), seconds_of_work(plan, frame + rest, 0))
    together = seconds_of_work(plan, [], len(plan.numbers) - early_seams)
    return Sharing(first, frame, rest, apart + together)


def timetable(sharing: Sharing) -> dict[str, int]:
    """The minutes of each part of the lesson. Any that the building leaves go to the walk."""
    building = sharing.minutes - sharing.minutes_beforehand
    return {
        "Introduce": OPENING,
        "1 Finish building" if sharing.minutes_beforehand else "1 Build": building,
        "2 Look": LOOKING,
        "4 Walk": WALKING + MOST_FOR_BUILDING - building,
        "5 Floor": FLOOR,
        "Clear up": CLEARING_UP,
    }
