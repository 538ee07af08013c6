"""What the maker of a lattice is told at once of its struts, bridges and posts."""

from fabricate.messages import Message
from fabricate.products.protocol import SummaryLine
from fabricate.project.settings import Settings
from fabricate.project.values.units import plural, round_up
from fabricate.surface.model import Surface

from ..solid.body import StrutFigures
from ..solid.model_size import size_of
from ..styles.lattice.model import THINNEST

LONGEST_BRIDGE = 50.0  # mm; a chosen limit, for PLA with a good fan


def strut_summary(struts: StrutFigures) -> list[SummaryLine]:
    overhang, bridge = struts["overhang_deg"], struts["longest_bridge_mm"]
    if bridge:
        hardest = f"The struts overhang by {overhang:.0f}°, and the bridges are up to {bridge:.0f} mm long."
    else:
        hardest = f"The struts overhang by {overhang:.0f}°."
    lines = [SummaryLine("", "print/test-piece", f"print this first. {hardest}")]
    if struts["snap_off_posts"]:
        posts = plural(struts["snap_off_posts"], "post")
        lines.append(SummaryLine("", "print/model", f"has {posts} with a thin neck, to take off after printing."))
    return lines


def strut_warnings(struts: StrutFigures, surface: Surface, settings: Settings) -> list[str]:
    warnings: list[str] = []
    bridge = struts["longest_bridge_mm"]
    if bridge > LONGEST_BRIDGE:
        size = size_of(surface, settings).scaled(LONGEST_BRIDGE / bridge)
        warnings.append(
            f"Bridges are up to {bridge:g} mm long, and any over {LONGEST_BRIDGE:g} mm may sag. "
            f"Give {size.in_words} or less, or see how the test piece prints."
        )
    least = round_up(THINNEST * settings.print.nozzle)
    if settings.print.wall < least:
        words = "Struts under {least:g} mm thick are frail with this nozzle. Give a larger {print.wall}."
        warnings.append(Message(words, least=least))
    if struts["corners_left_out"]:
        words = (
            "The lattice leaves out {corners} of the rim that would hang where no post can reach. "
            "Another {tiling.turn} may keep the whole patch."
        )
        warnings.append(Message(words, corners=plural(struts["corners_left_out"], "corner")))
    return warnings
