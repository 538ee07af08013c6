"""How the exhibit stands up to the public: tipping, the loads on its fixings, and the beam checks."""

import math
from typing import TypedDict

from fabricate.geometry.arrays import rounded
from fabricate.messages import Change, Key, Message, Value, joined
from fabricate.project.values.units import plural

from ..assembly import Assembly
from ..mounts.ballast import margin
from ..parts.loads import ASSUMED, GRAVITY, PUSH_HEIGHT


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


class SafetyReport(TypedDict):
    tipping_angle_deg: float | None  # None on a wall
    tipping_push_n: float | None  # likewise; level, at 1.5 m or at the top if that is lower, with no anchors
    ballast_kg: float
    anchor_force_n: float | None  # the pull on one anchor at a push of 890 N; None unless it is on the floor
    fixings: list[FixingReport]  # in the floor or the wall, at 890 N
    checks: list[CheckReport]
    checks_assume: str


def safety_report(assembly: Assembly) -> SafetyReport:
    mounting = assembly.mounting
    report = SafetyReport(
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
        weight = assembly.weight
        inside = margin(weight, mounting.footprint)
        eye_height = assembly.settings.eye_height
        top = max(part.solid.bounding_box()[4] for part in assembly.exhibit) + eye_height
        report["tipping_angle_deg"] = rounded(math.degrees(math.atan2(inside, weight.centre[1] + eye_height)), 1)
        report["tipping_push_n"] = rounded(weight.mass * GRAVITY * inside / min(PUSH_HEIGHT, top), 1)
        report["anchor_force_n"] = max((fixing["pull_n"] for fixing in report["fixings"]), default=None)
    return report


def safety_warnings(assembly: Assembly) -> list[str]:
    options = assembly.settings
    warnings = list(assembly.mounting.warnings)
    push = safety_report(assembly)["tipping_push_n"]
    if options.mount == "floor" and push is not None and push < options.least_push:
        cause = f"A push of {push:.0f} N tips the exhibit, which is less than {options.least_push:g} N."
        cure = "Anchor it." if options.ballast is None else Message("Anchor it, or give more {exhibit.ballast}.")
        warnings.append(joined(" ", [cause, cure]))
    if options.mount != "floor" and options.ballast:
        words = "{exhibit.ballast} is left out: only {floor} takes ballast, and this is {mount}."
        floor = Change("exhibit.mount", "floor")
        warnings.append(Message(words, floor=floor, mount=Value("exhibit.mount", options.mount)))

    over = [check for check in assembly.checks if check.share > 1]
    if over:
        members = [f"{check.member}, {math.ceil(100 * (check.share - 1))}% over ({check.load})" for check in over]
        cause = f"The stress is over its limit in {plural(len(over), 'beam check')}: {'; '.join(members)}."
        keys = joined(" and ", dict.fromkeys(Key(check.setting) for check in over))
        words = "{cause} Give a greater {keys}, or keep the exhibit out of reach."
        warnings.append(Message(words, cause=cause, keys=keys))
    return warnings
