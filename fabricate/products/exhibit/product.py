"""The exhibit product: from the settings to the files in exhibit/."""

from collections.abc import Sequence
from functools import partial

from fabricate.drawing.page import Page
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Drawing, Files, PlacedSolids, Solid, Toolpaths
from fabricate.formats.table import files_of, is_wanted
from fabricate.messages import with_cure
from fabricate.products.placard import Joints, Viewpoint, check_placard, placard
from fabricate.products.protocol import Made
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface
from fabricate.surface.picture import Projection, framing_of

from .assembly import Assembly
from .cures import assemble_or_refuse, with_cures
from .cutting.decals import BLEED, DecalSheets
from .cutting.nesting import Sheet, lay_out, sheet_numbers
from .cutting.printed_parts import printed_mesh, printed_name
from .cutting.slot_tests import comb_page, slot_tests
from .cutting.toolpaths import sheet_page
from .drawings.chapters import drawings
from .likeness import likeness_of
from .mounts.wall_template import wall_template
from .parts.part import BLACK
from .reports.assembly_json import assembly_json
from .reports.report import beyond_the_tool, report_on, summary, warnings_about
from .reports.spreadsheets import hardware_csv, hours_csv, parts_csv
from .visitor.floor_template import floor_plan, foot_sheet
from .visitor.station import Station


class ExhibitProduct:
    def __init__(self, surface: Surface, settings: Settings, progress: Progress) -> None:
        self.surface = surface
        self.settings = settings
        self.typeface = Typeface(settings.font)
        check_placard(settings, self.typeface)
        self.notes: list[str] = []
        picture = settings.paper.picture
        framing = framing_of(settings.paper)
        self.projection = Projection(picture, framing, surface, BLEED, self.notes) if picture else None
        if picture and is_wanted(Toolpaths, settings.formats) and not is_wanted(Booklet, settings.formats):
            words = "The decals have their cut lines but no picture. Add pdf to the formats to print it."
            self.notes.append(with_cure(words, {"formats": [*settings.formats, "pdf"]}))
        self.assembly = assemble_or_refuse(surface, settings, progress)  # now, while a template can give way

    def make(self, progress: Progress, earlier: Sequence[Made]) -> Made:
        assembly = self.assembly
        warnings = with_cures(warnings_about(assembly), self.surface, self.settings, progress)
        progress("Nesting", 0)
        sheets = lay_out([part for part in assembly.parts if part.source == "sheet"], assembly.settings)
        sheet_of = sheet_numbers(sheets)

        report = report_on(assembly, sheets)
        return Made(
            report=report,
            summary=[summary(report)],
            files=self._files(assembly, sheets, progress),
            warnings=[*warnings, *beyond_the_tool(assembly, sheets), *self.notes],
            places=[f"panel {panel.name}, sheet {sheet_of[panel]}" for panel in assembly.panels],
            likeness=partial(likeness_of, assembly, sheet_of, self.projection),
        )

    def _files(self, assembly: Assembly, sheets: list[Sheet], progress: Progress) -> Files:
        formats = self.settings.formats
        yield from self._cutting_files(sheets, progress)
        yield from self._pages(assembly, sheets, progress)
        yield from self._floor_template(assembly.station)
        if self.projection:
            yield from self._decals(self.projection, progress)
        if self.settings.writes("csv"):
            yield "exhibit/parts.csv", parts_csv(assembly, sheets)
            yield "exhibit/hardware.csv", hardware_csv(assembly)
            yield "exhibit/hours.csv", hours_csv(assembly)
        yield "exhibit/assembly.json", assembly_json(assembly, sheets)
        if is_wanted(PlacedSolids, formats):
            solids = [(part.name, part.colour, *part.mesh()) for part in assembly.parts]
            yield from files_of("exhibit/assembly", PlacedSolids(solids), formats)
        if is_wanted(Solid, formats):
            one_of_each = {printed_name(part): part for part in assembly.parts if part.source == "printed"}
            for name, part in one_of_each.items():
                yield from files_of(f"exhibit/{name}", Solid(printed_mesh(part)), formats)

    def _cutting_files(self, sheets: list[Sheet], progress: Progress) -> Files:
        """The sheets, and a slot test for each stock."""
        settings = self.settings
        pages = []
        for number, sheet in enumerate(sheets, 1):
            progress("Writing the sheets", (number - 1) / len(sheets))
            pages.append(sheet_page(sheet, number, settings))
            yield from files_of(f"exhibit/sheet-{number:02}", Toolpaths(pages[-1]), settings.formats)

        tests = {test.name: comb_page(test, settings) for test in slot_tests(self.assembly.sizes, settings.exhibit)}
        for name, page in tests.items():
            yield from files_of(f"exhibit/{name}", Toolpaths(page), settings.formats)

        yield from self._booklet("sheets", pages)
        yield from self._booklet("slot-test", list(tests.values()))

    def _pages(self, assembly: Assembly, sheets: list[Sheet], progress: Progress) -> Files:
        """The placard and the drawings."""
        settings = self.settings
        station = assembly.station
        viewpoint = Viewpoint(station.places.distance, settings.exhibit.eye_height, has_ring=station.post is not None)
        placard_page = placard(self.surface, settings, viewpoint, self.typeface, Joints(BLACK, assembly.line))
        yield from self._drawing("placard", placard_page)

        if settings.exhibit.mount == "wall":
            template = wall_template(assembly.mounting.fixings, assembly.board.across, -settings.exhibit.eye_height)
            yield from self._drawing("wall-template", template)
            yield from self._booklet("wall-template", [template])

        if is_wanted(Booklet, settings.formats):
            progress("Drawing", 0)
            has_decals = self.projection is not None
            yield from self._booklet("drawings", drawings(assembly, sheets, settings.title, has_decals, self.typeface))
            yield from self._booklet("placard", [placard_page])

    def _floor_template(self, station: Station) -> Files:
        options = self.settings.exhibit
        pages = {"floor-template": floor_plan(station, options, self.typeface)}
        if station.post and options.mount != "table":
            pages["post-foot"] = foot_sheet(station.post)
        for name, page in pages.items():
            yield from self._drawing(name, page)
        yield from self._booklet("floor-template", list(pages.values()))

    def _decals(self, projection: Projection, progress: Progress) -> Files:
        settings = self.settings
        decals = DecalSheets(self.surface, self.assembly.panels, settings.paper)
        numbers = range(1, len(decals.sheets) + 1)
        for number in numbers:
            page = decals.cut_lines(number, settings.cutter.cut_colour)
            yield from files_of(f"exhibit/decals-{number:02}", Toolpaths(page), settings.formats)
        if is_wanted(Booklet, settings.formats):
            pages = []
            for number in numbers:
                progress("Projecting the picture", (number - 1) / len(numbers))
                pages.append(decals.printed(number, projection))
            yield from self._booklet("decals", pages)

    def _drawing(self, name: str, page: Page) -> Files:
        return files_of(f"exhibit/{name}", Drawing(page, self.typeface), self.settings.formats)

    def _booklet(self, name: str, pages: list[Page]) -> Files:
        return files_of(f"exhibit/{name}", Booklet(pages, self.typeface, self.settings.title), self.settings.formats)
