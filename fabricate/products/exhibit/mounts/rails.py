"""Rails on a wall, and the hooks in the ribs that hang on them.

It is a French cleat made with square cuts: a rail stands off the wall on a narrower packer, which leaves a lip along
its top. A notch in each rib hooks over that lip, and can slide along it. Below the packer the rail takes a bolt,
through a window in a rib, that keeps the module from being lifted off.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats

from ..parts.hardware import Screw
from ..parts.joints import fasten
from ..parts.loads import LEANING, edge_limit
from ..parts.marking import engrave
from ..parts.part import TOUCH, Part
from ..parts.steps import SITE, Fastener, Step
from ..parts.stock import room_on
from ..structure.model import Module
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site, moved
from .beam_checks import USED
from .joinery import divide
from .windows import Window, fit_nuts, has_wood, ring, window_sizes

# In washers' widths, so that they suit the bolts. The first three make up a rail's height, from the top.
LIP = 2.0
PACKER = 3.0
BELOW_PACKER = 3.0
OVER_HOOK = 3.0  # of wood in the rib above its notch, which carries the module
OVERRUN = 1.0  # of rail beyond the last rib; more could show beside the tiling
SCREW_LINE = 2.0  # above the packer's lower edge, about which a pull on the lip turns the rail
PRYING = (PACKER + LIP / 2) / SCREW_LINE  # the pull on a screw, for each N on the lip

LEAST_STAND_OFF = 8.0  # mm; a narrower hook would snap
HOOK_PULL = 1.5 * LEANING  # N, with the leverage of the board above the rail, and the pull of a module's own weight
MOST_FOR_STRENGTH = 2  # packers; a sheet that needs more is too thin, and the checks say so
HOOK_PLAY = 0.5  # mm, before and behind a hook
DROP_PLAY = 3.0  # mm, as a hook is lifted over the lip
LONGEST_RAIL = 1900.0  # mm; it passes a door upright
FIXING_PITCH = 300.0  # mm, at most; half of it where a module has only one hook
HEIGHT_STEP = 5.0  # mm between the heights that are tried
WALL_SCREWS = ((12, 8.0), (9, 6.0), (0, 4.0))  # mm: the thinnest sheet for each diameter


def packers(site: Site) -> int:
    """How many sheets keep the wall clear of a bolt's tip, and leave room for a strong hook."""
    sizes = window_sizes(site)
    tip = sizes.length - sizes.sill - site.nominal
    # A module may hang by one hook, which is then a short cantilever under the whole pull.
    moment = HOOK_PULL * LIP * site.bolt.washer / 2
    hook = math.sqrt(6 * moment / (site.nominal * USED * edge_limit(site.nominal))) + 2 * HOOK_PLAY
    return math.ceil(max(tip + 1, LEAST_STAND_OFF, min(hook, MOST_FOR_STRENGTH * site.nominal)) / site.nominal)


def rail_reach(site: Site) -> float:
    """From the wall to the rails' front, in mm."""
    return (packers(site) + 1) * (site.sheet + TOUCH)


def rail_height(site: Site) -> float:
    return (LIP + PACKER + BELOW_PACKER) * site.bolt.washer


def wall_screw(site: Site, at: Floats, through: list[Part]) -> Fastener:
    """Cut the holes for a screw into the wall. `at` is in site axes, on the face of the first part."""
    diameter = next(size for sheet, size in WALL_SCREWS if site.nominal >= sheet)
    length = 10 * math.ceil((len(through) * site.nominal + 8 * diameter) / 10)  # with eight diameters in the wall
    screw = Screw(diameter, length, "wall")
    first, *packing = through
    for packer in packing:
        packer.drill(at @ site.axes, screw.hole)
    return fasten(screw, at @ site.axes, -site.axes[OUT], first)


@dataclass(eq=False)
class Rail:
    """A rail at one height. It is tried for room first, and has its steps and fasteners once it is cut."""

    top: float
    hooks: dict[Module, list[Part]] = field(default_factory=dict)  # the pieces of rib that reach it
    locks: dict[Module, Window] = field(default_factory=dict)
    site_steps: list[Step] = field(default_factory=list)
    screws: list[Fastener] = field(default_factory=list)  # into the wall
    bolts: dict[Module, Fastener] = field(default_factory=dict)

    @property
    def pitch(self) -> float:
        """The most between two screws, in mm."""
        has_lone_hook = any(len(hooks) == 1 for hooks in self.hooks.values())
        return FIXING_PITCH / 2 if has_lone_hook else FIXING_PITCH


