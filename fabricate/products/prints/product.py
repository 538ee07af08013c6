"""The print product: from the settings to the files in print/.

A draft takes it through usable_bed, checks (which has the style build the body), fittings and second_colour, and
cures tries other drafts for any fault. Costs and likeness follow. These stages call on the rooms; no room imports one.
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
from fabricate.products.cures.faults import Fault
from fabricate.products.protocol import Made, SummaryLine
from fabricate.progress import Progress, quiet
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface

from .cures import Cures
from .documents.strut_advice import strut_summary
from .documents.summary import summary
from .documents.thumbnail import thumbnail_png
from .documents.where_to_look import Vantage, directions, vantage
from .draft import Draft
from .inlays.checks import bambu_advice, printed_paints
from .likeness import likeness_of
from .printout import Printout
from .report import MATRIX_DIGITS, PrintReport
from .solid.bed import onto_bed
from .solid.body import PrintBody
from .styles.table import is_one_colour


class PrintProduct:
    def __init__(self, surface: Surface, settings: Settings) -> None:
        self.surface = surface
        self.given = settings  # with whatever the style ignores, which a cure's style may not
        try:
            self.draft = Draft(surface, settings)
        except Fault as fault:
            raise Cures(surface, settings, quiet).refusal(fault) from None
        self.settings = self.draft.settings

    @property
    def body(self) -> PrintBody:
        return self.draft.body

    def make(self, progress: Progress, earlier: Sequence[Made]) -> Made:
        options = self.settings.print
        progress("Making the solid", 0)
        cures = Cures(self.surface, self.given, progress)
        try:
            shaped = self.draft.shape(progress)
        except Fault as fault:
            raise cures.refusal(fault) from None
        printout, model, transform, measured, slicing, faults = shaped
        report: PrintReport = {
            "style": options.style,
            "vase": options.vase,
            "transform": rounded(transform, MATRIX_DIGITS),
            **measured,
            **shaped.costs(self.settings, self.surface),
            **printout.report,
        }
        warnings = cures.warnings(faults)
        struts = report.get("struts")
        files = _files(model, printout, self.body.surface, slicing, self.settings)
        view = vantage(self.body, options, printout.on_show())
        lines = [
            *summary(report, self.settings),
            *(strut_summary(struts) if struts else []),
            SummaryLine("", "print/guide", directions(view)),
            *bambu_advice(self.surface, self.settings),
        ]
        files = chain(files, self._test_piece(slicing), self._guide(printout, view, report))
        likeness = partial(likeness_of, printout, view, self.surface.colours, self.settings)
        return Made(report, lines, files, warnings, printout.places, likeness)

    def _test_piece(self, slicing: Slicing) -> Files:
        """It is no part of the job, so the estimate leaves it out."""
        piece = self.draft.test_piece
        if piece is not None:
            laid = moved(piece, onto_bed(piece, self.body.axes, self.draft.bed))
            solid = PaintedSolid(laid, has_tiles=False, slicing=slicing)
            yield from files_of("print/test-piece", solid, self.settings.formats)

    def _guide(self, printout: Printout, view: Vantage, report: PrintReport) -> Files:
        if self.settings.writes("pdf"):
            from .documents.guide import guide_files  # it loads the font and picture libraries

            yield from guide_files(self.body, printout.on_show(), view, report, self.settings)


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
