"""How the exhibit stands up to the public: reach, fingers, tipping, the loads on fixings, and the beam checks."""

import math
from typing import TypedDict

import shapely

from fabricate.geometry.arrays import Point, rounded
from fabricate.messages import Change, Message, Value
from fabricate.products.cures.faults import Fault
from fabricate.project.values.units import plural

from ..assembly import Assembly
from ..mounts.ballast import margin
from ..parts.guesses import SIZE_STEP, larger_tiles
from ..parts.loads import ASSUMED, GRAVITY, LARGER_TILES, PUSH_HEIGHT, SMALLER_BIT, Check
from ..parts.sizes import Sizes
from ..parts.stock import thicker
from ..visitor.enclosure import HEIGHT
from ..visitor.station import Station

FINGER_TRAP = (8.0, 25.0)  # mm; the usual range of gaps that take a child's finger and may hold it
# Tiles of this edge, on brackets of this sheet, usually bear a hand. In mm; about those of the template museum.
STURDY_EDGE = 140.0
STURDY_BRACKET = 9.0
HEAVY_SHEET = 18.0  # mm; beyond it a guess goes one sheet at a time, since the modules grow hard to carry
FINE_BIT = 3.0  # mm; it cuts the slot of the smallest bolt, which can then take the place of a tie


class FixingReport(TypedDict):
    holds: str
    at_mm: list[float]  # in the view frame
    pull_n: float
    shear_n: float


class CheckReport(TypedDict):
    member: str
    load: str
    formula: str
    stress_mpa: float
    limit_mpa: float


class BarrierReport(TypedDict):
    height_mm: float
    length_mm: float
    posts_mm: list[list[float]]  # their middles in turn, as x and z of the view frame; the gate follows the first
    closed: bool  # the last post is joined to the first; if not, both stand at the wall
    side_view_mm: list[float]  # as x and z
    floor_mm: list[float]  # what is needed with the visitors' ways, along the board and square to it


class SafetyReport(TypedDict):
    reach_mm: float | None  # level, from the barrier to the nearest panel; None on a table
    barrier: BarrierReport | None  # likewise
    joints: int  # between two panels
    finger_traps: int  # those of them that are from 8 to 25 mm wide
    tipping_angle_deg: float | None  # None on a wall
    tipping_push_n: float | None  # likewise; level, at 1.5 m or at the top if that is lower, with no anchors
    ballast_kg: float
    anchor_force_n: float | None  # the pull on one anchor at a push of 890 N; None unless it is on the floor
    fixings: list[FixingReport]  # in the floor or the wall, at 890 N
    checks: list[CheckReport]
    checks_assume: str


def safety_report(assembly: Assembly) -> SafetyReport:
    mounting = assembly.mounting
    barrier = assembly.station.barrier
    widths = assembly.joint_widths
    report = SafetyReport(
        reach_mm=rounded(barrier.reach, 1) if barrier else None,
        barrier=_barrier_report(assembly.station),
        joints=len(widths),
        finger_traps=sum(1 for width in widths if FINGER_TRAP[0] <= width <= FINGER_TRAP[1]),
        tipping_angle_deg=None,
        tipping_push_n=None,
        ballast_kg=mounting.ballast,
        anchor_force_n=None,
        fixings=[
            FixingReport(holds=holds, at_mm=rounded(at, 1), pull_n=round(pull), shear_n=round(shear))
            for at, holds, pull, shear in mounting.fixings
        ],
        checks=[
            CheckReport(member=member, load=load, formula=formula, stress_mpa=round(stress, 2), limit_mpa=limit)
            for member, load, formula, stress, limit, _ in assembly.checks
        ],
        checks_assume=ASSUMED,
    )
    if mounting.footprint is not None:
        angle, push = _tipping(assembly, mounting.footprint)
        report["tipping_angle_deg"] = angle
        report["tipping_push_n"] = push
        report["anchor_force_n"] = max((fixing["pull_n"] for fixing in report["fixings"]), default=None)
    return report


