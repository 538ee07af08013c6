"""The picture of one step: what stands so far is pale, what is added is dark, and its seams have their numbers."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import shapely

from fabricate.drawing.page import GREY, INK, Box, Item, Shape, Style, arrow, line
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.hidden_lines import Region, normals_of, stacked, visible_regions
from fabricate.drawing.solids.shading import shaded
from fabricate.drawing.text.callouts import Callouts
from fabricate.geometry.arrays import Floats, Point, as_points, as_xy
from fabricate.geometry.regions import inscribed_circle

from ...assembly.plan import GluingStep, Plan
from ...model import PaperModel
from .cameras import STRETCHES, SeamInView, StepView
from .styles import BUILT, HIDDEN_SEAM_LINE, NAME_SIZE, NEW, NUMBER_SIZE, SEAM_LINE, number_seams, softly_shaded

BORDER = 1.5  # mm of the picture that are left clear round the model
LEAST_EDGE = 6.5  # mm; if the whole would show tiles smaller than this, the picture closes in on the step
GREATEST_EDGE = 9.0  # mm; any closer, and one cannot tell where on the model this is
LEAST_GAIN = 1.3  # a close-up that enlarges less is not worth what it crops
SURROUNDINGS = 1.0  # tile edges that a close-up shows round the step
SMALLEST_NAMED = 6.0  # mm² of the picture; a piece that shows less is not named
INK_HEIGHT = 0.05  # mm; the arrow lies this far above its plate, so that it shows only on the printed side


def polygons_of(model: PaperModel) -> Floats:
    """All the faces as one array, followed by the viewing arrow if there is one."""
    if model.tiles == len(model.faces):
        return model.surface.corners
    polygons = [model.corners(face) for face in range(len(model.faces))]
    if model.arrow:
        plate = model.arrow.plate
        tail, tip = model.flatten(plate, np.array([model.arrow.tail, model.arrow.tip]))
        origin = model.corners(plate)[0] + _printed_side(model, plate) * INK_HEIGHT
        polygons.append(origin + as_xy(arrow(tail, tip)) @ model.axes[plate, :2])
    return stacked(polygons)


def _printed_side(model: PaperModel, plate: int) -> Floats:
    """The normal of the arrow's plate that points up: the arrow is read from above."""
    normal = model.normal(plate)
    return normal if model.up is None or normal @ model.up > 0 else -normal


def step_picture(
    plan: Plan, polygons: Floats, faces: list[int], step: GluingStep, view: StepView, box: Box
) -> list[Item]:
    """These `faces`, which include the step's own, drawn in a box. `polygons` holds all the model's."""
    model = plan.model
    added = set(step.pieces)
    is_new = [plan.piece_of[face] in added for face in faces]
    styles = [NEW if new else BUILT for new in is_new]
    roles = ["new" if new else "built" for new in is_new]
    if model.arrow and model.arrow.plate in faces:
        faces = [*faces, len(model.faces)]
        styles.append(Style(fill=INK))
        roles.append("sight")

    drawn = polygons[faces]
    focus = [seam.ends for seam in view.seams]
    if not any(map(model.is_tile, faces)):  # plates are large, and are known by the whole that they make
        focus += list(drawn)
    elif len(step.pieces) == 1 or not focus:
        focus += list(drawn[np.flatnonzero(is_new)])
    camera = _framing(Camera(view.angle.axes), drawn, np.concatenate(focus), model.surface.edge, box)
    on_page = camera.project(drawn)

    corners = box.corners
    regions = visible_regions(on_page, shapely.Polygon(as_xy(corners)))
    colours, normals = [str(style.fill) for style in styles], normals_of(on_page)
    strong, soft = shaded(colours, normals), softly_shaded(colours, normals)
    items: list[Item] = [Shape(corners, Style(None), role="picture", data=camera_data(camera))]
    for index, outline in regions:
        style = styles[index]._replace(fill=strong[index] if roles[index] == "new" else soft[index])
        items.append(Shape(outline, style, role=roles[index], data=(("shows", faces[index]),)))

    marks = []
    for seam in view.seams:
        start, end = camera.on_page(seam.ends)
        items += _seam_lines(seam, start, end)
        marks.append((seam.number, start, end))
    callouts = number_seams(marks, box, NUMBER_SIZE, "step-seam")
    of_faces = [Region(faces[index], outline) for index, outline in regions if roles[index] != "sight"]
    _name_pieces(plan, step, view.numbers, of_faces, callouts)
    return items + callouts.items


