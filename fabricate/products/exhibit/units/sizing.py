"""Choosing a design for each bracket: the lightest that bears its load, and whose wedge is clear of its neighbours'."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import chain, product, takewhile
from typing import NamedTuple

import numpy as np
import shapely
from manifold3d import Manifold

from fabricate.products.cures.faults import Fault
from fabricate.progress import Progress
from fabricate.surface.model import Surface

from ..parts.choices import Choices
from ..parts.loads import Check
from ..parts.part import hull
from ..parts.sizes import Sizes, board_plane
from ..parts.stock import Stock, thinner
from .beam_checks import bracket_checks, least_wedge_share
from .bracket import BracketMaker, Design
from .tusk import Tusk

AIM = 0.8  # of each limit; the rest is for a sheet that is thinner than it is sold as, or has a flaw
TOLERATED = 0.84  # likewise, where that keeps a wedge out of sight or out of another's way
SPREADS = (0.25, 0.31, 0.39, 0.5, 0.65)  # each is about a quarter wider than the last
OFF_CENTRE = (
    0.0,
    0.1,
    0.05,
    -0.08,
)  # tile edges; these give the stem more lever, or take the wedge out of another's way
USUAL_CLEARANCE = 0.2  # mm
ELBOW_ROOM = 1.0  # mm between a wedge and another unit, which also covers what a measured sheet changes
NEIGHBOURHOOD = 2.5  # tile edges on the board, beyond which two units cannot be in each other's way
ROUNDS = 40  # in which brackets that clash choose again
SAMPLE_STEP = 7  # faces, from one that is sampled to the next
PROMISING = 0.9 * AIM  # for a bracket on its tiptoes; its shoulders bed in, which costs it a tenth or more
NO_GAIN = 0.98  # a wider spread is worth trying while the last brought the worst check below this share of what it was


class Trial(NamedTuple):
    design: Design
    share: float  # of its limit, in the worst check
    tusk: Tusk
    behind: shapely.Geometry  # what its tail and its wedge's track cover on the rear, with elbow room
    shows: bool  # its wedge is seen beside the tiling


def choose_designs(surface: Surface, sizes: Sizes, hand: float, choices: Choices, progress: Progress) -> list[Design]:
    """One for each face, under a hand of this many N. Raises a Fault.

    The trials use each sheet as it is sold, so that measuring it changes no choice.
    """
    as_sold = _as_sold(sizes)
    measured = {as_sold.structure: sizes.structure, as_sold.bracket: sizes.bracket}
    return [
        design._replace(stem=measured[design.stem], brace=measured[design.brace], wedge=measured[design.wedge])
        for design in choices.once("brackets", lambda: _choose_all(surface, as_sold, hand, progress))
    ]


def hopeless_bracket(surface: Surface, sizes: Sizes, hand: float) -> list[Check]:
    """The checks of a bracket that no design makes strong enough, if a sample of the faces has one.

    It takes a fraction of the time of choosing them all, which is longest on just such tiles. Raises a Fault.
    """
    as_sold = _as_sold(sizes)
    board = board_plane(surface, as_sold)
    for face in range(0, len(surface.faces), SAMPLE_STEP):
        maker = BracketMaker(surface, face, board, as_sold)
        best = Menu(maker, hand).best([], 0)
        if best.share > 1:
            return list(bracket_checks(maker.make(best.design), hand).values())
    return []


def _as_sold(sizes: Sizes) -> Sizes:
    stocks = (sizes.panel, sizes.bracket, sizes.structure)
    panel, bracket, structure = (Stock(each.nominal, USUAL_CLEARANCE, each.bit) for each in stocks)
    return Sizes(panel, bracket, structure, sizes.edge)


def _choose_all(surface: Surface, sizes: Sizes, hand: float, progress: Progress) -> list[Design]:
    """A min-conflicts search: whichever are in each other's way choose again, in turn, until none is."""
    board = board_plane(surface, sizes)
    faces = range(len(surface.faces))
    menus = [Menu(BracketMaker(surface, face, board, sizes), hand) for face in faces]
    middles = surface.cast(surface.corners.mean(axis=1), board.normal, board.rear)
    chosen: dict[int, Trial] = {}

    def neighbours(face: int) -> list[Trial]:
        near = np.flatnonzero(np.linalg.norm(middles - middles[face], axis=1) < NEIGHBOURHOOD * sizes.edge)
        return [chosen[other] for other in near.tolist() if other != face and other in chosen]

    for face in faces:
        progress("Shaping panels", face / len(faces) / 2)
        chosen[face] = menus[face].best(neighbours(face), 0)
    for turn in range(ROUNDS):
        crowded = [face for face in faces if _clashes(chosen[face], neighbours(face))]
        give = (turn / ROUNDS) ** 4  # next to nothing at first, and in the end a whole limit
        for face in crowded:
            if _clashes(chosen[face], neighbours(face)):
                chosen[face] = menus[face].best(neighbours(face), give)
        if not crowded:
            return [chosen[face].design for face in faces]
    cause = f"Wedge W{crowded[0] + 1} has no room beside its neighbours, since its sheet is too thick for these tiles"
    raise Fault(cause, {"exhibit.bracket_thickness": thinner(sizes.bracket)})


