"""The exhibit product: from the settings to the files in exhibit/."""

from collections.abc import Sequence
from functools import partial

from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Drawing, Files, PlacedSolids, Solid, Toolpaths
from fabricate.formats.table import files_of, is_wanted
from fabricate.products.protocol import Made
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.model import Surface
from fabricate.surface.picture import Projection

from .assembly import Assembly
from .checks import assemble_or_refuse
from .cutting.decals import BLEED, DecalSheets
from .cutting.nesting import Sheet, lay_out, sheet_numbers, thickness_of
from .cutting.printed_parts import printed_file, printed_mesh
from .cutting.tool_offsets import ToolPath, tool_path
from .cutting.toolpaths import sheet_page, slot_test
from .drawings.chapters import drawings
from .likeness import likeness_of
from .mounts.wall_template import wall_template
from .parts.part import Part
from .reports.assembly_json import assembly_json
from .reports.report import report_on, summary, warnings_about
from .reports.spreadsheets import hardware_csv, hours_csv, parts_csv
from .visitor.files import decal_files, floor_files
from .visitor.placard import placard, words_on_placard


class ExhibitProduct:
    def __init__(self, surface: Surface, settings: Settings, progress: Progress) -> None:
        self.surface = surface
        self.settings = settings
        self.typeface = Typeface(settings.font)
        for text in words_on_placard(settings):
            self.typeface.font_for(text)  # refuses letters that no font has
        self.notes: list[str] = []
        picture = settings.paper.picture
        self.projection = Projection(picture, surface, BLEED, self.notes) if picture else None
        if picture and is_wanted(Toolpaths, settings.formats) and not is_wanted(Booklet, settings.formats):
            self.notes.append("The decals have their cut lines but no picture. Add pdf to the formats to print it.")
        self.assembly = assemble_or_refuse(surface, settings, progress)  # now, while a template can give way

    def make(self, progress: Progress, earlier: Sequence[Made]) -> Made:
        options = self.settings.exhibit
        assembly = self.assembly

        progress("Nesting", 0)
        cut_parts = [part for part in assembly.parts if part.source == "sheet"]
        sheets = lay_out(cut_parts, options)
        sheet_of = sheet_numbers(sheets)
        paths = {part: tool_path(part.outline, options) for part in cut_parts}

        report = report_on(assembly, sheets)
        return Made(
            report=report,
            summary=[summary(report)],
            files=self._files(assembly, sheets, paths, progress),
            warnings=[*warnings_about(assembly, paths), *assembly.station.warnings, *self.notes],
            places=[f"panel {panel.name}, sheet {sheet_of[panel]}" for panel in assembly.panels],
            likeness=partial(likeness_of, assembly, sheet_of, self.projection),
        )

    def _files(self, assembly: Assembly, sheets: list[Sheet], paths: dict[Part, ToolPath], progress: Progress) -> Files:
        formats = self.settings.formats
        yield from self._cutting_files(sheets, paths, progress)
        yield from self._pages(assembly, progress)
        yield from floor_files(assembly.station, self.settings, self.typeface)
        if self.projection:
            decals = DecalSheets(self.surface, assembly.panels, self.settings.paper)
            yield from decal_files(decals, self.projection, self.settings, self.typeface, progress)
        if self.settings.writes("csv"):
            yield "exhibit/parts.csv", parts_csv(assembly, sheets, paths)
            yield "exhibit/hardware.csv", hardware_csv(assembly)
            yield "exhibit/hours.csv", hours_csv(assembly)
        yield "exhibit/assembly.json", assembly_json(assembly, sheets)
        if is_wanted(PlacedSolids, formats):
            yield from files_of("exhibit/assembly", _scene(assembly), formats)
        if is_wanted(Solid, formats):
            yield from self._printed_brackets(assembly)

    def _cutting_files(self, sheets: list[Sheet], paths: dict[Part, ToolPath], progress: Progress) -> Files:
        """The sheets, and a slot test for each stock. That of the panels' stock has the plain name."""
        settings = self.settings
        pages = []
        for number, sheet in enumerate(sheets, 1):
            progress("Writing the sheets", (number - 1) / len(sheets))
            pages.append(sheet_page(sheet, number, paths, settings))
            yield from files_of(f"exhibit/sheet-{number:02}", Toolpaths(pages[-1]), settings.formats)

        tests = {thickness: slot_test(thickness, settings) for thickness in dict.fromkeys(map(thickness_of, sheets))}
        for thickness, page in tests.items():
            name = "slot-test" if thickness == settings.exhibit.thickness else f"slot-test-{thickness:g}mm"
            yield from files_of(f"exhibit/{name}", Toolpaths(page), settings.formats)

        for name, together in (("sheets", pages), ("slot-test", list(tests.values()))):
            yield from files_of(f"exhibit/{name}", Booklet(together, self.typeface, settings.title), settings.formats)

    def _pages(self, assembly: Assembly, progress: Progress) -> Files:
        """The placard and the drawings."""
        settings = self.settings
        placard_page = placard(self.surface, settings, assembly.station, self.typeface)

        yield from files_of("exhibit/placard", Drawing(placard_page, self.typeface), settings.formats)

        if settings.exhibit.mount == "wall":
            template = wall_template(assembly.mounting.fixings, assembly.board.across, -settings.exhibit.eye_height)
            for content in (Drawing(template, self.typeface), Booklet([template], self.typeface, settings.title)):
                yield from files_of("exhibit/wall-template", content, settings.formats)

        if not is_wanted(Booklet, settings.formats):
            return
        progress("Drawing", 0)
        booklets = {
            "drawings": drawings(assembly, settings.title, self.projection is not None, self.typeface),
            "placard": [placard_page],
        }
        for name, pages in booklets.items():
            booklet = Booklet(pages, self.typeface, settings.title)
            yield from files_of(f"exhibit/{name}", booklet, settings.formats)

    def _printed_brackets(self, assembly: Assembly) -> Files:
        """One solid for each design."""
        by_file = {printed_file(part): part for part in assembly.parts if part.source == "printed"}
        for file, part in by_file.items():
            stem = file.removesuffix(".stl")
            yield from files_of(f"exhibit/{stem}", Solid(printed_mesh(part)), self.settings.formats)


def _scene(assembly: Assembly) -> PlacedSolids:
    return PlacedSolids([(part.name, part.colour, *part.mesh()) for part in assembly.parts])
