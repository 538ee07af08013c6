"""PDFs that are written here operator by operator, by reportlab, by Pillow and by Chromium."""

import gzip
import io
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import drawings
import numpy as np
import patches
import pypdfium2
import pytest
from patches import shape_of
from PIL import Image
from readback import plane
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

import fabricate
from fabricate import FabricateError
from fabricate.tiling.files.pdf import limits, reader

PATCH = fabricate.generate(30, seed=7)
OTHER = fabricate.generate(12, seed=3)
STATES = "/Clear<</ca 0/CA 0>>/Half<</ca 0.5/CA 0.5>>/Blend<</BM/Multiply>>/Mask<</SMask<</S/Alpha/G 6 0 R>>>>"
PAINT = f"/ExtGState<<{STATES}>>/Pattern<</P 6 0 R>>"  # the first form serves as the mask, and as the pattern
RAMP = "/Function<</FunctionType 2/Domain[0 1]/N 1>>"
GRADIENT = f"/Shading<</G<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 400 0]{RAMP}>>>>"


def quads_of(tiling):
    """With edges of 20 points, in the middle of a page of 400."""
    corners = plane(tiling.vertices)[tiling.tiles] @ [1, 1j]
    return 20 * (corners - corners.mean()) + 200 + 200j


QUADS = quads_of(PATCH)
RIGHT = QUADS.mean(axis=1).real > 214


def path(points):
    first, *others = (f"{point.real:.3f} {point.imag:.3f}" for point in points)
    return f"{first} m " + "".join(f"{point} l " for point in others)


def painted(shapes, *paints):
    return "".join(f"{path(shape)}{paint}\n" for shape in shapes for paint in paints or ["b"])


TILES = painted(QUADS)
OTHER_TILES = painted(quads_of(OTHER))


def stream(text, entries=""):
    data = zlib.compress(text.encode())
    return f"<<{entries}/Filter/FlateDecode/Length {len(data)}>>stream\n".encode() + data + b"\nendstream"


def pdf(*pages, entries="", forms=(), form_entries="/BBox[-999 -999 999 999]"):
    """The forms are /F0, /F1 and so on. Of the layers /On and /Off, the second is off."""
    names = "".join(f"/F{index} {6 + index} 0 R" for index in range(len(forms)))
    first_page = 6 + len(forms)
    kids = " ".join(f"{first_page + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[4 0 R 5 0 R]/D<</OFF[5 0 R]>>>>>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]/MediaBox[0 0 400 400]>>".encode(),
        f"<<{PAINT}{GRADIENT}/XObject<<{names}>>/Properties<</On 4 0 R/Off 5 0 R>>>>".encode(),
        b"<</Type/OCG/Name(Tiles)>>",
        b"<</Type/OCG/Name(Draft)>>",
        *(stream(form, f"/Subtype/Form/Resources 3 0 R{form_entries}") for form in forms),
    ]
    for page in pages:
        objects.append(f"<</Type/Page/Parent 2 0 R/Resources 3 0 R/Contents {len(objects) + 2} 0 R{entries}>>".encode())
        objects.append(stream(page))
    data, table = b"%PDF-1.5\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    return data + f"{table}trailer<</Root 1 0 R/Size {len(objects) + 1}>>\nstartxref\n{len(data)}\n%%EOF\n".encode()


def by_reportlab(**options):
    canvas = Canvas(None, **options)
    canvas.drawString(20, 20, "A tiling")
    canvas.circle(200, 200, 9)
    canvas.lines([(a.real, a.imag, b.real, b.imag) for a, b in drawings.edges_once(QUADS)])
    return canvas.getpdfdata()


def as_curves(quad):
    sides = [np.linspace(start, end, 4)[1:] for start, end in zip(quad, np.roll(quad, -1))]
    return path(quad[:1]) + "".join(" ".join(f"{p.real:.3f} {p.imag:.3f}" for p in side) + " c " for side in sides)


