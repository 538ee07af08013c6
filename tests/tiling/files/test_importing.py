import json

import numpy as np
import patches
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st
from patches import shape_of
from PIL import Image
from readback import contents, plane
from scissors import assert_buildable

import fabricate
from fabricate import FabricateError, maths

PATCH = fabricate.generate(45, seed=7)  # it is not its own mirror image
QUADS = plane(PATCH.vertices)[PATCH.tiles] @ [1, 1j]
GOLDEN = (1 + 5**0.5) / 2


def points(shape):
    return " ".join(f"{p.real:.4f},{-p.imag:.4f}" for p in shape)


def polygons(shapes):
    return "".join(f'<polygon points="{points(shape)}"/>' for shape in shapes)


def edges(quads):
    return "".join(f'<path d="M {points([q[k - 1]])} L {points([q[k]])}"/>' for q in quads for k in range(4))


def halves(quads):
    starts = [int((abs(q[0] - q[2]) > abs(q[1] - q[3])) != wide) for q, wide in zip(quads, PATCH.wide)]
    return polygons(np.roll(q, -start - turn)[:3] for q, start in zip(quads, starts) for turn in (0, 2))


def relative(quads):
    return "".join(f'<path d="m{points(q[:1])} l{points(np.diff(q))}z"/>' for q in quads)


def copies(quads):
    shapes = "".join(f'<symbol id="t{n}">{polygons([(q - q[0]).conjugate()])}</symbol>' for n, q in enumerate(quads))
    uses = "".join(f'<use xlink:href="#t{n}" x="{q[0].real}" y="{q[0].imag}"/>' for n, q in enumerate(quads))
    return f'{shapes}<defs><g id="all">{uses}</g></defs><use href="#all" transform="scale(1,-1)"/>'


def svg(body):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="100%" viewBox="0 0 9 9">{body}</svg>'


def table(quads, separator=","):
    return "\n".join(separator.join(f"{n:.5f}" for n in q.view(float)) for q in quads)


@pytest.mark.parametrize("suffix", ["json", "csv", "svg", "pbm", "png"])
def test_each_format_reads_back(run, tmp_path, suffix):
    assert run("tiling", "--tiles", 45, "--seed", 7, "-o", f"t.{suffix}")[::2] == (0, "")
    assert run("tiling", "--from", f"t.{suffix}", "-o", "back.json")[0] == 0
    back = fabricate.read_tiling(tmp_path / "back.json")
    assert shape_of(back) == shape_of(PATCH)
    assert suffix in ("csv", "svg") or sorted(back.vertices.tolist()) == sorted(PATCH.vertices.tolist())
    assert "rules can be met" in run("check", f"t.{suffix}")[1]


@pytest.mark.parametrize("draw", [polygons, edges, halves, relative, copies])
@settings(max_examples=10)
@given(scale=st.floats(1, 900), turn=st.floats(-0.29, 0.29), shift=st.complex_numbers(max_magnitude=1e3))
def test_svg_at_any_scale_offset_and_rotation(read, draw, scale, turn, shift):
    rounded = (QUADS * np.exp(1j * turn) + shift).round(2) * scale
    assert shape_of(read(svg(draw(rounded)))[0]) == shape_of(PATCH)


def test_svg_says_what_it_ignored(read):
    ornaments = polygons(q.mean() + (q - q.mean()) / 3 for q in [*QUADS, *QUADS])
    extras = '<rect x="-9" y="-9" width="30" height="20"/><circle r="1"/><path d="M0 0 A1 1 0 0 0 1 1"/><text>Hi</text>'
    hidden = f'<g style="display:none">{polygons(QUADS + 0.3)}</g><clipPath>{polygons(QUADS + 0.2)}</clipPath>'
    tiling, notes = read(svg(polygons(QUADS) + polygons(QUADS[:3, ::-1]) + ornaments + extras + hidden))
    assert shape_of(tiling) == shape_of(PATCH)
    assert all(said in notes for said in ("3 duplicate tiles", "91 other", "2 curved shapes", "1 text"))


def test_svg_follows_no_link(read, tmp_path):
    (tmp_path / "more.svg").write_text(svg(f'<g id="a">{polygons(QUADS + 0.3)}</g>'))
    links = f'<use href="{tmp_path}/more.svg#a"/><image href="{tmp_path}/more.svg"/>'
    head = '<!DOCTYPE svg SYSTEM "missing.dtd" [<!ENTITY fill "red">]>'
    tiling, notes = read(head + svg(f'<g fill="&fill;">{polygons(QUADS)}</g>{links}'))
    assert len(tiling) == 45 and "1 link" in notes and "1 image" in notes


