"""Reading a print's lettering, arrows and pockets from its meshes, and trying a key and a screw in them.

Meshes are looked at in a `facing` frame: x to the right of the person who looks, y up, and z towards them.
"""

from importlib.resources import files
from itertools import combinations

import manifold3d
import numpy as np
import shapely
import trimesh
from ink import arrow_direction, as_xy, assert_same_ink, map_to_view, pdf_sheets, svg_sheet
from meshes import hits, in_view, load, solid
from PIL import Image, ImageDraw, ImageFont
from readback import surface_corners

UP, TO_VIEWER = np.array([0, 1.0, 0]), np.array([0, 0, 1.0])
FONT = str(files("font_source_sans_pro") / "files/SourceSansPro-Regular.ttf")
NOTHING = 1e-3  # mm³ of overlap
SCREW_HEAD, SCREW_SHANK, HEAD_HEIGHT = 8.0, 4.0, 3.0  # mm; the largest screw that the manual allows
SAME_LETTERS = 0.8  # the share of ink that lettering has in common with its text in type; found by trial


def facing(towards, up):
    """The rows that turn the view frame into a facing frame."""
    return np.array([np.cross(up, towards), up, towards])


def from_behind(result):
    """The frame of someone who holds the model upright and looks at its underside."""
    report = result.report["print"]
    return facing(-TO_VIEWER if report["style"] == "shell" else -np.array(report["transform"])[2, :3], UP)


def turned(result, frame, entry=None):
    """The model's mesh, or that of a report's entry, in a facing frame."""
    entry = entry or result.report["print"]
    mesh = load(result.folder / "print" / entry.get("file", "model.stl"))
    mesh.apply_transform(np.linalg.inv(entry["transform"]))
    return trimesh.Trimesh(mesh.vertices @ frame.T, mesh.faces, process=False)


def flats(*meshes):
    """The flat areas that face the person, as {z: outline}, the nearest first."""
    triangles = np.concatenate([mesh.triangles[mesh.face_normals[:, 2] > 0.9] for mesh in meshes])
    triangles = triangles[np.ptp(triangles[..., 2], axis=1) < 1e-3]
    triangles = triangles[np.argsort(-triangles[:, 0, 2])]
    levels = np.split(triangles, np.flatnonzero(np.diff(triangles[:, 0, 2]) < -0.005) + 1)
    return {level[0, 0, 2]: shapely.union_all(shapely.polygons(level[..., :2]), grid_size=1e-4) for level in levels}


def likeness(outline, text):
    """The share of ink that an outline has in common with the text as Pillow sets it, from 0 to 1."""
    font = ImageFont.truetype(FONT, 100)
    image = Image.new("L", (100 * len(text) + 100, 200))
    pen = 50
    for letter in text:  # one at a time, since engraving is not kerned
        ImageDraw.Draw(image).text((pen, 20), letter, 255, font)
        pen += font.getlength(letter)
    image = image.point(lambda grey: 255 * (grey > 127))
    typed = np.array(image.crop(image.getbbox())) > 0
    left, bottom, right, top = outline.bounds
    rows, columns = typed.shape
    if not 0.9 < (right - left) / (top - bottom) * rows / columns < 1.1:
        return 0.0
    v, u = np.mgrid[:rows, :columns] + 0.5
    sunk = shapely.contains_xy(outline, left + u / columns * (right - left), top - v / rows * (top - bottom))
    return (typed & sunk).sum() / (typed | sunk).sum()


def read_lettering(outlines, texts):
    """Which of these texts one of the outlines spells, upright and the right way round; or None."""
    score, text = max((likeness(outline, text), text) for outline in outlines for text in texts)
    return text if score > SAME_LETTERS else None


def assert_caption_underneath(result, caption):
    assert read_lettering(flats(turned(result, from_behind(result))).values(), [caption]) == caption


def assert_parts_are_named(result):
    """Each part has its own name underneath, and its file has the same number."""
    entries = result.report["print"]["parts"]
    names = [entry["name"] for entry in entries]
    for entry in entries:
        assert read_lettering(flats(turned(result, from_behind(result), entry)).values(), names) == entry["name"]
        assert entry["file"] == f"part-{entry['name'][1:]}.stl"


