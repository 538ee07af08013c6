"""Improving a net by simulated annealing.

A move cuts a random piece in two and offers both halves to their neighbours. A move that saves paper or pieces is
kept. One that wastes some is kept by chance (the Metropolis rule), which lets the search leave a net that no single
move improves. That chance shrinks with the temperature, which falls evenly to zero.
"""

import math
import random
from collections.abc import Callable
from functools import lru_cache

import shapely

from fabricate.geometry.arrays import as_xy
from fabricate.progress import Progress

from ..model import Side
from .net import Net
from .piece import Piece

FIRST_TEMPERATURE = 0.8  # square tile edges of paper that an early move may typically waste
OFFERS = 3  # seams at which each half of a cut piece is offered
MOVES_PER_FACE_BETWEEN_TUCKS = 2
MOVES_PER_REPORT = 200

Chance = Callable[[], float]  # gives a random number from 0 up to 1


def anneal(net: Net, moves: int, piece_cost: float, progress: Progress) -> None:
    """Try so many moves on the net. A piece fewer is worth `piece_cost` square tile edges of paper."""
    chance = random.Random(0).random
    square_edge = net.model.surface.edge**2
    moves_between_tucks = MOVES_PER_FACE_BETWEEN_TUCKS * len(net.piece_of)
    for move in range(moves):
        before, after = _cut_and_rejoin(net, chance)
        if after:
            wasted = (_paper_used(after) - _paper_used(before)) / square_edge
            cost = piece_cost * (len(after) - len(before)) + wasted
            temperature = FIRST_TEMPERATURE * (1 - move / moves)
            # A cost stays under this with the probability exp(-cost / temperature).
            tolerated = -temperature * math.log(1 - chance())
            if cost > tolerated:
                net.keep(before)
        if (move + 1) % moves_between_tucks == 0:
            _tuck_tabs(net)
        if move % MOVES_PER_REPORT == 0:
            progress("Improving the net", move / moves)


def _cut_and_rejoin(net: Net, chance: Chance) -> tuple[list[Piece], list[Piece]]:
    """Make one move. Gives the pieces that it took from the net and those that it put in; none if it could not cut."""
    piece = net.piece_of[int(chance() * len(net.piece_of))]
    if not piece.folds:
        return [], []
    folds = sorted(piece.folds)
    halves = net.split(piece, folds[int(chance() * len(folds))])
    if not halves:
        return [], []

    net.keep(halves)
    before = [piece]
    after = halves
    for half in halves:
        # Joining the first half may have moved a tab onto the second, so it is looked up afresh.
        changed = _offer(net, net.piece_of[half.first_face], piece, chance)
        replaced = net.replaced_by(changed)
        before += [old for old in replaced if old not in after]
        after = [old for old in after if old not in replaced] + changed
        net.keep(changed)
    return before, after


def _offer(net: Net, half: Piece, whole: Piece, chance: Chance) -> list[Piece]:
    """Try joining a half to a few neighbours other than the rest of the `whole`. Gives the pieces that would change."""

    def small_neighbours_mostly_first(seam: tuple[Side, Side]) -> float:
        _, (face, _) = seam
        return len(net.piece_of[face].faces) * chance()

    seams = sorted(net.seams(half), key=small_neighbours_mostly_first)
    outer_seams = [(side, mate) for side, mate in seams if mate[0] not in whole.faces]
    for side, mate in outer_seams[:OFFERS]:
        if changed := net.join(side, mate):
            return changed
    return []


def _tuck_tabs(net: Net) -> None:
    """Move each tab to the side of its seam where it sticks out less."""
    seams = []
    for piece in net.pieces():
        seams += [(side, mate) for side, mate in net.seams(piece) if side in piece.tabs]
    for side, mate in seams:
        before = [net.piece_of[side[0]], net.piece_of[mate[0]]]
        after = net.swap_tab(side, mate)
        if after and _paper_used(after) < _paper_used(before):
            net.keep(after)


def _paper_used(pieces: list[Piece]) -> float:
    """The paper that these pieces are likely to use up, with their offcuts."""
    return sum(map(_hull_area, pieces))


@lru_cache(4096)
def _hull_area(piece: Piece) -> float:
    corners = shapely.linestrings(as_xy(piece.points))
    area = shapely.area(shapely.convex_hull(corners))
    return round(float(area), 3)
