"""The print product: from the settings to the files in print/.

The stages are usable_bed, checks (which has the style build the body), bed_cures, fittings, second_colour, costs
and likeness. They fill in a printout and a report, and call on the rooms. No room imports a stage.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from trimesh import Trimesh

from fabricate.formats.contents import Files, PaintedSolid, Showpiece
from fabricate.formats.slicing import Slicing
from fabricate.formats.table import files_of
from fabricate.geometry.arrays import rounded
from fabricate.geometry.mesh import moved
from fabricate.products.protocol import Made, SummaryLine
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface

from .bed_cures import with_tried_cure
from .checks import checked_body, needs_fittings
from .costs import job_costs
from .documents.strut_advice import strut_summary, strut_warnings
from .documents.summary import nozzle_warnings, summary, support_warnings
from .documents.thumbnail import thumbnail_png
from .documents.where_to_look import Vantage, directions, vantage
from .estimate.measure import measure
from .inlays.checks import bambu_advice, printed_paints
from .likeness import likeness_of
from .printout import Printout
from .report import MATRIX_DIGITS, PrintReport
from .solid.bed import BedTooSmall, Size, onto_bed
from .styles.table import STYLES, as_styled, is_one_colour, slicing_for
from .usable_bed import in_first_room, rooms_for

CEILING = 90.0  # degrees from the vertical; nothing overhangs by more


class PrintProduct:
    def __init__(self, surface: Surface, settings: Settings) -> None:
        settings = as_styled(settings)
        self.settings = settings
        self.surface = surface
        self.rooms = rooms_for(surface, settings)
        try:
            in_first_room(self.rooms, self._set_up)
        except BedTooSmall as refusal:
            raise with_tried_cure(refusal, surface, settings, self.rooms[0].size) from None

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
            raise with_tried_cure(refusal, self.surface, self.settings, self.rooms[0].size) from None
        printout.warnings += room.notes
        if options.inlays != "none":
            from .second_colour import add_inlays  # it loads the font libraries too

            add_inlays(printout, self.body, self.settings, self.bed)
        struts = self.body.strut_figures
        if struts:
            printout.report["struts"] = struts
            printout.warnings += strut_warnings(struts, self.surface, self.settings)

        bed = None if printout.is_split else self.bed  # the whole of a split model is only for looking at
        transform = onto_bed(printout.whole, self.body.axes, bed)
        model = moved(printout.whole, transform)

        steepest_unsupported = options.overhang if STYLES[options.style].overhanging else CEILING
        measured = measure(model, options.density, steepest_unsupported, self.body.groove_depth, self.body.thickness)
        slicing = slicing_for(options, measured["needs_supports"])
        report: PrintReport = {
            "style": options.style,
            "vase": options.vase,
            "transform": rounded(transform, MATRIX_DIGITS),
            **measured,
            **job_costs(model, printout, self.settings, self.surface.colours, slicing),
            **printout.report,
        }
        warnings = [
            *nozzle_warnings(self.body, options, printout.finest_stroke),
            *printout.warnings,
            *support_warnings(report),
        ]
        files = _files(model, printout, self.body.surface, slicing, self.settings)
        view = vantage(self.body, options, printout.on_show())
        lines = [
            *summary(report, options),
            *(strut_summary(struts) if struts else []),
            SummaryLine("", "print/guide", directions(view)),
            *bambu_advice(self.surface, self.settings),
        ]
        files = chain(files, self._test_piece(slicing), self._guide(printout, view, report))
        likeness = partial(likeness_of, printout, view, self.surface.colours, self.settings)
        return Made(report, lines, files, warnings, printout.places, likeness)

    def _test_piece(self, slicing: Slicing) -> Files:
        """It is no part of the job, so the estimate leaves it out."""
        piece = self.body.test_piece()
        if piece is not None:
            laid = moved(piece, onto_bed(piece, self.body.axes, self.bed))
            solid = PaintedSolid(laid, has_tiles=False, slicing=slicing)
            yield from files_of("print/test-piece", solid, self.settings.formats)

    def _guide(self, printout: Printout, view: Vantage, report: PrintReport) -> Files:
        if self.settings.writes("pdf"):
            from .documents.guide import guide_files  # it loads the font and picture libraries

            yield from guide_files(self.body, printout.on_show(), view, report, self.settings)

    def _printout(self, bed: Size | None, progress: Progress) -> Printout:
        if bed != self.bed:
            self._set_up(bed)
        if not needs_fittings(self.settings.print, self.split):
            return Printout(self.body.mesh())
        from .fittings import with_fittings  # it loads the font libraries, which a plain print does without

        return with_fittings(self.body, self.split, self.settings, self.bed, progress)


def _files(model: Trimesh, printout: Printout, surface: Surface, slicing: Slicing, settings: Settings) -> Files:
    wanted = settings.formats
    options = settings.print
    colours = surface.colours
    thumbnail = thumbnail_png(printout.whole, surface, printed_paints(surface, options)) if "3mf" in wanted else None
    solids = {"model": PaintedSolid(model, has_tiles=True), **printout.extras}
    for name, solid in solids.items():
        painted = replace(solid, colours=colours, two_filaments=options.two_filaments, thumbnail=thumbnail)
        if solid.has_tiles:
            painted = replace(painted, slicing=slicing, one_filament=is_one_colour(options))
        yield from files_of(f"print/{name}", painted, wanted)
    yield from files_of("print/model", Showpiece(model, colours), wanted)
    yield from printout.map_files
