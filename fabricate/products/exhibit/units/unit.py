"""A unit: one panel on its bracket, put together on the bench and then wedged into the board."""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial

import shapely

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault
from fabricate.progress import Progress
from fabricate.project.settings import ExhibitSettings
from fabricate.surface.model import Surface

from ..parts.choices import Choices
from ..parts.hardware import Bolt, Hardware
from ..parts.loads import Check, worst
from ..parts.marking import engrave, one_way_up
from ..parts.part import Part, hull
from ..parts.sizes import BoardPlane, sizes_for
from ..parts.steps import Fastener, Step
from ..parts.stock import thinner
from .beam_checks import bracket_checks, panel_checks
from .bracket import Bracket, BracketMaker
from .panel import label_panel, make_panels
from .panel_fixing import BraceHead
from .sizing import AIM, choose_designs
from .tusk import Tusk

PLA = 1.24  # g/cm³


@dataclass(eq=False)
class Unit:
    face: int
    panel: Part
    bracket: Bracket
    leaves: list[Part]  # what is cut to make the stem
    fasteners: list[Fastener]
    behind: shapely.Geometry  # what its tail and its wedge's travel cover on the board's rear, as (across, y)
    reach_behind: float  # mm that they stand out from the rear
    wedge_shows: bool  # past the tiling's rim

    @property
    def stem(self) -> Part:
        """With its leaves as one."""
        return self.bracket.stem

    @property
    def brace(self) -> Part:
        return self.bracket.brace

    @property
    def wedge(self) -> Part:
        return self.bracket.tusk.wedge

    @property
    def ray(self) -> Floats:
        """Towards the eye."""
        return self.bracket.ray

    @property
    def socket(self) -> shapely.Polygon:
        """The hole that it needs in the board, as (across, y)."""
        return self.bracket.tusk.socket

    @property
    def parts(self) -> list[Part]:
        return [self.panel, *self.leaves, self.brace, self.wedge]

    @property
    def number(self) -> str:
        """It is engraved on the bracket and beside the socket."""
        return str(self.face + 1)

    @property
    def has_own_wedge(self) -> bool:
        """One that has lost a corner to stay out of sight is of no common design."""
        return not self.wedge.design

    def bench_steps(self) -> list[Step]:
        name = self.panel.name
        fix = " ".join(dict.fromkeys(_how_to_fix(each.hardware) for each in self.fasteners)) or "Glue its tenons."
        take = f"Take the brace numbered {self.number}, the one without a tail."
        slide = "Slide the stem of that number into the brace's slot, with its tail on the brace's engraved side."
        if len(self.leaves) > 1:
            slide += " Where two stems have the same number, first glue them face to face, with their edges flush."
            slide += " Glue holds only on bare wood, so sand any paint or film off those faces."
        set_on = f"Set panel {name} on the brace's tenons, its engraving towards the bracket. {fix}"
        return [
            Step(take, name, [self.brace], -self.ray, series="brace"),
            Step(slide, name, self.leaves, -self.ray, series="stem"),
            Step(set_on, name, [self.panel], self.panel.up, self.fasteners, series="panel"),
        ]

    def fitting_steps(self, onto: str) -> list[Step]:
        """Its steps into a board that is part of this module, or of what stands on site."""
        push = f"From the front, push the tail of {self.panel.name} through the hole numbered {self.number}."
        drive = "Behind the board, tap a wedge through the tail, its straight edge on the board, until it is tight."
        drive += " Use the wedge with the tail's number, if there is one, or else the largest plain one that goes in."
        return [
            Step(push, onto, [*self.leaves, self.brace, self.panel], -self.ray, series="push"),
            Step(drive, onto, [self.wedge], self.wedge.pose[:3, 0], travel=self.bracket.tusk.travel, series="wedge"),
        ]


