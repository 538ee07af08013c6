import os
import re

import manifold3d
import numpy as np
import patches
import pytest
import shapely
import trimesh
from gallery_cards import assert_card_is_current
from hypothesis import given
from hypothesis import strategies as st
from meshes import assert_parts_make_the_whole, assert_sound, depth_seen, hits, in_view, load, middles, read_3mf, solid
from readback import contents, pdf_texts, surface_corners

from fabricate import FabricateError

SHAPES = {"generated": None} | {name: patches.AWKWARD[name] for name in ("random", "holed", "pinched")}


@given(tiles=st.integers(1, 400), seed=st.integers(0, 99), print__thickness=st.integers(1, 6))
def test_plaque_is_one_closed_body_on_the_mean_plane(make, **settings):
    result = make(products="print", formats="stl", **settings)
    report, mesh = result.report["print"], load(result.folder / "print/model.stl")
    transform = np.array(report["transform"])
    assert transform[2, :3] == pytest.approx(np.array([-2, 0, 5**0.5]) / 3)
    surface = trimesh.transform_points(surface_corners(result.folder).reshape(-1, 3), transform)
    assert surface[:, 2].min() == pytest.approx(settings["print__thickness"], abs=1e-3) == report["thinnest_wall_mm"]
    assert mesh.is_volume and mesh.euler_number == 2 and abs(mesh.bounds[0, 2]) < 1e-4
    overhang = np.degrees(np.arcsin(-mesh.face_normals[mesh.triangles_center[:, 2] > 1e-3, 2].min()))
    assert report["steepest_overhang_deg"] == pytest.approx(overhang, abs=0.1) and overhang < 45
    assert report["mass_g"] == pytest.approx(mesh.volume * 1.24e-3, abs=0.1) and not report["needs_supports"]
    assert report["size_mm"] == pytest.approx(mesh.extents, abs=0.01)
    assert_sound(result)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("bed", [None, "110x100x200"])
@pytest.mark.parametrize("grooves", [False, True])
@pytest.mark.parametrize("style", ["plaque", "block", "shell"])
def test_every_style_is_closed_in_every_format(make, tmp_path, style, grooves, bed, shape):
    source = {"file": patches.saved(SHAPES[shape](), tmp_path)} if SHAPES[shape] else {"tiles": 55}
    result = make(products="print", style=style, grooves=grooves, bed=bed, edge=14, **source)
    assert_sound(result)
    assert result.report["print"]["needs_supports"] == (style == "shell")
    if bed:
        assert_parts_make_the_whole(result, (110, 100, 200))


def test_grooves_have_one_width_as_seen(make):
    result = make(products="print", tiles=30, grooves=True, groove_width=1.0, groove_depth=0.7)
    body = in_view(result)
    for face in surface_corners(result.folder):
        for k in range(4):
            along, across = face[k] - face[k - 1], face[(k + 1) % 4] - face[k]
            step = across / abs(np.linalg.det([along[:2] / 20, across[:2]]))  # 1 mm from the edge, as seen
            depths = [depth_seen(body, face[k] - along / 2 + step * margin) for margin in (0.03, 0.48, 0.52)]
            assert depths == pytest.approx([0.7, 0.7, 0], abs=0.01)


@pytest.mark.parametrize("wall", [0.8, 3])
def test_shell_has_its_wall_square_to_each_face_and_stands(make, wall):
    result = make(products="print", tiles=60, style="shell", wall=wall, caption="Penrose")
    shell, stand = in_view(result), in_view(result, result.report["print"]["stand"])
    faces = surface_corners(result.folder)
    inwards = trimesh.unitize(np.cross(faces[:, 3] - faces[:, 0], faces[:, 1] - faces[:, 0]))
    walls = [min(far for far in hits(shell, *pair) if far > 0.01) for pair in zip(middles(result), inwards)]
    assert min(walls) > wall - 0.01 and np.median(walls) == pytest.approx(wall, abs=0.01)
    assert result.report["print"]["thinnest_wall_mm"] == pytest.approx(wall, rel=0.03)
    assert (shell ^ stand).volume() < 1e-6
    for slip in ((0, -0.5, 0), (0.5, 0, 0), (-0.5, 0, 0), (0, 0.5, 0)):
        assert (shell.translate(slip) ^ stand).volume() > 0.1
    mass = load(result.folder / "print/model.stl").apply_transform(np.linalg.inv(result.report["print"]["transform"]))
    low, high = np.reshape(stand.bounding_box(), (2, 3))
    assert (low + 15 < mass.center_mass)[::2].all() and (high - 15 > mass.center_mass)[::2].all()
    assert all(far > 0 for point in middles(result) for far in hits(stand, point, np.array([0, 0, -1.0])))


@pytest.mark.parametrize("style", ["plaque", "block"])
def test_arrow_points_at_the_viewer(make, style):
    plain, sighted = (in_view(make(products="print", style=style, sight=sight)) for sight in (False, True))
    dent = max((plain - sighted).decompose(), key=manifold3d.Manifold.volume)
    _, _, low, _, _, high = dent.bounding_box()
    areas = [dent.slice(z).area() for z in np.linspace(low, high, 40)[1:-1]]
    tail, head, tip = areas[8], max(areas), areas[-1]
    assert high - low > 25 and head > 2 * tail > 4 * tip


