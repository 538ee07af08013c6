"""What the structure hands to the mount, and what the mount asks of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fabricate.products.cures.faults import Fault

from ..parts.part import Part
from ..parts.steps import Step
from ..units.unit import Unit


class Footing(NamedTuple):
    """In mm. Depths are behind the board's rear."""

    bottom: float  # the y to which the board and its ribs run down: the top of a plinth, or the edge of an apron
    rib_depth: float  # all the way up; on the floor, a rib is shaped to its moment instead
    foot_depth: float  # at the bottom, where a rib spreads into a buttress; on a wall, the same as rib_depth


@dataclass(eq=False)
class Module:
    """A strip of the board, from its bottom to its top, with the ribs behind it and the panels on it."""

    name: str
    boards: list[Part]
    ribs: list[list[Part]]  # each rib's pieces, from the bottom up; a rib is upright and square to the board
    units: list[Unit]
    others: list[Part] = field(default_factory=list)  # such as splice plates, and whatever the mount adds on the bench
    bench_steps: list[Step] = field(default_factory=list)

    @property
    def parts(self) -> list[Part]:
        ribs = [piece for rib in self.ribs for piece in rib]
        of_units = [part for unit in self.units for part in unit.parts]
        return [*self.boards, *ribs, *self.others, *of_units]


@dataclass(eq=False)
class Structure:
    modules: list[Module]  # from the left; each is slid along the board, up to the one before
    bench_steps: list[Step] = field(default_factory=list)  # for the cover; the modules have their own
    site_steps: list[Step] = field(default_factory=list)  # once all stand: units fitted on site, splices, the cover
    warnings: list[str | Fault] = field(default_factory=list)  # such as of a module that is too heavy to carry

    @property
    def parts(self) -> list[Part]:
        on_site = [part for step in self.site_steps for part in step.parts]
        return [part for module in self.modules for part in module.parts] + on_site
