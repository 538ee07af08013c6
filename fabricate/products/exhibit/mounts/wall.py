"""The wall mount: two rails that carry the modules, and an apron under them for a cane to meet."""

import math

import numpy as np

from fabricate.messages import Message
from fabricate.products.cures.faults import Fault
from fabricate.project.values.units import round_up

from ..parts.guesses import smaller_tiles
from ..parts.loads import (
    BEARING,
    EMBEDMENT,
    GRAVITY,
    HANDRAIL,
    LEANING,
    SHEAR,
    Check,
    bent_flat,
    bent_on_edge,
    direct,
    worst,
)
from ..parts.part import TOUCH, mass_of
from ..parts.steps import SITE, Fastener, Step
from ..parts.stock import room_on
from ..structure.model import Footing, Module, Structure
from ..structure.site import ACROSS, OUT, UP, Site
from .ballast import weigh
from .beam_checks import THICKER, rib_check, splice_checks, worst_ribs
from .boxes import BACK, PlywoodBox, bench_steps, label_boxes, make_boxes
from .footings import rib_depth
from .joinery import least_height, least_side
from .mounting import Mounting, VenueFixing
from .rails import HOOK_PLAY, LIP, OVER_HOOK, PRYING, Rail, RailMaker, rail_height, rail_reach, wall_screw
from .windows import JAMB, window_sizes

# In mm. The US Access Board's guide lets nothing above 685 stand out over 100 beyond what a cane meets.
CANE_HEIGHT = 680.0
OVERHANG = 90.0
APRON_HEIGHT = 300.0  # the lever by which its screws hold it level
UNDER_APRON = 10.0  # the least, so that an uneven floor cannot lift it
OVER_APRON = 2.0  # so that the modules hang on the rails, even if the holes are a little out
ARM_ROOM = 150.0  # between the board and the wall, to reach a bolt


def wall_footing(site: Site) -> Footing:
    bottom = site.board_bottom(CANE_HEIGHT + _tallest_apron(site), 0)
    window = window_sizes(site).reach
    joints = site.tails + 2 * JAMB * site.bolt.diameter + window + rail_reach(site)
    depth = round(max(rib_depth(site, bottom), joints, ARM_ROOM))
    return Footing(bottom, depth, depth)


def _tallest_apron(site: Site) -> float:
    return min(APRON_HEIGHT, min(room_on(site.options)))


def hang_on_wall(site: Site, structure: Structure, footing: Footing) -> Mounting:
    wall = site.board.rear - footing.rib_depth - HOOK_PLAY
    maker = RailMaker(site, structure.modules, wall)
    rails = maker.highest_and_lowest()
    if not rails:
        cure = {"exhibit.eye_height": round(site.options.eye_height + 2 * rail_height(site))}
        raise Fault("The ribs are too short to be hooked on a rail", cure)
    for rail, letters in zip(rails, ("RU", "RL")):
        maker.cut(rail, letters)

    boxes = _apron(site, structure, footing, wall)
    screws = {box: _apron_screws(site, box) for box in boxes if box.cell.low[OUT] < wall + site.sheet}
    label_boxes(boxes)

    steps = [_apron_step(site, box, screws.get(box, [])) for box in boxes]
    steps += [box.closing_step(site) for box in boxes]
    steps += [step for rail in rails for step in rail.site_steps]
    steps[0].text = f"Drill the wall through wall-template, and fit plugs that suit the wall. {steps[0].text}"
    for module in structure.modules:
        text = (
            f"Hook {module.name} on the rails, and slide it sideways until its windows are at their ringed holes. "
            "From the side that is still open, put a bolt through each window and tighten it with a spanner."
        )
        steps.append(Step(text, SITE, module.parts, -site.board.across, [rail.bolts[module] for rail in rails]))

    fixings = [fixing for rail in rails for fixing in _rail_fixings(site, maker, rails, rail)]
    for box, each in screws.items():
        fixings += _apron_fixings(site, boxes, box, each)
    mounting = Mounting(bench_steps(boxes), steps, _checks(site, maker, rails), fixings=fixings)
    if not boxes:
        cause = Message(
            "The panels come so near the floor that there is no room for an apron. "
            "Check that a cane meets the exhibit all along its width."
        )
        higher = {"exhibit.eye_height": round_up(site.options.eye_height + UNDER_APRON + least_height(site))}
        mounting.warnings.append(Fault(cause, smaller_tiles(site.sizes.edge), higher))
    return mounting


