"""The order of assembly: each section is put together by itself, and then the sections are joined.

Within a step, the seams are glued in runs, each seam touching the one before it.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from ..unfolding.tabs import numbered_sides
from ..unfolding.teams import Share


@dataclass(eq=False)
class GluingStep:
    """Gluing one piece to its section, or a whole section to what stands."""

    pieces: list[Piece]
    seams: range  # the numbers of the seams that are glued
    joins: list[Piece]  # those that were built before, and that these seams reach


@dataclass(eq=False)
class Section:
    """Pieces that are put together by themselves, one in each step."""

    name: str  # as in "the floor"
    steps: list[GluingStep]
    pieces: list[Piece]  # in the order of the steps
    team: int | None  # counted from 1; None if it is no one team's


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
        """Order a share's pieces by a best-first search over the seams, so that each joins what is already built."""
        ranks = {piece: self._rank(piece) for piece in {self._piece_of[face] for face in share.faces}}
        steps = []
        built: set[Piece] = set()
        # The search starts again only in a section that is in several parts until it is glued on.
        for start in sorted(ranks.values()):
            waiting = [start]
            while waiting:
                piece = self._piece_of[heapq.heappop(waiting).face]
                if piece in built:
                    continue
                # A piece is closed up before it is glued to others.
                own_tabs = [tab for tab, other in self._seams_of[piece] if other is piece]
                steps.append(self._step([piece], built, closing_order(self._model, piece, own_tabs)))
                built.add(piece)
                for _, other in self._seams_of[piece]:
                    if other in ranks and other not in built:
                        heapq.heappush(waiting, ranks[other])
        pieces = [step.pieces[0] for step in steps]
        return Section(share.name, steps, pieces, share.team)

    def _joining(self) -> list[tuple[Section, GluingStep]]:
        """The first section stands, and each of the others is glued to it in turn."""
        first, *others = self.sections
        standing = set(first.pieces)
        joining = []
        for section in others:
            joining.append((section, self._step(section.pieces, standing, [])))
            standing.update(section.pieces)
        return joining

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
    """The seams between two parts. Each run of them is followed from one of its ends, and a ring all the way round."""
    seams_at = _seams_at_points(model, seams)

    def ends_first(seam: Side) -> tuple[int, Side]:
        return min(len(seams_at[point]) for point in model.side_ends(seam)), seam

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
