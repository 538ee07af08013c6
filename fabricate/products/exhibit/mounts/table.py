"""The table mount: a low, closed base under all that stands, with the ribs bolted to its deck."""

from ..parts.loads import FINGER, flat_limit
from ..parts.part import TOUCH
from ..parts.steps import SITE, Fastener, Step
from ..structure.model import Footing, Module, Structure
from ..structure.rib_shape import FEWEST_RIBS
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site
from .ballast import footprint
from .beam_checks import USED, standing_checks
from .boxes import PlywoodBox, bench_steps, label_boxes, make_boxes
from .footings import foot_for, standing_footing
from .joinery import least_height, least_side
from .mounting import Mounting
from .windows import Window, farthest_apart, ribs_too_small, ring, window_sizes, windows_along_foot


def table_footing(site: Site) -> Footing:
    """The ribs' feet are deep enough that their bolts do not overload the deck, whose stress is 1.5·pull/t²."""
    bottom = site.board_bottom(least_height(site), least_height(site))
    most_pull = USED * flat_limit(site.nominal) * site.nominal**2 / 1.5
    lever = FINGER * (site.shadow.high[UP] - bottom) / (FEWEST_RIBS * most_pull)
    return standing_footing(site, bottom, foot_for(lever, site.bolt))


def stand_on_table(site: Site, structure: Structure, footing: Footing) -> Mounting:
    windows = {module: _foot_windows(site, module, footing) for module in structure.modules}
    nuts = [site.axes @ window.at for each in windows.values() for window in each]
    boxes = make_boxes(site, _base(site, structure, footing), "PL", "plinth", nuts)
    feet: dict[Module, list[Fastener]] = {module: [] for module in windows}
    for module, each in windows.items():
        for window in each:
            deck = next(box.deck for box in boxes if box.lies_under(site.axes @ window.at))
            feet[module].append(window.cut(deck))
            ring(deck, window)
    label_boxes(boxes)

    steps = [_setting_down(site, box) for box in boxes]
    steps += [box.closing_step(site) for box in boxes]
    for module, bolts in feet.items():
        text = (
            f"Stand {module.name} on the deck, and slide it sideways until the slots in its ribs are over their holes. "
            "Keep it steady while a bolt is dropped through each window, and tightened with a spanner."
        )
        steps.append(Step(text, SITE, module.parts, -site.board.across, bolts))
    checks = standing_checks(site, boxes, feet, FINGER, site.shadow.high[UP])
    whole = Cuboid(boxes[0].block.low, boxes[-1].block.high)
    return Mounting(bench_steps(boxes), steps, checks, footprint(site, whole))


def _base(site: Site, structure: Structure, footing: Footing) -> Cuboid:
    block = site.bounds(structure.parts).between(UP, site.floor, footing.bottom - TOUCH)
    rim = site.nominal + site.bolt.washer  # so that no nut falls on an outer wall
    for axis in (ACROSS, OUT):
        lacking = least_side(site) - block.size[axis]
        block = block.inset(axis, -max(rim, lacking / 2))
    return block


def _foot_windows(site: Site, module: Module, footing: Footing) -> list[Window]:
    """Two for each rib, as far apart as they have room; one if there is room for no more. Raises a Fault."""
    sizes = window_sizes(site)
    windows = []
    for foot, *_ in module.ribs:
        free = windows_along_foot(site, sizes, module, foot, footing.bottom)
        windows += [free[level] for level in farthest_apart(sizes, list(free))]
    if not windows:
        raise ribs_too_small(site, module.name)
    return windows


def _setting_down(site: Site, box: PlywoodBox) -> Step:
    text = f"Set {box.name} down at the back left, with {box.name}-F towards the panels' side."
    if box.joining_bolts:
        text = f"Set {box.name} down against {box.mates}, facing the same way, and bolt the walls together."
    return Step(text, SITE, box.tray, -site.axes[UP], box.joining_bolts)
