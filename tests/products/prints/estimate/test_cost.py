"""The estimates of filament and time. None of the models that are sliced here was used to fit them."""

import re
import subprocess

import numpy as np
import pytest
import trimesh
from extrusions import layers_in
from gcode import hours_of
from hypothesis import given
from hypothesis import strategies as st
from slicer import ONE_FILAMENT, sliced

from fabricate.formats.slicing import Slicing
from fabricate.geometry.mesh import Role, new_mesh
from fabricate.products.prints.estimate.layers import layers_of
from fabricate.products.prints.estimate.slicer_model import cost_of, filament_grams

GRAMS_WITHIN = 0.25
HOURS_WITHIN = 0.35

JOBS = {
    "plaque": {"tiles": 12, "edge": 9, "grooves": True},
    "block": {"tiles": 14, "edge": 8, "print__style": "block"},
    "shell": {"tiles": 12, "edge": 11, "print__style": "shell"},
    "upright": {"tiles": 16, "edge": 8, "print__style": "upright"},
    "vase": {"tiles": 30, "edge": 8, "print__style": "upright", "vase": True},
    "inlays": {"tiles": 10, "edge": 11, "inlays": "narrow"},
    "split": {"tiles": 18, "edge": 12, "bed": "80x80x80"},
}


def files_to_print(result):
    """Each STL of the job, with how it is sliced."""
    report = result.report["print"]
    for path in sorted((result.folder / "print").glob("*.stl")):
        if path.stem == "model" and "parts" in report:
            continue
        if path.stem == "model" or path.stem.startswith("part-"):
            yield path, {"supports": report["needs_supports"], "vase": report["vase"]}
        else:
            yield path, {"copies": report["keys"] if path.stem == "key" else 1}


def assert_near(estimate, runs, hours_within=HOURS_WITHIN):
    grams, hours = sum(run.grams for run in runs), sum(run.hours for run in runs)
    print(
        f"{grams:.1f} g {estimate['filament_g'] / grams - 1:+.0%}, {hours:.2f} h {estimate['hours'] / hours - 1:+.0%}"
    )
    assert estimate["filament_g"] == pytest.approx(grams, rel=GRAMS_WITHIN)
    assert estimate["hours"] == pytest.approx(hours, rel=hours_within)


def box(*size):
    mesh = trimesh.creation.box(size)
    return new_mesh(mesh.vertices, mesh.faces, Role.WALL)


@pytest.mark.parametrize("job", JOBS)
def test_the_whole_job_costs_what_prusaslicer_says(make, program, tmp_path, job):
    slicer = program("prusa-slicer")
    result = make(products="print", formats="stl", **JOBS[job])
    runs = [sliced(slicer, path, tmp_path, **how) for path, how in files_to_print(result)]
    assert_near(result.report["print"], runs)
    assert not {"painted", "lean"} & result.report["print"].keys()


@pytest.mark.parametrize(
    ("style", "tiles", "edge"), [("crate", 45, 3), ("crate", 6, 18), ("lattice", 14, 7), ("lattice", 5, 16)]
)
def test_an_open_print_costs_what_prusaslicer_says_of_its_3mf(make, program, tmp_path, style, tiles, edge):
    result = make(products="print", formats="3mf", print__style=style, tiles=tiles, edge=edge, seed=21)
    report = result.report["print"]
    run = sliced(program("prusa-slicer"), result.folder / "print/model.3mf", tmp_path, profiles=ONE_FILAMENT)
    assert_near(report, [run], hours_within=0.25)
    assert layers_in(run.gcode)[1].height == pytest.approx(report["layer_mm"])
    assert "painted" not in report


@pytest.mark.parametrize("filaments", [2, 3])
def test_a_painted_file_costs_what_prusaslicer_says(make, program, tmp_path, filaments):
    result = make(products="print", formats="3mf", tiles=16, edge=7, two_filaments=filaments == 2)
    estimate = result.report["print"]["painted"]
    run = sliced(program("prusa-slicer"), result.folder / "print/model.3mf", tmp_path)
    tools = re.findall(r"^T(\d)", run.gcode, re.MULTILINE)
    assert len(set(tools)) == filaments
    assert estimate["filament_changes"] == pytest.approx(len(tools), rel=0.1)
    # Now and then PrusaSlicer 2.5 gives a painted file a time of about 600 hours, so its moves are timed instead.
    assert_near(estimate, [run._replace(hours=hours_of(run.gcode))])


