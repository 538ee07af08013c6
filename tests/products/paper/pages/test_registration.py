import ezdxf
import numpy as np
import pytest
import shapely
from ink import as_xy, pdf_sheets, svg_sheet
from readback import dxf_layers

import fabricate

CASES = {
    "default": {},
    "letter": {"tiles": 45, "seed": 3, "page": "Letter", "margin": 5, "side": "back"},
    "crowded": {"tiles": 120, "page": "130x130", "edge": 14, "frame": "none"},
    "large plates": {"edge": 30, "page": "A5"},
}


@pytest.fixture(scope="module", params=CASES)
def sheets(request, make):
    """The margin, and for each sheet its printed page and the path of its cutter SVG."""
    result = make(products="paper", **CASES[request.param])
    printed = pdf_sheets(result.folder / "paper/net.pdf")
    paths = sorted(result.folder.glob("paper/cutter/*.svg"))
    assert len(paths) == result.report["paper"]["pages"]
    return result.report["paper"]["margin_mm"], [(printed[int(path.stem[-2:]) - 1], path) for path in paths]


def crosses(lines):
    """The centres of rings with a level and an upright line through their middles, from left to right."""
    strokes = np.array([line for line in lines if len(line) == 2])
    centres = []
    for ring in (line for line in lines if len(line) > 12):
        centre = ring.mean()
        through = np.diff(strokes[abs(strokes.mean(axis=1) - centre) < 0.01]).ravel()
        if np.ptp(abs(ring - centre)) < 0.01 and len(through) == 2:
            assert abs((through[0] / through[1]).real) < 0.01
            centres.append(centre)
    return np.array(sorted(centres, key=lambda centre: (round(centre.real, 1), centre.imag)))


def printed_crosses(sheet):
    return crosses([shape.points for shape in sheet.shapes if shape.stroke])


def dxf_marks(path):
    return [points @ [1, 1j] for points, _ in dxf_layers(path.with_suffix(".dxf"))[0]["marks"]]


def svg_marks(path):
    return [shape.points for shape in svg_sheet(path).shapes if shape.stroke == "#f36926"]


def test_print_and_cut_have_the_same_marks_far_apart(sheets):
    margin, pages = sheets
    for printed, path in pages:
        centres = printed_crosses(printed)
        assert np.ptp(centres.real) > printed.size.real - 2 * margin - 10
        for marks in (svg_marks(path), dxf_marks(path)):
            assert crosses(marks) == pytest.approx(centres, abs=0.01)
    assert any(printed_crosses(printed).imag.max() > printed.size.imag / 2 for printed, _ in pages)


def test_marks_are_inside_the_margins_and_clear_of_pieces_and_footer(sheets):
    margin, pages = sheets
    for printed, path in pages:
        marks = shapely.MultiLineString([as_xy(points) for points in dxf_marks(path)])
        assert shapely.box(margin, margin, printed.size.real - margin, printed.size.imag - margin).contains(marks)
        for outline, _ in dxf_layers(path.with_suffix(".dxf"))[0]["cut"]:
            assert shapely.Polygon(outline).distance(marks) > 0.5
        lines = [shapely.LineString(as_xy(shape.points)) for shape in printed.shapes]
        for centre in printed_crosses(printed):
            assert shapely.dwithin(lines, shapely.Point(as_xy(centre)), 2).sum() == 3
            assert_no_words_near(printed, centre)


def assert_no_words_near(sheet, centre):
    for words in sheet.words:
        half_width = abs(words.middle.real - words.at.real)
        gap = words.middle - centre
        assert abs(gap.real) > half_width + 1.5 or abs(gap.imag) > words.size / 2 + 1.5, words.text


def test_square_measures_what_it_says(sheets):
    for _, path in sheets[1]:
        for marks in (svg_marks(path), dxf_marks(path)):
            square = max((line for line in marks if len(line) == 4), key=lambda line: np.ptp(line.real))
            assert np.roll(square, -1) - square == pytest.approx([8, 8j, -8, -8j], abs=0.001)
        assert ezdxf.readfile(path.with_suffix(".dxf")).layers.get("marks").rgb == (0xF3, 0x69, 0x26)


def test_marks_of_the_two_sides_lie_back_to_back(make, picture):
    result = make(products="paper", formats="pdf", side="back", picture=picture, tiles=12, frame="none")
    backs = [sheet for sheet in pdf_sheets(result.folder / "paper/net.pdf") if len(printed_crosses(sheet))]
    fronts = pdf_sheets(result.folder / "paper/front.pdf")
    assert fronts
    for back, front in zip(backs, fronts, strict=True):
        seen_through = crosses([front.size.real - shape.points.conj() for shape in front.shapes])
        assert len(seen_through) == 3 and seen_through == pytest.approx(printed_crosses(back), abs=0.01)
        for centre in printed_crosses(front):
            assert_no_words_near(front, centre)


def test_marks_take_no_room_and_can_be_left_out(make):
    marked, plain = (make(products="paper", tiles=8, frame="none", marks=marks).folder for marks in (True, False))
    with_marks, without = (dxf_layers(folder / "paper/cutter/page-02.dxf")[0] for folder in (marked, plain))
    assert set(with_marks) - set(without) == {"marks"}
    assert all(np.array_equal(a, b) for (a, _), (b, _) in zip(with_marks["cut"], without["cut"], strict=True))
    assert len(printed_crosses(svg_sheet(plain / "paper/page-02.svg"))) == 0


def test_line_width_reaches_svg_and_dxf(make):
    path = make(products="paper", tiles=6, frame="none", line_width="0.05 mm").folder / "paper/cutter/page-02.svg"
    assert {part.split('"')[0] for part in path.read_text().split('stroke-width="')[1:]} == {"0.05"}
    assert {entity.dxf.lineweight for entity in ezdxf.readfile(path.with_suffix(".dxf")).modelspace()} == {5}
    with pytest.raises(fabricate.FabricateError, match=r"line_width.*at least"):
        make(line_width=0)