@pytest.mark.parametrize("style", ["plaque", "block"])
def test_keyhole_and_caption_stay_under_the_surface(make, style):
    result = make(products="print", style=style, tiles=40, keyhole=True, caption="Łódź & Ω", sight=False)
    assert_sound(result)
    assert result.report["print"]["thinnest_wall_mm"] >= 3
    body = solid(load(result.folder / "print/model.stl"))
    letters, mouth, cavity, solid_above = (body.slice(z) for z in (0.3, 1, 4, 6))
    assert letters.num_contour() > 12 and (mouth.num_contour(), solid_above.num_contour()) == (2, 1)
    holes = [min(shapely.Polygon(ring).area for ring in each.to_polygons()) for each in (mouth, cavity)]
    assert holes[1] > holes[0] + 30  # the lip that the screw's head hangs behind


def test_wall_relief_has_a_key_on_every_joint(make):
    result = make("wall-relief", formats="stl,pdf")
    assert_card_is_current("wall-relief", result.report)
    report, folder = result.report["print"], result.folder / "print"
    assert result.report["seen_mm"][0] == 600 and len(report["parts"]) <= 24
    parts = [
        part.transform(np.array(report["transform"])[:3])
        for part in assert_parts_make_the_whole(result, (220, 220, 250))
    ]
    assert all(entry["name"] in pdf_texts(folder / "assembly-map.pdf")[0] for entry in report["parts"])
    assert all(part.slice(0.3).num_contour() > part.slice(1).num_contour() + 2 for part in parts)  # its name

    assert report["joints_without_keys"] == [] and report["key_length_mm"] >= 11


@pytest.mark.parametrize(
    ("settings", "key", "pattern"),
    [
        ({"grooves": True, "groove_width": 30}, "groove_width", r"Give print.\w+ = ([\d.]*\d)"),
        ({"style": "shell", "wall": 9}, "wall", r"Give print.\w+ = ([\d.]*\d)"),
        ({"bed": "45x45x45"}, "edge", r"edge of ([\d.]+) mm"),
        ({"bed": "150x150x30", "style": "block", "tiles": 80}, "edge", r"edge of ([\d.]+) mm"),
        ({"keyhole": True, "edge": 3}, "edge", r"edge of ([\d.]+) mm"),
    ],
)
def test_refusals_name_a_value_that_works(make, settings, key, pattern):
    with pytest.raises(FabricateError, match=pattern) as refusal:
        make(products="print", **settings)
    assert_sound(make(products="print", **settings | {key: re.search(pattern, str(refusal.value))[1]}))


def test_detail_finer_than_the_nozzle_gets_a_warning(make):
    assert (
        "finer than the 0.4 mm nozzle" in make(products="print", grooves=True, groove_width=0.2).report["warnings"][0]
    )


def test_desk_print_fits_its_bed(make):
    result = make("desk-print", bed="Prusa-Mini")
    assert load(result.folder / "print/model.stl").extents.max() < 180 and "parts" not in result.report["print"]


def test_tiles_are_painted_by_kind_in_both_3mf_files_and_glb_is_upright(make):
    result = make(products="print", grooves=True)
    for name, attribute in (
        ("model", "{http://schemas.slic3r.org/3mf/2017/06}mmu_segmentation"),
        ("model-bambu", "paint_color"),
    ):
        mesh, triangles = read_3mf(result.folder / f"print/{name}.3mf")
        codes = np.array([triangle.get(attribute) for triangle in triangles])
        seen = mesh.area_faces * (mesh.face_normals @ np.array(result.report["print"]["transform"])[:3, 2])
        for code, kind, sine in (("8", "wide", 0.9510565), ("0C", "narrow", 0.5877853)):
            assert seen[codes == code].sum() == pytest.approx(result.report[kind] * (20 - 0.6 / sine) ** 2 * sine, 1e-4)
        assert set(codes) == {"4", "8", "0C"}
    assert load(result.folder / "print/model.glb").extents == pytest.approx(mesh.extents[[0, 2, 1]], abs=0.01)
    assert re.findall(r"newmtl (\w+)", (result.folder / "print/model.mtl").read_text()) == ["body", "wide", "narrow"]


def test_split_print_is_the_same_bytes_each_time(make):
    one, other = (make(products="print", tiles=60, style="shell", bed="130x130x130", grooves=True) for _ in range(2))
    assert contents(one.folder) == contents(other.folder)


def test_lib3mf_reads_the_3mf_in_strict_mode(make):
    if not os.environ.get("CI"):
        pytest.importorskip("lib3mf", reason="lib3mf has no build for this machine")
    import lib3mf

    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(make(products="print", grooves=True, caption="Hi").folder / "print/model.3mf"))
    meshes = model.GetMeshObjects()
    assert reader.GetWarningCount() == 0 and meshes.MoveNext() and meshes.GetCurrentMeshObject().IsManifoldAndOriented()