def assert_assembly_map(result):
    """The map shows the back at its true size: each name on its part, and a numbered key on each socket."""
    report, frame = result.report["print"], from_behind(result)
    sheet = svg_sheet(result.folder / "print/assembly-map.svg")
    assert_same_ink(pdf_sheets(result.folder / "print/assembly-map.pdf")[0], sheet)
    whole = turned(result, frame)
    assert "{:.0f} mm wide, {:.0f} mm high".format(*whole.extents) in sheet.prose

    eye = result.report.get("eye_mm")
    corners = surface_corners(result.folder) @ frame.T
    rays = np.broadcast_to(-TO_VIEWER @ frame.T, corners.shape) if eye is None else corners - np.array(eye) @ frame.T
    back = 0 if report["style"] == "shell" else whole.bounds[1, 2]
    on_back = corners + rays * (back - corners[..., 2:]) / rays[..., 2:]
    to_back = map_to_view(sheet.shapes, on_back[..., :2])
    meshes = [turned(result, frame, entry) for entry in report["parts"]]
    for entry, mesh in zip(report["parts"], meshes):
        (name,) = sheet.saying(entry["name"])
        point = np.append(as_xy(to_back(name.at + 0.3j * name.size)), back)
        assert min(map(abs, hits(solid(mesh), point, TO_VIEWER))) < (100 if back == 0 else 1), "on another part"

    keys = [shape.points for shape in sheet.shapes if shape.role == "key"]
    sockets = find_sockets(meshes, result)
    assert len(keys) == len(sockets) and f"and {len(sockets)} key" in sheet.prose
    middles = np.array([complex(*outline.centroid.coords[0]) for outline, _, _ in sockets])
    last_parts = []
    for number, key in enumerate(keys, start=1):
        (label,) = sheet.saying(str(number))
        assert abs(key - label.at).min() < 0.5 * abs(key - key.mean()).max() + 2
        misses = abs(middles - to_back(key.mean()))
        assert misses.min() < 0.5
        last_parts.append(max(_try_key(result, sockets[misses.argmin()], [solid(mesh) for mesh in meshes])))
    assert last_parts == sorted(last_parts), "a key comes before one of its parts"
    fixings = [shape for shape in sheet.shapes if shape.role == "fixing"]
    assert bool(fixings) == ("It hangs" in sheet.prose)
    for fixing in fixings:
        point = np.append(as_xy(to_back(fixing.points.mean())), back)
        assert min(map(abs, hits(solid(whole), point, TO_VIEWER))) > 2, "there is no pocket under a fixing"


def _key(result):
    """The key's outline and thickness."""
    mesh = load(result.folder / "print/key.stl")
    (outline,) = flats(mesh).values()
    return outline, mesh.extents[2]


def find_sockets(meshes, result):
    """(outline, z of the mouth, z of the floor) of each pocket of about the key's size. Joints are closed up."""
    key = _key(result)[0]
    levels, sockets = flats(*meshes), []
    for floor, areas in levels.items():
        closed = areas.union(_closed_joints(areas))
        for outline in shapely.get_parts(closed):
            rims = [z for z, rim in levels.items() if z > floor and rim.distance(outline) < 0.01]
            if rims and 0.7 < outline.area / key.area < 1.6 and 2 < min(rims) - floor < 4:
                halves = [area for area in shapely.get_parts(areas) if area.intersects(outline)]
                sockets.append((shapely.MultiPolygon(halves), min(rims), floor))
    return sockets


def _closed_joints(areas):
    """What bridges each gap of up to 1.9 mm between two of the areas, as a strip between their nearest points."""
    pairs = combinations(shapely.get_parts(areas), 2)
    return shapely.union_all(
        [shapely.shortest_line(*pair).buffer(0.05) for pair in pairs if shapely.dwithin(*pair, 1.9)]
    )


def _long_axis(outline):
    """The direction of the longer side of the smallest rectangle round an outline, in degrees."""
    points = shapely.get_coordinates(shapely.oriented_envelope(outline)) @ [1, 1j]
    return np.degrees(np.angle(max(np.diff(points), key=abs)))


