"""Refusing an exhibit that cannot be built. `cures.py` tries the guess that comes with each refusal."""

from fabricate.products.cures.faults import Fault
from fabricate.progress import Progress
from fabricate.project.settings import ExhibitSettings, Settings
from fabricate.project.values.units import round_down, round_up
from fabricate.surface.model import Surface

from .assembly import Assembly, assemble
from .parts.sizes import sizes_for
from .parts.stock import NOISE, Stock, fits, room_for, room_on, sheet_for

SMALLEST_EDGE = 40.0  # mm; a smaller panel has no room for its labels and brackets
WIDEST_KERF = 0.8  # of the thickness; a slot must be wider than the cut that makes it
BELOW_SURFACE = 5  # thicknesses left under the lowest point, for the panels' backs and the base
NARROWEST_SHEET = 0.6  # tile edges; even a panel with the widest joints needs more
LARGER_THAN_SHEET = "A part that cannot be divided is larger than the sheet"


def checked_assembly(surface: Surface, settings: Settings, progress: Progress) -> Assembly:
    """Raises a Fault, whatever is wrong."""
    options = settings.exhibit
    check_settings(surface, options)
    room = room_on(options)
    if min(room) < NARROWEST_SHEET * surface.edge:
        needed = (max(*room, 2 * surface.edge), 2 * surface.edge)
        raise Fault(LARGER_THAN_SHEET, {"exhibit.sheet": sheet_for(needed, options)})
    assembly = assemble(surface, options, progress, settings.surface.distance)
    too_large = [part.outline for part in assembly.parts if part.source == "sheet" and not fits(part.outline, room)]
    if too_large:
        raise Fault(LARGER_THAN_SHEET, {"exhibit.sheet": sheet_for(room_for(too_large, room), options)})
    return assembly


def check_settings(surface: Surface, options: ExhibitSettings) -> None:
    """What can be told before any part is shaped. Raises a Fault."""
    _check_edge(surface)
    _check_tool(surface, options)
    _check_height(surface, options)


def _check_edge(surface: Surface) -> None:
    if surface.edge < SMALLEST_EDGE - NOISE:
        cause = f"Tiles with {surface.edge:.3g} mm edges are too small for panels, however thin the material"
        raise Fault(cause, {"surface.edge": SMALLEST_EDGE})


def _check_tool(surface: Surface, options: ExhibitSettings) -> None:
    sizes = sizes_for(surface.edge, options)
    slot = max(sizes.panel.thickness, sizes.bracket.thickness)
    bits = [("bit", sizes.panel.bit, slot)]
    if options.bracket_bit is not None:
        bits.append(("bracket_bit", sizes.bracket.bit, sizes.bracket.thickness))
    if options.structure_bit is not None:  # the board takes the brackets' tails, and the ribs' tenons
        bits.append(("structure_bit", sizes.structure.bit, min(sizes.bracket.thickness, sizes.structure.thickness)))
    for key, bit, narrowest in bits:
        if bit > narrowest:
            cause = f"A bit of {bit:g} mm cannot cut the slots for {narrowest:g} mm sheet"
            raise Fault(cause, {f"exhibit.{key}": round_down(narrowest)})
    if options.kerf > slot * WIDEST_KERF:
        cause = f"A kerf of {options.kerf:g} mm cannot cut the slots for {slot:g} mm sheet"
        raise Fault(cause, {"exhibit.kerf": round_down(slot * WIDEST_KERF)})


def _check_height(surface: Surface, options: ExhibitSettings) -> None:
    lowest_eye = round_up(BELOW_SURFACE * Stock(options.thickness).nominal - surface.points[:, 1].min())
    if options.eye_height < lowest_eye:
        cause = f"With its middle at an eye height of {options.eye_height:g} mm, the exhibit would not clear the floor"
        raise Fault(cause, {"exhibit.eye_height": lowest_eye})
