"""The files for the visitor's side of the exhibit: the floor template, and the decals."""

from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Booklet, Drawing, Files, Toolpaths
from fabricate.formats.table import files_of, is_wanted
from fabricate.progress import Progress
from fabricate.project.settings import Settings
from fabricate.surface.picture import Projection

from ..cutting.decals import DecalSheets
from .floor_template import floor_plan, foot_sheet
from .station import Station


def floor_files(station: Station, settings: Settings, typeface: Typeface) -> Files:
    pages = {"floor-template": floor_plan(station, settings.exhibit, typeface)}
    if station.post and settings.exhibit.mount != "table":
        pages["post-foot"] = foot_sheet(station.post)
    for name, page in pages.items():
        yield from files_of(f"exhibit/{name}", Drawing(page, typeface), settings.formats)
    booklet = Booklet(list(pages.values()), typeface, settings.title)
    yield from files_of("exhibit/floor-template", booklet, settings.formats)


def decal_files(
    decals: DecalSheets, projection: Projection, settings: Settings, typeface: Typeface, progress: Progress
) -> Files:
    numbers = range(1, len(decals.sheets) + 1)
    for number in numbers:
        page = decals.cut_lines(number, settings.cutter.cut_colour)
        yield from files_of(f"exhibit/decals-{number:02}", Toolpaths(page), settings.formats)
    if not is_wanted(Booklet, settings.formats):
        return
    pages = []
    for number in numbers:
        progress("Projecting the picture", (number - 1) / len(numbers))
        pages.append(decals.printed(number, projection))
    yield from files_of("exhibit/decals", Booklet(pages, typeface, settings.title), settings.formats)