def _try_key(result, socket, bodies, clearance=None):
    """The key sinks below the mouth, with half the clearance all round. Gives the numbers of the bodies that hold it.

    A body holds it if it cannot be pulled further than that in any direction. So two such bodies cannot be pulled
    apart by more than the clearance.
    """
    (outline, mouth, floor), (key, thickness) = socket, _key(result)
    play = (clearance or result.report["print"]["key_clearance_mm"]) / 2
    assert thickness < mouth - floor < thickness + 1, "the socket's depth does not suit the key"

    ring = np.array(shapely.orient_polygons(key).exterior.coords[:-1]) - key.centroid.coords[0]
    middle = shapely.oriented_envelope(outline).centroid.coords[0]
    section = manifold3d.CrossSection([ring]).rotate(_long_axis(outline) - _long_axis(key)).translate(middle)
    laid = section.extrude(thickness).translate((0, 0, floor + 0.01))
    surroundings = section.offset(2).extrude(thickness).translate((0, 0, floor + 0.01))
    near = [body ^ surroundings for body in bodies]
    ways = [np.array([np.cos(angle), np.sin(angle), 0]) for angle in np.radians(range(0, 360, 30))]

    def rubs(body, distance):
        return [(laid.translate(distance * way) ^ body).volume() > 1e-5 for way in ways]

    assert not any(any(rubs(body, 0.85 * play)) for body in near), "the key is too tight"
    return [number for number, body in enumerate(near) if all(rubs(body, play + 0.01))]


def assert_fit_test_is_a_ladder(result):
    """Each socket of the fit test has the clearance that is written under it."""
    block = load(result.folder / "print/fit-test.stl").apply_transform(np.diag([-1, 1, -1, 1]))
    rungs = {"0.1", "0.2", "0.3", "0.4", "0.5", f"{result.report['print']['key_clearance_mm']:g}"}
    _, lettering, _ = flats(block).values()
    read = []
    for socket in find_sockets([block], result):
        left, bottom, right, _ = socket[0].bounds
        under = shapely.box((left + right) / 2 - 6, bottom - 10, (left + right) / 2 + 6, bottom)
        marks = [mark for mark in shapely.get_parts(lettering) if under.contains(mark.centroid)]
        text = max(rungs, key=lambda text: likeness(shapely.union_all(marks), text))
        assert _try_key(result, socket, [solid(block)], float(text)) == [0]
        read.append(text)
    assert sorted(read) == sorted(rungs)


def assert_keys_fit(result):
    """Wherever two parts meet along a tile's side, a key holds both, or the report says that there is none."""
    report = result.report["print"]
    meshes = [turned(result, from_behind(result), entry) for entry in report["parts"]]
    parts, sockets = [solid(mesh) for mesh in meshes], find_sockets(meshes, result)
    assert len(sockets) == report["keys"]
    held = {tuple(_try_key(result, socket, parts)) for socket in sockets}
    names = [entry["name"] for entry in report["parts"]]
    bare = {(names.index(one), names.index(other)) for one, other in report["joints_without_keys"]}
    assert held == _joints(result) - bare and all(len(pair) == 2 for pair in held)


def _joints(result):
    """The pairs of parts that have tiles with a side in common."""
    parts = [in_view(result, entry) for entry in result.report["print"]["parts"]]
    owners = {}
    for tile in surface_corners(result.folder):
        speck = manifold3d.Manifold.cube((0.3, 0.3, 0.3), center=True).translate(tile.mean(axis=0))
        (owner,) = [number for number, part in enumerate(parts) if (part ^ speck).volume() > 0]
        for middle in (tile + np.roll(tile, 1, axis=0)) / 2:
            owners.setdefault(tuple(middle.round(3)), set()).add(owner)
    return {tuple(sorted(pair)) for pair in owners.values() if len(pair) == 2}


def assert_parts_slide_in(result):
    """Each part can be drawn out backwards from those before it, along the line of sight through its middle."""
    parts = [in_view(result, entry) for entry in result.report["print"]["parts"]]
    eye = result.report.get("eye_mm")
    middles = surface_corners(result.folder).mean(axis=1)
    specks = [manifold3d.Manifold.cube((0.3, 0.3, 0.3), center=True).translate(middle) for middle in middles]
    for number, part in enumerate(parts[1:], start=1):
        own = [(part ^ speck).volume() > 0 for speck in specks]
        way = -TO_VIEWER if eye is None else trimesh.unitize(middles[own].mean(axis=0) - eye)
        earlier = manifold3d.Manifold.batch_boolean(parts[:number], manifold3d.OpType.Add)
        for distance in (1, 3, 6, 12, 24, 48):
            assert (part.translate(distance * way) ^ earlier).volume() < NOTHING, f"part {number + 1} jams"