@pytest.mark.parametrize(
    "content",
    [
        table(QUADS).encode("utf-8-sig"),
        ("My tiles, 2026\r\n\r\n" + table(QUADS, ";").replace(".", ",").replace("\n", "\r\n;;;\r\n")).encode("utf-16"),
        '"' + table(QUADS, '","').replace(".", ",").replace("\n", '"\n"') + '"',
        table(QUADS * 1000, "\t"),
        table(QUADS[:, [0, 2, 1, 3]].copy(), "  "),
        "\n".join(f"{n},{row},wide" for n, row in enumerate(table(QUADS).split("\n"))),
        "x1,x2,x3,x4,y1,y2,y3,y4\n" + table(np.hstack([QUADS.real, QUADS.imag])),
    ],
    ids=range(7),
)
def test_csv_as_spreadsheets_save_it(read, content):
    assert shape_of(read(content)[0]) == shape_of(PATCH)


SQUARE, TILE = np.array([0, 1, 1 + 1j, 1j]), QUADS[0] - QUADS[0, 0]
KITE = np.array([0, np.exp(-0.2j * np.pi), 1, np.exp(0.2j * np.pi)])
SLID = np.array([TILE, TILE + TILE[3] + TILE[1] / 2])
BOMB = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 9 + "</g>" for n in range(12))


def stored(**changes):
    whole = {
        "format": "fabricate-tiling",
        "version": 1,
        "vertices": PATCH.vertices.tolist(),
        "tiles": PATCH.tiles.tolist(),
    }
    return json.dumps(whole | changes)


