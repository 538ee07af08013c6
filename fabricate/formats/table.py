"""The table of formats. A writer, with the library behind it, is imported only when its format is first written."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any, Generic, TypeVar

from fabricate.project.settings import FormatName

from .contents import Booklet, Drawing, Files, PaintedSolid, PlacedSolids, Polygons, Showpiece, Solid, Toolpaths

Content = TypeVar("Content")


@dataclass(frozen=True)
class Format(Generic[Content]):
    """One row: a name for --formats, the kind of content that it takes, and how that becomes files."""

    name: FormatName
    takes: type[Content]
    write: Callable[[str, Content], Files]


def _pdf(stem: str, booklet: Booklet) -> Files:
    from .pdf import pdf_bytes

    yield f"{stem}.pdf", pdf_bytes(booklet.pages, booklet.typeface, booklet.title, booklet.flip_edge)


def _svg(stem: str, drawing: Drawing) -> Files:
    from .svg import svg_bytes

    yield f"{stem}.svg", svg_bytes(drawing.page, drawing.typeface)


def _dxf(stem: str, toolpaths: Toolpaths) -> Files:
    from .dxf import dxf_bytes

    yield f"{stem}.dxf", dxf_bytes(toolpaths.page)


def _stl(stem: str, solid: Solid) -> Files:
    from .stl import stl_bytes

    yield f"{stem}.stl", stl_bytes(solid.mesh, PurePosixPath(stem).name)


def _3mf(stem: str, solid: PaintedSolid) -> Files:
    from .threemf import BAMBU_PAINT, PRUSA_PAINT, threemf_bytes

    name = PurePosixPath(stem).name
    yield f"{stem}.3mf", threemf_bytes(solid, name, PRUSA_PAINT)
    if solid.has_tiles:
        yield f"{stem}-bambu.3mf", threemf_bytes(solid, name, BAMBU_PAINT)


def _plain_obj(stem: str, polygons: Polygons) -> Files:
    from .obj import obj_bytes

    yield f"{stem}.obj", obj_bytes(polygons.points, polygons.faces)


def _painted_obj(stem: str, showpiece: Showpiece) -> Files:
    from fabricate.geometry.mesh import points_of, require_closed, triangles_of

    from .obj import mtl_bytes, painted_obj_bytes
    from .paints import paints_for, red_green_blue, triangles_by_paint

    mesh, name = showpiece.mesh, PurePosixPath(stem).name
    require_closed(triangles_of(mesh), name)
    paints = paints_for(showpiece.colours)
    runs = {paint.name: triangles for paint, triangles in triangles_by_paint(mesh, paints).items()}
    yield f"{stem}.obj", painted_obj_bytes(points_of(mesh), runs, name)
    yield f"{stem}.mtl", mtl_bytes({paint.name: red_green_blue(paint.colour) for paint in paints})


def _painted_glb(stem: str, showpiece: Showpiece) -> Files:
    from .glb import painted_glb_bytes

    yield f"{stem}.glb", painted_glb_bytes(showpiece.mesh, PurePosixPath(stem).name, showpiece.colours)


def _scene_glb(stem: str, placed: PlacedSolids) -> Files:
    from .glb import scene_glb_bytes

    yield f"{stem}.glb", scene_glb_bytes(placed.solids)


FORMATS: tuple[Format[Any], ...] = (
    Format("pdf", Booklet, _pdf),
    Format("svg", Drawing, _svg),
    Format("dxf", Toolpaths, _dxf),
    Format("stl", Solid, _stl),
    Format("3mf", PaintedSolid, _3mf),
    Format("obj", Polygons, _plain_obj),
    Format("obj", Showpiece, _painted_obj),
    Format("glb", Showpiece, _painted_glb),
    Format("glb", PlacedSolids, _scene_glb),
)


def formats_for(*kinds: type) -> frozenset[FormatName]:
    """The names of the formats that can write any of these kinds of content."""
    return frozenset(row.name for row in FORMATS for kind in kinds if issubclass(kind, row.takes))


def is_wanted(kind: type, wanted: Container[str]) -> bool:
    """Whether content of this kind would be written, and so is worth making."""
    return any(name in wanted for name in formats_for(kind))


def files_of(stem: str, content: object, wanted: Container[str]) -> Files:
    """The content in each wanted format that takes its kind. `stem` is the path without an ending."""
    for row in FORMATS:
        if row.name in wanted and isinstance(content, row.takes):
            yield from row.write(stem, content)
