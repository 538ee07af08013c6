"""What the maker of a lattice is told at once of its struts, bridges and posts."""

import numpy as np

from fabricate.messages import Message
from fabricate.products.cures.faults import Changes, Fault, scaled_by
from fabricate.products.protocol import SummaryLine
from fabricate.project.settings import Settings, TilingSettings
from fabricate.project.values.units import plural, round_up
from fabricate.surface.model import Surface

from ..solid.body import StrutFigures
from ..styles.lattice.model import THINNEST

LONGEST_BRIDGE = 50.0  # mm; a chosen limit, for PLA with a good fan
# A template's eye point may come nearer to a smaller model, which stretches its bridges. This is allowed for that,
# times the model's breadth over the eye's distance.
BRIDGE_SPARE = 0.07
TURNS = range(10)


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


def strut_warnings(struts: StrutFigures, surface: Surface, settings: Settings) -> list[Fault]:
    warnings = []
    bridge = struts["longest_bridge_mm"]
    if bridge > LONGEST_BRIDGE:
        words = "Bridges are up to {bridge:g} mm long, and any over {most:g} mm may sag."
        cause = Message(words, bridge=bridge, most=LONGEST_BRIDGE)
        spare = BRIDGE_SPARE * float(np.ptp(surface.points[:, 0])) / surface.eye if surface.eye else 0.0
        smaller = scaled_by((1 - spare) * LONGEST_BRIDGE / bridge, surface)
        warnings.append(Fault(cause, smaller, otherwise="The test piece shows whether your printer manages them."))
    least = round_up(THINNEST * settings.print.nozzle)
    if settings.print.wall < least:
        cause = Message("Struts under {least:g} mm thick are frail with this nozzle.", least=least)
        warnings.append(Fault(cause, {"print.wall": least}))
    if struts["corners_left_out"]:
        words = "The lattice leaves out {corners} of the rim that would hang where no post can reach."
        cause = Message(words, corners=plural(struts["corners_left_out"], "corner"))
        warnings.append(Fault(cause, *_other_patches(settings.tiling)))
    return warnings


def _other_patches(tiling: TilingSettings) -> list[Changes]:
    """The same patch at each other turn. A file is not read again, so it gets a style that keeps every corner."""
    if tiling.file:
        return [{"print.style": "crate"}]
    return [{"tiling.turn": turn} for turn in TURNS if turn != tiling.turn]
