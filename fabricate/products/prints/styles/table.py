"""The table of styles. A row holds everything that is special to one value of the setting print.style."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from fabricate.formats.slicing import ORDINARY, VASE, Slicing
from fabricate.messages import Message
from fabricate.project.loading import FIELDS
from fabricate.project.settings import PrintSettings, Settings
from fabricate.surface.model import Surface

from ..solid.body import PrintBody
from .crate import crate_body, crate_slicing
from .lattice.model import lattice_body
from .plaque import block_body, plaque_body
from .shell import shell_body
from .upright import upright_body

# It takes the surface, the settings and whether the body will be split, and refuses what the style cannot do.
Build = Callable[[Surface, PrintSettings, bool], PrintBody]


@dataclass(frozen=True)
class PrintStyle:
    """The two warnings are templates for a Message."""

    build: Build
    ignores: Mapping[str, str]  # by a setting's full key, the end of "It has no effect, since ..."
    too_thin: str  # if the body's thickness, {size}, is less than the {nozzle}
    overhanging: str | None  # if it needs supports, with the {angle}; None if it never does
    too_large: str | None = None  # why it is refused if it outgrows the bed; None if it is split instead
    stands: bool = False  # whether it is looked at standing, and not lying or hanging
    has_floor: bool = False  # whether it is solid down to the bed, with a floor to lower and infill to save on
    has_stand: bool = False  # whether it is held by a peg on a stand, which is printed apart
    can_be_vase: bool = False
    is_open: bool = False  # whether it is the edges alone, with no faces to paint
    casts_shadow: bool = False  # whether it is shown by its shadow, with a light in the place of the eye
    slicing: Callable[[PrintSettings], Slicing] = lambda _: ORDINARY  # it may follow the nozzle


_NO_WALL = "only a shell, a lattice, or an upright that is no vase, has a wall"
_NO_FLOOR = Message("a shell or an upright takes {print.wall}")
_NO_JOINTS = Message("only a shell, or a print that is split to fit a {print.bed}, has joints")
_THIN_BODY = "The body is {size:.2f} mm across, finer than the {nozzle:g} mm nozzle."
_THIN_WALL = "The wall is {size:.2f} mm across, finer than the {nozzle:g} mm nozzle."
_LEANING_WALLS = "Walls overhang by up to {angle:.0f}°, which may need supports."
_NO_FACES = "an open print is the edges alone, in one colour"
_IGNORED_IF_OPEN = {
    "print.grooves": _NO_FACES,
    "print.groove_width": _NO_FACES,
    "print.groove_depth": _NO_FACES,
    "print.inlays": _NO_FACES,
    "print.inlay_thickness": _NO_FACES,
    "print.inlay_clearance": _NO_FACES,
    "print.two_filaments": _NO_FACES,
    "print.wipe_tower": _NO_FACES,
    "print.vase": "only an upright can be a vase",
    "print.low_floor": "only a plaque or a block has a floor to lower",
    "print.keyhole": "an open print has no room for a keyhole",
    "print.caption": "an open print has no room for lettering",
    "print.sight": "an open print has no room for an arrow",
    "print.clearance": "an open print is one piece",
    "print.key_clearance": "an open print is one piece",
}

STYLES = {
    "plaque": PrintStyle(
        plaque_body,
        ignores={"print.wall": _NO_WALL},
        too_thin=_THIN_BODY,
        overhanging=_LEANING_WALLS,
        has_floor=True,
    ),
    "block": PrintStyle(
        block_body,
        ignores={"print.wall": _NO_WALL},
        too_thin=_THIN_BODY,
        overhanging=_LEANING_WALLS,
        has_floor=True,
    ),
    "shell": PrintStyle(
        shell_body,
        ignores={"print.thickness": _NO_FLOOR},
        too_thin=_THIN_WALL,
        overhanging="A shell needs supports, unless it is printed in powder.",
        stands=True,
        has_stand=True,
    ),
    "upright": PrintStyle(
        upright_body,
        ignores={"print.thickness": _NO_FLOOR},
        too_thin=_THIN_WALL,
        overhanging="Faces overhang by up to {angle:.0f}°, more than {print.overhang}. They may droop.",
        too_large="An upright is printed in one piece, and this is too large for the bed.",
        stands=True,
        can_be_vase=True,
    ),
    "lattice": PrintStyle(
        lattice_body,
        ignores={
            **_IGNORED_IF_OPEN,
            "print.thickness": Message("a lattice's struts take {print.wall}"),
            "print.overhang": "a lattice is printed without supports, and has a test piece for its overhang",
        },
        too_thin=_THIN_WALL,
        overhanging=None,
        too_large="A lattice is printed in one piece, and this is too large for the bed.",
        stands=True,
        is_open=True,
        casts_shadow=True,
    ),
    "crate": PrintStyle(
        crate_body,
        ignores={**_IGNORED_IF_OPEN, "print.wall": Message("a crate's walls follow {print.nozzle}")},
        too_thin=_THIN_WALL,
        overhanging=_LEANING_WALLS,
        too_large="A crate is printed in one piece, and this is too large for the bed.",
        is_open=True,
        slicing=crate_slicing,
    ),
}


def slicing_for(options: PrintSettings, needs_supports: bool) -> Slicing:
    """How the model or its parts are sliced. A stand, keys and inlays are sliced in the ordinary way."""
    if options.vase:  # a slicer refuses supports in its spiral mode
        return VASE
    return replace(STYLES[options.style].slicing(options), supports=needs_supports)


def is_one_colour(options: PrintSettings) -> bool:
    """A vase is one unbroken line, and an open print has no faces to paint."""
    return options.vase or STYLES[options.style].is_open


def idle_settings(options: PrintSettings) -> dict[str, str]:
    """The settings that this style has no use for, each with the reason."""
    style = STYLES[options.style]
    idle = {}
    if options.vase and style.can_be_vase:
        idle["print.wall"] = _NO_WALL
    if not options.bed and not style.has_stand:
        idle["print.clearance"] = _NO_JOINTS
    return {**idle, **style.ignores}


def as_styled(settings: Settings) -> Settings:
    """With the defaults of whatever the style ignores, so that no later stage acts on it."""
    defaults = {key.removeprefix("print."): FIELDS[key].default for key in STYLES[settings.print.style].ignores}
    return settings.model_copy(update={"print": settings.print.model_copy(update=defaults)})
