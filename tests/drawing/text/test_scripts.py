"""Text in many scripts, against Chromium's setting of the same words in the same fonts."""

import html
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from noto import noto
from PIL import Image, ImageFilter

from fabricate import FabricateError
from fabricate.drawing.page import Page, Text
from fabricate.drawing.text.fonts import Typeface, bundled_font
from fabricate.formats.pdf import pdf_bytes
from fabricate.formats.svg import svg_bytes
from fabricate.products.prints.solid.engraving import lettering

ARABIC = "truetype/noto/NotoSansArabic-Regular.ttf"
HEBREW = "truetype/noto/NotoSansHebrew-Regular.ttf"
HINDI = "truetype/noto/NotoSansDevanagari-Regular.ttf"
CJK = "opentype/noto/NotoSansCJK-Regular.ttc"
TITLES = [
    (ARABIC, "سطح بنروز"),
    (ARABIC, "السَّلام (Penrose) عام 1974!"),
    (HEBREW, "ריצוף [פנרוז] 12 abc."),
    (HEBREW, "Class 5: שָׁלוֹם עולם (ב) x"),
    (HINDI, "गणित की दुनिया"),
    (HINDI, "क्षेत्र और त्रिकोण, Łódź"),
    (CJK, "彭罗斯曲面"),
    (CJK, "「ペンローズ」 한글 Sog"),
]
SIZE, WIDTH, ROW = 40, 720, 90  # pixels: of the font, and of the strip that each title has
MM = 25.4 / 96  # in a pixel
FLAGS = "--headless --disable-quic --no-first-run --disable-background-networking --disable-component-update"
FLAGS += " --disable-sync --hide-scrollbars --virtual-time-budget=6000 --disable-lcd-text --font-render-hinting=none"
WORDS = "The quick brown fox  jumps over the lazy dog"


def strip_of(title, typeface, size=SIZE):
    texts = typeface.block(title, complex(10, ROW - 15) * MM, (WIDTH - 20) * MM, ROW * MM, size * MM)
    return Page(WIDTH * MM, ROW * MM, texts)


def pdf_ink(page, typeface):
    sheet = pypdfium2.PdfDocument(pdf_bytes([page], typeface, ""))[0]
    return np.array(sheet.render(scale=4 * 96 / 72).to_pil().convert("L").resize((WIDTH, ROW), Image.BOX)) < 128


def cropped(ink):
    rows, columns = np.nonzero(ink)
    return ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def stray_share(one, other):
    """The share of either picture's ink that lies more than a pixel from the other's."""
    height, width = np.maximum(one.shape, other.shape)
    one, other = (np.pad(ink, [(0, height - ink.shape[0]), (0, width - ink.shape[1])]) for ink in (one, other))
    near_one, near_other = (
        np.array(Image.fromarray(np.uint8(ink)).filter(ImageFilter.MaxFilter(3))) > 0 for ink in (one, other)
    )
    return max((one & ~near_other).sum() / one.sum(), (other & ~near_one).sum() / other.sum())


@pytest.fixture(scope="module")
def faces():
    return {name: Typeface(noto(name)) for name in (ARABIC, HEBREW, HINDI, CJK)}


