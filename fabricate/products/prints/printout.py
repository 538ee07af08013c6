"""The model, with whatever else is printed or read beside it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from trimesh import Trimesh

from fabricate.formats.contents import PaintedSolid
from fabricate.geometry.mesh import moved
from fabricate.products.cures.faults import Fault

from .inlays.shapes import Inlays
from .report import FileReport, FittingsReport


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
    warnings: list[Fault] = field(default_factory=list)
    places: list[str] = field(default_factory=list)  # for each tile, the part that holds it
    finest_stroke: float = math.inf  # of any lettering, in mm
    keys: list[SeatedKey] = field(default_factory=list)  # in the order of their numbers on the map
    inlays: Inlays | None = None

    def off_the_bed(self, entry: FileReport) -> Trimesh:
        """The mesh of one of the extras, back in the view frame."""
        on_bed = self.extras[entry["file"].removesuffix(".stl")].mesh
        return moved(on_bed, np.asarray(np.linalg.inv(entry["transform"]), float))

    def on_show(self) -> list[Trimesh]:
        """The model, and then its stand if it has one, in the view frame."""
        if "stand" in self.report:
            return [self.whole, self.off_the_bed(self.report["stand"])]
        return [self.whole]
