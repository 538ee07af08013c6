"""The ink along the tiles' edges as the viewer sees it, and what tells cuts from folds, in the rendered pages."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from ink import as_xy
from marks import svg_sheets
from PIL import Image
from readback import as_seen, dxf_layers, pdf_image
from scissors import PAGE_PITCH, side
from seams import Seams

PIXELS_PER_MM = 20
TILES = 12
SEEN_WIDTH = 0.2  # mm
NAVY = "#101840"


class GreyPrint:
    """The side of the sheets that the viewer sees, from a printer with black ink only."""

    def __init__(self, result):
        self.seams = Seams(result)
        self.back = result.report["paper"]["side"] == "back"
        self.path = result.folder / "paper" / ("front.pdf" if self.back else "net.pdf")
        self.eye = result.report.get("eye_mm", [None] * 3)[2]
        self.pages = {}

    def at(self, points):
        number = int(points.real.min() // PAGE_PITCH) - self.back
        if number not in self.pages:
            self.pages[number] = np.array(pdf_image(self.path, number, PIXELS_PER_MM).convert("L"))
        page = self.pages[number]
        width, height = self.seams.net.size
        rows = (1 - points.imag / height) * page.shape[0]
        columns = points.real % PAGE_PITCH / width * page.shape[1]
        return page[rows.astype(int), columns.astype(int)].astype(float)

    def seen_ink(self, own):
        """At places along a side, how wide the ink on its own tile looks. The tile's colour is that of its middle."""
        flat = self.seams.net.faces[own[0]] @ [1, 1j]
        a, b = self.seams.flat(own) @ [1, 1j]
        inwards = 1j * (b - a) / abs(b - a)
        depths = np.arange(0.005, 0.9, 0.01)
        greys = self.at(a + (b - a) * np.linspace(0.15, 0.85, 101)[:, None] + depths * inwards)
        ground = np.median(self.at((flat.mean() + np.linspace(0, 0.5, 30)[:, None] * (flat - flat.mean())).ravel()))
        ink = 255 if ground < 100 else 0
        printed = ((greys - ground) / (ink - ground)).clip(0, 1).mean(axis=1) * 0.9

        seen = as_seen(self.seams.model[own[0]], self.eye) @ [1, 1j]
        c, d = side(seen, own[1])
        return printed * ((seen.mean() - c) / (d - c)).imag * abs(d - c) / ((flat.mean() - a) / inwards).real

    def seen_edges(self):
        """For each edge of the tiles, its seen width: in the middle of its range, and where it is thinnest."""
        for own in [(tile, k) for tile in range(TILES) for k in range(4)]:
            mate = self.seams.mates.get(own)
            inks = [self.seen_ink(each) for each in (own, mate) if each and each[0] < TILES]
            yield sum(np.percentile(ink, [40, 5]) for ink in inks)


CASES = {
    "few-walls": {"walls": "few"},
    "no-tint-tape": {"tint": False, "tabs": "none", "frame": "none"},
    "both-tabs-near-eye": {"tabs": "both", "frame": "skirt", "eye": "600 mm"},
    "back": {"side": "back", "frame": "none"},
    "dark-back": {"side": "back", "frame": "none", "colours": [NAVY, "#ffe080"]},
    "dark": {"frame": "none", "colours": [NAVY, "#ffe080"]},
}


@pytest.mark.parametrize("case", CASES)
def test_every_edge_looks_equally_wide_and_is_unbroken(make, case):
    result = make(products="paper", formats="pdf,svg,obj", tiles=TILES, **CASES[case])
    usual, thinnest = np.array(list(GreyPrint(result).seen_edges())).T
    assert usual == pytest.approx(SEEN_WIDTH, abs=0.04)
    assert thinnest.min() > 0.6 * SEEN_WIDTH


@pytest.mark.parametrize("with_picture", [False, True])
def test_grey_band_runs_outside_every_cut_and_lies_on_no_piece(make, tmp_path, with_picture):
    Image.new("RGB", (9, 9), "white").save(tmp_path / "white.png")
    chosen = {"picture": tmp_path / "white.png"} if with_picture else {"tint": False}
    printed = GreyPrint(make(products="paper", formats="pdf,svg,obj", tiles=TILES, walls="few", **chosen))
    for piece in printed.seams.net.cuts.values():
        outside, inside = (shapely.get_coordinates(piece.buffer(mm).boundary.segmentize(1)) for mm in (0.9, -0.9))
        in_waste = shapely.distance(printed.seams.paper, shapely.points(outside)) > 0.8
        assert printed.at(outside[in_waste] @ [1, 1j]) == pytest.approx(196, abs=25)
        assert np.median(printed.at(inside @ [1, 1j])) > 245
        assert (abs(printed.at(inside @ [1, 1j]) - 196) < 6).mean() < 0.02


