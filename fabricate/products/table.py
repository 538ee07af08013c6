"""The table of products, in the order of making. A product's package is imported only when it is wanted."""

from collections.abc import Callable
from dataclasses import dataclass

from fabricate.formats.contents import Booklet, PaintedSolid, PlacedSolids, Polygons, Showpiece, Solid, Toolpaths
from fabricate.formats.table import formats_for
from fabricate.progress import Progress
from fabricate.project.settings import FormatName, ProductName, Settings
from fabricate.surface.model import Surface

from .protocol import Product


@dataclass(frozen=True)
class Row:
    name: ProductName
    set_up: Callable[[Surface, Settings, Progress], Product]
    formats: frozenset[FormatName]  # it is left out of a build that wants none of these
    most_tiles: int
    guide_formats: frozenset[FormatName] = frozenset()  # enough to make it, if nothing else would be made
    idle_settings: Callable[[Settings], dict[str, str]] = lambda settings: {}  # why it has no use for each, by key


def _paper(surface: Surface, settings: Settings, progress: Progress) -> Product:
    from .paper.product import PaperProduct

    return PaperProduct(surface, settings)


def _print(surface: Surface, settings: Settings, progress: Progress) -> Product:
    from .prints.product import PrintProduct

    return PrintProduct(surface, settings)


def _idle_in_print(settings: Settings) -> dict[str, str]:
    from .prints.styles.table import idle_settings

    return idle_settings(settings.print)


def _exhibit(surface: Surface, settings: Settings, progress: Progress) -> Product:
    from .exhibit.product import ExhibitProduct

    return ExhibitProduct(surface, settings, progress)


def _viewer(surface: Surface, settings: Settings, progress: Progress) -> Product:
    from .viewer.product import ViewerProduct

    return ViewerProduct(surface, settings)


PRODUCTS = (
    Row("paper", _paper, formats_for(Booklet, Toolpaths, Polygons), most_tiles=25_000),
    Row(
        "print",
        _print,
        formats_for(PaintedSolid, Showpiece),
        most_tiles=250_000,
        guide_formats=formats_for(Booklet),
        idle_settings=_idle_in_print,
    ),
    Row("exhibit", _exhibit, formats_for(Booklet, Toolpaths, Solid, PlacedSolids) | {"csv"}, most_tiles=1000),
    Row("viewer", _viewer, frozenset({"html"}), most_tiles=250_000),
)