def camera_data(camera: Camera) -> tuple[tuple[str, str]]:
    """The matrix from the view frame to the page, for programs that read the picture."""
    matrix = np.column_stack([camera.axes[:2] * camera.scale, (camera.shift.real, camera.shift.imag)])
    return (("view", " ".join(f"{number:.6f}" for number in matrix.round(6).ravel() + 0.0)),)


def _framing(camera: Camera, everything: Floats, focus: Floats, edge: float, box: Box) -> Camera:
    """The camera set to show everything, or the `focus` and its surroundings if tiles would be too small."""
    inner = box.inset(BORDER, BORDER)
    overview = camera.fitted(everything, inner)
    if overview.scale * edge >= LEAST_EDGE:
        return overview
    all_corners = camera.project(everything).reshape(-1, 3)
    in_focus = camera.project(focus)
    low = np.maximum(all_corners.min(axis=0), in_focus.min(axis=0) - SURROUNDINGS * edge)
    high = np.minimum(all_corners.max(axis=0), in_focus.max(axis=0) + SURROUNDINGS * edge)
    near, far = as_points([low, high])
    closer = min(inner.fit([near, far])[0], GREATEST_EDGE / edge)
    if closer < overview.scale * LEAST_GAIN:
        return overview
    return camera._replace(scale=closer, shift=inner.centre - closer * (near + far) / 2)


def _seam_lines(seam: SeamInView, start: Point, end: Point) -> Iterator[Shape]:
    """A seam's line: bold where it shows, and dashed where paper hides it."""
    stretch = (end - start) / STRETCHES
    for shows, run in groupby(seam.shows.tolist()):
        stop = start + stretch * len(list(run))
        yield line(start, stop, SEAM_LINE, "join") if shows else line(start, stop, HIDDEN_SEAM_LINE, "hidden-join")
        start = stop


def _name_pieces(plan: Plan, step: GluingStep, seams: range, regions: list[Region], callouts: Callouts) -> None:
    """Name the pieces that these seams join, each on the largest part of it that shows."""
    areas = np.array([shapely.polygons(as_xy(outline)) for _, outline in regions])
    largest: dict[str, shapely.Polygon] = {}
    for (face, _), area in zip(regions, areas):  # the largest come first
        largest.setdefault(plan.name_of(face), area)
    reached = dict.fromkeys(piece for seam in seams for piece in plan.pieces_at(seam))
    new = [piece for piece in step.pieces if piece in reached or not seams]
    joined = [piece for piece in reached if piece not in new]
    for piece in [*new, *joined]:
        name = plan.names[piece]
        if name not in largest:
            continue
        own = largest[name]
        if piece not in new and own.area < SMALLEST_NAMED:
            continue
        at = _clear_point(own, areas)
        if piece in new:
            callouts.add(name, at, NAME_SIZE, INK, "step-new", solid=True)
        else:
            callouts.add(name, at, NUMBER_SIZE, GREY, "step-built")


def _clear_point(own: shapely.Polygon, others: np.ndarray) -> Point:
    """The point deepest inside a region, away from the smaller ones that are painted over its holes."""
    inside = others[shapely.contains_properly(own, others)]
    free = own.difference(shapely.union_all(inside)) if len(inside) else own
    return inscribed_circle(free, tolerance=0.2).centre
