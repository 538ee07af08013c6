"""A view of parts at a true scale, with dimensions round it. Every figure given is measured on the geometry."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fabricate.drawing.documents.figures import Figure, moved
from fabricate.drawing.page import FRAME_TINT, GREY, INK, WHITE, Box, Item, Shape, Style, Text, line, ring
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.render import Diagram
from fabricate.drawing.text.callouts import Callouts
from fabricate.geometry.arrays import Floats, Point

from ..parts.part import Part
from .page_design import PROSE, SMALL
from .sketches import Sketches

# In mm on the page.
PIXEL = 0.125
TIER = 7.0  # from one dimension line to the next
TITLE_ROOM = 9.0
OVERRUN = 1.0  # of an extension line, past its dimension line
SHORTEST = 0.3  # a shorter distance gets no dimension
MARK = 1.0  # radius
NAME_ROOM = 6.0  # beside the parts
GLIMPSE = 6.0  # mm²; a part of which no more shows, as through a bolt's hole, is not named
LETTER_WIDTH = 0.5  # font sizes, on average

EXTENSION_LINE = Style(GREY, 0.1)
CENTRE_LINE = Style(GREY, 0.15, dash=(3.0, 1.0))
GROUND_LINE = Style(INK, 0.4)


class Draft(NamedTuple):
    """What all the scaled views share."""

    ratio: int  # the scale is 1 to this
    sketches: Sketches  # for the pictures; dimensions are taken from the parts themselves


class ScaledView:
    """Dimensions across go under the view and upright ones to its left, each new chain farther out."""

    def __init__(
        self, title: str, parts: Sequence[Part], axes: Floats, draft: Draft, also: Sequence[Floats] = ()
    ) -> None:
        """The view takes in the parts, and `also` these points."""
        self.title = title
        self.parts = list(parts)
        self.view = Camera(axes, 1 / draft.ratio, 0)
        corners = np.concatenate([part.corners for part in parts])
        flat = np.vstack([corners, *also]) @ axes[:2].T / draft.ratio
        self.low = complex(*flat.min(axis=0))
        self.high = complex(*flat.max(axis=0))
        self.diagram = Diagram([draft.sketches[part] for part in parts], self.view, self.low, self.high, PIXEL)
        self.marks: list[Item] = []
        self.names: list[tuple[str, Point]] = []
        self.tiers = [0, 0]  # under it, and to its left

    def ends(self, parts: Sequence[Part], axis: int) -> Floats:
        """The two points of the parts that lie farthest apart across the view (axis 0) or up it (axis 1)."""
        corners = np.concatenate([part.corners for part in parts])
        along = corners @ self.view.axes[axis]
        return corners[[along.argmin(), along.argmax()]]

    def dimension_overall(self, parts: Sequence[Part]) -> None:
        for axis in (0, 1):
            self.dimension(self.ends(parts, axis), axis)

    def dimension(self, points: Floats | Sequence[Floats], axis: int) -> None:
        """Add a chain of dimensions: the distance from each point to the next along an axis."""
        self.tiers[axis] += 1
        along, inwards = (1 + 0j, 1j) if axis == 0 else (1j, 1 + 0j)
        level = (self.low / inwards).real - TIER * self.tiers[axis]
        spots = sorted(self.view.on_page(np.array(points)), key=lambda spot: (spot / along).real)
        feet = [(spot / along).real * along + level * inwards for spot in spots]
        for spot, foot in zip(spots, feet):
            tick = 0.7 + 0.7j
            self.marks += [line(spot, foot - OVERRUN * inwards, EXTENSION_LINE), line(foot - tick, foot + tick)]
        for start, end in pairwise(feet):
            if abs(end - start) >= SHORTEST:
                figure = f"{abs(end - start) / self.view.scale:,.0f}"
                self.marks.append(line(start, end, role="dimension"))
                self.marks.append(Text(figure, (start + end) / 2 + 1.2j * along, SMALL, "middle", along, "dimension"))

    def centre_line(self, start: Floats, end: Floats) -> None:
        first, second = self.view.on_page(np.array([start, end]))
        self.marks.append(line(first, second, CENTRE_LINE))

    def ground(self, point: Floats) -> None:
        """A level line through the point, right across the view."""
        (spot,) = self.view.on_page(point)
        self.marks.append(line(complex(self.low.real, spot.imag), complex(self.high.real, spot.imag), GROUND_LINE))

    def mark(self, point: Floats, name: str = "") -> None:
        (spot,) = self.view.on_page(point)
        self.marks.append(Shape(ring(spot, MARK), Style(INK, 0.25, WHITE), role="place", data=(("name", name),)))
        if name:
            self.names.append((name, spot))

    def name_parts(self, parts: Sequence[Part]) -> None:
        """Name those of the parts that can be seen."""
        for part in parts:
            self.label(part.name, part)

    def label(self, text: str, part: Part) -> None:
        spot = self.diagram.spot_on(self.parts.index(part), GLIMPSE)
        if spot is not None:
            self.names.append((text, spot))

    def figure(self) -> Figure:
        left = self.low.real - TIER * self.tiers[1] - SMALL - OVERRUN
        bottom = self.low.imag - TIER * self.tiers[0] - OVERRUN
        right = max(self.high.real + NAME_ROOM, left + len(self.title) * LETTER_WIDTH * PROSE)
        top = self.high.imag + TITLE_ROOM

        room = Box(left, bottom, right - left, top - bottom - PROSE)
        callouts = Callouts(room, [spot + 0.01 for _, spot in self.names])  # a hair off, so that none is covered
        for name, spot in self.names:
            callouts.add(name, spot, 0.85 * SMALL, INK, "part")
        image = self.diagram.image([part.colour if part.kind == "panel" else FRAME_TINT for part in self.parts])
        title = Text(self.title, complex(left, top - PROSE), PROSE, role="view")
        items = [title, image, *self.marks, *callouts.items]
        return Figure(right - left, top - bottom, moved(items, -complex(left, top)))
