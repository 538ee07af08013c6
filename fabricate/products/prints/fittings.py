"""A print with fittings: making its kit fit the bed, and laying each piece of the kit on the bed."""

from functools import partial
from itertools import chain

import numpy as np
from trimesh import Trimesh

from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Drawing, Files, PaintedSolid
from fabricate.formats.table import files_of
from fabricate.geometry.arrays import Floats, rounded
from fabricate.geometry.mesh import moved
from fabricate.messages import Message
from fabricate.products.cures.faults import Fault, other_sizes
from fabricate.progress import Progress
from fabricate.project.settings import PrintSettings, Settings

from .documents.assembly_map import assembly_map
from .documents.drilling_template import drilling_template
from .hanging.keyhole import LOAD_GRAMS
from .kit.foot_caption import captioned
from .kit.pieces import Kit, joint_names, make_kit
from .printout import Printout, SeatedKey
from .report import MATRIX_DIGITS, FileReport, PartReport
from .solid.bed import STANDING_AXES, Size, bed_error, fits, onto_bed, size_along, trial_piece_warnings
from .solid.body import PrintBody
from .solid.pocket_sizes import key_clearance, socket_depth
from .splitting.dividing import divide
from .splitting.key_shape import fit_test, key_in_socket, key_mesh

ROOM_PER_TRY = 0.93  # each new division keeps to this share of the last one's length and width
LEAST_ROOM = 0.6  # of the bed's length; below this, tighter divisions are given up
PART_SPARE = 1.1  # times the largest part, in a guess at a size that fits


def with_fittings(body: PrintBody, split: bool, settings: Settings, bed: Size | None, progress: Progress) -> Printout:
    """The model with its pockets cut, and its stand, parts, keys and map where it has them."""
    typeface = Typeface(settings.font)
    if body.sole:
        whole, stroke = captioned(body, *body.sole, settings.print.caption, typeface)
        return Printout(whole, finest_stroke=stroke)
    kit = _kit_that_fits(body, split, settings.print, bed, typeface, progress)
    printout = Printout(kit.whole, is_split=bool(kit.parts), finest_stroke=kit.finest_stroke)
    if kit.stand is not None:
        _check_fits("The stand does not fit the bed.", size_along(kit.stand, STANDING_AXES), bed, body)
        printout.report["stand"] = _lay(printout, "stand", kit.stand, STANDING_AXES, bed)
    if kit.parts:
        _lay_parts(printout, kit, body, bed)
        _lay_keys(printout, kit, settings.print, bed, typeface)
        printout.map_files = _map_files(kit, settings, typeface)
    if kit.fixings:
        _add_fixings(printout, kit, settings, typeface)
    return printout


def _kit_that_fits(
    body: PrintBody, split: bool, options: PrintSettings, bed: Size | None, typeface: Typeface, progress: Progress
) -> Kit:
    """A shell's bosses are only known once it is divided, so a division may need further, tighter tries."""
    if bed is None:
        return make_kit(body, [], options, bed, typeface, progress)
    length, width, height = bed
    while True:
        groups = divide(body, (length, width, height)) if split else []
        if len(groups) == 1:
            groups = []
        kit = make_kit(body, groups, options, bed, typeface, progress)
        meshes = [part.mesh for part in kit.parts] or [kit.whole]
        sizes = [size_along(mesh, body.axes) for mesh in meshes]
        if all(fits(size, bed) for size in sizes):
            return kit

        split = True
        length *= ROOM_PER_TRY
        width *= ROOM_PER_TRY
        largest = np.max(sizes, axis=0)
        if length < LEAST_ROOM * bed[0] or largest[2] > height:
            raise bed_error("The shell's peg and bosses do not fit the bed.", largest * PART_SPARE, bed, body.surface)


def _check_fits(cause: str, size: Floats, bed: Size | None, body: PrintBody) -> None:
    if bed and not fits(size, bed):
        raise bed_error(cause, size, bed, body.surface)


def _lay(
    printout: Printout, name: str, mesh: Trimesh, axes: Floats, bed: Size | None, has_tiles: bool = False
) -> FileReport:
    """Lay a mesh on the bed, add it to the printout under this file name, and give its entry for the report."""
    transform = onto_bed(mesh, axes, bed)
    laid = moved(mesh, transform)
    printout.extras[name] = PaintedSolid(laid, has_tiles)
    size = laid.extents
    return FileReport(file=f"{name}.stl", transform=rounded(transform, MATRIX_DIGITS), size_mm=rounded(size))


def _lay_parts(printout: Printout, kit: Kit, body: PrintBody, bed: Size | None) -> None:
    entries: list[PartReport] = []
    printout.places = [""] * len(body.surface.faces)
    for number, part in enumerate(kit.parts, start=1):
        entry = _lay(printout, f"part-{number:02}", part.mesh, body.axes, bed, has_tiles=True)
        entries.append({"name": part.name, "tiles": len(part.tiles), **entry})
        for tile in part.tiles:
            printout.places[tile] = f"print part {part.name}"
    printout.report["parts"] = entries


def _lay_keys(printout: Printout, kit: Kit, options: PrintSettings, bed: Size | None, typeface: Typeface) -> None:
    as_made = np.eye(3)
    body = kit.underside.body
    one_key = key_mesh(kit.key_length)
    _check_fits("The keys do not fit the bed.", one_key.extents, bed, body)
    _lay(printout, "key", one_key, as_made, bed)
    ladder = fit_test(kit.key_length, key_clearance(options), socket_depth(options.clearance), typeface)
    _lay(printout, "fit-test", ladder, as_made, bed)
    printout.warnings += trial_piece_warnings("fit-test.stl", ladder.extents, bed, body.surface)
    for key, level, _ in kit.sockets:
        mesh = partial(key_in_socket, key.socket, key_clearance(options), level, kit.underside.axes)
        printout.keys.append(SeatedKey(max(key.parts), mesh))
    printout.report["keys"] = len(kit.sockets)
    printout.report["key_length_mm"] = kit.key_length
    printout.report["clearance_mm"] = options.clearance
    printout.report["key_clearance_mm"] = key_clearance(options)
    printout.report["joints_without_keys"] = [[kit.parts[end].name for end in joint] for joint in kit.bare_joints]
    if kit.bare_joints:
        cause = Message("Some joints have no room for a key: {joints}.", joints=joint_names(kit.bare_joints))
        printout.warnings.append(Fault(cause, *other_sizes(body.surface), otherwise="They can be glued instead."))


def _add_fixings(printout: Printout, kit: Kit, settings: Settings, typeface: Typeface) -> None:
    printout.report["keyholes"] = len(kit.fixings)
    printout.report["keyhole_load_g"] = LOAD_GRAMS
    printout.warnings += kit.hanging_warnings
    if len(kit.fixings) > 1:  # one screw needs no template
        screws = [fixing.screw for fixing in kit.fixings]
        pages = drilling_template(screws, kit.underside.footprint(slice(None), 0), settings.title, typeface)
        files = files_of("print/drilling-template", Booklet(pages, typeface, settings.title), settings.formats)
        printout.map_files = chain(printout.map_files, files)


def _map_files(kit: Kit, settings: Settings, typeface: Typeface) -> Files:
    page = assembly_map(kit, settings.title, typeface)
    yield from files_of("print/assembly-map", Drawing(page, typeface), settings.formats)
    yield from files_of("print/assembly-map", Booklet([page], typeface, settings.title), settings.formats)
