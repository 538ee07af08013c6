"""3MF: a zip that holds one mesh with a filament painted on each triangle, its slicer settings, and a thumbnail.

The settings are the object's own. They override those of the user's profile, and name no printer.
"""

import io
import zipfile
from typing import NamedTuple

from trimesh import Trimesh

from fabricate.geometry.arrays import steadied
from fabricate.geometry.mesh import points_of, require_closed, triangles_of

from .contents import PaintedSolid
from .number_text import MESH_DIGITS, format_rows
from .paints import Paint, filament_paints, triangles_by_paint
from .slicing import Slicing

# The attribute of a triangle from which each family of slicers reads its filament.
PRUSA_PAINT = "slic3rpe:mmu_segmentation"
BAMBU_PAINT = "paint_color"  # in no namespace, so strict 3MF readers refuse it

ZIP_LEVEL = 3  # of 9: speed matters more here than the last few bytes

OBJECT_ID = 2  # the materials have 1
THUMBNAIL = "Metadata/thumbnail.png"

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_3MF = "http://schemas.microsoft.com/3dmanufacturing"
_CONTENT_TYPES = (
    f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>'
    '<Default Extension="config" ContentType="application/xml"/>'
    '<Default Extension="png" ContentType="image/png"/>'
    "</Types>"
)
_TO_MODEL = f'<Relationship Target="/3D/3dmodel.model" Id="model" Type="{_3MF}/2013/01/3dmodel"/>'
_TO_THUMBNAIL = (
    f'<Relationship Target="/{THUMBNAIL}" Id="thumbnail" Type="{_PACKAGE}/relationships/metadata/thumbnail"/>'
)


class _Setting(NamedTuple):
    """One setting of an object, as each family of slicers names it."""

    prusa_key: str
    bambu_key: str  # OrcaSlicer's too
    value: str


def threemf_bytes(solid: PaintedSolid, name: str, paint_attribute: str) -> bytes:
    """One closed mesh. Separate objects would fall apart on the bed."""
    require_closed(triangles_of(solid.mesh), name)
    settings = _needed_settings(solid.slicing)
    relationships = _TO_MODEL + (_TO_THUMBNAIL if solid.thumbnail else "")
    files = {
        "[Content_Types].xml": _xml(_CONTENT_TYPES),
        "_rels/.rels": _xml(f'<Relationships xmlns="{_PACKAGE}/relationships">{relationships}</Relationships>'),
        "3D/3dmodel.model": _xml(_model(solid, name, paint_attribute)),
        # Each family of slicers reads its own file, and passes over the other.
        "Metadata/Slic3r_PE_model.config": _xml(_prusa_config(name, settings, len(triangles_of(solid.mesh)))),
        "Metadata/model_settings.config": _xml(_bambu_config(name, settings)),
    }
    if solid.thumbnail:
        files[THUMBNAIL] = solid.thumbnail
    return _zipped(files)


def _model(solid: PaintedSolid, name: str, paint_attribute: str) -> str:
    """A solid of one filament has no paint, which would override the user's choice of filament."""
    mesh = solid.mesh
    vertices = format_rows('<vertex x="%.6f" y="%.6f" z="%.6f"/>\n', steadied(points_of(mesh), MESH_DIGITS))
    if solid.has_tiles and not solid.one_filament:
        paints = filament_paints(solid.colours, solid.two_filaments)
        bases = "".join(f'<base name="{paint.name}" displaycolor="{paint.colour.upper()}"/>' for paint in paints)
        materials = f'<basematerials id="1">{bases}</basematerials>'
        first_material = ' pid="1" pindex="0"'
        triangles = _painted_triangles(mesh, paints, paint_attribute)
    else:
        materials = first_material = ""
        triangles = format_rows('<triangle v1="%d" v2="%d" v3="%d"/>\n', triangles_of(mesh))
    return (
        f'<model unit="millimeter" xml:lang="en-US" xmlns="{_3MF}/core/2015/02" '
        'xmlns:slic3rpe="http://schemas.slic3r.org/3mf/2017/06">\n'
        f"<resources>{materials}\n"
        f'<object id="{OBJECT_ID}" name="{name}" type="model"{first_material}><mesh>\n'
        f"<vertices>\n{vertices}</vertices>\n"
        f"<triangles>\n{triangles}</triangles>\n"
        f'</mesh></object></resources><build><item objectid="{OBJECT_ID}"/></build></model>'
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


def _needed_settings(slicing: Slicing) -> list[_Setting]:
    """Only what the print depends on. All else is left to the user's profile."""
    width = f"{slicing.line_width:g}"
    backing = "ensure_vertical_shell_thickness"
    settings_of = {
        "layer_height": [_Setting("layer_height", "layer_height", f"{slicing.layer_height:g}")],
        "line_width": [
            _Setting("external_perimeter_extrusion_width", "outer_wall_line_width", width),
            _Setting("perimeter_extrusion_width", "inner_wall_line_width", width),
        ],
        "perimeters": [_Setting("perimeters", "wall_loops", f"{slicing.perimeters}")],
        "roof_layers": [_Setting("top_solid_layers", "top_shell_layers", f"{slicing.roof_layers}")],
        "floor_layers": [_Setting("bottom_solid_layers", "bottom_shell_layers", f"{slicing.floor_layers}")],
        "infill": [_Setting("fill_density", "sparse_infill_density", f"{slicing.infill:.0%}")],
        "backed_slopes": [_Setting(backing, backing, f"{slicing.backed_slopes:d}")],
        "thin_walls": [_Setting("thin_walls", "detect_thin_wall", f"{slicing.thin_walls:d}")],
        "supports": [_Setting("support_material", "enable_support", f"{slicing.supports:d}")],
    }
    return [setting for need in sorted(slicing.needs) for setting in settings_of[need]]


def _prusa_config(name: str, settings: list[_Setting], triangle_count: int) -> str:
    """PrusaSlicer keeps only the triangles that lie in one of the object's volumes."""
    values = {"name": name} | {setting.prusa_key: setting.value for setting in settings}
    if values["support_material"] == "1":
        values["support_material_auto"] = "1"  # or a profile may put them only where the user has painted them
    rows = "".join(f'<metadata type="object" key="{key}" value="{value}"/>\n' for key, value in values.items())
    volume = f'<volume firstid="0" lastid="{triangle_count - 1}"/>'
    return f'<config><object id="{OBJECT_ID}">\n{rows}{volume}</object></config>'


def _bambu_config(name: str, settings: list[_Setting]) -> str:
    values = {"name": name} | {setting.bambu_key: setting.value for setting in settings}
    rows = "".join(f'<metadata key="{key}" value="{value}"/>\n' for key, value in values.items())
    part = f'<part id="{OBJECT_ID}" subtype="normal_part"/>'
    return f'<config><object id="{OBJECT_ID}">\n{rows}{part}</object></config>'


def _xml(element: str) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{element}\n'.encode()


def _zipped(files: dict[str, bytes]) -> bytes:
    """It records neither the day nor the system."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # with its fixed date
            entry.create_system = 0
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, ZIP_LEVEL)
    return file.getvalue()