def _tipping(assembly: Assembly, footprint: shapely.Polygon) -> tuple[float, float]:
    """The angle in degrees, and the push in N, that tip the exhibit."""
    weight = assembly.weight
    inside = margin(weight, footprint)
    eye_height = assembly.settings.eye_height
    top = max(part.solid.bounding_box()[4] for part in assembly.exhibit) + eye_height
    angle = math.degrees(math.atan2(inside, weight.centre[1] + eye_height))
    return rounded(angle, 1), rounded(weight.mass * GRAVITY * inside / min(PUSH_HEIGHT, top), 1)


def _barrier_report(station: Station) -> BarrierReport | None:
    barrier, ways = station.barrier, station.ways
    if not barrier or not ways:
        return None

    def in_view(point: Point) -> list[float]:
        return [rounded(point.real, 1), rounded(station.places.distance - point.imag, 1)]

    return BarrierReport(
        height_mm=HEIGHT,
        length_mm=round(barrier.line.length),
        posts_mm=[in_view(post) for post in barrier.posts],
        closed=barrier.wall is None,
        side_view_mm=in_view(ways.side_view),
        floor_mm=[math.ceil(length) for length in ways.size],
    )


def warnings_for_the_venue(assembly: Assembly) -> list[str | Fault]:
    """All that concern the exhibit as it stands, and not the cutting of it."""
    return [
        *overloads(assembly.checks, assembly.sizes, assembly.settings.mount),
        *_tips_over(assembly),
        *_idle_ballast(assembly),
        *assembly.mounting.warnings,
        *assembly.structure.warnings,
        *assembly.station.warnings,
    ]


def _tips_over(assembly: Assembly) -> list[Fault]:
    options, mounting = assembly.settings, assembly.mounting
    if options.mount != "floor" or mounting.footprint is None:
        return []
    _, push = _tipping(assembly, mounting.footprint)
    if push >= options.least_push:
        return []
    words = "A push of {push:.0f} N tips the exhibit, which is less than {least:g} N. Anchor it."
    cause = Message(words, push=push, least=options.least_push)
    if options.ballast is None:  # then the plinth is full
        return [Fault(cause, larger_tiles(assembly.sizes.edge))]
    return [Fault(cause, {"exhibit.ballast": mounting.enough_ballast})]


def _idle_ballast(assembly: Assembly) -> list[str]:
    options = assembly.settings
    if options.mount == "floor" or not options.ballast:
        return []
    words = "{exhibit.ballast} is left out: only {floor} takes ballast, and this is {mount}."
    return [Message(words, floor=Change("exhibit.mount", "floor"), mount=Value("exhibit.mount", options.mount))]


def overloads(checks: list[Check], sizes: Sizes, mount: str) -> list[Fault]:
    """One warning for all the checks that fail, if any does."""
    over = [check for check in checks if check.share > 1]
    if not over:
        return []
    members = [f"{check.member}, {math.ceil(100 * (check.share - 1))}% over ({check.load})" for check in over]
    words = "The stress is over its limit in {checks}: {members}."
    cause = Message(words, checks=plural(len(over), "beam check"), members="; ".join(members))
    by_share = sorted(over, key=lambda check: check.share)  # so that the worst has the last word on its setting
    stronger = {check.setting: _strong_enough(check, sizes) for check in by_share}
    if LARGER_TILES in stronger and mount != "table" and sizes.edge < STURDY_EDGE:
        stronger[LARGER_TILES] = STURDY_EDGE
        if sizes.bracket.nominal < STURDY_BRACKET:
            stronger["exhibit.bracket_thickness"] = STURDY_BRACKET
    return [Fault(cause, stronger, larger_tiles(sizes.edge))]


def _strong_enough(check: Check, sizes: Sizes) -> float:
    """A guess at a value for the check's setting. Most members grow stronger as the square of their size."""
    growth = math.sqrt(check.share)
    if check.setting == LARGER_TILES:
        return sizes.edge * max(growth, SIZE_STEP)
    if check.setting == SMALLER_BIT:
        return FINE_BIT
    stocks = {
        "exhibit.thickness": sizes.panel,
        "exhibit.bracket_thickness": sizes.bracket,
        "exhibit.structure_thickness": sizes.structure,
    }
    stock = stocks[check.setting]
    return min(thicker(stock, growth), max(HEAVY_SHEET, thicker(stock, 1)))
