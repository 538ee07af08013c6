import re
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from marks import line_name, svg_sheets
from readback import pdf_image, pdf_texts
from scissors import PAGE_PITCH, assert_buildable, read_net

from fabricate import FabricateError
from fabricate.drawing.text.fonts import bundled_font


@pytest.mark.parametrize("frame", ["box", "tray", "skirt", "none"])
@pytest.mark.parametrize("tiles", [1, 2, 37, 120])
def test_net_folds_back_into_the_model(make, tiles, frame):
    assert_buildable(make(tiles=tiles, frame=frame, products="paper", formats="svg,obj"))


@settings(max_examples=15)
@given(
    tiles=st.integers(1, 70),
    seed=st.integers(0, 1000),
    edge=st.integers(15, 45),
    page=st.sampled_from(["A4", "Letter", "A3", "Legal", "300x200"]),
    frame=st.sampled_from(["box", "tray", "skirt", "none"]),
    tab=st.integers(4, 6),
)
def test_any_net_can_be_built(make, **chosen):
    assert_buildable(make(products="paper", formats="svg,obj", **chosen))


@pytest.mark.parametrize("page", ["A4", "Letter"])
def test_paper_model_takes_three_sheets(make, page):
    result = make(page=page, products="paper", formats="svg,obj")
    assert 10 <= result.report["tiles"] <= 20 and result.report["paper"]["pages"] <= 3
    assert len(assert_buildable(result).lines["arrow"]) == 1


def test_classroom_template_can_be_built(classroom):
    assert_buildable(classroom)


@pytest.mark.parametrize("frame", ["box", "tray", "skirt", "none"])
def test_named_edges_work(make, frame):
    for edge, word in ((400, "largest edge that fits"), (3, "smallest edge that works")):
        with pytest.raises(FabricateError, match=word) as refusal:
            make(edge=edge, frame=frame, tiles=12)
        offered = re.search(rf"{word} is ([\d.]+) mm", str(refusal.value))[1]
        assert_buildable(make(edge=offered, frame=frame, tiles=12, products="paper", formats="svg,obj"))


def test_pdf_is_true_to_size_and_shows_what_the_svg_does(make):
    result = make(page="letter")
    path, net = result.folder / "paper/net.pdf", read_net(result.folder)
    document = pypdfium2.PdfDocument(path.read_bytes())
    assert document[1].get_size() == pytest.approx((612, 792))
    assert b"/PrintScaling /None" in path.read_bytes() and b"/Subtype /Image" not in path.read_bytes()
    images = [np.array(pdf_image(path, n, 10).convert("L")) for n in range(len(document))]
    for cut in net.cuts.values():
        for x, y in cut.exterior.coords:
            row, column = round((279.4 - y) * 10), round(x % PAGE_PITCH * 10)
            assert images[int(x // PAGE_PITCH)][row - 2 : row + 3, column - 2 : column + 3].min() < 100
    texts = pdf_texts(path)
    for number, text in enumerate(texts, 1):
        assert all(word in text for word in ("mountain", "valley", "50 mm", "2 in", f"Page {number} of {len(texts)}"))
    assert "from the left" in texts[0]


def test_folds_differ_without_colour_and_tints_can_be_left_out(make):
    for tint, fills in ((True, 2), (False, 0)):
        found = [(shape, sheet) for sheet in svg_sheets(make(tint=tint).folder) for shape in sheet.shapes]
        for kind, name in (("mountain", "single ticks"), ("valley", "double ticks")):
            assert {line_name(shape, sheet.shapes) for shape, sheet in found if shape.role == kind} == {name}
        assert len({shape.fill for shape, _ in found if shape.role == "face"} - {None}) == fills


@pytest.mark.parametrize("title", ["Zażółć gęślą jaźń", "Πλακόστρωση", "Мозаика Пенроуза", '<b>&amp; "(x)" \\'])
def test_title_prints_as_typed(make, title):
    folder = make(title=title, tiles=2).folder
    assert title in pdf_texts(folder / "paper/net.pdf")[0]
    assert title in [e.text for e in ElementTree.parse(folder / "paper/page-01.svg").findall("{*}text")]


def test_missing_glyph_is_refused_and_a_font_cures_it(make, tmp_path):
    from fontTools.ttLib import TTFont

    with pytest.raises(FabricateError, match=r"山.*font"):
        make(title="山")
    font = TTFont(bundled_font())
    for table in font["cmap"].tables:
        if table.format in (4, 12):
            table.cmap[ord("山")] = "W"
    for record in font["name"].names:
        record.string = "Hills"
    font.save(tmp_path / "hills.ttf")
    assert "山" in pdf_texts(make(title="山", font=tmp_path / "hills.ttf").folder / "paper/net.pdf")[0]


def test_a_tray_too_large_to_stand_lies_on_a_ring_that_carries_every_foot(make):
    result = make(tiles=60, edge=70, frame="tray", page="A3", products="paper", formats="pdf,svg,obj")
    assert_buildable(result)
    assert result.report["paper"]["up"] == pytest.approx(np.array([-2, 0, 5**0.5]) / 3)
    assert "board" in pdf_texts(result.folder / "paper/net.pdf")[0]
