"""The floor mount: a row of bays under the ribs, with ballast and anchors. Long feet save ballast for little wood."""

import itertools
import math

import numpy as np

from fabricate.products.cures.faults import Fault

from ..parts.hardware import FloorAnchor
from ..parts.joints import fasten
from ..parts.loads import HANDRAIL, PUSH_HEIGHT
from ..parts.part import TOUCH, Part
from ..parts.steps import SITE, Fastener, Step
from ..parts.stock import room_on
from ..structure.model import Footing, Module, Structure
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site
from .ballast import ballast_needed, capacity, fill, footprint, overturning, weigh
from .bays import SHORTEST_TOE, Bay, Layout, clear_of_feet, make_bays
from .footings import standing_footing
from .joinery import least_height, least_side
from .mounting import Mounting, VenueFixing
from .plinth_checks import foot_bolts, foot_depth_for, height_for, plinth_checks, span_for
from .windows import Window, farthest_apart, ribs_too_small, windows_along_foot

EASY_LOAD = 80.0  # kg: three bags of sand, and the plinth itself. The feet grow until so much will do
MUCH_BALLAST = 100.0  # kg; more gets a note
LEAST_SPREAD = 0.6  # of the push's height, either way, however small the push that is asked for
FILLED = 0.4  # the least share of a trough that is free for ballast, between its sheets and its anchors
# In mm:
LONGEST_FOR_BALLAST = 3600.0  # to which the trough grows, to hold a ballast that is set
WIDEST_SPREAD = 1800.0  # to which the plinth grows, either way, to save ballast
PAST_KERB = 75.0  # that a panel may stand out beyond the toes, and so within 100 of the kerb
PAST_ENDS = 300.0  # likewise, beyond the plinth's ends; the US Access Board's guide allows 305 from a base
ANCHOR_INSET = 25.0  # from the sheets of a corner, which carry its pull


def floor_footing(site: Site) -> Footing:
    wanted = min(height_for(site, site.push), min(room_on(site.options)))
    bottom = site.board_bottom(wanted, least_height(site), sound=wanted)
    return standing_footing(site, bottom, foot_depth_for(site, site.push, bottom))


def stand_on_floor(site: Site, structure: Structure, footing: Footing) -> Mounting:
    push_height = min(PUSH_HEIGHT, site.bounds(structure.parts).high[UP] - site.floor)
    windows = _foot_windows(site, structure, footing)
    places = [site.axes @ window.at for each in windows.values() for window in each]
    layout = _layout(site, structure, footing, Cuboid(np.min(places, axis=0), np.max(places, axis=0)), push_height)
    span = span_for(site, layout, structure.modules, site.push, site.floor + push_height)
    bays = make_bays(site, layout, places, span)
    bolts = {module: [_bolt_down(site, bays, window) for window in each] for module, each in windows.items()}
    anchors = _anchors(site, bays)
    for bay in bays:
        bay.label()

    feet = site.bounds([foot for bay in bays for foot in bay.feet.values()])
    spaces = [bay.space for bay in bays]
    weight = weigh(structure.parts + [part for bay in bays for part in bay.parts], site.options.density)
    enough = min(ballast_needed(site, weight, feet, spaces, push_height), math.floor(capacity(spaces)))
    mass = site.choices.keep("ballast", enough) if site.options.ballast is None else site.options.ballast
    ballast = fill(site, {bay.name: bay.space for bay in bays}, mass)

    fixings = _fixings(site, anchors, feet, push_height)
    return Mounting(
        bench_steps=[step for bay in bays for step in bay.bench_steps],
        site_steps=_site_steps(site, bays, anchors, ballast, bolts),
        checks=plinth_checks(site, bays, bolts, site.push, site.floor + push_height, mass, fixings[0].pull),
        footprint=footprint(site, feet),
        ballast=mass,
        enough_ballast=enough,
        fixings=fixings,
        warnings=_ballast_note(site, mass),
    )


