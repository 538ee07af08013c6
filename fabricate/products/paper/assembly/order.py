"""The order of assembly: each section is put together by itself, and then the sections are joined.

Teams join their sections in pairs, and then those in pairs, as in a knockout tournament, so that few people wait.
Within a step, the seams are glued in runs, each seam touching the one before it.
"""

import heapq
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from fabricate.project.values.units import in_a_list

from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from ..unfolding.tabs import numbered_sides
from ..unfolding.teams import Share

MOST_TEAMS_NAMED = 3
PLATES_IN_A_STEP = 4  # pieces of the frame are too plain to take a step each


@dataclass(eq=False)
class GluingStep:
    """Gluing one piece or a few plates to their section, or a whole section to what stands."""

    pieces: list[Piece]
    seams: range  # the numbers of the seams that are glued
    joins: list[Piece]  # those that were built before, and that these seams reach


@dataclass(eq=False)
class Section:
    """Pieces that are put together by themselves."""

    name: str  # as in "the floor"
    steps: list[GluingStep]  # none for a part of the frame that is one piece
    pieces: list[Piece]  # in the order of the steps
    team: int | None  # counted from 1; None if it is no one team's


class Joining(NamedTuple):
    """Gluing one section, or several that are already joined, onto others."""

    name: str  # of what is glued on, as in "the floor"
    step: GluingStep
    onto: list[Piece]
    teams: tuple[int, ...]  # the two that do it; none for a part of the frame


class _Joined(NamedTuple):
    """The sections of one or more teams, glued together."""

    teams: list[int]
    pieces: list[Piece]

    @property
    def name(self) -> str:
        if len(self.teams) == 1:
            return f"team {self.teams[0]}'s section"
        if len(self.teams) > MOST_TEAMS_NAMED:
            return f"the part with team {self.teams[0]}'s section"
        return f"the sections of teams {in_a_list([str(team) for team in self.teams])}"


class _Rank(NamedTuple):
    """Of the pieces that could be added next, the lowest goes first: tiles from left to right, and then the frame."""

    is_frame: bool
    x: float
    face: int  # the piece's first


