"""Formats that are not read are named, and tables from other programs are read."""

import io
import zipfile

import numpy as np
import patches
import pytest
import trimesh
from patches import shape_of
from PIL import Image, ImageDraw
from readback import plane

import fabricate
from fabricate import FabricateError

PATCH = fabricate.generate(12, seed=7)
ROWS = plane(PATCH.vertices)[PATCH.tiles].reshape(-1, 8)


def picture(form, ink="black"):
    image = Image.new("RGB", (200, 200), "white")
    for row in ROWS:
        ImageDraw.Draw(image).polygon(list(100 + 30 * (row - np.tile(ROWS[0, :2], 4))), "gold", ink)
    file = io.BytesIO()
    image.save(file, form)
    return file.getvalue()


def archive(*names, text=""):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as members:
        for name in names:
            members.writestr(name, text)
    return file.getvalue()


def model(form):
    data = trimesh.creation.box().export(file_type=form)
    return data.encode() if isinstance(data, str) else data


FILES = [
    *((form, picture(form)) for form in ("JPEG", "GIF", "WebP", "TIFF", "BMP", "PDF", "EPS", "PPM", "PNG")),
    *((form, model(form.lower())) for form in ("STL", "OBJ", "PLY")),
    ("STL", model("stl_ascii")),
    ("glTF", model("glb")),
    ("PNG", picture("PNG", ink="pink")),
    ("PostScript", b"%!\n0 0 moveto 1 1 lineto stroke"),
    ("DWG", b"AC1032\0\0\0\0\0"),
    ("XLSX", archive("[Content_Types].xml", "xl/workbook.xml", text=" " * 5000)),
    ("ODS", archive("mimetype", text="application/vnd.oasis.opendocument.spreadsheet")),
    ("ZIP", archive("tiles.svg")),
    ("HTML", b"\xef\xbb\xbf<!-- saved -->\n<!DOCTYPE html><p>tiles"),
]


@pytest.mark.parametrize(("name", "data"), FILES, ids=[name for name, _ in FILES])
def test_a_format_is_named_with_a_way_out(tmp_path, name, data):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(FabricateError, match=f"file: The .*{name}.*(SVG|DXF|CSV|Unpack)"):
        fabricate.read_tiling(tmp_path / "file")


@pytest.mark.parametrize("second", range(1, 5))
def test_no_bit_array_is_taken_for_a_picture(tmp_path, second):
    for first in range(second):
        fabricate.write_tiling(patches.block(first, second, 9), tmp_path / "bits.png")
        assert len(fabricate.read_tiling(tmp_path / "bits.png")) == 81


@pytest.mark.parametrize(
    ("heading", "index"), [("0,1,2,3,4,5,6,7", False), (",0,1,2,3,4,5,6,7", True), ("n,1.0,2,3,4,5,6,7,8", True)]
)
def test_numbered_headings_and_long_exponents(tmp_path, heading, index):
    lines = [heading]
    for number, row in enumerate(ROWS):
        cells = [f"{20 * value:.6e}".replace("e+", "e+0").replace("e-", "E-0") for value in row]
        lines.append(",".join([str(number), *cells] if index else cells))
    (tmp_path / "file").write_text("\n".join(lines))
    assert shape_of(fabricate.read_tiling(tmp_path / "file")) == shape_of(PATCH)
