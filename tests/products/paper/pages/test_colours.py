"""Colour on tabs and past cuts, the front of a sheet printed on its back, and photos' colour profiles."""

import struct

import numpy as np
import pytest
from ink import svg_sheet
from marks import read_legend
from PIL import Image
from readback import pdf_image
from scissors import PAGE_PITCH
from seams import Seams

PIXELS_PER_MM = 10
TILES = 14


class Print:
    """The rendered side of the sheets that the viewer sees."""

    def __init__(self, result):
        self.seams = Seams(result)
        self.back = result.report["paper"]["side"] == "back"
        self.path = result.folder / "paper" / ("front.pdf" if self.back else "net.pdf")
        self.pages = {}

    def beside(self, own, out):
        """The colours along the middle of a side, `out` mm outside it."""
        a, b = self.seams.flat(own) @ [1, 1j]
        points = a + (b - a) * np.linspace(0.2, 0.8, 31) - 1j * out * (b - a) / abs(b - a)
        number = int(a.real // PAGE_PITCH) - self.back
        if number not in self.pages:
            self.pages[number] = np.array(pdf_image(self.path, number, PIXELS_PER_MM).convert("RGB"), int)
        page = self.pages[number]
        width, height = self.seams.net.size
        rows = (1 - points.imag / height) * page.shape[0]
        columns = points.real % PAGE_PITCH / width * page.shape[1]
        return page[rows.astype(int), columns.astype(int)]


def differ(one, other):
    """By the median, which passes over the numbers that are printed on them."""
    return np.median(abs(one - other).max(axis=1))


@pytest.mark.parametrize("side", ["front", "back"])
@pytest.mark.parametrize("with_picture", [False, True])
def test_a_tab_shows_what_covers_it_and_colour_runs_past_each_cut(make, picture, side, with_picture):
    chosen = {"picture": picture} if with_picture else {}
    printed = Print(make(products="paper", formats="pdf,svg,obj", tiles=TILES, frame="none", side=side, **chosen))
    for own, mate in printed.seams.parted:
        if own in printed.seams.net.tabs:
            for depth in (0.6, 1.2):
                assert differ(printed.beside(own, depth), printed.beside(mate, -depth)[::-1]) < 10
        else:
            assert differ(printed.beside(own, 0.28), printed.beside(own, -0.3)) < 30
            assert differ(printed.beside(own, 0.28), np.full(3, 255)) > 30


def test_paired_tabs_carry_their_own_tiles_picture(make, picture):
    printed = Print(make(products="paper", tiles=TILES, frame="none", side="back", picture=picture, tabs="both"))
    for own, _ in printed.seams.parted:
        assert differ(printed.beside(own, 1), printed.beside(own, -1)) < 10


@pytest.mark.parametrize("tint", [True, False])
def test_front_has_each_tile_behind_its_face_with_an_outline_and_no_labels(make, tint):
    folder = make(products="paper", formats="svg", side="back", tint=tint, tiles=TILES).folder / "paper"
    outlined = 0
    for path in folder.glob("front-*.svg"):
        front, back = svg_sheet(path), svg_sheet(folder / path.name.replace("front", "page"))
        assert [words.text for words in front.words] == [f"The other side of page {int(path.stem[-2:])}"]
        assert ("tab" in read_legend(back)) == tint
        tiles = [shape for shape in back.shapes if shape.role == "face" and int(shape.face) < TILES]
        fills = {shape.face: shape.fill for shape in front.shapes if shape.role == "face"}
        middles = np.array([shape.points.mean() for shape in front.shapes if shape.role == "outline"])
        for tile in tiles:
            behind = back.size.real - tile.points.conjugate()
            for middle in (behind + np.roll(behind, 1)) / 2:
                assert (abs(middles - middle) < 0.002).sum() == 1
            assert fills[tile.face] == tile.fill and bool(tile.fill) == tint
        outlined += len(tiles)
    assert outlined == TILES


def test_legend_names_no_tint_for_tabs_that_have_their_neighbours(make):
    legend = read_legend(svg_sheet(make(products="paper", formats="svg").folder / "paper/page-02.svg"))
    assert "wide" in legend and "tab" not in legend


def fixed(*numbers):
    return b"".join(struct.pack(">i", round(number * 65536)) for number in numbers)


def icc_profile(space, connection, tags):
    """A version 2 profile, written by the ICC's specification."""
    tags = {b"wtpt": b"XYZ \0\0\0\0" + fixed(0.9642, 1, 0.8249), **tags}
    table, data = struct.pack(">I", len(tags)), b""
    start = 132 + 12 * len(tags)
    for name, tag in tags.items():
        table += name + struct.pack(">II", start + len(data), len(tag))
        data += tag + bytes(-len(tag) % 4)
    header = struct.pack(">I4xI", start + len(data), 0x02100000) + b"scnr" + space + connection + bytes(12) + b"acsp"
    return (header.ljust(68, b"\0") + fixed(0.9642, 1, 0.8249)).ljust(128, b"\0") + table + data


def gamma(power):
    return b"curv" + struct.pack(">4xIH", 1, round(power * 256))


def p3(curve):
    primaries = {b"r": (0.5151, 0.2412, -0.0011), b"g": (0.292, 0.6922, 0.0419), b"b": (0.1571, 0.0666, 0.7841)}
    tags = {name + b"XYZ": b"XYZ \0\0\0\0" + fixed(*xyz) for name, xyz in primaries.items()}
    return icc_profile(b"RGB ", b"XYZ ", tags | {name + b"TRC": curve for name in primaries})


def grey_inks():
    """A press on which full cyan prints a grey of lightness 50, black prints black, and the rest nothing."""
    ramp = bytes(range(256))
    grid = bytes([255, 128, 128, 0, 128, 128] * 4 + [128, 128, 128, 0, 128, 128] * 4)
    table = b"mft1" + bytes([0, 0, 0, 0, 4, 3, 2, 0]) + fixed(1, 0, 0, 0, 1, 0, 0, 0, 1) + ramp * 4 + grid + ramp * 3
    return icc_profile(b"CMYK", b"Lab ", {b"A2B0": table})


SRGB_CURVE = b"para" + struct.pack(">4xH2x", 3) + fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)
LINEAR_GREY = icc_profile(b"GRAY", b"XYZ ", {b"kTRC": gamma(1)})
PHOTOS = {  # mode, colour, profile, the colour in sRGB, and whether there is a note
    "display-p3.jpg": ("RGB", (200, 60, 40), p3(SRGB_CURVE), (217, 42, 23), False),
    "p3-gamma-2.2.png": ("RGBA", (200, 60, 40, 255), p3(gamma(2.2)), (219, 37, 13), False),
    "clear.png": ("RGBA", (200, 60, 40, 0), p3(SRGB_CURVE), (255, 255, 255), False),
    "grey.jpg": ("L", 128, LINEAR_GREY, (188, 188, 188), False),
    "deep-grey.png": ("I;16", 128 * 257, LINEAR_GREY, (188, 188, 188), False),
    "press.jpg": ("CMYK", (255, 0, 0, 0), grey_inks(), (119, 119, 119), False),
    "cut-short.jpg": ("RGB", (200, 60, 40), p3(SRGB_CURVE)[:150], (200, 60, 40), True),
    "wrong-kind.png": ("RGB", (200, 60, 40), LINEAR_GREY, (200, 60, 40), True),
    "plain.png": ("RGB", (200, 60, 40), None, (200, 60, 40), False),
}


@pytest.mark.parametrize("name", PHOTOS)
def test_photos_are_printed_in_srgb(make, tmp_path, name):
    mode, colour, profile, wanted, noted = PHOTOS[name]
    Image.new(mode, (16, 16), colour).save(tmp_path / name, icc_profile=profile, quality=100)
    result = make(products="paper", formats="pdf,svg,obj", tiles=1, frame="none", side="back", picture=tmp_path / name)
    assert differ(Print(result).beside((0, 0), -3), np.array(wanted)) <= 3
    assert any("colour profile" in note and name in note for note in result.report["warnings"]) == noted
