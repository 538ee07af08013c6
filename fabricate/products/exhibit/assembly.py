"""The whole exhibit: its parts, and the steps by which they go together."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fabricate.products.cures.faults import Fault
from fabricate.progress import Progress
from fabricate.project.settings import ExhibitSettings
from fabricate.surface.eye import viewing_distance
from fabricate.surface.model import Surface

from .mounts.ballast import Weight, weigh
from .mounts.mounting import Mounting
from .mounts.plinth import floor_footing, stand_on_floor
from .mounts.table import stand_on_table, table_footing
from .mounts.wall import hang_on_wall, wall_footing
from .parts.choices import Choices
from .parts.loads import FINGER, HAND, Check
from .parts.part import Part
from .parts.sizes import BoardPlane, Sizes, as_sold, board_plane, sizes_for
from .parts.steps import Fastener, Step
from .structure.model import Footing, Structure
from .structure.modules import make_structure
from .structure.site import Site
from .units.panel import line_width
from .units.unit import Unit, make_units, unit_checks
from .visitor.station import Places, Station, make_station


class Mount(NamedTuple):
    """A value of `exhibit.mount`."""

    footing: Callable[[Site], Footing]  # what it asks of the structure, before that is made
    carry: Callable[[Site, Structure, Footing], Mounting]  # makes its own parts, and cuts its joints in the ribs
    hand: float  # N on one panel, for the beam checks


MOUNTS = {
    "floor": Mount(floor_footing, stand_on_floor, HAND),
    "table": Mount(table_footing, stand_on_table, FINGER),
    "wall": Mount(wall_footing, hang_on_wall, HAND),
}


@dataclass(eq=False)
class Assembly:
    surface: Surface
    settings: ExhibitSettings
    sizes: Sizes
    board: BoardPlane
    line: float  # the width of the dark lines, as seen
    units: list[Unit]
    structure: Structure
    mounting: Mounting
    steps: list[Step]  # all of them, in order: the units, the other bench work, the site, and the visitor's station
    station: Station  # where the visitor stands

    @cached_property
    def parts(self) -> list[Part]:
        """The panels, in the order of their tiles, and then every other part."""
        in_steps = [part for step in self.steps for part in step.parts]
        return list(dict.fromkeys([*self.panels, *in_steps]))

    @property
    def exhibit(self) -> list[Part]:
        """The parts, without those that stand apart."""
        return [part for part in self.parts if not part.apart]

    @property
    def places(self) -> Places:
        return self.station.places

    @property
    def panels(self) -> list[Part]:
        return [unit.panel for unit in self.units]

    @property
    def fasteners(self) -> list[Fastener]:
        return [fastener for step in self.steps for fastener in step.fasteners]

    @cached_property
    def checks(self) -> list[Check]:
        """The beam checks, from the panels down to the mount, for the sheets as they are sold."""
        return [*unit_checks(self.units, MOUNTS[self.settings.mount].hand), *self.mounting.checks]

    @cached_property
    def joint_widths(self) -> list[float]:
        """For each two panels that share an edge, the least gap between them, in mm."""
        solids = [panel.solid for panel in self.panels]
        pairs = [(side // 4, twin // 4) for side, twin in enumerate(self.surface.twins) if twin > side]
        return [solids[one].min_gap(solids[other], self.sizes.edge) for one, other in pairs]

    @cached_property
    def weight(self) -> Weight:
        """The mass in kg, with any ballast but without what stands apart; and the centre of that mass."""
        return weigh(self.exhibit, self.settings.density)


def assemble(surface: Surface, options: ExhibitSettings, progress: Progress, distance: float | None = None) -> Assembly:
    """Shape every part of the exhibit. `distance` is the setting surface.distance. Raises a Fault."""
    nominal = as_sold(surface.edge, options)
    if sizes_for(surface.edge, nominal) != sizes_for(surface.edge, options):
        choices = Choices()
        with suppress(Fault):  # on the edge of what can be built, the real sheets may have room for other choices
            design = _shaped(surface, nominal, choices, progress, distance)
            assembly = _shaped(surface, options, choices, progress, distance)
            assembly.checks = design.checks
            return assembly
    return _shaped(surface, options, Choices(), progress, distance)


def _shaped(
    surface: Surface, options: ExhibitSettings, choices: Choices, progress: Progress, distance: float | None
) -> Assembly:
    sizes = sizes_for(surface.edge, options)
    board = board_plane(surface, sizes)
    line = line_width(surface, options)
    mount = MOUNTS[options.mount]
    units = make_units(surface, board, options, line, mount.hand, choices, progress)

    progress("Shaping the structure", 0)
    site = Site(surface, units, board, sizes, options, choices)
    footing = choices.once("footing", lambda: mount.footing(site))
    structure = make_structure(site, footing)
    mounting = mount.carry(site, structure, footing)

    steps = [step for unit in units for step in unit.bench_steps()]
    for module in structure.modules:
        steps += module.bench_steps
    steps += structure.bench_steps
    steps += mounting.bench_steps + mounting.site_steps
    steps += structure.site_steps

    exhibit = list(dict.fromkeys(part for step in steps for part in step.parts))
    station = make_station(surface, exhibit, viewing_distance(surface, distance), sizes.structure, options, choices)
    steps += station.steps
    return Assembly(surface, options, sizes, board, line, units, structure, mounting, steps, station)
