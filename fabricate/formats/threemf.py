"""3MF: a zip of XML files that holds one mesh, with a filament painted on each triangle."""

import io
import zipfile

from trimesh import Trimesh

from fabricate.geometry.arrays import steadied
from fabricate.geometry.mesh import points_of, require_closed, triangles_of

from .contents import PaintedSolid
from .number_text import MESH_DIGITS, format_rows
from .paints import Paint, filament_paints, triangles_by_paint

# The attribute of a triangle from which each family of slicers reads its filament.
PRUSA_PAINT = "slic3rpe:mmu_segmentation"
BAMBU_PAINT = "paint_color"  # in no namespace, so strict 3MF readers refuse it

ZIP_LEVEL = 3  # of 9: speed matters more here than the last few bytes

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_3MF = "http://schemas.microsoft.com/3dmanufacturing"
_CONTENT_TYPES = (
    f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>'
    "</Types>"
)
_RELATIONSHIPS = (
    f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Target="/3D/3dmodel.model" Id="model" Type="{_3MF}/2013/01/3dmodel"/>'
    "</Relationships>"
)


def threemf_bytes(solid: PaintedSolid, name: str, paint_attribute: str) -> bytes:
    """One closed mesh with every triangle painted. Separate objects would fall apart on the bed."""
    require_closed(triangles_of(solid.mesh), name)
    paints = filament_paints(solid.colours, solid.two_filaments)
    documents = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _RELATIONSHIPS,
        "3D/3dmodel.model": _model(solid.mesh, name, paints, paint_attribute),
    }
    return _zipped(documents)


def _model(mesh: Trimesh, name: str, paints: list[Paint], paint_attribute: str) -> str:
    materials = "".join(f'<base name="{paint.name}" displaycolor="{paint.colour.upper()}"/>' for paint in paints)
    vertices = format_rows('<vertex x="%.6f" y="%.6f" z="%.6f"/>\n', steadied(points_of(mesh), MESH_DIGITS))
    triangles = _painted_triangles(mesh, paints, paint_attribute)
    return (
        f'<model unit="millimeter" xml:lang="en-US" xmlns="{_3MF}/core/2015/02" '
        'xmlns:slic3rpe="http://schemas.slic3r.org/3mf/2017/06">\n'
        f'<resources><basematerials id="1">{materials}</basematerials>\n'
        f'<object id="2" name="{name}" type="model" pid="1" pindex="0"><mesh>\n'
        f"<vertices>\n{vertices}</vertices>\n"
        f"<triangles>\n{triangles}</triangles>\n"
        '</mesh></object></resources><build><item objectid="2"/></build></model>'
    )


def _painted_triangles(mesh: Trimesh, paints: list[Paint], paint_attribute: str) -> str:
    """Each triangle has a standard material, for viewers, and a filament, for slicers."""
    runs = []
    for paint, triangles in triangles_by_paint(mesh, paints).items():
        material = f'pid="1" p1="{paints.index(paint)}"'
        filament = f'{paint_attribute}="{paint.filament_code}"'
        row = f'<triangle v1="%d" v2="%d" v3="%d" {material} {filament}/>\n'
        runs.append(format_rows(row, triangles))
    return "".join(runs)


def _zipped(documents: dict[str, str]) -> bytes:
    """The same bytes on any day and any system."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for path, xml in documents.items():
            entry = zipfile.ZipInfo(path)  # with its fixed date
            entry.create_system = 0
            text = f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}\n'
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED, ZIP_LEVEL)
    return file.getvalue()