def make_units(
    surface: Surface,
    board: BoardPlane,
    options: ExhibitSettings,
    line: float,
    hand: float,
    choices: Choices,
    progress: Progress,
) -> list[Unit]:
    """A unit for each face, with dark lines of this width, to bear a hand of this many N. Raises a Fault."""
    sizes = sizes_for(surface.edge, options)
    panels = make_panels(surface, options, line)
    designs = choose_designs(surface, sizes, hand, choices, progress)
    units = []
    for face, (panel, design) in enumerate(zip(panels, designs)):
        progress("Shaping panels", (1 + face / len(panels)) / 2)
        maker = BracketMaker(surface, face, board, sizes)
        bracket = maker.make(design)
        fasteners = BraceHead(panel, bracket, maker, choices).fix(face, partial(_will_hold, panel, bracket, hand))
        _check_stem_is_met(panel, bracket.stem)
        leaves = [bracket.stem] if options.brackets == "printed" else _leaves(bracket)
        shows = not maker.shadow.hides(bracket.tusk.wedge.face_corners)
        unit = Unit(face, panel, bracket, leaves, fasteners, *_behind_board(bracket.tusk, board), shows)
        label_panel(surface, face, panel)
        own_wedge = [unit.wedge] if unit.has_own_wedge else []
        for plate in (*leaves, unit.brace, *own_wedge):
            engrave(plate, one_way_up(unit.number), direction=1)
        if options.brackets == "printed":
            for part in (unit.stem, unit.brace, unit.wedge):
                part.source = "printed"
                part.density = PLA
        units.append(unit)
    return units


def _will_hold(panel: Part, bracket: Bracket, hand: float, fasteners: list[Fastener]) -> bool:
    checks = panel_checks(panel, bracket, fasteners, hand)
    return all(check.share <= AIM for what, check in checks.items() if what != "panel")


def _leaves(bracket: Bracket) -> list[Part]:
    """The stem, or the two like parts that are glued together to make it."""
    stem, sheet = bracket.stem, bracket.design.stem
    if bracket.design.leaves == 1:
        return [stem]
    raised = stem.pose.copy()
    raised[:3, 3] += stem.up * sheet.thickness
    poses = {stem.name: stem.pose, f"{stem.name}A": raised}
    return [Part(name, stem.kind, stem.outline, pose, sheet) for name, pose in poses.items()]


def _check_stem_is_met(panel: Part, stem: Part) -> None:
    """The stem's head keeps the panel from rocking. On a thick, steep panel the back may lie to one side of it."""
    corners = panel.own(stem.corners)
    head = corners[corners[:, 2] < panel.thickness + stem.thickness]
    if not panel.upper_face.intersects(hull(head[:, :2])):
        cause = f"{panel.name} would miss its stem, since the sheet is too thick for these tiles"
        raise Fault(cause, {"exhibit.thickness": thinner(panel.stock)})


def _how_to_fix(hardware: Hardware) -> str:
    if isinstance(hardware, Bolt):
        return (
            f"Put a {hardware.nut} in each cross-shaped slot of the brace, and bolt into it from the front, with a "
            "washer. Each hole takes the thickest bolt that passes it."
        )
    return "Thread a tie through each pair of small holes and through the brace, and close it behind the panel."


def _behind_board(tusk: Tusk, board: BoardPlane) -> tuple[shapely.Geometry, float]:
    tail, track = (hull(board.flatten(corners)) for corners in (tusk.tail_corners, tusk.wedge_track))
    reach = board.rear - (tusk.tail_corners @ board.normal).min()
    return tail.union(track), float(reach)


def unit_checks(units: list[Unit], hand: float) -> list[Check]:
    """The worst unit for each check, under a hand of this many N."""
    alike = defaultdict(list)
    for unit in units:
        checks = panel_checks(unit.panel, unit.bracket, unit.fasteners, hand) | bracket_checks(unit.bracket, hand)
        for what, check in checks.items():
            alike[what].append(check)
    return [worst(checks) for checks in alike.values()]
