"""Everything that is printed for one model, in the view frame: the whole, its parts, and their fittings."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.arrays import Ints
from fabricate.geometry.booleans import shaped
from fabricate.messages import Message
from fabricate.products.cures.faults import EDGE, Fault, scaled_by
from fabricate.progress import Progress
from fabricate.project.settings import LEAST_CLEARANCE, PrintSettings

from ..hanging.keyhole import Keyhole
from ..hanging.places import hang
from ..solid.bed import Size
from ..solid.body import PrintBody, space_seen_in
from ..solid.engraving import STROKE
from ..solid.pocket_sizes import CUTTER_OVERRUN, deepest_pocket, key_clearance, recess_depth, socket_depth
from ..solid.underside import ROOMIER, Underside, no_room_for
from ..splitting.key_places import Pair, PlacedKey, place_keys
from ..splitting.undercuts import Sliding
from ..styles.table import STYLES
from .heel import heel, on_a_flat
from .stand import add_stand


class PrintedPart(NamedTuple):
    name: str
    tiles: Ints
    mesh: Trimesh


class Socket(NamedTuple):
    key: PlacedKey
    level: float  # of its mouth
    cutter: Trimesh


@dataclass
class Kit:
    whole: Trimesh  # with its keyhole and caption, but no sockets or names of parts
    underside: Underside
    stand: Trimesh | None
    sockets: list[Socket]
    key_length: float
    finest_stroke: float  # of any lettering, in mm
    bare_joints: list[Pair]  # those with no key
    fixings: list[Keyhole]
    hanging_warnings: list[Fault]
    parts: list[PrintedPart] = field(default_factory=list)


def part_name(number: int) -> str:
    """With a letter, so that it cannot be read upside down."""
    return f"P{number + 1:02}"


def joint_names(joints: list[Pair]) -> str:
    return ", ".join(f"{part_name(first)} to {part_name(second)}" for first, second in joints)


def make_kit(
    body: PrintBody,
    groups: list[Ints],
    options: PrintSettings,
    bed: Size | None,
    typeface: Typeface,
    progress: Progress,
) -> Kit:
    """`groups` are the tiles of each part; there are none if the model is printed whole.

    Room on the underside goes first to what has least choice: the peg or keyhole, then keys, then lettering.
    """
    underside = Underside(body)
    depth = 0.0 if body.hollow else deepest_pocket(options, split=bool(groups))
    if options.low_floor:
        underside.keep_off_thin_places(depth, options.thickness + recess_depth(options))
    sliding = Sliding(underside, groups)
    footprints = [sliding.footprint(number, depth) for number in range(len(groups))]
    regions = footprints or [underside.footprint(slice(None), depth)]
    within_parts = shapely.union_all(shapely.buffer(regions, -options.clearance))
    if shapely.is_empty(shapely.buffer(regions, -LEAST_CLEARANCE)).all():
        raise no_room_for("a peg, a pocket or lettering", body.surface)
    if within_parts.is_empty:
        cause = "A clearance of {clearance:g} mm leaves no room on the underside for a peg, a pocket or lettering."
        words = Message(cause, clearance=options.clearance)
        raise Fault(words, scaled_by(ROOMIER, body.surface), {"print.clearance": LEAST_CLEARANCE}, setting=EDGE)

    stand = add_stand(underside, within_parts, options, bed, typeface) if STYLES[options.style].has_stand else None
    fixings, warnings = hang(underside, within_parts, groups, options.density) if options.keyhole else ([], [])
    pockets = [cutter for fixing in fixings for cutter in fixing.cutters]
    key_length, keys, bare_joints = place_keys(sliding, key_clearance(options), socket_depth(options.clearance))
    sockets = _claim_sockets(underside, keys, options.clearance)

    font_sizes = []
    if options.caption and stand is None:  # a stand carries the caption
        caption, font_size = underside.engrave(options.caption, within_parts, typeface)
        pockets.append(caption)
        font_sizes.append(font_size)
    names = []
    for number, footprint in enumerate(footprints):
        name, font_size = underside.engrave(part_name(number), footprint, typeface)
        names.append(name)
        font_sizes.append(font_size)
    finest_stroke = min(font_sizes, default=math.inf) * STROKE

    whole = shaped(body.mesh(), underside.bosses, pockets)
    kit = Kit(whole, underside, stand, sockets, key_length, finest_stroke, bare_joints, fixings, warnings)
    for number, tiles in enumerate(groups):
        progress("Splitting", number / len(groups))
        own_sockets = [socket.cutter for socket in sockets if number in socket.key.parts]
        cutters = [names[number], *own_sockets, *sliding.cutters(number), *pockets]
        mesh = _part_mesh(underside, tiles, cutters, options.clearance)
        kit.parts.append(PrintedPart(part_name(number), tiles, mesh))
    if body.hollow:
        _add_heels(kit)
    return kit


def _add_heels(kit: Kit) -> None:
    """Give a shell, or each of its parts, a flat to lie on."""
    body = kit.underside.body
    if not kit.parts:
        every_tile = np.arange(len(body.surface.faces))
        kit.whole = on_a_flat(kit.whole, heel(kit.underside, kit.whole, every_tile), body)
        return
    legs = [heel(kit.underside, part.mesh, part.tiles) for part in kit.parts]
    kit.parts = [part._replace(mesh=on_a_flat(part.mesh, leg, body)) for part, leg in zip(kit.parts, legs)]
    kit.whole = shaped(kit.whole, [leg for leg in legs if leg is not None])


def _claim_sockets(underside: Underside, keys: list[PlacedKey], clearance: float) -> list[Socket]:
    depth = socket_depth(clearance)
    sockets = []
    for key in keys:
        level = underside.claim(key.socket, depth)
        cutter = underside.pocket(key.socket, level, depth)
        sockets.append(Socket(key, level, cutter))
    return sockets


def _part_mesh(underside: Underside, tiles: Ints, cutters: list[Trimesh], clearance: float) -> Trimesh:
    """The body of these tiles with its bosses, less its pockets and its half of the gap to each neighbour."""
    mesh = underside.body.mesh(tiles)
    bosses = [boss for boss in underside.bosses if _boxes_overlap(boss, mesh)]
    neighbours = _neighbouring_columns(underside, tiles, clearance)
    # A large print has many keyholes, and even one that misses the part would cost a boolean.
    nearby = [cutter for cutter in cutters if any(_boxes_overlap(cutter, solid) for solid in (mesh, *bosses))]
    return shaped(mesh, bosses, [neighbours, *nearby])


def _boxes_overlap(one: Trimesh, other: Trimesh) -> bool:
    """Whether their bounding boxes overlap in x and y."""
    low, high = one.bounds[:, :2]
    other_low, other_high = other.bounds[:, :2]
    return bool((low < other_high).all() and (high > other_low).all())


def _neighbouring_columns(underside: Underside, tiles: Ints, clearance: float) -> Trimesh:
    """The space behind the tiles round a part, grown by half the clearance."""
    surface = underside.surface
    nearby = underside.tiles_over(surface.silhouette(tiles))
    others = np.setdiff1d(nearby, tiles)
    outline = surface.silhouette(others).buffer(clearance / 2, join_style="mitre", mitre_limit=2)

    low, high = underside.depth_range
    for boss in underside.bosses:
        low = min(low, boss.bounds[0, 2] - CUTTER_OVERRUN)
    return space_seen_in(surface, outline, low, high)