def _foot_windows(site: Site, structure: Structure, footing: Footing) -> dict[Module, list[Window]]:
    """Two for each rib, in two rows as far apart as all the ribs have room for. Raises a Fault."""
    sizes = foot_bolts(site, footing.bottom)
    free = {
        module: [windows_along_foot(site, sizes, module, foot, footing.bottom) for foot, *_ in module.ribs]
        for module in structure.modules
    }
    of_ribs = [set(windows) for each in free.values() for windows in each]
    rows = farthest_apart(sizes, sorted(set.intersection(*of_ribs)))
    if len(rows) < 2:
        raise ribs_too_small(site, "the board")
    return {module: [windows[row] for windows in each for row in rows] for module, each in free.items()}


def _layout(site: Site, structure: Structure, footing: Footing, bolts: Cuboid, push_height: float) -> Layout:
    """A trough with a wall under each row of `bolts`, and feet that spread about the centre of all the weight."""
    mass, centre = site.choices.once("weight on the plinth", lambda: weigh(structure.parts, site.options.density))
    counted_on = EASY_LOAD if site.options.ballast is None else min(site.options.ballast, EASY_LOAD)
    steady = 2 * overturning(site, push_height) / (mass + counted_on)
    spread = min(max(steady, LEAST_SPREAD * push_height), WIDEST_SPREAD)
    middle = np.average([site.axes @ centre, bolts.middle], axis=0, weights=[mass, EASY_LOAD])
    above = site.bounds(structure.parts)

    half = max(spread, least_side(site), _length_for_ballast(site, footing, bolts)) / 2
    skirt = _standing_edge(site, structure, footing)
    across = [
        *(bolts.end(ACROSS, side) + side * clear_of_feet(site) for side in (-1, 1)),
        *(middle[ACROSS] + side * half for side in (-1, 1)),
        *(skirt.end(ACROSS, side) for side in (-1, 1)),
    ]
    left = min(*across, above.low[ACROSS] + PAST_ENDS)
    right = max(*across, above.high[ACROSS] - PAST_ENDS)

    top = footing.bottom - TOUCH
    lid = skirt.between(ACROSS, left, right).between(UP, top - site.sheet, top)
    under_lid = lid.between(UP, site.floor, lid.low[UP] - TOUCH)
    trough = under_lid.between(OUT, bolts.low[OUT] - site.sheet / 2, bolts.high[OUT] + site.sheet / 2)
    toes = _toes(site, lid, middle[OUT], spread, above.high[OUT] - PAST_KERB)
    return Layout(trough, lid, under_lid.between(OUT, *toes))


def _length_for_ballast(site: Site, footing: Footing, bolts: Cuboid) -> float:
    """Of a trough that holds, as steel, the ballast that the settings give."""
    one_mm = Cuboid(np.zeros(3), np.array([1, footing.bottom - site.floor, bolts.size[OUT]]))
    return min((site.options.ballast or 0) / (FILLED * capacity([one_mm])), LONGEST_FOR_BALLAST)


def _standing_edge(site: Site, structure: Structure, footing: Footing) -> Cuboid:
    """Round the lower edges of the board and its ribs."""
    parts = [part for module in structure.modules for part in (*module.boards, *(rib[0] for rib in module.ribs))]
    corners = np.concatenate([part.face_corners for part in parts]) @ site.axes.T
    lowest = corners[corners[:, UP] < footing.bottom + 1]
    return Cuboid(lowest.min(axis=0), lowest.max(axis=0))


def _toes(site: Site, lid: Cuboid, middle: float, spread: float, under_panels: float) -> tuple[float, float]:
    """The levels of the feet's rear and front tips. Where the sheet is too short, steadiness comes first."""
    longest = max(room_on(site.options))
    half = min(spread, longest) / 2
    shortest = lid.inset(OUT, -SHORTEST_TOE * site.bolt.washer)
    rear = min(shortest.low[OUT], max(middle - half, shortest.high[OUT] - longest))
    front = max(shortest.high[OUT], min(max(middle + half, under_panels), rear + longest))
    return rear, front


def _bolt_down(site: Site, bays: list[Bay], window: Window) -> Fastener:
    point = site.axes @ window.at
    bay = next(bay for bay in bays if bay.lies_under(point))
    return window.cut_through(bay.lid, bay.walls[1 if point[OUT] > bay.inside.middle[OUT] else -1])