class Menu:
    """The designs that one face has room for, the lightest first. Each is made only once, and only if it is needed."""

    def __init__(self, maker: BracketMaker, hand: float) -> None:
        self.maker = maker
        self.hand = hand
        self.tried: list[Trial] = []
        self.taken: Counter[Design] = Counter()
        self.judged: dict[tuple[Design, float], Trial | None] = {}
        self.untried = self._trials()

    def best(self, neighbours: list[Trial], give: float) -> Trial:
        """The first that will do. Failing that, of those within `give` of the strongest, the least in the way."""
        for trial in chain(self.tried, self.untried):
            if trial.share <= AIM and not trial.shows and not _clashes(trial, neighbours):
                return trial
        if not self.tried:
            raise self.maker.too_thick()
        allowed = max(TOLERATED, min(trial.share for trial in self.tried)) + give
        strong = [trial for trial in self.tried if trial.share <= allowed]

        # A design counts as worse each time that it is taken in a clash, so that the search cannot go round in circles.
        def fault(trial: Trial) -> tuple[int, bool, float]:
            clashes = _clashes(trial, neighbours)
            return clashes and clashes + self.taken[trial.design], trial.shows, trial.share

        trial = min(strong, key=fault)
        self.taken[trial.design] += 1
        return trial

    def _trials(self) -> Iterator[Trial]:
        """Those that look too weak come last. They are made only if nothing else will do."""
        sides = self.maker.better_side, -self.maker.better_side
        weak = []
        for stocks, off_centre, side in product(_stocks(self.maker.sizes), OFF_CENTRE, sides):
            designs = [Design(*stocks, spread, side, off_centre) for spread in SPREADS]
            too_weak = list(takewhile(self._is_too_weak, designs)) if not self._is_too_weak(designs[-1]) else designs
            weak.append(too_weak)
            yield from self._ever_wider(designs[len(too_weak) :])
        for designs in weak:
            yield from self._ever_wider(designs)

    def _is_too_weak(self, design: Design) -> bool:
        return least_wedge_share(self.maker.stance(design), design.wedge, self.hand) > PROMISING

    def _ever_wider(self, designs: list[Design]) -> Iterator[Trial]:
        """Until one is strong enough, or widening no longer helps."""
        last_share = math.inf
        for design in designs:
            trial = self._trial(design)
            if not trial:
                continue
            self.tried.append(trial)
            yield trial
            if not AIM < trial.share < NO_GAIN * last_share:
                return
            last_share = trial.share

    def _trial(self, design: Design) -> Trial | None:
        """None if it has no room. On a small tile the tail sets the crossing, so many designs give the same bracket."""
        shape = design._replace(off_centre=0), self.maker.off_centre(design)
        if shape not in self.judged:
            try:
                self.judged[shape] = _judged(design, self.maker, self.hand)
            except Fault:
                self.judged[shape] = None
        trial = self.judged[shape]
        return trial._replace(design=design) if trial else None


def _stocks(sizes: Sizes) -> list[tuple[Stock, Stock, Stock, int]]:
    """For the stem, the brace and the wedge, with the stem's number of leaves.

    Where the brackets' sheet is too weak, the structure's is used. A narrow tile has no room for a wider foot, and
    what then fails is the stem, or the wedge where it crosses the stem. A second leaf halves both those stresses.
    """
    thin, thick = sizes.bracket, sizes.structure
    if thick.nominal <= thin.nominal:
        return [(thin, thin, thin, 1), (thin, thin, thin, 2)]
    single = [(thin, thin, thin, 1), (thin, thin, thick, 1), (thick, thin, thick, 1)]
    if thick.nominal >= 2 * thin.nominal:
        return [*single, (thick, thick, thick, 1)]
    return [*single, (thin, thin, thin, 2), (thin, thin, thick, 2)]


def _judged(design: Design, maker: BracketMaker, hand: float) -> Trial:
    bracket = maker.make(design)
    share = max(check.share for check in bracket_checks(bracket, hand).values())
    tusk = bracket.tusk
    behind = hull(maker.board.flatten(np.concatenate([tusk.tail_corners, tusk.wedge_track])))
    shows = not maker.shadow.hides(tusk.wedge.face_corners)
    return Trial(design, share, tusk, behind.buffer(ELBOW_ROOM, quad_segs=1), shows)


def _clashes(trial: Trial, neighbours: list[Trial]) -> int:
    """With how many of them either would be in the other's way."""
    near = [other.tusk for other in neighbours if trial.behind.intersects(other.behind)]
    return sum(_is_blocked(trial.tusk, other) or _is_blocked(other, trial.tusk) for other in near)


def _is_blocked(tusk: Tusk, by: Tusk) -> bool:
    """Whether its wedge could not be driven, or knocked out, with the other tail and wedge in place."""
    track = Manifold.hull_points(tusk.wedge_track)
    others = (Manifold.hull_points(corners) for corners in (by.tail_corners, by.wedge.face_corners))
    return any(track.min_gap(other, ELBOW_ROOM) < ELBOW_ROOM for other in others)