def _apron(site: Site, structure: Structure, footing: Footing, wall: float) -> list[PlywoodBox]:
    top = footing.bottom - OVER_APRON
    underside = max(top - _tallest_apron(site), site.floor + UNDER_APRON)
    if top - underside < least_height(site):
        return []
    above = site.bounds(structure.parts)
    front = max(above.high[OUT] - OVERHANG, site.board.front, wall + least_side(site))
    block = above.between(UP, underside, top).between(OUT, wall + TOUCH, front)
    lacking = max(0, least_side(site) - block.size[ACROSS])
    return make_boxes(site, block.inset(ACROSS, -lacking / 2), "AP", "apron", [])


def _apron_screws(site: Site, box: PlywoodBox) -> list[Fastener]:
    """Two, high in the back wall of a box, between the slots at its corner and those for its deck."""
    washer = site.bolt.washer
    run = box.inside.inset(ACROSS, 2.25 * washer)
    height = run.high[UP] - min(2.5 * washer, run.size[UP] / 3)
    places = [np.array([run.end(ACROSS, side), height, run.low[OUT]]) for side in (-1, 1)]
    return [wall_screw(site, place, [box.walls[BACK]]) for place in places]


def _apron_step(site: Site, box: PlywoodBox, screws: list[Fastener]) -> Step:
    back = box.walls[BACK].name
    if not box.joining_bolts:
        fix = f"From inside, screw it to the wall at the holes marked {back}."
    elif screws:
        fix = f"From inside, screw it to the wall at the holes marked {back}, and bolt it to {box.mates}."
    else:
        fix = f"From inside, bolt it to {box.mates}."
    text = f"Prop {box.name} up, open at the top. {fix}"
    if screws:
        text = f"Countersink the upper pair of holes in {back} on its engraved face. {text}"
    return Step(text, SITE, box.tray, -site.axes[OUT], screws + box.joining_bolts)


def _levels(site: Site, rails: list[Rail]) -> tuple[float, float]:
    """The two heights at which a rib is held. On a single rail, it also bears on that rail's lower edge."""
    high = rails[0].top
    return min(rails[-1].top, high - rail_height(site)), high


def _forces(
    site: Site, maker: RailMaker, rails: list[Rail], rail: Rail, module: Module, load: float
) -> tuple[float, float]:
    """The pull away from the wall, and the shear, of a module on one rail, by moments about the other.

    The load pulls at the top or the foot of the board, beyond the rails. The weight hangs before the wall, so it pulls
    on the upper rail, and is not counted on to relieve the lower. Either rail may carry all of the shear.
    """
    mass, centre = weigh(module.parts, site.options.density)
    weight = mass * GRAVITY
    low, high = _levels(site, rails)
    board = site.bounds(module.boards)
    if rail is rails[0]:
        moment = load * (board.high[UP] - low) + weight * (centre @ site.axes[OUT] - maker.wall)
    else:
        moment = load * (high - board.low[UP])
    return float(moment / (high - low)), weight + load


def _rail_fixings(site: Site, maker: RailMaker, rails: list[Rail], rail: Rail) -> list[VenueFixing]:
    """Any two screws may have to hold the worst module by themselves; or any one, if it hangs by one hook."""
    forces = [
        np.divide(_forces(site, maker, rails, rail, module, HANDRAIL), min(len(hooks), 2))
        for module, hooks in rail.hooks.items()
    ]
    pull, shear = np.max(forces, axis=0)
    return [VenueFixing(screw.at, screw.joins[0].name, float(PRYING * pull), float(shear)) for screw in rail.screws]