def _anchors(site: Site, bays: list[Bay]) -> list[Fastener]:
    """Cut a hole in each corner of the trough's bottom; or one at each end, if it is too narrow for two."""
    anchors = []
    for bay, end in ((bays[0], -1), (bays[-1], 1)):
        if len(bays) > 1:
            hand = "left" if end < 0 else "right"
            bay.bench_steps[0].text += f" With its large holes on your {hand}, its far edge takes {bay.walls[-1].name}."
        across = bay.inside.end(ACROSS, end) - end * ANCHOR_INSET
        levels = [bay.inside.end(OUT, side) - side * ANCHOR_INSET for side in (-1, 1)]
        if levels[1] - levels[0] < FloorAnchor().head_width:
            levels = [bay.inside.middle[OUT]]
        for level in levels:
            at = np.array([across, bay.inside.low[UP], level]) @ site.axes
            anchors.append(fasten(FloorAnchor(), at, -site.axes[UP], bay.bottom))
    return anchors


def _fixings(site: Site, anchors: list[Fastener], feet: Cuboid, push_height: float) -> list[VenueFixing]:
    """The anchors on the side that lifts take the whole moment; the weight is not counted on."""
    places = np.array([site.axes @ anchor.at for anchor in anchors])
    levers = []
    for axis, side in itertools.product((ACROSS, OUT), (-1, 1)):
        distances = np.sort(abs(places[:, axis] - feet.end(axis, side)))
        levers.append(distances[len(anchors) // 2 :].sum())
    pull = float(HANDRAIL * push_height / min(levers))
    return [VenueFixing(anchor.at, anchor.joins[0].name, pull, HANDRAIL / len(anchors)) for anchor in anchors]


def _site_steps(
    site: Site,
    bays: list[Bay],
    anchors: list[Fastener],
    ballast: dict[str, list[Part]],
    bolts: dict[Module, list[Fastener]],
) -> list[Step]:
    down = -site.axes[UP]
    text = f"Set {bays[0].name} down on the left, with its kerb towards the panels' side."
    steps = [Step(text, SITE, bays[0].frame, down)]
    for before, bay in itertools.pairwise(bays):
        text = f"Set {bay.name} down on the right of {before.name}, facing the same way, and bolt their feet together."
        steps.append(Step(text, SITE, bay.frame, down, bay.joining_bolts))

    text = (
        "Tape out the marks of floor-template.pdf now, and move the plinth until they all fit the room. "
        "Where the venue allows, drill the floor through the large holes at both ends, and fit the anchors. "
        "Tighten them now, without crushing the wood: the lids will close them in."
    )
    steps.append(Step(text, SITE, [], down, anchors))
    if ballast:
        shares = "; ".join(f"{len(pieces)} × {pieces[0].notes[0]} in {name}" for name, pieces in ballast.items())
        text = f"Spread the ballast evenly along the trough, clear of the windows in its walls: {shares}."
        steps.append(Step(text, SITE, [piece for pieces in ballast.values() for piece in pieces], down))
    for bay in bays:
        text = f"Bolt {bay.lid.name} on, its engraving down, with its holes over the slots in the walls."
        steps.append(Step(text, SITE, [bay.lid], down, bay.lid_bolts))
    for module, each in bolts.items():
        text = (
            f"Stand {module.name} on the plinth, and slide it sideways until its ribs' slots are over their holes. "
            "It can fall until it is bolted, so have a second person hold it. Drop a bolt through each window. "
            "Put a washer and a nut on each, in the window of the wall below, and tighten it with two spanners."
        )
        steps.append(Step(text, SITE, module.parts, -site.board.across, each))
    return steps


def _ballast_note(site: Site, mass: float) -> list[str | Fault]:
    if site.options.ballast is not None or mass <= MUCH_BALLAST:
        return []
    cause = f"The exhibit is light for a push of {site.options.least_push:g} N, so it takes {mass:g} kg of ballast."
    return [f"{cause} Anchors in the floor can take its place."]
