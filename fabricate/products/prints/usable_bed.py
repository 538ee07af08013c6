"""How much of the bed a print may take: all but a margin for its skirt or brim, and a strip for a wipe tower.

Where the model cannot be made to fit that, the strip and then the margin give way, and the maker is told.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from fabricate.errors import FabricateError
from fabricate.messages import Message
from fabricate.products.cures.faults import Fault
from fabricate.project.settings import PrintSettings, Settings
from fabricate.project.values.units import bed_size
from fabricate.surface.model import Surface

from .checks import size_in_one_piece
from .inlays.checks import printed_paints
from .solid.bed import BedTooSmall, Size, fits
from .styles.table import STYLES

USUAL_MARGIN = PrintSettings().bed_margin

# PrusaSlicer's wipe tower with its brim, in mm, as measured from its G-code.
TOWER_WIDTH = 67.0
TOWER_DEPTH_PER_CHANGE = 15.0  # a layer may change to every filament but the one that it starts with
TOWER_BRIM = 5.0  # in its depth
TOWER_GAP = 10.0  # between it and the print

# By whether the strip gave way, and whether the margin did.
_NOTES = {
    (True, False): "To fit the bed, no room is left for a wipe tower.",
    (False, True): "To fit the bed, the margin is {left:g} mm a side instead of {wanted:g}.",
    (True, True): (
        "To fit the bed, no room is left for a wipe tower and the margin is {left:g} mm a side instead of {wanted:g}."
    ),
}

Result = TypeVar("Result")


class UsableBed(NamedTuple):
    size: Size | None  # what the print may take; None if no bed was given
    notes: tuple[Fault, ...] = ()  # on what had to give way


def rooms_for(surface: Surface, settings: Settings) -> list[UsableBed]:
    """The rooms to try in turn. A model is not split only to keep a margin or a strip that nobody asked for."""
    options = settings.print
    if not options.bed:
        return [UsableBed(None)]
    bed = bed_size(options.bed)
    rooms = _shrinking_rooms(bed, options.bed_margin, _tower_strip(surface, settings))
    if options.wipe_tower:
        return rooms
    body = STYLES[options.style].build(surface, options, False)
    size = size_in_one_piece(body, options)
    margin_asked_for = options.bed_margin if options.bed_margin > USUAL_MARGIN else 0
    if not fits(size, _less(bed, margin_asked_for, strip=0)):
        return rooms
    return [room for room in rooms if room.size and fits(size, room.size)]


def _shrinking_rooms(bed: Size, margin: float, strip: float) -> list[UsableBed]:
    """From the room that was asked for to the whole bed."""
    choices = [(margin, strip), (margin, 0), (margin / 2, 0), (margin / 5, 0), (0, 0)]
    rooms = []
    for margin_left, strip_left in dict.fromkeys(choices):
        size = _less(bed, margin_left, strip_left)
        loss = _NOTES.get((strip_left < strip, margin_left < margin))
        notes = (_note(loss, margin, margin_left, strip_left < strip),) if loss else ()
        if min(size) > 0:
            rooms.append(UsableBed(size, notes))
    return rooms


def _note(template: str, margin: float, margin_left: float, lost_strip: bool) -> Fault:
    """Its guess accepts the loss. The size that avoids it is tried before that."""
    accepted = {"print.bed_margin": margin_left} | ({"print.wipe_tower": 0.0} if lost_strip else {})
    note = BedTooSmall(Message(template, left=margin_left, wanted=margin), accepted)
    note.is_of_margins = True
    return note


def wanted_room(surface: Surface, settings: Settings) -> Size:
    """What is left of the bed if as little gives way as can."""
    options = settings.print
    room = _shrinking_rooms(bed_size(str(options.bed)), options.bed_margin, _tower_strip(surface, settings))[0]
    assert room.size
    return room.size


def in_first_room(rooms: list[UsableBed], attempt: Callable[[Size | None], Result]) -> tuple[UsableBed, Result]:
    """The first room in which the attempt is not refused, and what it gave. The last room's refusal stands."""
    for room in rooms[:-1]:
        try:
            return room, attempt(room.size)
        except FabricateError:
            continue
    return rooms[-1], attempt(rooms[-1].size)


def _tower_strip(surface: Surface, settings: Settings) -> float:
    """Painted files are written by default, so only a choice of colours shows that they are meant to be printed."""
    options = settings.print
    if options.wipe_tower is not None:
        return options.wipe_tower
    chose_colours = settings.colours or options.two_filaments
    changes = len(printed_paints(surface, options)) - 1
    if not (chose_colours and changes and settings.writes("3mf")):
        return 0.0
    depth = changes * TOWER_DEPTH_PER_CHANGE + TOWER_BRIM
    return min(depth, TOWER_WIDTH) + TOWER_GAP  # the tower's longer side lies along the strip


def _less(bed: Size, margin: float, strip: float) -> Size:
    """The strip comes off the longer side, which leaves the larger area."""
    length, width, height = bed
    if length > width:
        length -= strip
    else:
        width -= strip
    return length - 2 * margin, width - 2 * margin, height