def _apron_fixings(site: Site, boxes: list[PlywoodBox], box: PlywoodBox, screws: list[Fastener]) -> list[VenueFixing]:
    """With the load on its front edge, a row of boxes from the wall outwards turns about its lowest edge."""
    row = [each for each in boxes if each.cell.low[ACROSS] == box.cell.low[ACROSS]]
    depth = sum(each.block.size[OUT] for each in row)
    weight = GRAVITY * mass_of([part for each in row for part in each.parts], site.options.density)
    lever = screws[0].at[UP] - box.block.low[UP]
    pull = (HANDRAIL + weight / 2) * depth / lever / len(screws)
    shear = (HANDRAIL + weight) / len(screws)
    return [VenueFixing(screw.at, screw.joins[0].name, float(pull), shear) for screw in screws]


def _checks(site: Site, maker: RailMaker, rails: list[Rail]) -> list[Check]:
    """The worst of each member, from the ribs to the wall."""
    ribs = [check for module in maker.modules for check in _rib_checks(site, module, rails)]
    paths = [_hanging_checks(site, maker, rails, rail, module) for rail in rails for module in maker.modules]
    lifted = f"{LEANING:g} N upwards, on one module"
    in_rail = len(rails) * site.bolt.diameter * site.sheet
    return [
        *worst_ribs(ribs),
        *(worst(list(of_a_kind)) for of_a_kind in zip(*paths)),
        direct("locking bolt, in its rail", lifted, LEANING, in_rail, EMBEDMENT, THICKER),
    ]


def _hanging_checks(site: Site, maker: RailMaker, rails: list[Rail], rail: Rail, module: Module) -> list[Check]:
    """A module's hooks on one rail share its pull and its weight. Each hands its share to the nearest screw."""
    load = f"its weight and {LEANING:g} N, on one module"
    pull, shear = _forces(site, maker, rails, rail, module, LEANING)
    count = len(rail.hooks[module])
    pull /= count
    shear /= count

    sheet = site.sheet
    lip = LIP * site.bolt.washer
    hook = f"hook of {module.name}"
    hook_width = rail_reach(site) - sheet - 2 * HOOK_PLAY
    screw = rail.screws[0].hardware
    pitch = np.diff([each.at @ site.axes[ACROSS] for each in rail.screws]).max()
    under_head = math.pi / 4 * (screw.head_width**2 - screw.hole**2)
    return [
        bent_on_edge(hook, load, pull * lip / 2, sheet, hook_width, THICKER),
        direct(f"{hook}, in shear above the rail", load, shear, OVER_HOOK * site.bolt.washer * sheet, SHEAR, THICKER),
        direct(f"{hook}, on the rail", load, shear, sheet**2, BEARING, THICKER),
        # The lip stands above the packer, and the pull spreads down it at 45°.
        bent_flat("lip of a rail", load, pull * lip / 2, sheet + lip, sheet, THICKER),
        # A rail is a beam between two screws, with a hook's pull in the middle.
        bent_flat("rail", load, pull * pitch / 4, rail_height(site), sheet, THICKER),
        direct("screw of a rail, under its head", load, PRYING * pull, under_head, BEARING, THICKER),
        direct("screw of a rail, in its hole", load, shear, screw.diameter * sheet, EMBEDMENT, THICKER),
    ]


def _rib_checks(site: Site, module: Module, rails: list[Rail]) -> list[Check]:
    """A rib is a beam between the rails; a push moves along it, and bends it most where it is.

    A push on either end of the board bends it too: as a cantilever as far as the nearer rail, and less from there on.
    """
    low, high = _levels(site, rails)
    board = site.bounds(module.boards)
    foot, top = board.low[UP], board.high[UP]
    share = LEANING / len(module.ribs)
    load = f"{LEANING:g} N at any height, on one module"

    def moment(level: float) -> float:
        up = (level - low) / (high - low)
        from_top = min(top - level, (top - high) * up)
        from_foot = min(level - foot, (low - foot) * (1 - up))
        return float(share * max(up * (high - level), from_top, from_foot))

    ribs = [rib_check(site, rib, load, moment, foot, high) for rib in module.ribs if site.bounds(rib).high[UP] > high]
    return ribs + splice_checks(site, module, load, moment)
