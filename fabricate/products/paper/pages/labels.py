"""What is written on each face and tab, and where: seam numbers, corner letters, names, glue marks and the arrow."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.drawing.page import INK, Item, Shape, Style, Text, arrow, line
from fabricate.drawing.text.label_room import CLEAR, HALF_CAPITAL, LabelPlace, Spot, arrange
from fabricate.geometry.arrays import Point, around, as_points
from fabricate.products.cures.faults import Fault
from fabricate.surface.model import FLAT

from ..assembly.plan import Plan
from ..model import Side
from ..unfolding.tabs import tab_count
from .card_allowance import face_edges
from .floor_grid import GridMarks
from .layout import Layout
from .lines import GLUE_MARK, LINE_WIDTH, tick_reach
from .tile_edges import edge_widths

FONT_PER_EDGE = 0.135  # labels grow with the tiles,
SMALLEST_FONT, LARGEST_FONT = 2.9, 3.6  # within these sizes in mm; a crowded face may shrink them further
# On large sheets they grow on, more slowly: up to these sizes in mm, where they are hidden and where they are seen.
HIDDEN_FONT_PER_EDGE, LARGEST_HIDDEN_FONT = 0.07, 10.0
SEEN_FONT_PER_EDGE, LARGEST_SEEN_FONT = 0.04, 6.0
CLEAR_PER_GROWTH = 0.4  # a large model has broad creases, so its labels stand farther from its folds,
MOST_CLEAR_PER_TAB = 0.125  # but by no more than this share of a tab's depth
SMALL_WORD = 0.9  # the size of a mate's name or an angle, beside that of a seam's number
# In a tight spot, words are left out in this order. The other side of the seam and the guide tell the same.
LEFT_OUT = ((), ("mate",), ("mate", "turn"))
NAME_DROP = 2  # mm below a face's middle, so that the piece's name stands about on it

# In lengths of the arrow:
ARROW_CLEARANCE = 0.5 + 0.4j  # half the width and height that labels keep out of
CAPTION_PLACE = 0.5 - 0.33j  # from its tail
CAPTION_SIZES_PER_ARROW = 7

# Widths in font sizes; generous, because an SVG viewer may fall back on a wider font.
DIGIT, CAPITAL, SPACE = 0.58, 0.8, 0.4
UNDERLINE_DROP = 0.14  # below the baseline, in font sizes
UNDERLINE = Style(width=0.15)
UPSIDE_DOWN_DIGITS = set("01689")  # they read as digits either way up
UPRIGHT = 1e-6  # a row that leans left by less than this is not turned round


Outline = tuple[Point, ...]


class Word(NamedTuple):
    text: str
    role: str  # its class in SVG
    size: float = 1.0  # as a share of the label's font size

    @property
    def width(self) -> float:
        """In the label's font sizes, with half a space on either side."""
        letter = CAPITAL if self.role in ("corner", "turn", "engraved") else DIGIT
        return len(self.text) * letter * self.size + SPACE


class Label(NamedTuple):
    place: LabelPlace  # its width is filled in when the words are final
    words: list[Word]


class PlacedLabel(NamedTuple):
    spot: Spot
    size: float
    words: list[Word]


class Room(NamedTuple):
    """A face or a tab, as a place for labels."""

    shape: Outline
    size: float  # of the largest font
    taken: tuple[Spot, ...]
    clear: float  # that labels keep from its sides, if they can

    def seat(self, places: tuple[LabelPlace, ...]) -> tuple[float, list[Spot]] | None:
        """A font size and a spot for each of these labels, or None if they do not fit."""
        roomy = arrange(self.shape, places, self.size, self.taken, self.clear)
        return roomy or arrange(self.shape, places, self.size, self.taken, CLEAR)

    def without(self, labels: list[PlacedLabel]) -> "Room":
        """What these labels leave."""
        return self._replace(taken=(*self.taken, *(label.spot for label in labels)))


