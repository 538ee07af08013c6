"""Closed boxes, bolted side by side: a table's base, or the apron under an exhibit on a wall.

A box stands on the edges of its four walls, which are stiff feet. Its bottom is tenoned into them a little higher up.
The deck goes on last, on site. The T-bolts are countersunk, so that boxes meet flush and nothing stands in the way of
a module that slides over them.
"""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from fabricate.geometry.arrays import Floats

from ..parts.joints import SLOT_NUT, fasten
from ..parts.marking import engrave
from ..parts.part import TOUCH, Part
from ..parts.steps import SITE, Fastener, Step
from ..parts.stock import room_on
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site, moved
from .joinery import cut_tenon, divide, heaviest_area, joining_bolt, lip, rise, sunk_bolt
from .windows import fit_nuts

LONGEST = 1200.0  # mm; such a box passes any door on its edge
BOLT_PITCH = 350.0  # mm, at most, between the bolts of a deck
TENONS = (0.25, 0.75)  # their middles, as shares of a wall's length; a bolt lies between them
TENON = 0.16  # of that length
# In washers' widths, so that they suit the bolts:
FROM_CORNER = 3.5  # to a deck's first bolt
TWO_ROWS = 6  # a box that is taller inside is bolted to the next both high and low

Side = tuple[int, int]  # an axis, and -1 or 1
BACK, FRONT = (OUT, -1), (OUT, 1)
WALLS = {(ACROSS, -1): "L", (ACROSS, 1): "R", BACK: "B", FRONT: "F"}  # in the order of assembly


@dataclass(eq=False)
class PlywoodBox:
    name: str
    cell: Cuboid  # its share of the whole, which its deck covers
    block: Cuboid  # round its walls
    inside: Cuboid
    bottom: Part
    deck: Part
    walls: dict[Side, Part] = field(default_factory=dict)
    bench_steps: list[Step] = field(default_factory=list)
    deck_bolts: list[Fastener] = field(default_factory=list)
    joining_bolts: list[Fastener] = field(default_factory=list)  # to the boxes that are set down before it

    @property
    def tray(self) -> list[Part]:
        """All but the deck."""
        return [self.bottom, *self.walls.values()]

    @property
    def parts(self) -> list[Part]:
        return [*self.tray, self.deck]

    @property
    def mates(self) -> str:
        """The names of the walls to which it is bolted."""
        return " and ".join(dict.fromkeys(bolt.joins[1].name for bolt in self.joining_bolts))

    def lies_under(self, point: Floats) -> bool:
        return all(self.cell.low[axis] <= point[axis] <= self.cell.high[axis] for axis in (ACROSS, OUT))

    def closing_step(self, site: Site) -> Step:
        bolt_on = f"Bolt {self.deck.name} on, its engraving down, with every head sunk below its face."
        text = " ".join([*fit_nuts(site, self.deck, "engraved"), bolt_on])
        return Step(text, SITE, [self.deck], -site.axes[UP], self.deck_bolts)


def make_boxes(site: Site, whole: Cuboid, letters: str, kind: str, nuts: list[Floats]) -> list[PlywoodBox]:
    """Boxes that cover a block, row by row from the back, with no wall under any of the `nuts`. Raises a Fault."""
    short, long = room_on(site.options)
    height = whole.size[UP]
    most_area = heaviest_area(site)
    # A box's sheets cover 2·(width·depth + width·height + depth·height). None should be over twice as deep as wide.
    deepest = math.sqrt(most_area + (1.5 * height) ** 2) - 1.5 * height
    clear = site.nominal + site.bolt.washer + lip(site)
    rows = divide(site, whole, OUT, min(long, LONGEST, deepest), nuts, clear)
    depth = max(row.size[OUT] for row in rows)
    widest = (most_area / 2 - depth * height) / (depth + height)
    columns = divide(site, whole, ACROSS, min(long if depth <= short else short, LONGEST, widest), nuts, clear)

    grid: dict[tuple[int, int], PlywoodBox] = {}
    for (i, row), (j, column) in itertools.product(enumerate(rows), enumerate(columns)):
        block = row.between(ACROSS, column.low[ACROSS], column.high[ACROSS])
        box = grid[i, j] = _make_box(site, f"{letters}{len(grid) + 1}", kind, block)
        for axis, before in ((OUT, (i - 1, j)), (ACROSS, (i, j - 1))):
            if before in grid:
                box.joining_bolts += _join(site, box, grid[before], axis)
    return list(grid.values())


