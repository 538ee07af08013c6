"""How long a net takes to cut, fold and glue. The rates are guesses for a practised adult, and were never timed."""

import cmath
import math

from fabricate.geometry.arrays import around
from fabricate.surface.model import FLAT

from ..model import PaperModel
from ..unfolding.piece import Piece
from ..unfolding.tabs import tab_fold
from .plan import Plan

CUTTING_SPEED = 10.0  # mm a second
SECONDS_A_CORNER = 2.0  # to turn the scissors
SECONDS_A_FOLD = 13.0  # to score and to fold
SECONDS_A_SEAM = 45.0  # to find, glue and hold
STRAIGHT_ON = math.radians(3)  # a smaller turn is no corner
PUPILS_PACE = 2  # beginners take this many times as long
LESSON_MINUTES = 50


def minutes_of_work(plan: Plan) -> int:
    """For one person who does all of it."""
    seconds = seconds_of_work(plan, plan.pieces, len(plan.numbers))
    return max(1, round(seconds / 60))


def seconds_of_work(plan: Plan, pieces: list[Piece], seams: int) -> float:
    """To cut and fold these pieces, and to glue so many seams."""
    cutting = sum(_seconds_to_cut(piece) for piece in pieces)
    folds = sum(_fold_count(plan.model, piece) for piece in pieces)
    return cutting + SECONDS_A_FOLD * folds + SECONDS_A_SEAM * seams


def _seconds_to_cut(piece: Piece) -> float:
    cuts = [end - start for start, end in around(piece.outline())]
    corners = sum(abs(cmath.phase(after * before.conjugate())) > STRAIGHT_ON for before, after in around(cuts))
    return sum(map(abs, cuts)) / CUTTING_SPEED + SECONDS_A_CORNER * corners


def _fold_count(model: PaperModel, piece: Piece) -> int:
    between_faces = [model.folds[side] for side in piece.folds if model.stands_for_pair(side)]
    at_tabs = [tab_fold(model, side) for side in piece.tabs]
    return sum(abs(fold) >= FLAT for fold in between_faces + at_tabs)
