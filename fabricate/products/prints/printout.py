"""The model, with whatever else is printed or read beside it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from trimesh import Trimesh

from fabricate.formats.contents import PaintedSolid

from .inlays.shapes import Inlays
from .report import FittingsReport


class SeatedKey(NamedTuple):
    part: int  # the later of the two that it joins, counted from 0
    mesh: Callable[[], Trimesh]  # in its socket, in the view frame


@dataclass
class Printout:
    """A plain print has only `whole`. fittings.py fills in the rest."""

    whole: Trimesh  # in the view frame
    is_split: bool = False
    extras: dict[str, PaintedSolid] = field(default_factory=dict)  # stand, parts and keys, on the bed, by file name
    map_files: Iterable[tuple[str, bytes]] = ()
    report: FittingsReport = field(default_factory=FittingsReport)
    warnings: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)  # for each tile, the part that holds it
    finest_stroke: float = math.inf  # of any lettering, in mm
    keys: list[SeatedKey] = field(default_factory=list)  # in the order of their numbers on the map
    inlays: Inlays | None = None