class RailMaker(NamedTuple):
    site: Site
    modules: list[Module]
    wall: float  # its level, out of the board

    def highest_and_lowest(self) -> list[Rail]:
        """The two rails farthest apart on which every module can hang; fewer, if the ribs are too short."""
        washer = self.site.bolt.washer
        ribs = self.site.bounds([piece for module in self.modules for rib in module.ribs for piece in rib])
        needed = rail_height(self.site) + (LIP + OVER_HOOK) * washer + DROP_PLAY
        heights = np.arange(ribs.low[UP] + needed - washer, ribs.high[UP], HEIGHT_STEP).tolist()
        upper = self._first(heights[::-1])
        if upper is None:
            return []
        lower = self._first([height for height in heights if height < upper.top - needed])
        return [upper, lower] if lower else [upper]

    def _first(self, heights: list[float]) -> Rail | None:
        return next(filter(None, map(self._try, heights)), None)

    def _try(self, top: float) -> Rail | None:
        """Every rib must either have the wood for a hook, or end below the rail."""
        site = self.site
        mouth = self._mouth(top)
        wood = mouth.between(UP, mouth.low[UP] - site.bolt.washer / 2, top + OVER_HOOK * site.bolt.washer)
        wood = wood.between(OUT, self.wall + 2 * HOOK_PLAY, mouth.high[OUT] + site.bolt.washer)
        rail = Rail(top)
        for module in self.modules:
            hooks = rail.hooks[module] = []
            for rib in module.ribs:
                if site.bounds(rib[-1:]).high[UP] < mouth.low[UP]:
                    continue
                pieces = [piece for piece in rib if has_wood(piece, site.trace(piece, wood), module.others)]
                if not pieces:
                    return None
                hooks += pieces
            # The last rib is the nearest to the side that is still open when the module goes up.
            windows = (self._window(hook, top) for hook in reversed(hooks))
            lock = next((window for window in windows if window.has_room(module.others)), None)
            if lock is None:
                return None
            rail.locks[module] = lock
        return rail

    def _block(self, top: float) -> Cuboid:
        """A rail, as yet of no length."""
        front = self.wall + rail_reach(self.site) - TOUCH
        return Cuboid(np.array([0, top - rail_height(self.site), front - self.site.sheet]), np.array([0, top, front]))

    def _mouth(self, top: float) -> Cuboid:
        """The open part of a notch. It is tall enough for the hook to be lifted over the lip."""
        rail = self._block(top)
        lip = LIP * self.site.bolt.washer
        mouth = rail.between(UP, rail.low[UP] - lip - DROP_PLAY, top - lip + HOOK_PLAY)
        return mouth.between(OUT, self.wall - 1, rail.high[OUT] + TOUCH)

    def _window(self, hook: Part, top: float) -> Window:
        rail = self._block(top)
        height = rail.low[UP] + BELOW_PACKER * self.site.bolt.washer / 2
        at = np.array([self.site.bounds([hook]).middle[ACROSS], height, rail.high[OUT]])
        return Window(self.site, window_sizes(self.site), hook, at @ self.site.axes, -self.site.axes[OUT])

    def cut(self, rail: Rail, letters: str) -> None:
        """Cut the hooks, and the rail in lengths that fit the sheet. Raises a Fault."""
        site = self.site
        block = self._block(rail.top)
        mouth = self._mouth(rail.top)
        throat = mouth.between(UP, mouth.low[UP], rail.top + TOUCH)
        throat = throat.between(OUT, block.low[OUT] - HOOK_PLAY, mouth.high[OUT])
        hooks = [hook for each in rail.hooks.values() for hook in each]
        for hook in hooks:
            hook.cut(site.trace(hook, mouth), site.trace(hook, throat))

        span = site.bounds(hooks).inset(ACROSS, -OVERRUN * site.bolt.washer)
        block = block.between(ACROSS, span.low[ACROSS], span.high[ACROSS])
        nuts = {module: site.axes @ lock.at for module, lock in rail.locks.items()}
        longest = min(max(room_on(site.options)), LONGEST_RAIL)
        clear = site.nominal + site.bolt.washer
        for number, length in enumerate(divide(site, block, ACROSS, longest, list(nuts.values()), clear), 1):
            face = site.plate(f"{letters}{number}-F", "rail", length.inset(ACROSS, TOUCH), OUT, 1)
            for module, nut in nuts.items():
                if length.low[ACROSS] < nut[ACROSS] < length.high[ACROSS]:
                    rail.bolts[module] = rail.locks[module].cut(face)
                    ring(face, rail.locks[module])
            self._pack(rail, f"{letters}{number}", face, length.inset(ACROSS, TOUCH))

    def _pack(self, rail: Rail, name: str, face: Part, block: Cuboid) -> None:
        """Give one length of rail its packers, its screws and its steps."""
        site = self.site
        washer = site.bolt.washer
        band = block.between(UP, block.low[UP] + BELOW_PACKER * washer, block.high[UP] - LIP * washer)
        parts = [face]
        for layer in range(1, packers(site) + 1):
            back = block.low[OUT] - layer * (site.sheet + TOUCH)
            parts.append(site.plate(f"{name}-P{layer}", "rail", band.between(OUT, back, back + site.sheet), OUT, 1))

        run = band.inset(ACROSS, 1.5 * washer)
        levels = np.linspace(run.low[ACROSS], run.high[ACROSS], 1 + math.ceil(run.size[ACROSS] / rail.pitch))
        on_face = moved(band.middle, OUT, block.high[OUT])
        on_face = moved(on_face, UP, band.low[UP] + SCREW_LINE * washer)
        screws = [wall_screw(site, moved(on_face, ACROSS, level), parts) for level in levels]
        rail.screws += screws
        for part in parts:
            engrave(part, part.name, direction=1)

        behind = ", ".join(part.name for part in parts[1:])
        screw_on = (
            f"Countersink the row of holes in {face.name} on its engraved face. Push the screws through it and through "
            f"{behind} behind it, and screw it to the wall at the holes marked {face.name}, with its name upright."
        )
        text = " ".join([*fit_nuts(site, face, "plain"), screw_on])
        rail.site_steps.append(Step(text, SITE, parts, -site.axes[OUT], screws))