@pytest.fixture(scope="module")
def browser(program, faces, tmp_path_factory):
    """The ink of each title as HTML, then of each as our SVG, then of WORDS as our SVG in a font that is not ours."""
    folder = tmp_path_factory.mktemp("browser")
    sources = [*map(noto, faces), bundled_font()]
    parts = [f"<style>@font-face {{font-family: f{n}; src: url({p.as_uri()})}}</style>" for n, p in enumerate(sources)]
    for name, title in TITLES:
        style = f"font: {SIZE}px/{ROW}px f{list(faces).index(name)}, f4; height: {ROW}px; width: {WIDTH - 20}px"
        parts.append(f'<div dir="auto" style="{style}; padding: 0 10px; overflow: hidden">{html.escape(title)}</div>')
    drawings = [svg_bytes(strip_of(title, faces[name]), faces[name]) for name, title in TITLES]
    drawings.append(svg_bytes(strip_of(WORDS, Typeface(), 30), Typeface()).replace(b"'Source Sans Pro'", b"monospace"))
    for number, drawing in enumerate(drawings):
        (folder / f"{number}.svg").write_bytes(drawing)
        parts.append(f'<img src="{number}.svg" style="display: block; width: {WIDTH}px; height: {ROW}px">')
    page = folder / "page.html"
    page.write_text('<!doctype html><meta charset="utf-8"><body style="margin: 0">' + "".join(parts), "utf-8")
    count = len(TITLES) + len(drawings)
    options = [*FLAGS.split(), f"--window-size={WIDTH},{ROW * count + 300}", f"--user-data-dir={folder / 'profile'}"]
    options += ["--no-sandbox"] * (os.name == "posix" and os.geteuid() == 0)
    command = [program("chromium", "chromium-browser", "google-chrome"), *options]
    subprocess.run(
        [*command, f"--screenshot={folder / 'shot.png'}", page.as_uri()], capture_output=True, check=True, timeout=120
    )
    ink = np.array(Image.open(folder / "shot.png").convert("L")) < 128
    return ink[: ROW * count, :WIDTH].reshape(count, ROW, WIDTH)


each_title = pytest.mark.parametrize("number", range(len(TITLES)))


@each_title
def test_pdf_is_set_as_a_browser_sets_it(browser, faces, number):
    name, title = TITLES[number]
    ink = pdf_ink(strip_of(title, faces[name]), faces[name])
    assert stray_share(cropped(ink), cropped(browser[number])) < 0.02
    assert abs(ink.any(axis=0).argmax() - browser[number].any(axis=0).argmax()) <= 1  # on the same side


@each_title
def test_engraving_is_set_as_a_browser_sets_it(browser, faces, number):
    name, title = TITLES[number]
    shape = lettering(title, faces[name], mirrored=False).scale((SIZE, SIZE))
    left, bottom, right, top = shape.bounds()
    x, y = np.meshgrid(np.arange(left + 0.5, right), np.arange(top - 0.5, bottom, -1))
    rings_round = sum(shapely.contains_xy(shapely.Polygon(ring), x, y).astype(int) for ring in shape.to_polygons())
    assert stray_share(cropped(rings_round % 2 == 1), cropped(browser[number])) < 0.02


@pytest.mark.parametrize("number", [0, 4, 6, 7])  # those that need no letter from the bundled font
def test_svg_carries_the_font_and_looks_like_the_pdf(browser, faces, number):
    name, title = TITLES[number]
    page = strip_of(title, faces[name])
    assert stray_share(pdf_ink(page, faces[name]), browser[len(TITLES) + number]) < 0.02
    drawing = svg_bytes(page, faces[name])
    assert ElementTree.fromstring(drawing).find("{*}text").text == title
    assert b"@font-face" in drawing and len(drawing) < 50_000


def test_svg_lines_take_the_same_room_in_another_font(browser, faces):
    strips = [pdf_ink(strip_of(title, faces[name]), faces[name]) for name, title in TITLES]
    strips.append(pdf_ink(strip_of(WORDS, Typeface(), 30), Typeface()))
    for printed, shown in zip(strips, browser[len(TITLES) :], strict=True):
        ends = [np.flatnonzero(ink.any(axis=0))[[0, -1]] for ink in (printed, shown)]
        assert abs(ends[0] - ends[1]).max() <= 4


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (ARABIC, "السلام"),
        (HEBREW, "שלום"),
        (HINDI, "गणित की दुनिया"),
        (ARABIC, "Fold 12 tabs, then glue."),
        (CJK, "".join(map(chr, range(0x4E00, 0x4F2C)))),  # more than one embedded font holds
    ],
    ids=["ligature", "Hebrew", "Hindi", "English", "many"],
)
def test_pdf_text_can_be_copied(faces, name, text):
    data = pdf_bytes([Page(1200, 20, [Text(text, 5 + 5j)])], faces[name], "")
    assert pypdfium2.PdfDocument(data)[0].get_textpage().get_text_range() == text