class Labeller:
    """Finds the labels and marks of each face and tab, in the coordinates of its own outline."""

    def __init__(self, plan: Plan, layout: Layout) -> None:
        self.plan = plan
        self.model = plan.model
        self.angles = layout.angles
        self.back = layout.back
        self.is_large = layout.is_large
        edge = self.model.surface.edge
        self.size = _within(FONT_PER_EDGE * edge, SMALLEST_FONT, LARGEST_FONT)
        self.seen_size = SMALLEST_FONT
        if layout.is_large:
            self.size = _within(HIDDEN_FONT_PER_EDGE * edge, self.size, LARGEST_HIDDEN_FONT)
            self.seen_size = _within(SEEN_FONT_PER_EDGE * edge, SMALLEST_FONT, LARGEST_SEEN_FONT)
        self.clear = max(CLEAR, round(CLEAR_PER_GROWTH * (self.size - LARGEST_FONT), 1))
        self.edge_widths = {} if self.back else edge_widths(self.model)  # lines that are hidden all have one width
        self.named_faces = {max(piece.faces, key=self.rank_for_labels) for piece in plan.pieces}
        self.grid = GridMarks(plan, layout)
        self.feet_on: dict[int, list[Side]] = {}  # by plate
        for foot, landing in self.model.landings.items():
            for plate in landing.crossed:
                self.feet_on.setdefault(plate, []).append(foot)

    def room_on_tab(self, side: Side, outline: list[Point]) -> Room:
        """Of the tab on this side, whose `outline` starts at the origin and ends on the x axis."""
        shape = _snapped(outline)
        depth = max(abs(point.imag) for point in shape)
        clear = _within(MOST_CLEAR_PER_TAB * depth, CLEAR, self.clear)
        return Room(shape, self.size, self.grid.spots_on_tab(side), clear)

    def room_on_face(self, face: int) -> Room:
        outline = self.model.outlines[face]
        if self.model.card_thickness:
            outline = [start for start, _ in face_edges(self.model, self.plan.piece_of[face], face, outline)]
        size = self.seen_size if self.is_seen(face) else self.size
        return Room(_snapped(outline), size, self._arrow_spots(face) + self.grid.spots(face), self.clear)

    def on_tab(self, side: Side, room: Room) -> list[PlacedLabel]:
        """The label of the tab on this side."""
        words = self._seam_words(side, self.model.glued_to(side))
        label = Label(_left_of(*self._past_ticks(side, room.shape)), words)
        return self._arrange(room, [[label]])

    def _past_ticks(self, side: Side, tab: Outline) -> tuple[Point, Point]:
        """A tab's root, moved into it so that a label on it clears the ticks, as far as the tab's depth allows."""
        wanted = tick_reach(self.edge_widths.get(side, LINE_WIDTH)) - CLEAR
        spare = max(abs(point.imag) for point in tab) - self.size - 3 * CLEAR
        shift = -1j * round(max(0, min(wanted, spare)), 1)
        return tab[-1] + shift, tab[0] + shift

    def on_face(self, face: int) -> list[PlacedLabel]:
        """The labels of a face. Those that come first get the best spots."""
        room = self.room_on_face(face)
        labels = self._corner_labels(face) + self._side_labels(face, room.shape)
        if face in self.named_faces:
            name = Word(self.plan.name_of(face), "piece")
            labels.append(Label(_through_middle(room.shape), [name]))

        options = [labels]
        feet = [foot for foot in self.feet_on.get(face, ()) if self.model.glued_to(foot) == face]
        if feet:  # their numbers go where the tabs will not hide them, if there is room
            beside_tabs, under_tabs = zip(*map(self._foot_labels, feet))
            options = [[*labels, *beside_tabs], [*labels, *under_tabs]]
        return self._arrange(room, options)

    def rank_for_labels(self, face: int) -> tuple[bool, int, int]:
        """Orders the faces that could take a label: by size, but in a large model the hidden ones are best."""
        return self.is_large and not self.is_seen(face), *self._size_rank(face)

    def is_seen(self, face: int) -> bool:
        """Whether a face's labels show from the viewpoint, and so are kept few and small."""
        return self.model.is_tile(face) and not self.back

    def marks(self, face: int) -> list[Shape | Text]:
        """The grid, the glue marks and the viewing arrow on a face. Only plates have any."""
        items = self.grid.on_face(face)
        for foot in self.feet_on.get(face, ()):
            start, end = self._foot_on_plate(foot, face)
            items.append(line(start, end, GLUE_MARK, "glue"))
        if ends := self._arrow_ends(face):
            tail, tip = ends
            shaft = tip - tail
            items.append(Shape(arrow(tail, tip), Style(None, fill=INK), role="arrow"))
            at = tail + shaft * CAPTION_PLACE
            size = round(abs(shaft) / CAPTION_SIZES_PER_ARROW, 2)
            items.append(Text("look this way", at, size, "middle", shaft / abs(shaft), "note"))
        return items

    def _arrange(self, room: Room, options: list[list[Label]]) -> list[PlacedLabel]:
        """Spots for the first of the `options` that fits in the room."""
        for left_out in LEFT_OUT:
            for labels in options:
                rows = []
                places = []
                for place, words in labels:
                    row = [word for word in words if word.role not in left_out]
                    rows.append(row)
                    places.append(LabelPlace(row_width(row), place.a, place.b, place.corner))
                if found := room.seat(tuple(places)):
                    size, spots = found
                    return [PlacedLabel(spot, size, row) for spot, row in zip(spots, rows)]
        raise Fault(f"The labels do not fit on tiles with {self.model.surface.edge:.3g} mm edges and these tabs.")

    def _size_rank(self, face: int) -> tuple[int, int]:
        """Orders faces by area, and faces of one area by number."""
        return round(self.model.areas[face]), face

    def _corner_labels(self, face: int) -> list[Label]:
        labels = []
        for corner in range(len(self.model.faces[face])):
            if letter := self.plan.letters.get((face, corner)):
                labels.append(Label(LabelPlace(0, corner=corner), [Word(letter, "corner")]))
        return labels

    def _side_labels(self, face: int, shape: Outline) -> list[Label]:
        """Along each side, the number of the tab or side that is joined to it, and the angle of its fold."""
        labels = []
        for corner, (start, end) in enumerate(around(shape)):
            mate = self.model.mates[face][corner]
            words = []
            if mate and self._is_numbered_on_face((face, corner), mate):
                words += self._seam_words(mate, mate[0])
                if self.is_seen(face) and tab_count(self.model, mate) == 1:
                    words.pop()  # the other piece's name: the tab, which ends up hidden, says where it goes
            if self.angles:
                words += self._angle_words((face, corner))
            if words:
                labels.append(Label(_left_of(start, end), words))
        return labels

    def _is_numbered_on_face(self, side: Side, mate: Side) -> bool:
        """Whether this side is part of a seam and has no tab to carry its number."""
        numbers = self.plan.numbers
        if mate in numbers:
            return tab_count(self.model, side) < 2
        return side in numbers and tab_count(self.model, side) == 0

    def _seam_words(self, side: Side, other_face: int) -> list[Word]:
        """The number of the seam at a side, which way it turns, and the name of the piece across it."""
        numbers = self.plan.numbers
        mate = self.model.mate(side)
        number = Word(str(numbers[mate] if mate in numbers else numbers[side]), "seam")
        name = Word(self.plan.name_of(other_face), "mate", SMALL_WORD)
        return [number, *self._turn_words(side), name]

    def _turn_words(self, side: Side) -> list[Word]:
        """An m for a mountain or a v for a valley, where no single tab shows it by the line at its root."""
        if tab_count(self.model, side) == 1 or abs(self.model.folds[side]) < FLAT:
            return []
        fold = -self.model.folds[side] if self.back else self.model.folds[side]
        return [Word("m" if fold > 0 else "v", "turn", SMALL_WORD)]

    def _angle_words(self, side: Side) -> list[Word]:
        """Each fold's angle stands once, on the larger of its faces."""
        fold = abs(self.model.folds.get(side, 0.0))
        if fold < FLAT:
            return []
        mate = self.model.mate(side)
        if mate and self._size_rank(side[0]) < self._size_rank(mate[0]):
            return []
        return [Word(f"{math.degrees(fold):.0f}°", "angle", SMALL_WORD)]

    def _foot_on_plate(self, foot: Side, plate: int) -> tuple[Point, Point]:
        """The part of a wall's foot that stands on this plate."""
        ends = self.model.points[list(self.model.side_ends(foot))]
        start, end = as_points(shapely.get_coordinates(self.model.on_plate(plate, ends)))
        return start, end

    def _foot_labels(self, foot: Side) -> tuple[Label, Label]:
        """The number beside a glue mark: on the side that the tab leaves free, and on the side that it covers."""
        landing = self.model.landings[foot]
        start, end = self._foot_on_plate(foot, landing.plate)
        towards_tab = self.model.flat_direction(landing.plate, landing.towards)
        tab_is_on_left = (towards_tab / (end - start)).imag > 0
        words = self._seam_words(foot, foot[0])
        left, right = Label(_left_of(start, end), words), Label(_left_of(end, start), words)
        return (right, left) if tab_is_on_left else (left, right)

    def _arrow_ends(self, face: int) -> tuple[Point, Point] | None:
        """The tail and tip of the viewing arrow, if it is on this face."""
        if self.model.arrow is None or self.model.arrow.plate != face:
            return None
        tail, tip = self.model.flatten(face, np.array([self.model.arrow.tail, self.model.arrow.tip]))
        return tail, tip

    def _arrow_spots(self, face: int) -> tuple[Spot, ...]:
        """The room that the arrow and its caption take on this face."""
        ends = self._arrow_ends(face)
        if ends is None:
            return ()
        tail, tip = ends
        length = abs(tip - tail)
        return (Spot((tail + tip) / 2, (tip - tail) / length, length * ARROW_CLEARANCE),)


