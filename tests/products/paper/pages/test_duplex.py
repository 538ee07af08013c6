"""duplex.pdf, printed on both sides and flipped on the edge that it names."""

import re

import numpy as np
import pytest
from ink import as_xy, pdf_sheets, svg_sheet
from readback import pdf_image, pdf_texts

TILES = 14
TINTS = {"#fadb96", "#86b6dc"}


def seen_through(points, size, edge):
    """Where points on one side of a sheet lie on its other side, once it is flipped about its long or short edge."""
    turns_about_upright = (size.imag > size.real) == (edge == "long")
    return size.real - points.conjugate() if turns_about_upright else points.conjugate() + 1j * size.imag


def tiles_on(sheet):
    """The tinted shapes that are too large for tabs, bleed or the legend."""
    tinted = [shape for shape in sheet.shapes if shape.fill in TINTS and len(shape.points) == 4]
    return [shape for shape in tinted if abs(shape.points - np.roll(shape.points, 1)).min() > 15]


@pytest.mark.parametrize(("page", "wanted_edge"), [("A4", "long"), ("280x200mm", "short")])
def test_each_tile_has_its_front_behind_it_and_nothing_else_is_on_a_sheet_to_cut(make, page, wanted_edge):
    folder = make(products="paper", formats="pdf", side="back", tiles=TILES, page=page).folder / "paper"
    pages = pdf_sheets(folder / "duplex.pdf")
    (edge,) = re.findall(r"flip on the (\w+) edge", pages[1].prose)
    assert edge == wanted_edge
    assert f"/Duplex /DuplexFlip{edge.title()}Edge".encode() in (folder / "duplex.pdf").read_bytes()
    assert b"/Duplex" not in (folder / "net.pdf").read_bytes()

    first, last = map(int, re.search(r"Pages (\d+) to (\d+) of this file go on card", pages[1].prose).groups())
    assert first % 2 == 1
    found = 0
    for lines, front in zip(pages[first - 1 : last : 2], pages[first:last:2], strict=True):
        (number,) = re.findall(r"Page (\d+) of", lines.prose)
        assert front.prose == f"The other side of page {number}"
        for tile, behind in zip(tiles_on(lines), tiles_on(front), strict=True):
            assert abs(seen_through(tile.points, lines.size, edge) - behind.points).max() < 0.01
            assert tile.fill == behind.fill
            found += 1
    assert found == TILES

    texts = pdf_texts(folder / "duplex.pdf")
    assert texts[first:last:2] == pdf_texts(folder / "front.pdf")
    assert [texts[0], *texts[first - 1 : last : 2], *texts[last:]] == pdf_texts(folder / "net.pdf")


def test_a_picture_lies_behind_the_tiles(make, picture):
    folder = make(products="paper", formats="pdf,svg", side="back", tiles=TILES, frame="none", picture=picture).folder
    lines = svg_sheet(folder / "paper/page-02.svg")
    middles = np.array([shape.points.mean() for shape in lines.shapes if shape.role == "face"])
    x, y = as_xy(seen_through(middles, lines.size, "long")).T
    pixels = np.array(pdf_image(folder / "paper/duplex.pdf", 3, 2))
    assert (pixels[((lines.size.imag - y) * 2).astype(int), (x * 2).astype(int)].min(axis=1) < 240).all()


def test_only_a_net_on_the_back_has_one(make):
    assert not (make(products="paper", formats="pdf", tiles=1, frame="none").folder / "paper/duplex.pdf").exists()
