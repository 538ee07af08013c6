"""The chapter on how strong and how steady the exhibit is."""

from collections import Counter

from fabricate.drawing.documents.figures import Figure, Typesetter

from ..assembly import Assembly
from ..parts.loads import HANDRAIL, PUSH_HEIGHT
from ..reports.safety import SafetyReport, safety_report, warnings_for_the_venue


def strength(assembly: Assembly, setter: Typesetter) -> list[Figure]:
    """The same figures as in report.json."""
    report = safety_report(assembly)
    warnings = [setter.paragraph(str(warning)) for warning in warnings_for_the_venue(assembly)]
    figures = setter.section("Warnings", *warnings) if warnings else []
    if report["tipping_push_n"] is not None:
        figures += setter.section("Tipping", *setter.table(_tipping(report), (0.2, 0.8)))
    if report["fixings"]:
        heading = f"Loads on each anchor or fixing, when someone pushes or pulls with {HANDRAIL:g} N"
        advice = setter.paragraph("Choose anchors and plugs that carry these loads in the venue's floor or wall.")
        figures += setter.section(heading, advice, *setter.table(_fixings(report), (0.4, 0.2, 0.2, 0.2)))
    checks = setter.table(_checks(report), (0.62, 0.13, 0.13, 0.12))
    return figures + setter.section("Strength", setter.paragraph(report["checks_assume"]), *checks)


def _tipping(report: SafetyReport) -> list[tuple[str, str]]:
    height = PUSH_HEIGHT / 1000
    push = f"The least level push that tips it without anchors, at {height:g} m, or at its top if that is lower"
    rows = [
        (f"{report['tipping_push_n']:,.0f} N", push),
        (f"{report['tipping_angle_deg']:.0f}°", "The least tilt at which it falls"),
    ]
    if report["ballast_kg"]:
        rows.append((f"{report['ballast_kg']:g} kg", "The ballast, without which neither figure holds"))
    return rows


def _fixings(report: SafetyReport) -> list[tuple[str, ...]]:
    alike = Counter((fixing["holds"], fixing["pull_n"], fixing["shear_n"]) for fixing in report["fixings"])
    rows: list[tuple[str, ...]] = [("Through", "How many", "Pull", "Shear")]
    for (name, pull, shear), count in alike.items():
        rows.append((name, str(count), f"{pull:,.0f} N", f"{shear:,.0f} N"))
    return rows


def _checks(report: SafetyReport) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("Member, load and formula, in N and mm", "MPa", "Limit", "")]
    for check in report["checks"]:
        stress, limit = check["stress_mpa"], check["limit_mpa"]
        what = f"{check['member']}: {check['load']}\n{check['formula']}"
        rows.append((what, f"{stress:.2f}", f"{limit:g}", "OVER" if stress > limit else "within"))
    return rows
