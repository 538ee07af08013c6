"""A print as far as its solids and its faults: all that is needed to try a cure, and no file."""

from functools import cached_property
from typing import NamedTuple

from trimesh import Trimesh

from fabricate.formats.slicing import Slicing
from fabricate.geometry.arrays import Floats
from fabricate.geometry.mesh import moved
from fabricate.products.cures.faults import Fault
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface

from .checks import checked_body, needs_fittings
from .costs import job_costs
from .documents.strut_advice import strut_warnings
from .documents.summary import nozzle_warnings, support_warnings
from .estimate.measure import Measurements, measure
from .printout import Printout
from .report import CostReport
from .solid.bed import Size, onto_bed, size_along, trial_piece_warnings
from .styles.table import STYLES, as_styled, slicing_for
from .usable_bed import in_first_room, rooms_for

CEILING = 90.0  # degrees from the vertical; nothing overhangs by more


class Shaped(NamedTuple):
    printout: Printout
    model: Trimesh  # the whole, on the bed
    transform: Floats  # which laid it there
    measured: Measurements
    slicing: Slicing
    warnings: list[Fault]

    def costs(self, settings: Settings, surface: Surface) -> CostReport:
        return job_costs(self.model, self.printout, settings, surface.colours, self.slicing)


class Draft:
    """Setting it up raises the faults that are quick to find, and `shape` raises the rest."""

    def __init__(self, surface: Surface, settings: Settings) -> None:
        self.surface = surface
        self.settings = as_styled(settings)
        self.rooms = rooms_for(surface, self.settings)
        in_first_room(self.rooms, self._set_up)

    def _set_up(self, bed: Size | None) -> None:
        """`bed` is what the print may take of the printer's bed."""
        self.bed = bed
        self.body, self.split = checked_body(self.surface, self.settings.print, bed)

    def shape(self, progress: Progress) -> Shaped:
        options = self.settings.print
        room, printout = in_first_room(self.rooms, lambda bed: self._printout(bed, progress))
        printout.warnings += room.notes
        if options.inlays != "none":
            from .second_colour import add_inlays  # it loads the font libraries too

            add_inlays(printout, self.body, self.settings, self.bed)
        struts = self.body.strut_figures
        if struts:
            printout.report["struts"] = struts
            printout.warnings += strut_warnings(struts, self.surface, self.settings)
        if self.test_piece is not None:
            size = size_along(self.test_piece, self.body.axes)
            printout.warnings += trial_piece_warnings("test-piece.stl", size, self.bed, self.surface)

        bed = None if printout.is_split else self.bed  # the whole of a split model is only for looking at
        transform = onto_bed(printout.whole, self.body.axes, bed)
        model = moved(printout.whole, transform)
        steepest_unsupported = options.overhang if STYLES[options.style].overhanging else CEILING
        measured = measure(model, options.density, steepest_unsupported, self.body.groove_depth, self.body.thickness)
        warnings = [
            *nozzle_warnings(self.body, options, printout.finest_stroke),
            *printout.warnings,
            *support_warnings(measured, self.surface, options),
        ]
        return Shaped(printout, model, transform, measured, slicing_for(options, measured["needs_supports"]), warnings)

    @cached_property
    def test_piece(self) -> Trimesh | None:
        return self.body.test_piece()

    def _printout(self, bed: Size | None, progress: Progress) -> Printout:
        if bed != self.bed:
            self._set_up(bed)
        if not needs_fittings(self.settings.print, self.split):
            return Printout(self.body.mesh())
        from .fittings import with_fittings  # it loads the font libraries, which a plain print does without

        return with_fittings(self.body, self.split, self.settings, self.bed, progress)