def test_counting_the_printed_ticks_tells_each_fold(make):
    result = make(products="paper", formats="pdf,svg,obj", tiles=TILES, frame="none", tint=False)
    printed = GreyPrint(result)
    seams = printed.seams
    for own in [own for own in seams.mates if (own, seams.mates[own]) not in seams.parted or own in seams.net.tabs]:
        a, b = seams.flat(own) @ [1, 1j]
        # Labels lie near the middle and the corners. The first of two or four marks lies between.
        along = a + (b - a) * np.linspace(0.08, 0.3, 1000)
        dark = printed.at(along + 0.5j * (b - a) / abs(b - a)) < 128
        assert (np.diff(dark.astype(int)) == 1).sum() == {1: 1, -1: 2, 0: 0}[np.sign(round(seams.fold(own), 2))]


def test_ticks_show_on_both_sides_of_a_fold_between_a_black_picture_and_a_blank_wall(make, tmp_path):
    Image.new("RGB", (9, 9), "black").save(tmp_path / "black.png")
    printed = GreyPrint(make(products="paper", formats="pdf,svg,obj", tiles=TILES, picture=tmp_path / "black.png"))
    seams = printed.seams
    to_walls = [
        own for own, mate in seams.mates.items() if own[0] < TILES <= mate[0] and (own, mate) not in seams.parted
    ]
    assert to_walls
    for own in to_walls:
        a, b = seams.flat(own) @ [1, 1j]
        along = a + (b - a) * np.linspace(0.2, 0.8, 1000)
        for way in (1j, -1j):
            beside = [printed.at(along + way * mm * (b - a) / abs(b - a)) for mm in (0.6, 0.9)]
            assert max(map(np.ptp, beside)) > 200


def test_ticks_stand_clear_of_any_line_and_labels_outlast_a_photocopy(make):
    sheet = svg_sheets(make("lesson", products="paper", formats="svg,obj").folder)[1]
    folds = [(line, ticks) for line, ticks in pairwise(sheet.shapes) if ticks.role == "ticks"]
    assert max(line.width for line, _ in folds) > 0.7
    for line, ticks in folds:
        assert (ticks.width - line.width) / 2 >= max(0.75, line.width)

    tiles = [shapely.Polygon(as_xy(face.points)) for face in sheet.shapes if face.role == "face" and face.fill]
    on_tiles = [words for words in sheet.words if shapely.contains_xy(tiles, *as_xy(words.at)).any()]
    assert len(on_tiles) > 20 and min(words.size for words in on_tiles) >= 8 * 25.4 / 72


def test_thick_card_leaves_no_side_of_a_tile_without_its_line(make):
    result = make(products="paper", formats="svg", tiles=TILES, frame="none", card_thickness=0.5)
    for sheet in svg_sheets(result.folder):
        lines = [shape for shape in sheet.shapes if shape.role in ("mountain", "valley", "flat", "edge")]
        ink = shapely.union_all([shapely.LineString(as_xy(line.points)).buffer(line.width / 2) for line in lines])
        paper = shapely.union_all([shapely.Polygon(as_xy(cut.points)) for cut in sheet.shapes if cut.role == "cut"])
        for tile in [shape.points for shape in sheet.shapes if shape.role == "face"]:
            for middle in (tile + np.roll(tile, 1)) / 2:
                inwards = (tile.mean() - middle) / abs(tile.mean() - middle)
                probe = shapely.LineString(as_xy([middle, middle + 5 * inwards]))
                assert (probe & paper & ink).length > 0.4 * SEEN_WIDTH


def test_cutter_neither_cuts_nor_scores_the_ticks_and_bands(make):
    folder = make(products="paper", formats="svg,dxf", tiles=TILES, frame="none").folder
    sheet = svg_sheets(folder)[1]
    layers, _ = dxf_layers(folder / "paper/cutter/page-02.dxf")
    assert set(layers) == {"marks", "engrave", "mountain", "valley", "cut"}
    for role in ("mountain", "valley", "cut"):
        assert len(layers[role]) == sum(shape.role == role for shape in sheet.shapes)
