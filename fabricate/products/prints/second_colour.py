"""A second colour on any printer: recesses cut in the model, and plates of flat inlays to fill them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from string import ascii_uppercase

import numpy as np
from manifold3d import Manifold, OpType
from trimesh import Trimesh

from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Drawing, Files, PaintedSolid
from fabricate.formats.table import files_of
from fabricate.geometry.arrays import Floats, Ints, rounded
from fabricate.geometry.booleans import shaped, to_solid
from fabricate.geometry.mesh import Role, moved
from fabricate.messages import Message
from fabricate.products.cures.faults import Changes, Fault, scaled_by
from fabricate.project.settings import PrintSettings, Settings
from fabricate.project.values.units import plural, round_down
from fabricate.surface.model import Surface

from .documents.inlay_map import inlay_pages
from .inlays.plates import Laid, lay_on_plates
from .inlays.shapes import NO_INLAYS, Inlays, other_inlays, set_back, shape_inlays, shape_numbers, slabs
from .printout import Printout
from .report import MATRIX_DIGITS, InlayReport, InlaysReport
from .solid.bed import Size
from .solid.body import PrintBody

UNDER_THE_FACE = 0.02  # mm; a probe stops this far short of the surface, so that the two share no plane
LEAST_BREACH = 1e-4  # mm³; anything less is a rounding error
ROOM_FOR_RECESSES = 1.25  # times the size; a guess, which is repeated if it falls short
MOST_LEFT_PLAIN = 0.1  # of the inlays; with more missing the picture is spoilt


def add_inlays(printout: Printout, body: PrintBody, settings: Settings, bed: Size | None) -> None:
    """Cut the recesses in the whole and in each part, and add the plates, their map and their report."""
    options = settings.print
    inlays = shape_inlays(body, options, printout.is_split)
    inlays = _with_room(inlays, printout, body.surface, skin=options.nozzle / 2)
    _cut_recesses(inlays, printout)
    printout.inlays = inlays
    printout.warnings += _ledge_warnings(inlays, body.up, options)

    order, labels = _labelled(inlays, body.surface)
    laid = lay_on_plates(inlays.only(order), labels, bed, body.surface)
    plates = {}
    for number, plate in enumerate(laid, start=1):
        name = f"inlays-{number:02}"
        printout.extras[name] = PaintedSolid(_plate_mesh(plate, inlays.thickness), has_tiles=False)
        plates[f"{name}.stl"] = plate
    printout.report["inlays"] = _report(plates)
    printout.map_files = chain(printout.map_files, _map_files(body.surface, plates, settings))


def _plate_mesh(plate: Sequence[Laid], thickness: float) -> Trimesh:
    outlines = np.array([inlay.outline for inlay in plate])
    outlines[..., 2] = 0
    upwards = np.tile([0.0, 0.0, 1.0], (len(plate), 1))
    return slabs(outlines, upwards, 0, thickness, Role.WALL)


def _part_transforms(printout: Printout) -> dict[str, Floats]:
    """From the view frame to each part on its bed, by the part's name in `extras`."""
    parts = printout.report.get("parts", [])
    return {part["file"].removesuffix(".stl"): np.array(part["transform"]) for part in parts}


def _with_room(inlays: Inlays, printout: Printout, surface: Surface, skin: float) -> Inlays:
    """The inlays whose recesses keep a skin of body all round, clear of the arrow and of every pocket.

    The body is cut from a probe, which is each recess grown by the skin. Whatever is left of the probe is a breach.
    """
    grown = set_back(inlays.recesses, np.full((len(inlays.tiles), 4), -skin))
    probe = slabs(grown, inlays.normals, -inlays.thickness - skin, -UNDER_THE_FACE, Role.RECESS)
    parts = [
        moved(printout.extras[name].mesh, np.asarray(np.linalg.inv(transform), float))
        for name, transform in _part_transforms(printout).items()
    ]
    solids = [to_solid(mesh) for mesh in (probe, *(parts or [printout.whole]))]
    breaches = Manifold.batch_boolean(solids, OpType.Subtract).decompose()

    has_room = np.ones(len(inlays.tiles), bool)
    for breach in breaches:
        if breach.volume() > LEAST_BREACH:
            middle = np.array(breach.to_mesh64().vert_properties)[:, :3].mean(axis=0)
            has_room[_slab_at(middle, grown, inlays)] = False

    left_plain = inlays.tiles[~has_room]
    tiles = plural(len(left_plain), "tile")
    thinner = {"print.inlay_thickness": round_down(inlays.thickness / 2)}
    guesses: list[Changes] = [thinner, {"print.sight": False}, scaled_by(ROOM_FOR_RECESSES, surface), NO_INLAYS]
    if len(left_plain) > max(1, MOST_LEFT_PLAIN * len(has_room)) or not has_room.any():
        raise Fault(f"Recesses {inlays.thickness:g} mm deep would break through in {tiles}.", *guesses)
    if len(left_plain):
        cause = "No inlay is made for {tiles}, where the recess would break into the arrow, a pocket or the back."
        printout.warnings.append(Fault(Message(cause, tiles=tiles), *guesses, otherwise="Paint would do there too."))
    return inlays.only(np.flatnonzero(has_room))


