"""The bracket that carries one panel: a stem and a brace, slotted into a cross along the line of sight.

The brace is square to the panel, so its tenons and bolts need only square holes. It is slotted from the panel's end.
The stem is slotted from its foot and straddles the brace, and beside that slot its tail passes through the board. So
the wedge that draws the tail tight clamps both plates to the board, and no load on them passes through the panel.

Each plate's own x runs towards the eye, from where the two cross on the face. The stem's y runs towards its tail,
and the brace's engraved face looks the same way.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.drawing.page import rectangle
from fabricate.geometry.arrays import Floats, unit
from fabricate.products.cures.faults import Fault
from fabricate.surface.model import Surface

from ..parts.loads import LARGER_TILES
from ..parts.part import STRAIGHT, TOUCH, Part, Y, centred_pose, hull, largest
from ..parts.sizes import EDGE_PER_BRACKET, BoardPlane, Sizes
from ..parts.stock import Stock, sold_within, thinner
from .sight_column import Plane, Shadow, column_walls, trimmed
from .tusk import FAR, Tusk, make_tusk, out_of_sight

SQUARE_ON = 1e-6  # the sine of the angle within which a panel faces the eye
NEXT_SHEET = 4 / 3  # each thickness that is sold is about this many times the last

# In tile edges:
WALL_PLAY = 0.005  # between a plate and its column's wall
RIM_PLAY = 0.015  # more on the rim, where the board stands back a little
BRACE_HEAD = 0.3  # from the crossing to either side, which gives room for a tenon and a bolt
SHOULDER = 0.05  # at least, at each end of a foot, are clear of the tail's hole

# The arms of the stem, as shares of a design's spread:
LONG_ARM = 1.6  # of its foot, on the side of the tail
SHORT_ARM = 0.55  # everywhere else

STEM_HEAD = 0.22  # of the way to the panel's farthest tip: the least for any arm, or the bolts would have no lever


class Doubled(Stock):
    """Two leaves of one sheet, glued face to face. Its thickness is that of both."""

    @property
    def nominal(self) -> float:
        return 2 * Stock(self.thickness / 2).nominal


class Design(NamedTuple):
    """What can be chosen about a bracket, to suit its load and its neighbours."""

    stem: Stock
    brace: Stock
    wedge: Stock
    leaves: int  # of the stem: 1 or 2
    spread: float  # tile edges from the crossing to either end of the brace's foot, if its column is that wide
    side: int  # of the brace, on which the tail is: 1 or -1
    off_centre: float  # tile edges, at least, from the tile's middle to the crossing, away from the tail

    @property
    def whole_stem(self) -> Stock:
        return self.stem if self.leaves == 1 else Doubled(2 * self.stem.thickness, self.stem.clearance, self.stem.bit)

    @property
    def half_slot(self) -> float:
        """Of the slot in the stem."""
        return (self.brace.thickness + self.stem.clearance) / 2


class Shoulder(NamedTuple):
    """The end of a plate's foot, on which the bracket rocks."""

    tip: float  # the plate's y there
    clear: float  # how far in from there it has whole wood under it
    width: float  # the area that it covers on the board, for each mm of that


class TailRoom(NamedTuple):
    """Along the stem's y."""

    pulls_at: float  # from the crossing to the wedge
    needed: float  # from the crossing to the end of the shortest shoulder
    room: float  # from the tile's middle to its column's wall


class Stance(NamedTuple):
    """Where a bracket's plates stand, before they have their outlines."""

    stem: Part
    brace: Part
    length: float  # along the crossing, from the face to the board
    tail: float  # the stem's y at which the wedge pulls
    long_arm: float  # and at which its foot ends, on that side
    brace_feet: tuple[float, float]  # how far that reaches towards −y and +y


class Bracket(NamedTuple):
    design: Design
    stem: Part  # with its leaves as one
    brace: Part
    tusk: Tusk
    length: float  # along the crossing, from the face to the board
    slot_end: float  # the x at which the stem bears on the brace
    brace_head: float  # how far that reaches to either side
    stem_shoulders: tuple[Shoulder, Shoulder]  # towards −y and +y
    brace_shoulders: tuple[Shoulder, Shoulder]
    cure: str  # the setting that would make it stronger

    @property
    def ray(self) -> Floats:
        """Towards the eye."""
        return self.stem.pose[:3, 0]


