"""The tables: what to buy, how long it takes, and how strong and steady it is."""

from collections import Counter

from fabricate.drawing.documents.figures import Figure, Typesetter

from ..assembly import Assembly
from ..parts.loads import HANDRAIL, PUSH_HEIGHT
from ..reports.estimates import hardware, hours
from ..reports.safety import SafetyReport, safety_report, safety_warnings


def supplies(assembly: Assembly, setter: Typesetter) -> list[Figure]:
    figures = []
    to_buy = [(f"{quantity:,}", item) for item, quantity in hardware(assembly)]
    if to_buy:
        figures += setter.section("Hardware, without spares", *setter.table(to_buy, (0.12, 0.88)))
    tasks = hours(assembly)
    work = [(name, f"{time:.1f} h", assumption) for name, time, assumption in tasks]
    work.append(("In all", f"{sum(task.hours for task in tasks):.1f} h", "Round figures for planning; none was timed"))
    return figures + setter.section("Hours, and what they assume", *setter.table(work, (0.25, 0.12, 0.63)))


def strength(assembly: Assembly, setter: Typesetter) -> list[Figure]:
    """The same figures as in report.json."""
    report = safety_report(assembly)
    warnings = [setter.paragraph(warning) for warning in safety_warnings(assembly)]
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
    height = f"{PUSH_HEIGHT / 1000:g} m, or at its top if that is lower"
    rows = [
        (f"{report['tipping_push_n']:,.0f} N", f"The least level push that tips it without anchors, at {height}"),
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
