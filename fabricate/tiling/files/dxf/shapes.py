"""The straight lines of one DXF entity, in the coordinates of the block that holds it.

Flat entities are stored in a plane of their own, given by their extrusion: one that was mirrored in a CAD program
often has it pointing down. ezdxf's paths take care of that.
"""

from collections.abc import Iterator

from ezdxf.entities.boundary_paths import EdgePath, LineEdge
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.mesh import Mesh
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.math import Vec3
from ezdxf.path import Path, from_hatch_boundary_path, make_path

STRAIGHT = 0.005  # in chords; how far a curve's control points may stray from its chord, and it be a line
OUTLINES = {"LINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "3DFACE"}
CURVES = {"ARC", "CIRCLE", "ELLIPSE", "HELIX"}
WITH_LINES = OUTLINES | CURVES | {"HATCH", "MPOLYGON", "MESH", "SPLINE"}

Run = list[Vec3]  # of straight lines; a closed one ends on its first point


def runs_of(entity: DXFEntity) -> Iterator[Run | None]:
    """Each outline of an entity whose type is in WITH_LINES; or None in place of one that has a curve in it."""
    if isinstance(entity, DXFPolygon):
        yield from _boundaries(entity)
    elif isinstance(entity, Spline):
        yield _spline_corners(entity)
    elif isinstance(entity, Mesh):
        for face in entity.faces:
            yield [Vec3(entity.vertices[corner]) for corner in [*face, face[0]]]
    elif isinstance(entity, Polyline) and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        for part in entity.virtual_entities():
            yield _corners(make_path(part))
    elif entity.dxftype() in OUTLINES:
        yield _corners(make_path(entity))
    else:
        yield None


def _boundaries(hatch: DXFPolygon) -> Iterator[Run | None]:
    for boundary in hatch.paths:
        if isinstance(boundary, EdgePath) and not all(isinstance(edge, LineEdge) for edge in boundary.edges):
            yield None
            continue
        path = from_hatch_boundary_path(boundary, hatch.ocs(), hatch.dxf.elevation.z)
        for loop in path.sub_paths():
            yield _corners(loop)


def _corners(path: Path) -> Run | None:
    if not path.has_curves:
        return path.control_vertices()
    corners = [path.start]
    for command in path.commands():
        if not _is_straight([corners[-1], *command[1:], command.end]):
            return None
        corners.append(command.end)
    return corners


def _spline_corners(spline: Spline) -> Run | None:
    """Drawing programs export even a polygon as a spline: a chain of Bézier curves, each of them straight."""
    points = Vec3.list(spline.control_points)
    degree = spline.dxf.degree
    if degree < 1 or len(points) <= degree:
        return None
    links, spare_points = divmod(len(points) - 1, degree)
    is_chain = not spare_points and len(set(spline.knots)) <= links + 1
    if degree > 1 and not is_chain:
        return None
    starts = range(0, len(points) - 1, degree)
    if not all(_is_straight(points[start : start + degree + 1]) for start in starts):
        return None
    corners = points[::degree]
    return [*corners, corners[0]] if spline.closed else corners


def _is_straight(controls: list[Vec3]) -> bool:
    start, *inner, end = controls
    chord = end - start
    # A cross product's size is the distance from the chord, times the chord's length.
    return all(chord.cross(point - start).magnitude <= STRAIGHT * chord.magnitude_square for point in inner)
