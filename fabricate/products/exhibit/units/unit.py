"""A unit: one panel on its bracket, put together on the bench and then wedged into the board."""

from dataclasses import dataclass

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats
from fabricate.progress import Progress
from fabricate.project.cures import Unbuildable
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from ..parts.hardware import Bolt, Hardware
from ..parts.marking import engrave, one_way_up
from ..parts.part import Part, hull
from ..parts.sizes import BoardPlane, Sizes
from ..parts.steps import Fastener, Step
from .bracket import make_bracket
from .panel import label_panel, make_panels
from .panel_fixing import StemHead

PLA = 1.24  # g/cm³
WEDGE_PLAY = 2.0  # mm by which a wedge's tip is clear of the tail before it is driven


@dataclass(eq=False)
class Unit:
    face: int
    panel: Part
    stem: Part
    brace: Part
    wedge: Part
    fasteners: list[Fastener]
    ray: Floats  # towards the eye
    socket: shapely.Polygon  # the hole that it needs in the board, as (across, y)
    behind: shapely.Geometry  # what its tail and its wedge's travel cover on the board's rear, likewise
    reach_behind: float  # mm that they stand out from the rear

    @property
    def parts(self) -> list[Part]:
        return [self.panel, self.stem, self.brace, self.wedge]

    @property
    def number(self) -> str:
        """It is engraved on the bracket and beside the socket."""
        return str(self.face + 1)

    def bench_steps(self) -> list[Step]:
        name = self.panel.name
        fix = " ".join(dict.fromkeys(_how_to_fix(each.hardware) for each in self.fasteners)) or "Glue its tenons."
        take = f"Take the stem numbered {self.number}, the one with a tail."
        slide = "Slide the brace of that number into the stem's slot."
        set_on = f"Set panel {name} on the stem's tenons, its engraving towards the bracket. {fix}"
        return [
            Step(take, name, [self.stem], -self.ray, series="stem"),
            Step(slide, name, [self.brace], -self.ray, series="brace"),
            Step(set_on, name, [self.panel], self.panel.up, self.fasteners, series="panel"),
        ]

    def fitting_steps(self, onto: str) -> list[Step]:
        """Its steps into a board that is part of this module, or of what stands on site."""
        push = f"From the front, push the tail of {self.panel.name} through the hole numbered {self.number}."
        drive = "Behind the board, tap a wedge through the tail, its straight edge on the board, until it is tight."
        return [
            Step(push, onto, [self.stem, self.brace, self.panel], -self.ray, series="push"),
            Step(drive, onto, [self.wedge], self.wedge.pose[:3, 0], travel=_wedge_travel(self.wedge), series="wedge"),
        ]


def make_units(
    surface: Surface, board: BoardPlane, sizes: Sizes, options: ExhibitSettings, line: float, progress: Progress
) -> list[Unit]:
    """A unit for each face, with dark lines of this width between the panels. Raises Unbuildable."""
    units = []
    for face, panel in enumerate(make_panels(surface, options, line)):
        progress("Shaping panels", face / len(surface.faces))
        stem, brace, wedge, ray, socket = make_bracket(surface, face, board, sizes)
        fasteners = StemHead(panel, stem, sizes).fix(key=face)
        _check_brace_is_trapped(panel, brace)
        behind, reach = _behind_board(stem, wedge, board)
        unit = Unit(face, panel, stem, brace, wedge, fasteners, ray, socket, behind, reach)
        label_panel(surface, face, panel)
        for plate in (stem, brace):
            engrave(plate, one_way_up(unit.number), direction=1)
        if options.brackets == "printed":
            for part in (stem, brace, wedge):
                part.source = "printed"
                part.density = PLA
        units.append(unit)
    return units


def _check_brace_is_trapped(panel: Part, brace: Part) -> None:
    """Only the panel's back holds a brace in. On a thick, steep panel that back may lie to one side of it."""
    corners = panel.own(brace.corners)
    head = corners[corners[:, 2] < panel.thickness + brace.thickness]
    if not panel.upper_face.intersects(hull(head[:, :2])):
        cause = f"{panel.name} would miss its brace, since the sheet is too thick for these tiles"
        raise Unbuildable(cause, {"exhibit.thickness": round_down(panel.thickness * 0.75)})


def _how_to_fix(hardware: Hardware) -> str:
    if isinstance(hardware, Bolt):
        nut = hardware.nut
        return f"Put a {nut} in each cross-shaped slot of the stem, and bolt into it from the front, with a washer."
    return "Thread a tie through each pair of small holes and through the stem, and close it behind the panel."


def _wedge_travel(wedge: Part) -> float:
    left, _, right, _ = wedge.outline.bounds
    return float(0.75 * (right - left) + WEDGE_PLAY)


def _behind_board(stem: Part, wedge: Part, board: BoardPlane) -> tuple[shapely.Geometry, float]:
    tail = stem.solid.trim_by_plane(tuple(-board.normal), -board.rear)
    tail_corners = np.array(tail.to_mesh64().vert_properties)
    driven_from = wedge.corners - wedge.pose[:3, 0] * _wedge_travel(wedge)
    swept = hull(board.flatten(np.concatenate([wedge.corners, driven_from])))
    reach = board.rear - (tail_corners @ board.normal).min()
    return hull(board.flatten(tail_corners)).union(swept), float(reach)