def row_width(words: list[Word]) -> float:
    return sum(word.width for word in words)


def write(centre: Point, direction: Point, size: float, words: list[Word]) -> list[Item]:
    """A row of words on the page, never upside down. Numbers that could be misread are underlined."""
    if direction.real < -UPRIGHT:
        direction = -direction
    step = direction * size  # one font size along the row
    at = centre + step * complex(-row_width(words) / 2, -HALF_CAPITAL)
    items: list[Item] = []
    for word in words:
        middle = at + step * word.width / 2
        font_size = round(size * word.size, 2)
        items.append(Text(word.text, middle, font_size, "middle", direction, word.role))
        if word.role == "seam" and UPSIDE_DOWN_DIGITS.issuperset(word.text):
            half = step * (word.width - SPACE) / 2
            below = middle - UNDERLINE_DROP * 1j * step
            items.append(line(below - half, below + half, UNDERLINE, "underline"))
        at += step * word.width
    return items


def _within(length: float, least: float, most: float) -> float:
    """To a tenth of a millimetre."""
    return round(min(max(length, least), most), 1)


def _snapped(outline: list[Point]) -> Outline:
    """The outline to the nearest micrometre, so that faces of one shape share their cached arrangements."""
    in_micrometres = [complex(round(point.real * 1000), round(point.imag * 1000)) for point in outline]
    return tuple(point / 1000 for point in in_micrometres)


def _left_of(start: Point, end: Point) -> LabelPlace:
    return LabelPlace(0, start, end)


def _through_middle(shape: Outline) -> LabelPlace:
    """A place in the middle of a shape, parallel to its longest side."""
    sides = [end - start for start, end in around(shape)]
    longest = max(sides, key=lambda side: round(abs(side), 1))
    middle = sum(shape) / len(shape) - NAME_DROP * 1j * longest / abs(longest)
    return _left_of(middle - longest / 2, middle + longest / 2)