@given(st.lists(st.sampled_from(["שָׁלוֹם", "עולם", "Penrose", "(12)", "ריצוף" * 6]), max_size=12), st.integers(15, 80))
def test_every_line_of_a_leftward_paragraph_fits_against_the_right(faces, words, width):
    text = " ".join(["אב", *words])
    lines = faces[HEBREW].block(text, 0j, width, 1000, 4)
    assert "".join(line.text for line in lines).replace("\u200f", "").replace(" ", "") == text.replace(" ", "")
    for line in lines:
        assert (line.anchor, line.at.real) == ("end", width) and faces[HEBREW].width(line.text, 4) <= width


@pytest.mark.parametrize("width", range(12, 40, 3))
def test_lines_break_where_the_script_allows(faces, width):
    assert set(faces[HINDI].wrap("क्षि" * 30, 4, width)) <= {"क्षि" * count for count in range(1, 30)}
    for line in faces[CJK].wrap("曲面，「彭罗斯」。" * 4, 4, width):
        assert line[0] not in "，」。" and line[-1] != "「" and len(line) <= width / 4 + 1


@pytest.mark.parametrize(
    ("line", "seen"),
    [
        ("אב ab (cd)", "ab (cd) בא"),
        ("x \u2067ab אב\u2069 12", "x בא ab 12"),
        ("x \u202eab\u202c 12", "x 12 ba"),
        ("x אב\u200cגד 12", "x 12 דגבא"),
    ],
    ids=["bracket pair", "isolate", "override", "joiner"],
)
def test_letters_are_seen_in_the_order_of_the_bidirectional_algorithm(faces, line, seen):
    letters = "".join(cluster.letters for cluster in faces[HEBREW].clusters(line))
    assert "".join(filter(str.isprintable, letters)) == seen


def test_an_endless_row_of_signs_in_leftward_text_runs_leftwards(faces):
    clusters = faces[HEBREW].clusters("אב" + "." * 2900 + "ג")
    assert "".join(cluster.letters for cluster in clusters) == "ג" + "." * 2900 + "בא"


def test_refusals_name_the_letter_or_the_file(faces, tmp_path):
    with pytest.raises(FabricateError, match=r"'山' \(CJK.*set font"):
        faces[ARABIC].font_for("سطح and\n山")
    assert faces[ARABIC].width("ح\u0301", 1) == faces[ARABIC].width("ح", 1)  # the accent is the bundled font's
    with pytest.raises(FabricateError, match="HEBREW POINT"):
        faces[ARABIC].font_for("ح\u05b8")
    for data in (b"", b"words", noto(ARABIC).read_bytes()[:200]):
        (tmp_path / "bad.ttf").write_bytes(data)
        with pytest.raises(FabricateError, match=r"bad\.ttf is not .* \.otf"):
            Typeface(tmp_path / "bad.ttf")


def test_threads_write_the_same_bytes():
    def write(_):
        typeface = Typeface(noto(ARABIC))
        page = strip_of(TITLES[1][1], typeface)
        return pdf_bytes([page], typeface, ""), svg_bytes(page, typeface)

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write, range(8))) == {write(0)}


def test_a_font_without_english_builds_a_net_whose_pages_state_their_lengths(make):
    folder = make(title="سطح بنروز", font=noto(ARABIC), tiles=5).folder
    cover = pypdfium2.PdfDocument((folder / "paper/net.pdf").read_bytes())[0].get_textpage().get_text_range()
    assert "بنروز" in cover and "From the viewpoint" in cover
    texts = ElementTree.parse(folder / "paper/page-01.svg").findall("{*}text")
    assert all(text.get("textLength") for text in texts if len(text.text) > 3)


def test_a_placard_centres_a_leftward_caption_under_its_picture(make):
    words = {"title": "ריצוף", "exhibit__side_caption": "מהצד", "exhibit__front_caption": "Front"}
    folder = make("table-exhibit", tiles=5, font=noto(HEBREW), products="exhibit", formats="svg", **words).folder
    root = ElementTree.parse(folder / "exhibit/placard.svg").getroot()
    across = {text.text: float(text.get("x")) for text in root.findall("{*}text")}
    assert across["מהצד"] + across["Front"] == pytest.approx(float(root.get("width").removesuffix("mm")))