def assert_hangs_on_a_screw(result):
    """Every keyhole takes a screw, and the model hangs level on them. Gives the screws as seen facing the wall."""
    mesh = turned(result, from_behind(result))
    body, levels = solid(mesh), flats(mesh)
    wall, floor = max(levels), min(levels)
    holes = [shapely.Polygon(ring) for area in shapely.get_parts(levels[wall]) for ring in area.interiors]
    holes = shapely.buffer(
        shapely.buffer(holes, -1), 1
    )  # `flats` leaves thin cracks where a triangle is not quite flat
    mouths = [hole for hole in holes if hole.intersection(levels[floor]).area > 1]
    screws = np.array([_try_screw(body, mouth, wall, floor) for mouth in mouths])
    assert len(screws) == result.report["print"]["keyholes"]

    from_centre = screws - complex(*mesh.center_mass[:2])
    if len(screws) == 1:
        assert abs(np.angle(from_centre[0] / 1j, deg=True)) < 2, "the model hangs askew"
    else:
        assert from_centre.real.min() < 0 < from_centre.real.max(), "the model tips off its screws"
    return -screws.conjugate()


def _try_screw(body, mouth, wall, floor):
    """The head goes in, the model drops onto the shank, and then it cannot come off. Gives where the shank rests."""
    x, entry = shapely.maximum_inscribed_circle(mouth, tolerance=0.01).coords[0]
    rest = mouth.bounds[3] - SCREW_SHANK / 2 - 0.1

    def is_clear(y, z, head=SCREW_HEAD):
        """Whether there is room for the screw with the top of its head here."""
        cylinder = manifold3d.Manifold.cylinder
        screw = cylinder(HEAD_HEIGHT, head / 2, quality=32) + cylinder(20, SCREW_SHANK / 2, quality=32)
        return (screw.translate((x, y, z)) ^ body).volume() < NOTHING

    assert rest - entry > SCREW_HEAD * 0.75, "the slot must run up from the hole"
    assert all(is_clear(entry, z) for z in np.linspace(wall, floor + 0.1, 4)), "the head does not go in"
    assert all(is_clear(y, floor + 0.1) for y in np.linspace(entry, rest, 5)), "the screw does not slide"
    assert not is_clear(rest, wall - HEAD_HEIGHT - 1, head=6), "no lip holds even a small head"
    return complex(x, rest)


def assert_stand(result, caption, clearance):
    """The stand prints on its foot, its top reads from the viewer's side, and its socket takes the peg."""
    entry = result.report["print"]["stand"]
    assert np.allclose(np.array(entry["transform"])[2, :3], UP)
    levels = flats(turned(result, facing(UP, -TO_VIEWER), entry))
    *letters, arrow = sorted(shapely.get_parts(levels[min(levels)]), key=shapely.area)
    assert read_lettering([shapely.union_all(letters)], [caption]) == caption
    corners = shapely.get_coordinates(arrow.simplify(0.01).exterior)[:-1] @ [1, 1j]
    assert abs(arrow_direction(corners) + 1j) < 0.01, "the arrow does not point at the viewer"

    shell, stand = in_view(result), in_view(result, entry)
    for angle in np.radians([45, 135, 225, 315]):  # about square to the peg's sides
        slip = clearance * np.array([np.cos(angle), np.sin(angle), 0])
        assert (shell.translate(0.9 * slip) ^ stand).volume() < NOTHING, "the peg is too tight"
        rubbed = shell.translate(1.2 * slip) ^ stand
        assert rubbed.volume() > NOTHING, "the peg is too loose"
        low, high = np.reshape(rubbed.bounding_box(), (2, 3))
        assert (high - low)[2] > 2 * (high - low)[:2].max(), "the peg is too short to hold the shell upright"
