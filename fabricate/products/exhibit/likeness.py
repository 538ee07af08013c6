"""The finished exhibit for the viewer: every part in its place and its paint, and the steps that bring it there.

The drawings do all the bench work first. A watcher sees each part where it ends up, so in that order the panels
would hang in the air. Here each piece of bench work is told just before the step that needs it, and the exhibit
grows from what carries it.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from fabricate.drawing.page import WHITE
from fabricate.geometry.arrays import Flags, Floats, Ints
from fabricate.products.likeness import UPRIGHT, Body, Likeness, Picture
from fabricate.surface.picture import Projection

from .assembly import Assembly
from .parts.part import Part
from .parts.steps import SITE, Step

ON_FACE = 1e-3  # mm; a point this near the plane of a panel's front lies in it
TABLE_HEIGHT = 740.0  # mm; an ordinary table, shown for scale

Alike = list[Step]  # the steps of a series that are told as one, or a step by itself


def likeness_of(assembly: Assembly, sheet_of: dict[Part, int], projection: Projection | None) -> Likeness:
    """`sheet_of` has the sheet of each part that is cut, and `projection` the picture on the decals."""
    told = list(_Order(assembly.steps).told({SITE}))
    first_step: dict[Part, int] = {}
    for number, alike in enumerate(told):
        for step in alike:
            for part in step.parts:
                first_step.setdefault(part, number)

    palette = list(dict.fromkeys(part.colour for part in assembly.parts))
    picture = None
    if projection:
        picture = Picture(projection.small_jpeg(), projection.box, colour=len(palette))
        palette.append(WHITE)

    bodies = []
    for part in assembly.parts:
        points, triangles = part.mesh()
        colours = np.full(len(triangles), palette.index(part.colour))
        if picture and part.kind == "panel":
            colours[_on_front(part, points, triangles)] = picture.colour
        bodies.append(Body(_name(part, sheet_of), first_step[part], points, triangles, colours))

    floor = -assembly.settings.eye_height
    table = None
    if assembly.settings.mount == "table":
        floor, table = floor - TABLE_HEIGHT, floor
    steps = [_in_words(alike) for alike in told]
    has_ring = assembly.station.post is not None
    return Likeness(
        "Exhibit", UPRIGHT, palette, bodies, steps, picture=picture, floor=floor, table=table, has_ring=has_ring
    )


class _Order:
    """A depth-first walk from the site down to the work on the benches."""

    def __init__(self, steps: list[Step]) -> None:
        self._steps = steps
        self._begun: set[str] = set()
        self._takes_from: dict[Step, set[str]] = {}  # the works in which a step's parts were last
        last_in: dict[Part, str] = {}
        for step in steps:
            self._takes_from[step] = {last_in[part] for part in step.parts if part in last_in}
            last_in.update(dict.fromkeys(step.parts, step.onto))

    def told(self, works: set[str]) -> Iterator[Alike]:
        """The steps of these works, each after the steps of the works that it takes parts from."""
        self._begun |= works
        for alike in _series_as_one([step for step in self._steps if step.onto in works]):
            needed = {work for step in alike for work in self._takes_from[step]} - self._begun
            if needed:
                yield from self.told(needed)
            yield alike


def _series_as_one(steps: list[Step]) -> Iterator[Alike]:
    """Where series take turns, as stem, brace, panel, stem, brace, panel, each is gathered into one."""
    for is_series, run in groupby(steps, lambda step: bool(step.series)):
        if is_series:
            by_series = defaultdict(list)
            for step in run:
                by_series[step.series].append(step)
            yield from by_series.values()
        else:
            yield from ([step] for step in run)


def _in_words(alike: Alike) -> str:
    first = alike[0]
    where = "On site" if first.onto == SITE else "On the bench"
    others = f" This is one of {len(alike)} that are done alike." if len(alike) > 1 else ""
    return f"{where}: {first.text}{others}"


def _name(part: Part, sheet_of: dict[Part, int]) -> str:
    source = f"on sheet {sheet_of[part]}" if part in sheet_of else part.source
    return f"{part.kind.capitalize()} {part.name}, {source}"


def _on_front(panel: Part, points: Floats, triangles: Ints) -> Flags:
    """Which triangles the decal covers. A panel is cut lying on its front."""
    heights = panel.own(points)[:, 2]
    return np.asarray((heights[triangles] < ON_FACE).all(axis=1))
