"""Text where uharfbuzz cannot be installed, against the same text as HarfBuzz sets it."""

import base64
import io
import re
import subprocess
import sys
import unicodedata
from unittest.mock import patch

import numpy as np
import pypdfium2
import pytest
import trimesh
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from hypothesis import given
from hypothesis import strategies as st
from noto import noto

import fabricate
from fabricate import FabricateError
from fabricate.drawing.page import Page, Text
from fabricate.drawing.text import shaping
from fabricate.drawing.text.fonts import Typeface, bundled_font
from fabricate.drawing.text.simple_font import SimpleFont
from fabricate.formats.pdf import pdf_bytes
from fabricate.formats.svg import svg_bytes

SERIF = "truetype/noto/NotoSerif-Regular.ttf"
HEBREW = "truetype/noto/NotoSansHebrew-Regular.ttf"
CJK = "opentype/noto/NotoSansCJK-Regular.ttc"


def simple_typeface(path):
    with patch.object(shaping, "_open_font", SimpleFont):
        typeface = Typeface(path)
        assert typeface.shaper.fonts
    return typeface


def run_without_harfbuzz(*arguments, folder):
    program = "import sys; sys.modules['uharfbuzz'] = None; from fabricate.cli import main; main()"
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def printed(text, typeface):
    """A PDF's pixels, and the text that can be copied from it."""
    page = pypdfium2.PdfDocument(pdf_bytes([Page(200, 20, [Text(text, 5 + 5j, 8)])], typeface, ""))[0]
    return np.array(page.render(scale=3).to_pil().convert("L"), int), page.get_textpage().get_text_range()


@pytest.mark.parametrize(
    ("font", "text"),
    [
        (SERIF, "AVATAR, To Łódź: Việt Ÿ"),
        (SERIF, "Ταύτιση ΑΥΤΟ, ГДЕ Тула й"),
        (SERIF, unicodedata.normalize("NFD", "Café To\u00adwer\u200b Ångström")),
        (HEBREW, "ריצוף [פנרוז] 12 abc."),
        (CJK, "彭罗斯「ペンローズ」한글 To"),
    ],
    ids=["Latin", "Greek and Cyrillic", "loose accents", "Hebrew", "CJK"],
)
def test_a_pdf_looks_and_reads_as_with_harfbuzz(font, text):
    pixels, words = printed(text, simple_typeface(noto(font)))
    expected_pixels, expected_words = printed(text, Typeface(noto(font)))
    assert (pixels < 128).sum() > 1000
    assert abs(pixels - expected_pixels).max() < 64
    assert words == expected_words


@pytest.fixture(scope="module")
def both():
    return simple_typeface(bundled_font()), Typeface(bundled_font())


@given(st.text("AVTWYLPJoaey.,-“ ÄéłΑΥΤλГТДл1", max_size=12))
def test_pairs_are_kerned_as_by_harfbuzz(both, text):
    simple, full = ([cluster.advance for cluster in typeface.clusters(text)] for typeface in both)
    assert simple == full


def test_a_variable_font_is_regular_and_an_old_kerning_table_is_read(tmp_path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((0, 700))
    pen.lineTo((100, 0))
    pen.closePath()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "A"])
    builder.setupCharacterMap({ord("A"): "A"})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "A": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (500, 0), "A": (500, 0)})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": "Wedge", "styleName": "Thin"})
    builder.setupFvar([("wght", 100, 100, 400, "Weight")], [])
    wider = [(0, 0), (0, 0), (200, 0), (0, 0), (200, 0), (0, 0), (0, 0)]  # three corners, then the glyph's sides
    builder.setupGvar({"A": [TupleVariation({"wght": (0, 1, 1)}, wider)]})
    pairs = KernTable_format_0()
    pairs.coverage, pairs.kernTable = 1, {("A", "A"): -50}
    kern = builder.font["kern"] = newTable("kern")
    kern.version, kern.kernTables = 0, [pairs]
    builder.save(tmp_path / "wedge.ttf")

    first, second = simple_typeface(tmp_path / "wedge.ttf").clusters("AA")
    assert (first.advance, second.advance) == (0.65, 0.7)
    assert [step[-1] for step in first.outlines()[0][0]] == [0, 0.7j, 0.3]


def test_an_svg_carries_the_letters_that_it_uses_in_the_same_bytes():
    page = Page(100, 20, [Text("Łódź", 5 + 5j)])
    drawing, again = (svg_bytes(page, simple_typeface(noto(SERIF))) for _ in range(2))
    carried = TTFont(io.BytesIO(base64.b64decode(re.search(rb"base64,([^)]+)", drawing)[1])))
    assert set("Łódź") <= set(map(chr, carried.getBestCmap())) and len(drawing) < 20_000
    assert drawing == again and carried["head"].modified == TTFont(noto(SERIF))["head"].modified


@pytest.mark.parametrize("text", ["سطح بنروز", "गणित", "தமழ", "พื้นผิว", "ทำ", "שָׁלוֹם", "ẹ\u0301", "\u1112\u119e"])
def test_text_that_needs_shaping_is_refused(both, text):
    with pytest.raises(FabricateError, match=f"'{text}' cannot be set here.*uharfbuzz.*portable ZIP.*x64 Python"):
        both[0].font_for(text)


def test_a_missing_letter_and_a_damaged_font_are_refused(both, tmp_path):
    with pytest.raises(FabricateError, match=r"no glyph for '山'"):
        both[0].font_for("山")
    whole = bundled_font().read_bytes()
    for data in (b"", b"words", whole[:200], whole[: len(whole) // 2]):
        (tmp_path / "bad.ttf").write_bytes(data)
        with pytest.raises(FabricateError, match=r"bad\.ttf is not .* \.otf"):
            simple_typeface(tmp_path / "bad.ttf").font_for("To")


def test_the_command_engraves_the_same_caption(tmp_path):
    values = {"tiles": 7, "products": "print", "formats": "stl", "print.caption": "Zoë Ω Ж"}
    sets = [f"--set={key}={value}" for key, value in values.items()]
    assert run_without_harfbuzz("build", "quick-print", "-o", "built", *sets, folder=tmp_path).returncode == 0
    with_harfbuzz = fabricate.render("quick-print", settings=values).files
    name = next(name for name in with_harfbuzz if name.endswith(".stl"))
    expected = trimesh.load(io.BytesIO(with_harfbuzz[name]), "stl")
    built = trimesh.load(tmp_path / "built" / name)
    assert built.is_watertight
    assert (built.volume, built.area) == pytest.approx((expected.volume, expected.area), rel=1e-6)


def test_the_command_refuses_arabic_and_writes_nothing(tmp_path):
    done = run_without_harfbuzz("build", "--set", "title=سطح", folder=tmp_path)
    assert done.returncode == 2 and "uharfbuzz" in done.stderr and done.stderr.count("\n") == 1
    assert not any(tmp_path.iterdir())