class BracketMaker:
    """Makes brackets of any design for one face."""

    def __init__(self, surface: Surface, face: int, board: BoardPlane, sizes: Sizes) -> None:
        self.number = face + 1
        self.board = board
        self.sizes = sizes
        self.middle = surface.corners[face].mean(axis=0)
        self.ray = -unit(surface.rays(self.middle))
        normal = surface.normals[face]
        level = np.cross(self.ray, normal)  # the one direction in the panel that is square to the line of sight
        self.level = unit(level if np.linalg.norm(level) > SQUARE_ON else np.cross(self.ray, np.cross(Y, self.ray)))
        # A slanting tail's hole is drawn out to one side. With the tail on this side, that is away from its shoulder.
        self.better_side = 1 if self.level @ board.normal < 0 else -1
        self.walls = self._walls(surface, face)
        is_rim = surface.twins[4 * face : 4 * face + 4] < 0
        self.shared_walls = list(compress(self.walls, ~is_rim))
        self.shadow = Shadow(surface, face)
        self.behind_panel = Plane(-normal, float(-normal @ self.middle + sizes.panel.thickness + TOUCH))
        self.tail_rooms: dict[Design, TailRoom] = {}
        self.least_head = STEM_HEAD * float(np.linalg.norm(surface.corners[face] - self.middle, axis=1).max())
        self.before_board = Plane(board.normal, board.front + TOUCH)

    def _walls(self, surface: Surface, face: int) -> list[Plane]:
        """The sides of the prism that the plates must keep to, with levels that are measured from the face's middle.

        The column closes in towards the eye, and a bracket is drawn out past the foremost end of each of its edges.
        On the rim its foot must also land on the board, whose square edge is cut back so as to stay out of sight.
        """
        corners = surface.corners[face]
        ahead = (corners - self.middle) @ self.ray
        foremost = np.maximum(np.maximum(ahead, np.roll(ahead, -1)), 0)
        [foot] = self.board.meets(self.middle[None], self.ray, self.board.front)
        walls = []
        for side, (normal, level) in enumerate(column_walls(surface, corners)):
            room = normal @ (self.middle + foremost[side] * self.ray) - level
            if surface.twins[4 * face + side] < 0:
                cut_back = self.sizes.structure.nominal * max(0.0, float(normal @ self.board.normal))
                room = min(room, normal @ foot - level - cut_back - RIM_PLAY * self.sizes.edge)
            walls.append(Plane(normal, float(WALL_PLAY * self.sizes.edge - room)))
        return walls

    def off_centre(self, design: Design) -> float:
        """In mm. The tail and its shoulder lie to one side of the brace. If they need more room, the crossing moves."""
        tail = self._for_tail(design._replace(spread=0, off_centre=0))
        return max(design.off_centre * self.sizes.edge, tail.needed - tail.room)

    def stance(self, design: Design) -> Stance:
        """This is far quicker than making the bracket."""
        edge = self.sizes.edge
        sideways = design.side * self.level

        tail = self._for_tail(design._replace(spread=0, off_centre=0))
        off_centre = self.off_centre(design)
        crossing = self.middle - off_centre * sideways

        stem = self._blank("K", "bracket", crossing, sideways, design.whole_stem)
        brace = self._blank("B", "brace", crossing, np.cross(sideways, self.ray), design.brace)
        long_arm = min(max(tail.needed, LONG_ARM * design.spread * edge), tail.room + off_centre)
        left, right = (min(design.spread * edge, self._room(brace, way)) for way in (-1, 1))
        length = float((crossing @ self.board.normal - self.board.front) / (self.ray @ self.board.normal))
        return Stance(stem, brace, length, tail.pulls_at, long_arm, (left, right))

    def make(self, design: Design) -> Bracket:
        """Raises a Fault if the column has no room for this design."""
        edge = self.sizes.edge
        stem, brace, length, _, long_arm, feet = self.stance(design)
        short_arm = max(SHORT_ARM * design.spread * edge, design.half_slot + design.stem.nominal, self.least_head)
        back_arm = min(short_arm, self._room(stem, -1))
        if back_arm < 1.5 * design.half_slot or min(feet) < stem.stock.nominal:
            raise self.too_thick()

        heads = min(BRACE_HEAD * edge, feet[0]), min(BRACE_HEAD * edge, feet[1])
        self._shape(stem, heads=(back_arm, min(short_arm, long_arm)), feet=(back_arm, long_arm))
        self._shape(brace, heads, feet)

        tusk = self._tusk(stem, design)
        tusk = tusk._replace(wedge=out_of_sight(tusk.wedge, self.ray, self.shadow))
        hole = self._hole(tusk)
        shoulders = self._shoulders(stem, hole), self._shoulders(brace, hole)
        slot_end = _halve(stem, brace)
        stem.add(tusk.tail)
        stem.cut(tusk.window)
        return Bracket(design, stem, brace, tusk, length, slot_end, max(heads), *shoulders, self._cure())

    def clears_neighbours(self, centres: Floats, axis: Floats, radius: float) -> bool:
        """Whether discs that are square to an axis keep to the prism in which the unit is pushed in."""
        offsets = centres - self.middle
        offsets -= np.outer(offsets @ self.ray, self.ray)
        return all(
            (offsets @ normal).min() - radius * np.linalg.norm(np.cross(axis, normal)) >= level
            for normal, level in self.shared_walls
        )

    def _cure(self) -> str:
        """A thicker sheet helps only while the tiles have room for it. After that it takes room from the feet."""
        has_room = NEXT_SHEET * self.sizes.bracket.nominal * EDGE_PER_BRACKET <= self.sizes.edge
        return "exhibit.bracket_thickness" if has_room else LARGER_TILES

    def _for_tail(self, design: Design) -> TailRoom:
        if design not in self.tail_rooms:
            centred = self._blank("K", "bracket", self.middle, design.side * self.level, design.whole_stem)
            tusk = self._tusk(centred, design)
            needed = self._under(centred, self._hole(tusk))[:, 1].max() + SHOULDER * self.sizes.edge + TOUCH
            self.tail_rooms[design] = TailRoom(tusk.pulls_at, float(needed), self._room(centred, 1))
        return self.tail_rooms[design]

    def _blank(self, letter: str, kind: str, crossing: Floats, sideways: Floats, stock: Stock) -> Part:
        pose = centred_pose(crossing, self.ray, sideways, stock.thickness)
        return Part(f"{letter}{self.number}", kind, shapely.Polygon(), pose, stock)

    def _tusk(self, stem: Part, design: Design) -> Tusk:
        return make_tusk(f"W{self.number}", stem, design.stem, design.half_slot, design.wedge, self.board, self.sizes)

    def _hole(self, tusk: Tusk) -> shapely.Polygon:
        """The socket, with all that the reliefs of its corners could take."""
        return tusk.socket.buffer(self.sizes.structure.bit / 2, quad_segs=2)

    def _under(self, plate: Part, region: shapely.Geometry) -> Floats:
        """The corners of a region of the board's front, in a plate's own axes."""
        across, y = shapely.get_coordinates(region).T[:, :, None]
        return plate.own(self.board.point(across, y, self.board.front))

    def _room(self, plate: Part, way: int) -> float:
        """How far a plate can reach from the crossing, towards its −y or its +y, and stay in the column."""
        from_middle = plate.pose[:3, 3] + plate.up * plate.thickness / 2 - self.middle
        reaches = []
        for normal, level in self.walls:
            room = normal @ from_middle - level - abs(normal @ plate.up) * plate.stock.nominal / 2
            reaches.append(room / max(-way * float(normal @ plate.pose[:3, 1]), SQUARE_ON))
        return float(min(reaches))

    def _shape(self, plate: Part, heads: tuple[float, float], feet: tuple[float, float]) -> None:
        """Give a plate its outline, which widens from the panel to the board. The arms are towards −y and +y."""
        if min(*heads, *feet) <= 0:
            raise self.too_thick()
        sides = []
        for way, head, foot in zip((-1, 1), heads, feet):
            # The side is straight for a little way up from the board, so that the shoulder is no feather edge.
            widest = _x_at(plate, way * foot, self.before_board) + 2 * plate.stock.nominal
            narrowest = max(_x_at(plate, way * head, self.behind_panel), widest + 1)
            corners = [(-FAR, foot), (widest, foot), (narrowest, head), (FAR, head)]
            sides.append([(x, way * y) for x, y in corners])
        strip = rectangle(complex(-FAR, -feet[0]), complex(FAR, feet[1]))
        between = trimmed(strip, plate.pose, (0, plate.thickness), [self.behind_panel, self.before_board])
        plate.outline = largest(between.intersection(shapely.Polygon(sides[0] + sides[1][::-1]))).simplify(STRAIGHT)

    def _shoulders(self, plate: Part, hole: shapely.Polygon) -> tuple[Shoulder, Shoulder]:
        """Raises a Fault if the hole leaves too little under either."""
        _, low, _, high = plate.outline.bounds
        under_plate = hull(self._under(plate, hole)[:, 1:]).intersection(shapely.box(low, 0, high, plate.thickness))
        holed = shapely.get_coordinates(under_plate)[:, 0]
        width = plate.stock.nominal / float(self.ray @ self.board.normal)
        ends = [Shoulder(tip, float(abs(holed - tip).min(initial=abs(tip))), width) for tip in (low, high)]
        if min(end.clear for end in ends) < SHOULDER * self.sizes.edge:
            raise self.too_thick()
        return ends[0], ends[1]

    def too_thick(self) -> Fault:
        cause = f"Bracket K{self.number} has no room for its joints, since its sheet is too thick for these tiles"
        suited = sold_within(NEXT_SHEET * self.sizes.edge / EDGE_PER_BRACKET)
        return Fault(cause, {"exhibit.bracket_thickness": min(suited, thinner(self.sizes.bracket))})


def _x_at(plate: Part, y: float, plane: Plane) -> float:
    """Where a line along the middle of a plate's sheet meets a plane."""
    [start] = plate.in_view(np.array([(0, y)]), plate.thickness / 2)
    return float((plane.level - plane.normal @ start) / (plane.normal @ plate.pose[:3, 0]))


def _halve(stem: Part, brace: Part) -> float:
    """Cut a halving joint, in which the stem holds the brace down. Gives the x at which the two slots end."""
    foot, _, head, _ = brace.outline.intersection(shapely.LineString([(-FAR, 0), (FAR, 0)])).bounds
    halfway = (foot + head) / 2
    for_brace = (brace.thickness + stem.stock.clearance) / 2
    for_stem = (stem.thickness + brace.stock.clearance) / 2
    stem.cut(shapely.box(-FAR, -for_brace, halfway, for_brace))
    brace.cut(shapely.box(halfway, -for_stem, FAR, for_stem))
    return float(halfway)