def _slab_at(point: Floats, outlines: Floats, inlays: Inlays) -> int:
    """Which of the slabs under these outlines holds the point, or comes nearest to it."""
    sides = np.roll(outlines, -1, axis=1) - outlines
    outwards = np.cross(sides, inlays.normals[:, None])
    beyond_sides = ((point - outlines) * outwards).sum(axis=2) / np.linalg.norm(outwards, axis=2)
    heights = ((point - outlines[:, 0]) * inlays.normals).sum(axis=1)
    beyond = np.column_stack([beyond_sides, heights, -heights - inlays.thickness])
    return int(beyond.max(axis=1).argmin())


def _cut_recesses(inlays: Inlays, printout: Printout) -> None:
    overrun = inlays.thickness / 2  # enough to leave no skin, and still inside the tile's own column
    cutter = slabs(inlays.recesses, inlays.normals, -inlays.thickness, overrun, Role.RECESS)
    printout.whole = shaped(printout.whole, removed=[cutter])
    for name, transform in _part_transforms(printout).items():
        part = printout.extras[name]
        printout.extras[name] = replace(part, mesh=shaped(part.mesh, removed=[moved(cutter, transform)]))


def _ledge_warnings(inlays: Inlays, up: Floats, options: PrintSettings) -> list[Fault]:
    """In a steep face, the upper wall of a recess is a small ceiling."""
    sides = np.roll(inlays.recesses, -1, axis=1) - inlays.recesses
    outwards = np.cross(sides, inlays.normals[:, None])
    sines = outwards @ up / np.linalg.norm(outwards, axis=2)
    overhang = math.degrees(math.asin(np.clip(sines.max(), 0, 1)))
    if overhang <= options.overhang:
        return []
    cause = "The upper walls of some recesses overhang by up to {angle:.0f}°, as ledges {depth:g} mm deep."
    words = Message(cause, angle=overhang, depth=inlays.thickness)
    by_hand = "To print it as it is, keep supports out of the recesses, and trim any droop with a knife."
    return [Fault(words, other_inlays(options), NO_INLAYS, otherwise=by_hand)]


def _labelled(inlays: Inlays, surface: Surface) -> tuple[Ints, list[str]]:
    """An order for the inlays, and their labels in that order.

    Without an eye they go by shape, with a letter for each. With one, all differ, and are numbered in rows as seen.
    """
    shapes = shape_numbers(inlays.outlines)
    if surface.eye is None and max(shapes) < len(ascii_uppercase):
        order = np.argsort(shapes, kind="stable")
        return order, [ascii_uppercase[shapes[row]] for row in order]
    x, y = surface.seen(inlays.outlines).mean(axis=1).T
    rows = np.floor(-y / (2 * surface.edge))  # a row is as tall as a tile is long
    order = np.lexsort([x, rows])
    return order, [str(number + 1) for number in range(len(order))]


def _report(plates: dict[str, list[Laid]]) -> InlaysReport:
    pieces = [
        InlayReport(tile=inlay.tile, label=inlay.label, file=file, transform=rounded(inlay.transform, MATRIX_DIGITS))
        for file, plate in plates.items()
        for inlay in plate
    ]
    labels = {piece["label"] for piece in pieces}
    return InlaysReport(plates=list(plates), shapes=len(labels), pieces=pieces)


def _map_files(surface: Surface, plates: dict[str, list[Laid]], settings: Settings) -> Files:
    typeface = Typeface(settings.font)
    pages = inlay_pages(surface, plates, settings.title, typeface)
    yield from files_of("print/inlay-map", Booklet(pages, typeface, settings.title), settings.formats)
    for number, page in enumerate(pages, start=1):
        yield from files_of(f"print/inlay-map-{number:02}", Drawing(page, typeface), settings.formats)
