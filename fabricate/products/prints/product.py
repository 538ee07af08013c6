"""The print product: from the settings to the files in print/."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
from trimesh import Trimesh

from fabricate.errors import FabricateError
from fabricate.formats.contents import Files, PaintedSolid, Showpiece
from fabricate.formats.table import files_of
from fabricate.geometry.arrays import rounded
from fabricate.geometry.mesh import moved, points_of
from fabricate.products.protocol import Made, SummaryLine
from fabricate.progress import Progress, quiet
from fabricate.project.loading import with_changes
from fabricate.project.settings import Settings
from fabricate.project.values.units import bed_size
from fabricate.surface.model import Surface

from .checks import checked_body, needs_fittings
from .costs import job_costs
from .documents.where_to_look import Vantage, directions, vantage
from .estimate.measure import measure
from .inlays.checks import bambu_advice
from .likeness import likeness_of
from .printout import Printout
from .report import MATRIX_DIGITS, PrintReport, nozzle_warnings, summary, support_warnings
from .solid.bed import BedTooSmall, Size, bed_error, onto_bed
from .usable_bed import in_first_room, rooms_for

MOST_BEDS_TRIED = 6  # each is the one that the last refusal suggested


class PrintProduct:
    def __init__(self, surface: Surface, settings: Settings) -> None:
        self.settings = settings
        self.surface = surface
        self.rooms = rooms_for(surface, settings)
        try:
            in_first_room(self.rooms, self._set_up)
        except BedTooSmall as refusal:
            raise _with_tried_bed(refusal, surface, settings) from None

    def _set_up(self, bed: Size | None) -> None:
        """`bed` is what the print may take of the printer's bed."""
        self.bed = bed
        self.body, self.split = checked_body(self.surface, self.settings.print, bed)

    def make(self, progress: Progress, earlier: Sequence[Made]) -> Made:
        options = self.settings.print
        progress("Making the solid", 0)
        try:
            room, printout = in_first_room(self.rooms, lambda bed: self._printout(bed, progress))
        except BedTooSmall as refusal:
            raise _with_tried_bed(refusal, self.surface, self.settings) from None
        printout.warnings += room.notes
        if options.inlays != "none":
            from .inlays.recesses import add_inlays  # it loads the font libraries too

            add_inlays(printout, self.body, self.settings, self.bed)

        bed = None if printout.is_split else self.bed  # the whole of a split model is only for looking at
        transform = onto_bed(printout.whole, self.body.axes, bed)
        model = moved(printout.whole, transform)

        measured = measure(model, options.density, options.overhang, self.body.groove_depth)
        report: PrintReport = {
            "style": options.style,
            "vase": options.vase,
            "transform": rounded(transform, MATRIX_DIGITS),
            **measured,
            **job_costs(
                model, printout, self.settings, self.surface.colours, measured["needs_supports"], vase=options.vase
            ),
            **printout.report,
        }
        warnings = [
            *nozzle_warnings(self.body, options, printout.finest_stroke),
            *printout.warnings,
            *support_warnings(self.body, report),
        ]
        files = _files(model, printout, self.body.surface.colours, self.settings)
        view = vantage(self.body, options, points_of(printout.whole))
        lines = [
            *summary(report),
            SummaryLine("", "print/guide", directions(view)),
            *bambu_advice(self.surface, self.settings),
        ]
        files = chain(files, self._guide(printout, view, report))
        likeness = partial(likeness_of, printout, view, self.surface.colours, self.settings)
        return Made(report, lines, files, warnings, printout.places, likeness)

    def _guide(self, printout: Printout, view: Vantage, report: PrintReport) -> Files:
        if self.settings.writes("pdf"):
            from .documents.guide import guide_files  # it loads the font and picture libraries

            yield from guide_files(self.body, printout.whole, view, report, self.settings)

    def _printout(self, bed: Size | None, progress: Progress) -> Printout:
        if bed != self.bed:
            self._set_up(bed)
        if not needs_fittings(self.settings.print, self.split):
            return Printout(self.body.mesh())
        from .fittings import with_fittings  # it loads the font libraries, which a plain print does without

        return with_fittings(self.body, self.split, self.settings, self.bed, progress)


def _with_tried_bed(refusal: BedTooSmall, surface: Surface, settings: Settings) -> FabricateError:
    """The refusal, with a bed on which the print has been made. A larger bed changes the parts, so it may fail too."""
    latest = refusal
    for _ in range(MOST_BEDS_TRIED):
        trial = with_changes(settings, latest.cure)
        bed = bed_size(str(trial.print.bed))
        try:
            body, split = checked_body(surface, trial.print, bed)
            if trial.print.style == "shell":  # only its bosses can outgrow a bed that its tiles fit
                from .fittings import with_fittings

                with_fittings(body, split, trial, bed, quiet)
        except BedTooSmall as another:
            latest = another
            continue
        except FabricateError:
            pass  # a fault of another kind, which has its own refusal
        return bed_error(refusal.cause, np.array(bed), bed)
    return FabricateError(f"{refusal.cause} Give a larger bed, or a smaller edge or width.", setting="print.bed")


def _files(model: Trimesh, printout: Printout, colours: Sequence[str], settings: Settings) -> Files:
    wanted = settings.formats
    solids = {"model": PaintedSolid(model, has_tiles=True), **printout.extras}
    for name, solid in solids.items():
        painted = replace(solid, colours=colours, two_filaments=settings.print.two_filaments)
        yield from files_of(f"print/{name}", painted, wanted)
    yield from files_of("print/model", Showpiece(model, colours), wanted)
    yield from printout.map_files