def test_timing_the_moves_agrees_with_prusaslicer_and_passes_over_impossible_ones(make, program, tmp_path):
    stl = make(products="print", formats="stl", **JOBS["plaque"]).folder / "print/model.stl"
    run = sliced(program("prusa-slicer"), stl, tmp_path)
    assert hours_of(run.gcode) == pytest.approx(run.hours, rel=0.05)
    spoilt = run.gcode.replace(";LAYER_CHANGE", "G1 X-2147483.648 F-2147483648\nG4 P2147483647\n", 1)
    assert hours_of(spoilt) == hours_of(run.gcode)


def test_a_heavy_print_costs_what_prusaslicer_says_with_the_settings_in_its_summary(run, program, tmp_path):
    """A dense filament makes a small model heavy."""
    heavy = ["--tiles", 8, "--edge", 16, "--set", "print.density=24.8", "--only", "print", "--formats", "stl"]
    _, said, _ = run("build", "paper-model", *heavy, "-o", tmp_path / "out")
    advice = r"about (\d+) g and ([\d.]+) h with (\d+%) (\w+) infill, no infill anchors, (\d) top layers and (\d) bot"
    grams, hours, *values = re.search(advice, said).groups()
    keys = ("fill_density", "fill_pattern", "top_solid_layers", "bottom_solid_layers")
    changes = dict(zip(keys, values)) | {"infill_anchor_max": 0, "filament_density": 24.8}
    lean = sliced(program("prusa-slicer"), tmp_path / "out/print/model.stl", tmp_path, changes=changes)
    assert_near({"filament_g": float(grams), "hours": float(hours)}, [lean])


def test_prusaslicer_finds_the_stl_manifold(make, program):
    stl = make("desk-print", formats="stl").folder / "print/model.stl"
    info = subprocess.run([program("prusa-slicer"), "--info", stl], capture_output=True, text=True, check=True).stdout
    assert "manifold = yes" in info and "number_of_parts =  1" in info


@pytest.mark.parametrize("job", ["shell", "inlays", "split"])
def test_every_file_is_counted_as_often_as_it_is_printed(make, job):
    """A stand, inlays or keys are too small a share for the slicer's test to notice their loss."""
    result = make(products="print", formats="stl", **JOBS[job])
    grams = 0
    for path, how in files_to_print(result):
        copies = how.pop("copies", 1)
        grams += cost_of(trimesh.load_mesh(path), 1.24, copies=copies, slicing=Slicing(**how)).grams
    assert result.report["print"]["filament_g"] == pytest.approx(grams, abs=0.1)


@given(seed=st.integers(0, 999))
def test_layers_of_a_tilted_box_match_its_sections(seed):
    random = np.random.default_rng(seed)
    mesh = box(*random.uniform(10, 60, 3))
    mesh.apply_transform(trimesh.transformations.random_rotation_matrix(random.random(3)))
    layers = layers_of(mesh, 0.2)
    low, high = mesh.bounds[:, 2]
    planes = np.arange(low + 0.1, high, 0.2)
    cuts, _, _ = trimesh.intersections.mesh_multiplane(mesh, [0, 0, 0], [0, 0, 1], planes[::4])
    outline = 4 * sum(np.linalg.norm(cut[:, 0] - cut[:, 1], axis=1).sum() for cut in cuts)
    assert layers.outline.sum() == pytest.approx(outline, rel=0.05)
    assert layers.area.sum() * 0.2 == pytest.approx(mesh.volume)
    assert layers.roof.sum() == pytest.approx(layers.floor.sum())


def test_a_thin_plate_is_solid_and_a_large_block_is_mostly_infill():
    assert filament_grams(box(100, 100, 0.6), density=2) == pytest.approx(6 * 2)
    assert 0.15 < filament_grams(box(200, 200, 200), density=1) / 8000 < 0.18


def test_the_summary_gives_the_cost(run):
    _, said, _ = run("build", "desk-print", "--tiles", 20, "--formats", "stl,3mf")
    assert re.search(r"model.stl: .* about \d+ g and [\d.]+ h", said)
    assert re.search(r"model.3mf: painted, about \d+ g and [\d.]+ h in all, with \d+ filament changes", said)


def test_the_summary_names_layers_that_are_not_the_usual_ones(run):
    _, said, _ = run("build", "crate", "--tiles", 5, "--formats", "stl")
    assert re.search(r"about \d+ g and [\d.]+ h in 0.3 mm layers", said)