def _make_box(site: Site, name: str, kind: str, block: Cuboid) -> PlywoodBox:
    sheet = site.sheet
    ground, top = block.low[UP], block.high[UP]
    cell = block.inset(ACROSS, TOUCH / 2).inset(OUT, TOUCH / 2)
    # A thin sheet stands where the middle of a full one would, so that no bolt's head or nut sticks out of the box.
    inset = lip(site) + max(0, site.nominal - sheet) / 2
    block = cell.inset(ACROSS, inset).inset(OUT, inset)
    deck = site.plate(f"{name}-D", kind, cell.between(UP, top - sheet, top), UP, -1)
    underside = ground + rise(site)
    inside = block.inset(ACROSS, sheet + TOUCH).inset(OUT, sheet + TOUCH).between(UP, underside + sheet, top - sheet)
    slab = inside.between(UP, underside, underside + sheet)
    bottom = site.plate(f"{name}-U", kind, slab, UP, 1)
    box = PlywoodBox(name, cell, block, inside, bottom, deck)

    text = (
        f"Countersink the bolt holes round the edges of every part of {name}, on the face that is not engraved. "
        f"Tape a {SLOT_NUT} into every cross-shaped slot. Lay {bottom.name} on blocks, its engraving up."
    )
    box.bench_steps.append(Step(text, name, [bottom], -site.axes[UP]))
    for side in WALLS:
        _add_wall(site, box, side, slab)
    for part in box.tray:
        part.module = name
    return box


def _add_wall(site: Site, box: PlywoodBox, facing: Side, slab: Cuboid) -> None:
    """Join a wall to the bottom, which fills `slab`, to the deck, and to the walls that stand already."""
    axis, side = facing
    along = OUT if axis == ACROSS else ACROSS
    inwards = -side * site.axes[axis]
    outer = box.block.end(axis, side)
    inner = outer - side * site.sheet
    block = box.block.between(axis, outer, inner).between(UP, box.block.low[UP], box.inside.high[UP] - TOUCH)
    # The ends stand between the back and the front, which run on past them, for wood round the bolts at the corners.
    block = block.inset(along, site.sheet + TOUCH if axis == ACROSS else -lip(site))
    wall = site.plate(f"{box.name}-{WALLS[facing]}", box.bottom.kind, block, axis, -side)
    box.walls[facing] = wall

    length = slab.size[along]
    for share in TENONS:
        middle = slab.low[along] + share * length
        tongue = slab.between(along, middle - TENON * length / 2, middle + TENON * length / 2)
        tongue = tongue.between(axis, outer, inner - side * site.sheet)
        cut_tenon(site, box.bottom, wall, tongue)

    bolts = [sunk_bolt(site, wall, box.bottom, moved(slab.middle, axis, inner), inwards)]
    if axis == OUT:
        for end in (-1, 1):
            corner = moved(box.inside.middle, ACROSS, box.inside.end(ACROSS, end) + end * (TOUCH + site.sheet / 2))
            bolts.append(sunk_bolt(site, wall, box.walls[ACROSS, end], moved(corner, axis, inner), inwards))
    top_edge = moved(block.middle, UP, box.inside.high[UP])
    for level in _deck_bolt_levels(site, box, along):
        box.deck_bolts.append(sunk_bolt(site, box.deck, wall, moved(top_edge, along, level), -site.axes[UP]))

    text = f"Push {wall.name} onto the tenons of {box.bottom.name}, its engraving inwards, and bolt it."
    box.bench_steps.append(Step(text, box.name, [wall], inwards, bolts))


def _deck_bolt_levels(site: Site, box: PlywoodBox, along: int) -> Floats:
    run = box.inside.inset(along, FROM_CORNER * site.bolt.washer)
    return np.linspace(run.low[along], run.high[along], 1 + math.ceil(run.size[along] / BOLT_PITCH))


def _join(site: Site, box: PlywoodBox, before: PlywoodBox, axis: int) -> list[Fastener]:
    """Bolts from inside a box into the one before it along an axis. They lie between the slots for the deck."""
    bolt = site.bolt
    along = OUT if axis == ACROSS else ACROSS
    slots = _deck_bolt_levels(site, box, along)
    past_slot = (slots[1] - slots[0]) / 3
    heights = [box.inside.middle[UP]]
    if box.inside.size[UP] > TWO_ROWS * bolt.washer:
        heights = [box.inside.low[UP] + 1.5 * bolt.washer, box.inside.high[UP] - 1.5 * bolt.washer]

    walls = box.walls[axis, -1], before.walls[axis, 1]
    bolts = []
    for level, height in itertools.product((slots[0] + past_slot, slots[-1] - past_slot), heights):
        at = moved(moved(box.inside.low, along, level), UP, height) @ site.axes
        bolts.append(fasten(joining_bolt(site), at, -site.axes[axis], *walls))
    return bolts


def label_boxes(boxes: list[PlywoodBox]) -> None:
    """Engrave every part, once all of its holes are cut."""
    for box in boxes:
        for part in box.parts:
            engrave(part, part.name, direction=1)


def bench_steps(boxes: list[PlywoodBox]) -> list[Step]:
    return [step for box in boxes for step in box.bench_steps]