class GluingOrder:
    """The sections, the steps that join them, and the tabs in the order in which they are glued."""

    def __init__(self, model: PaperModel, shares: list[Share], piece_of: dict[int, Piece]) -> None:
        self._model = model
        self._piece_of = piece_of
        self._seams_of = self._seams_of_pieces()
        self.tabs: list[Side] = []
        self.sections = [self._section(share) for share in shares]
        self.joining = self._joining()

    def _section(self, share: Share) -> Section:
        pieces = self._in_order(share)
        is_frame = not self._model.is_tile(share.faces[0])
        if is_frame and len(pieces) == 1:  # it is closed up in the step that glues it on
            return Section(share.name, [], pieces, share.team)
        steps = []
        built: set[Piece] = set()
        at_once = PLATES_IN_A_STEP if is_frame else 1
        for first in range(0, len(pieces), at_once):
            added = pieces[first : first + at_once]
            steps.append(self._step(added, built, self._closing(added)))
            built.update(added)
        return Section(share.name, steps, pieces, share.team)

    def _in_order(self, share: Share) -> list[Piece]:
        """A share's pieces, by a best-first search over the seams, so that each joins what is already built."""
        ranks = {piece: self._rank(piece) for piece in {self._piece_of[face] for face in share.faces}}
        ordered: dict[Piece, None] = {}
        # The search starts again only in a section that is in several parts until it is glued on.
        for start in sorted(ranks.values()):
            waiting = [start]
            while waiting:
                piece = self._piece_of[heapq.heappop(waiting).face]
                if piece in ordered:
                    continue
                ordered[piece] = None
                for _, other in self._seams_of[piece]:
                    if other in ranks and other not in ordered:
                        heapq.heappush(waiting, ranks[other])
        return list(ordered)

    def _closing(self, pieces: list[Piece]) -> list[Side]:
        """The seams among these pieces. Each is closed up before it is glued to those before it."""
        tabs: list[Side] = []
        for index, piece in enumerate(pieces):
            seams = self._seams_of[piece]
            tabs += closing_order(self._model, piece, [tab for tab, other in seams if other is piece])
            tabs += joining_order(self._model, [tab for tab, other in seams if other in pieces[:index]])
        return tabs

    def _joining(self) -> list[Joining]:
        """The teams' sections are joined in rounds. Then each part of the frame is glued on in turn."""
        joining: list[Joining] = []
        apart = [_Joined([section.team], section.pieces) for section in self.sections if section.team is not None]
        of_frame = self.sections[len(apart) or 1 :]
        while len(apart) > 1:
            apart = self._join_in_pairs(apart, joining)
        standing = apart[0].pieces if apart else self.sections[0].pieces
        for section in of_frame:
            own_tabs = [] if section.steps else self._closing(section.pieces)
            joining.append(Joining(section.name, self._step(section.pieces, set(standing), own_tabs), standing, ()))
            standing = standing + section.pieces
        return joining

    def _join_in_pairs(self, apart: list[_Joined], joining: list[Joining]) -> list[_Joined]:
        """One round, by greedy matching: each takes the free neighbour that shares most seams with it, if any."""
        free = dict(enumerate(apart))
        place_of = {piece: place for place, joined in free.items() for piece in joined.pieces}
        afterwards = []
        while free:
            one = free.pop(min(free))
            across = [place_of.get(other, -1) for piece in one.pieces for _, other in self._seams_of[piece]]
            seams_with = Counter(sorted(place for place in across if place in free))
            if seams_with:
                other = free.pop(max(seams_with, key=seams_with.__getitem__))
                step = self._step(other.pieces, set(one.pieces), [])
                joining.append(Joining(other.name, step, one.pieces, (one.teams[0], other.teams[0])))
                one = _Joined(sorted(one.teams + other.teams), one.pieces + other.pieces)
            afterwards.append(one)
        return afterwards

    def _step(self, pieces: list[Piece], built: set[Piece], first_tabs: list[Side]) -> GluingStep:
        """The step that glues `first_tabs`, and then these pieces to those built. Its seams get the next numbers."""
        first_number = len(self.tabs) + 1
        self.tabs += first_tabs
        across = {tab: other for piece in pieces for tab, other in self._seams_of[piece] if other in built}
        joining_tabs = joining_order(self._model, list(across))
        self.tabs += joining_tabs
        joins = [across[tab] for tab in joining_tabs]
        return GluingStep(pieces, range(first_number, len(self.tabs) + 1), list(dict.fromkeys(joins)))

    def _seams_of_pieces(self) -> dict[Piece, list[tuple[Side, Piece]]]:
        """For each piece, its seams: the side that has the tab, and the piece across the seam, which may be itself."""
        seams_of: dict[Piece, list[tuple[Side, Piece]]] = {piece: [] for piece in self._piece_of.values()}
        for piece in seams_of:
            for tab in numbered_sides(self._model, piece):
                other = self._piece_of[self._model.glued_to(tab)]
                seams_of[piece].append((tab, other))
                if other is not piece:
                    seams_of[other].append((tab, piece))
        return seams_of

    def _rank(self, piece: Piece) -> _Rank:
        face = min(piece.faces)
        x = round(self._model.corners(face)[0, 0], 6)
        return _Rank(is_frame=not self._model.is_tile(face), x=x, face=face)


def closing_order(model: PaperModel, piece: Piece, seams: list[Side]) -> list[Side]:
    """The seams between a piece's own edges. Each slit is closed like a zip, from the end where it gapes least."""

    def gape(seam: Side) -> tuple[float, Side]:
        start, end = piece.side(seam)
        mate_end, mate_start = piece.side(model.mate(seam) or seam)
        return round(abs(start - mate_start) + abs(end - mate_end), 3), seam

    return _in_runs(model, sorted(seams, key=gape))


def joining_order(model: PaperModel, seams: list[Side]) -> list[Side]:
    """The seams between two parts. Each run of them is followed from one of its ends, and a ring all the way round.

    The feet of walls that stand apart go round the rim, so that one picture can show several in a row.
    """
    seams_at = _seams_at_points(model, seams)

    def ends_first(seam: Side) -> tuple[int, float, Side]:
        ends = list(model.side_ends(seam))
        bearing = math.inf
        if seam in model.landings:
            x, y, _ = model.points[ends].mean(axis=0).round(6) + 0.0
            bearing = math.atan2(y, x)
        return min(len(seams_at[point]) for point in ends), bearing, seam

    return _in_runs(model, sorted(seams, key=ends_first))


def _in_runs(model: PaperModel, seams: list[Side]) -> list[Side]:
    """Go on from each seam to one that touches it. Where none is left, start again from the earliest in the list."""
    seams_at = _seams_at_points(model, seams)
    left = set(seams)
    ordered = []
    for first in seams:
        onward = [first] if first in left else []
        while onward:
            seam = onward[0]
            left.remove(seam)
            ordered.append(seam)
            onward = [other for point in model.side_ends(seam) for other in seams_at[point] if other in left]
    return ordered


def _seams_at_points(model: PaperModel, seams: list[Side]) -> dict[int, list[Side]]:
    seams_at = defaultdict(list)
    for seam in seams:
        for point in model.side_ends(seam):
            seams_at[point].append(seam)
    return seams_at
