"""The finished print for the viewer: the model or its parts in their places, with keys, inlays and stand."""

from collections.abc import Sequence

import numpy as np
from trimesh import Trimesh

from fabricate.formats.paints import FILAMENT, Paint, filament_paints
from fabricate.geometry.mesh import Role, points_of, roles_of, triangles_of
from fabricate.products.likeness import Backdrop, Body, Likeness
from fabricate.project.settings import Settings
from fabricate.project.values.units import plural

from .documents.where_to_look import Vantage, length_text
from .inlays.shapes import slabs
from .printout import Printout
from .styles.table import STYLES

LATTICE_FILAMENT = "#3f7fbf"  # thin struts in a pale grey would be lost against the wall

_IN_SUNLIGHT = (
    "Stand it before a wall, in low sun or distant torchlight, and turn it until its shadow is the Penrose tiling."
)
_BY_TORCHLIGHT = (
    "Stand it on a book, shine a torch from {away} away, level with its middle, "
    "and turn it until its shadow is the Penrose tiling."
)
_ON_A_MAT = "Lay it on something dark, and look along its walls from {away} away: their edges draw the Penrose tiling."


def likeness_of(printout: Printout, view: Vantage, colours: Sequence[str], settings: Settings) -> Likeness:
    """`colours` are those of the tiles."""
    work = _Work(printout, *_filaments(colours, settings))
    if printout.is_split:
        work.add_parts()
    else:
        work.steps.append("Print the model, placed as in its file.")
        work.add("The model", printout.whole)
    work.add_inlays(colours[Role.WIDE if settings.print.inlays == "wide" else Role.NARROW])
    if "stand" in printout.report:
        work.steps.append("Print the stand, and push the peg on the model's back into its post.")
        work.add("The stand", printout.off_the_bed(printout.report["stand"]))

    return Likeness("Print", view.up, work.palette, work.bodies, work.steps, backdrop=_backdrop(view, settings))


def _backdrop(view: Vantage, settings: Settings) -> Backdrop | None:
    style = STYLES[settings.print.style]
    away = length_text(view.distance)
    if style.casts_shadow:
        return Backdrop("wall", _BY_TORCHLIGHT.format(away=away) if settings.surface.eye else _IN_SUNLIGHT)
    if style.is_open:
        return Backdrop("mat", _ON_A_MAT.format(away=away))
    return None


def _filaments(colours: Sequence[str], settings: Settings) -> tuple[str, list[Paint]]:
    """The colour of the print, and the paints that its tiles take instead.

    Every 3MF file is painted, but most printers have one filament. So paint is shown only if it was asked for.
    """
    options = settings.print
    style = STYLES[options.style]
    if style.casts_shadow:
        return LATTICE_FILAMENT, []
    if options.vase or style.is_open:
        return FILAMENT, []
    if options.inlays != "none" and not options.two_filaments:
        return colours[Role.NARROW if options.inlays == "wide" else Role.WIDE], []
    if options.two_filaments or settings.colours:
        body, *tiles = filament_paints(colours, options.two_filaments)
        return body.colour, tiles
    return FILAMENT, []


class _Work:
    """Gathers the steps and the bodies. A body appears in the latest step."""

    def __init__(self, printout: Printout, colour: str, paints: list[Paint]) -> None:
        self.steps: list[str] = []
        self.bodies: list[Body] = []
        self.palette = [colour, *(paint.colour for paint in paints)]
        self._printout = printout
        self._colour_of_role = np.zeros(max(Role) + 1, np.int64)
        for number, paint in enumerate(paints, start=1):
            self._colour_of_role[list(paint.roles)] = number

    def add(self, name: str, mesh: Trimesh, colour: int | None = None) -> None:
        """Without a place in the palette, its triangles are coloured by their roles."""
        roles = roles_of(mesh)
        colours = self._colour_of_role[roles] if colour is None else np.full(len(roles), colour)
        self.bodies.append(Body(name, len(self.steps) - 1, points_of(mesh), triangles_of(mesh), colours))

    def add_parts(self) -> None:
        """In the order of the assembly map. A key goes in with the later of its two parts."""
        for number, part in enumerate(self._printout.report["parts"]):
            keys = {count: key for count, key in enumerate(self._printout.keys, start=1) if key.part == number}
            if number == 0:
                text = f"Lay {part['name']} face down on something soft."
            else:
                text = f"Slide {part['name']} in from behind, as its walls lean."
            if keys:
                text += f" Press in {plural(len(keys), 'key')}, with a drop of glue."
            self.steps.append(text)
            self.add(f"Part {part['name']}, in {part['file']}", self._printout.off_the_bed(part))
            for count, key in keys.items():
                self.add(f"Key {count}", key.mesh())

    def add_inlays(self, colour: str) -> None:
        inlays = self._printout.inlays
        if inlays is None:
            return
        self.palette.append(colour)
        self.steps.append(f"Glue in {plural(len(inlays.tiles), 'inlay')}, face up, as the inlay map shows.")
        entries = {entry["tile"]: entry for entry in self._printout.report["inlays"]["pieces"]}
        for row, tile in enumerate(inlays.tiles.tolist()):
            mesh = slabs(inlays.outlines[[row]], inlays.normals[[row]], -inlays.thickness, 0, Role.WALL)
            entry = entries[tile]
            self.add(f"Inlay {entry['label']}, in {entry['file']}", mesh, colour=len(self.palette) - 1)