def two_tiles(shift):
    tile = np.cumsum(maths.STEPS[[7, 0, 2, 5]], axis=0)
    return stored(vertices=[*tile.tolist(), *(tile + shift).tolist()], tiles=[[0, 1, 2, 3], [4, 5, 6, 7]])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (" \n", "empty"),
        (svg(polygons([*QUADS, QUADS[0] + 0.3])), r"overlap: the tile at \("),
        (svg(polygons(SLID)), r"slid along an edge.*tile at \("),
        (svg(polygons([KITE[:3], np.array([0, 1, np.exp(0.2j * np.pi) / GOLDEN]) + 2])), "half of a kite"),
        (svg(polygons([SQUARE, SQUARE + 1])), "angle of 90°"),
        (svg(polygons(QUADS.real * 1.3 + QUADS.imag * 1j)), "36° or 72°"),
        (svg(polygons([*QUADS, TILE + 40])), "1 tile in 1 part.*45 tiles.*--largest"),
        (svg(polygons(QUADS))[:-40], "cut off.*line 1"),
        (svg(""), "no straight lines"),
        (svg(f'<defs><path id="g0" d="M0 0h1"/>{BOMB}</defs>'), "500,000 shapes"),
        (svg('<g id="a"><use href="#a"/></g>'), "copies itself"),
        (svg("<g>" * 500 + "</g>" * 500), "60 levels"),
        ('<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + svg("&b;"), "entities"),
        ('<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>' + svg("&a;"), "external"),
        (table(SLID), "slid.*line 1.*line 2"),
        (table(np.array([*QUADS, KITE + 9])), "line 46 is a kite"),
        (table(QUADS)[:-30], "Line 45 is cut off"),
        (table(QUADS) + "\n1,2,x,4,5,6,7,8", "Line 46 has 'x'"),
        ("just words", "no row of numbers"),
        (stored()[:-9], "cut off"),
        (stored(version=2), "Upgrade"),
        (stored(tiles=[]), 'no "tiles"'),
        (stored(tiles=[[0, 1, 2, 999]]), r"tiles\[0\]"),
        (stored(tiles=[[0, 1, 2, 3.5]]), r"tiles\[0\]"),
        (stored(tiles=[[0, 1, 2, 30]]), "tile 0 .* not a 36° or 72° rhomb"),
        (two_tiles([1, 0, 0, 0]), "congruences"),
        (two_tiles([-2, 2, 0, 0]), "overlap: tile 0 .* tile 1"),
        (two_tiles([-3, 3, 0, 1]), "slid"),
        ("P1\n3 2\n0 0 0\n0 1 0\n", "pixel x=1, y=1"),
        (b"P4\n16 9\n\0\0\0", "cut off in row 1"),
        (b"P4\n900000 900000\n", "limit"),
        (b"\x89PNG\r\n\x1a\n\0\0", "cut off"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF\0\1\1\0", "JPEG"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_faults_are_named_with_their_place(read, content, said):
    with pytest.raises(FabricateError, match=said):
        read(content)


def test_largest_part_on_request(read):
    tiling, notes = read(svg(polygons([TILE + 40, *QUADS])), largest=True)
    assert shape_of(tiling) == shape_of(PATCH) and "left out 1 tile" in notes


def test_bit_arrays_from_other_programs(read, tmp_path):
    bits = np.pad(maths.to_bits(PATCH), 3)
    rows = "\r\n".join("".join(map(str, row)) for row in bits.astype(int))
    assert shape_of(read(f"P1\r\n# mine\r\n{bits.shape[1]} {bits.shape[0]}\r\n{rows}")[0]) == shape_of(PATCH)
    Image.fromarray(np.uint8(bits[..., None] * (9, 9, 9, 255))).save(tmp_path / "clear.png")
    assert shape_of(fabricate.read_tiling(tmp_path / "clear.png")) == shape_of(PATCH)
    fabricate.write_tiling(PATCH, tmp_path / "ours.pbm")
    assert (np.array(Image.open(tmp_path / "ours.pbm")) == ~maths.to_bits(PATCH)).all()


def test_writer_warns_of_a_hole_that_bits_cannot_hold(tmp_path):
    with pytest.warns(UserWarning, match="different tiling"):
        fabricate.write_tiling(patches.pinched(), tmp_path / "t.pbm")


def test_window_needs_only_its_own_rows(run, tmp_path):
    whole, path = fabricate.generate(3000), tmp_path / "t.pbm"
    fabricate.write_tiling(whole, path)
    path.write_bytes(path.read_bytes()[:-900])
    assert run("tiling", "--from", path, "--window", "83,40,61,30", "-o", "w.json")[0] == 0
    cells = maths.to_cells(whole.vertices) * (1, -1)
    pixels = (cells - cells.min(axis=0))[whole.tiles]
    inside = ((pixels >= (83, 40)) & (pixels < (144, 70))).all(axis=(1, 2))
    assert shape_of(fabricate.read_tiling(tmp_path / "w.json")) == shape_of(patches.without(whole, ~inside))


def test_unknown_pixel_is_restored_on_the_command_line(run, tmp_path):
    bits = maths.to_bits(PATCH)
    row, column = np.array(bits.shape) // 2
    bits[row, column] ^= True
    Image.fromarray(~bits).save(tmp_path / "t.png")
    assert run("tiling", "--from", "t.png", "--unknown", f"{column},{row}", "-o", "t.json")[0] == 0
    assert shape_of(fabricate.read_tiling(tmp_path / "t.json")) == shape_of(PATCH)


def test_check_counts_holes_and_corner_contacts(run, tmp_path):
    assert "2 holes and 1 corner-only contact." in run("check", patches.saved(patches.pinched(), tmp_path))[1]
    assert "1 hole and 0 corner-only" in run("check", patches.saved(patches.holed(), tmp_path))[1]


@pytest.mark.parametrize("frame", ["box", "tray", "skirt"])
@pytest.mark.parametrize("name", patches.AWKWARD)
def test_awkward_patches_build(make, tmp_path, name, frame):
    file = patches.saved(patches.AWKWARD[name](), tmp_path)
    assert_buildable(make(file=file, frame=frame, products="paper", formats="pdf,svg,obj"))


@pytest.mark.parametrize("name", patches.AWKWARD)
def test_awkward_patches_print(make, tmp_path, name):
    result = make(file=patches.saved(patches.AWKWARD[name](), tmp_path), products="print", formats="stl")
    assert trimesh.load_mesh(result.folder / "print/model.stl").is_volume


def test_folder_rebuilds_without_the_original_file(make, tmp_path):
    folder = make(file=patches.saved(PATCH, tmp_path), turn=1, products="print").folder
    before = contents(folder)
    (tmp_path / "patch.json").unlink()
    fabricate.build(folder / "project.toml", folder)
    assert contents(folder) == before
