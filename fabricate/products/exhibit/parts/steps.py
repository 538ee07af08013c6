"""The steps of assembly as data. The drawings, the lists and assembly.json are all made from these."""

from dataclasses import dataclass, field

from fabricate.geometry.arrays import Floats

from .hardware import Hardware
from .part import Part

SITE = "site"  # what stands where the exhibit is shown, as against what is built on a bench


@dataclass(frozen=True, eq=False)
class Fastener:
    """A bolt, screw or tie, as a straight shank that runs through holes in the parts that it joins."""

    hardware: Hardware
    at: Floats  # where the shank enters the first part
    direction: Floats  # in which it is pushed in
    joins: tuple[Part, ...]  # just one, if the other is the venue's floor or wall


@dataclass(eq=False)
class Step:
    """Parts that are moved into place as one, and then fastened."""

    text: str  # what to do, in a full sentence or two
    onto: str  # the work that it adds to: a panel's name, a module's, or SITE
    parts: list[Part]  # none, if the step only adds fasteners
    direction: Floats  # in which they move
    fasteners: list[Fastener] = field(default_factory=list)
    travel: float | None = None  # mm of straight movement, if the parts need not come from afar
    series: str = ""  # steps of one series differ only in their panel, and are drawn once