WAYS = {
    "filled and stroked": pdf(TILES),
    "filled, and left open": pdf(painted(QUADS, "f")),
    "filled, and then stroked": pdf(painted(QUADS, "f", "s")),
    "halves, stroked and then filled": pdf(painted(drawings.halves(QUADS), "s", "f")),
    "one path": pdf(painted(QUADS, "h") + "S"),
    "straight curves": pdf("".join(as_curves(quad) + "S " for quad in QUADS)),
    "gradients": pdf("".join(f"q {path(quad)} W n /G sh Q " for quad in QUADS)),
    "after a mail's heading": b"Content-Type: application/pdf\r\n\r\n" + pdf(TILES),
    "packed": gzip.compress(pdf(TILES)),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_drawing_gives_the_tiling_and_no_note(read, way):
    tiling, notes = read(WAYS[way])
    assert shape_of(tiling) == shape_of(PATCH) != shape_of(PATCH.mirrored())
    assert notes == ""


def test_text_and_curves_are_left_out_with_a_note(read):
    tiling, notes = read(by_reportlab(encrypt=StandardEncryption("", "only the owner has a password")))
    assert shape_of(tiling) == shape_of(PATCH)
    assert "text" in notes and "1 curved shape" in notes


def test_forms_nest_with_their_matrices(read):
    """Two matrices turn a quarter each, and two others stretch the drawing and undo that."""
    forms = [TILES, "1 0 0 2 0 0 cm /F0 Do"]
    data = pdf("0.5 0 0 1 400 400 cm /F1 Do", forms=forms, form_entries="/BBox[-999 -999 999 999]/Matrix[0 1 -1 0 0 0]")
    tiling, notes = read(data)
    assert shape_of(tiling) == shape_of(PATCH.turned(5)) and notes == ""


@pytest.mark.parametrize("quarters", range(4))
def test_a_page_is_read_as_it_is_turned_and_cropped(read, quarters):
    turned = (QUADS - 200 - 200j) * 1j**quarters + 200 + 200j
    data = pdf(painted(turned), entries=f"/Rotate {90 * quarters}/CropBox[30 50 214 390]")
    outside = turned.mean(axis=1).real > 214
    assert shape_of(read(data, crop=True, largest=True)[0]) == shape_of(patches.without(PATCH, outside))


@pytest.mark.parametrize(
    "data",
    [
        pdf(f"0 0 214 400 re W n {TILES}"),
        pdf("0 0 214 400 re W n /F0 Do", forms=[TILES]),
        pdf("1 0 0 1 50 0 cm /F0 Do", forms=[painted(QUADS - 50)], form_entries="/BBox[0 0 164 400]"),
    ],
    ids=["clip", "clipped form", "form's box"],
)
def test_clipped_tiles_are_kept_unless_cropped(read, data):
    assert f"{RIGHT.sum()} of 30 tiles. Give --crop" in read(data)[1]
    assert shape_of(read(data, crop=True)[0]) == shape_of(patches.without(PATCH, RIGHT))


@pytest.mark.parametrize(
    "hidden", ["/Clear gs {}", "/Clear gs /F0 Do", "/OC /Off BDC {} EMC", "/OC /Off BDC /F0 Do EMC"]
)
def test_hidden_tiles_are_left_out(read, hidden):
    right = painted(QUADS[RIGHT])
    tiling, notes = read(pdf(f"/OC /On BDC {painted(QUADS[~RIGHT])} EMC {hidden.format(right)}", forms=[right]))
    assert shape_of(tiling) == shape_of(patches.without(PATCH, RIGHT))
    assert f"{RIGHT.sum()} hidden shapes" in notes


GROUP = "/BBox[0 0 400 400]/Group<</S/Transparency>>"
LEFT_HALF = "0 0 214 400 re f"
ALL_BUT_ONE = f"0 0 400 400 re {path(QUADS[abs(QUADS.mean(axis=1) - 200 - 200j).argmin()])} f*"


@pytest.mark.parametrize(
    ("mask", "drawing", "is_noted"),
    [
        (LEFT_HALF, f"/Mask gs {TILES}", True),
        (LEFT_HALF, "q /Half gs 0 0 400 400 re f Q /Mask gs /F1 Do", True),
        (ALL_BUT_ONE, "2 0 0 2 -200 -200 cm /Mask gs /F1 Do", True),
        ("0 0 400 400 re f", "/Mask gs /F1 Do", False),
        ("", "/Half gs [1 9] 0 d " + painted(QUADS, "s"), False),
        ("", "/Blend gs /F1 Do", False),
        ("", f"{path([0, 400, 400j])} W n /Half gs /F1 Do", False),
    ],
    ids=["on paths", "on a form", "on one tile", "hiding nothing", "opacity", "blend", "clip"],
)
def test_a_mask_is_noted_if_it_hides_a_shape(read, mask, drawing, is_noted):
    tiling, notes = read(pdf(drawing, forms=[mask, TILES], form_entries=GROUP))
    assert shape_of(tiling) == shape_of(PATCH)
    assert ("1 mask that could change which tiles are seen" in notes) == is_noted


def with_pattern(drawing, step=400):
    cell = f"/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 {step} {step}]/XStep {step}/YStep {step}"
    return pdf(f"/Pattern cs /P scn {drawing}", forms=[OTHER_TILES], form_entries=cell)


def test_a_pattern_is_noted_unless_it_only_paints_tiles(read):
    noted = "1 pattern that could change which tiles are seen"
    assert read(with_pattern(painted(QUADS, "f", "s")))[1] == ""
    assert noted in read(with_pattern(f"{painted([[0, 400, 400 + 400j, 400j]], 'f', 's')} 0 g {TILES}"))[1]
    with pytest.raises(FabricateError, match=noted):
        read(with_pattern("0 0 400 400 re f"))


@pytest.mark.parametrize("step", [15_000, 30_000])
def test_a_pattern_too_large_to_paint_does_not_stop_the_reading(read, step):
    assert shape_of(read(with_pattern(TILES, step))[0]) == shape_of(PATCH)


def test_the_only_page_with_a_tiling_is_taken(read):
    tiling, notes = read(pdf("9 9 50 70 re S", painted(QUADS[:1]), TILES, ""))
    assert shape_of(tiling) == shape_of(PATCH) and "page 3 of 4" in notes


def test_of_several_tilings_one_is_chosen_by_the_cure(tmp_path):
    file = tmp_path / "two.pdf"
    file.write_bytes(pdf(OTHER_TILES, "", TILES + painted(QUADS[:1] + 150)))
    settings = {"tiling.file": str(file), "products": "viewer"}
    with pytest.raises(
        FabricateError, match=r"page 1 has 12 tiles, page 3 has 30 tiles\. Give --pdf-page 3"
    ) as refusal:
        fabricate.render(settings=settings)
    assert fabricate.render(settings=settings | refusal.value.cure).report["tiles"] == 30
    assert shape_of(fabricate.read_tiling(file, pdf_page=1)) == shape_of(OTHER)
    for page, words in ((2, "Page 2: .*no straight lines"), (4, "3 pages, and so no page 4"), (0, "counted from 1")):
        with pytest.raises(FabricateError, match=words):
            fabricate.read_tiling(file, pdf_page=page)


def test_every_command_takes_the_page_and_a_folder_builds_again(run, tmp_path):
    (tmp_path / "book.txt").write_bytes(pdf(TILES, OTHER_TILES))
    assert "tiling of 12 tiles" in run("check", "book.txt", "--pdf-page", "2")[1]
    assert "Wrote 12 tiles" in run("tiling", "--from", "book.txt", "--pdf-page", "2", "-o", "t.json")[1]
    assert "changed nothing" in run("check", "t.json", "--pdf-page", "2")[1]
    assert run("build", "--tiling", "book.txt", "--pdf-page", "2", "--only", "viewer", "-o", "out")[0] == 0
    (tmp_path / "book.txt").unlink()
    assert run("build", "out/project.toml", "-o", "again")[0] == 0
    assert shape_of(fabricate.read_tiling(tmp_path / "again/tiling.json")) == shape_of(OTHER)


def test_a_drawing_that_a_browser_prints_on_two_pages_is_read_whole(read, browser, program):
    page = browser.new_page()
    tiles = drawings.svg(QUADS, place=lambda points: 4 * (points - 200 - 200j) + 350 - 800j)
    page.set_content(tiles.replace("<svg", '<svg width="700" height="1200" fill="gold"'))
    printed = page.pdf(margin={"top": "2cm", "bottom": "2cm"}, display_header_footer=True)
    page.close()
    by_cairo = subprocess.check_output([program("pdftocairo"), "-pdf", "-", "-"], input=printed)
    for data, number in ((printed, None), (printed, len(pypdfium2.PdfDocument(printed))), (by_cairo, None)):
        tiling, notes = read(data, pdf_page=number, crop=True)
        assert shape_of(tiling) == shape_of(PATCH) and "runs on from page" in notes


def scan(pages):
    file = io.BytesIO()
    sheet = Image.radial_gradient("L")
    sheet.save(file, "PDF", save_all=True, append_images=[sheet] * (pages - 1))
    return file.getvalue()


def scribbled(data):
    middle = data.index(b"endstream") - 40
    return data[:middle] + b"scribble" + data[middle + 8 :]


REFUSED = [
    ("holds a scan", scan(1)),
    ("None of the PDF's 2 pages .* holds a scan", scan(2)),
    ("None of the PDF's 2 pages .* Page 2: The shape", pdf(painted(QUADS[:1]), f"1 0 0 0.7 0 0 cm {TILES}")),
    ("is encrypted", by_reportlab(encrypt="secret")),
    ("damaged or cut off", pdf(TILES)[:900]),
    ("damaged or cut off", scribbled(pdf(TILES))),
    ("damaged or cut off", b"%PDF-1.4\n"),
    ("limit of 200 that are searched", pdf(*[""] * (limits.MOST_PAGES + 1))),
    ("limit of 200,000 paths", pdf("0 0 m 1 1 l S " * (limits.MOST_PATHS + 1))),
    ("limit of 1,500,000 points", pdf("0 0 m " + "1 1 l 2 0 l " * (limits.MOST_POINTS // 2) + "S")),
    ("forms within one form", pdf("/F1 Do", forms=["0 0 m 1 1 l S", "/F0 Do " * 5000])),
]


@pytest.mark.parametrize(("words", "data"), REFUSED, ids=[words for words, _ in REFUSED])
def test_a_refusal_names_the_cause(read, words, data):
    with pytest.raises(FabricateError, match=words):
        read(data)


@pytest.mark.parametrize(("limit", "words"), [("LARGEST_PDF_MB", "limit of 0 MB"), ("MOST_SECONDS", "0 seconds")])
def test_bytes_and_time_are_limited(read, monkeypatch, limit, words):
    monkeypatch.setattr(reader, limit, 0)
    with pytest.raises(FabricateError, match=words):
        read(pdf(TILES))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to its cap")
def test_a_small_file_that_unpacks_past_the_cap_on_memory_is_refused(read):
    blank = " " * 10**7
    copies = limits.MOST_MEMORY_MB // 10 + 10
    data = pdf(blank)
    contents = b"/Contents 7 0 R"
    assert contents in data
    with pytest.raises(FabricateError, match="1,000 MB of memory"):
        read(data.replace(contents, b"/Contents[" + b"7 0 R " * copies + b"]"))


def test_a_page_can_be_chosen_in_a_book_too_long_to_search(read):
    book = pdf(*[""] * limits.MOST_PAGES, TILES)
    assert shape_of(read(book, pdf_page=limits.MOST_PAGES + 1)[0]) == shape_of(PATCH)


def test_threads_do_not_interfere(tmp_path):
    files = [tmp_path / f"{number}.pdf" for number in range(4)]
    for file, tiles in zip(files, [TILES, OTHER_TILES] * 2):
        file.write_bytes(pdf(tiles))
    with ThreadPoolExecutor(4) as threads:
        assert list(map(shape_of, threads.map(fabricate.read_tiling, files))) == [shape_of(PATCH), shape_of(OTHER)] * 2
