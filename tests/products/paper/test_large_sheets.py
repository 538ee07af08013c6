"""Sheets that no office printer takes: their guide, their engraving, and the placard and floor mark of the model."""

import re

import numpy as np
import pytest
import shapely
from ink import as_xy, pdf_sheets, svg_sheet
from marks import LABELS, assert_cover, engraving_besides_labels, svg_sheets
from readback import dxf_layers, obj_faces, pdf_texts, svg_layers

from fabricate.web.views.downloads import offers

A4, LETTER = (210, 297), (215.9, 279.4)
PRINTERS_BORDER = 6.4  # mm
SMALL = {"tiles": 12, "products": "paper", "walls": "all"}
BUILDS = {
    "foyer": ("foyer", {"products": "paper"}),
    "hung": ("paper-model", SMALL | {"frame": "tray", "width": 700, "page": "1200x800", "eye": "3 m", "seed": 4}),
    "box": ("paper-model", SMALL | {"edge": 60, "page": "A1", "eye": "2 m", "tabs": "both", "method": "random"}),
    "skirt": (
        "paper-model",
        SMALL | {"frame": "skirt", "page": "mat-12x24", "edge": 48, "eye": "1 m", "paper__tab": 3, "teams": 2},
    ),
}


@pytest.fixture(scope="module", params=BUILDS)
def large(request, make):
    source, settings = BUILDS[request.param]
    return make(source, formats="pdf,svg,dxf,obj", **settings)


def assert_prints_on_a4_and_letter(page):
    width, height = np.minimum(A4, LETTER)
    assert page.size.real < width + 0.01 and page.size.imag < height + 0.01
    ink = np.concatenate(
        [[words.at, 2 * words.middle - words.at] for words in page.words] + [s.points for s in page.shapes]
    )
    assert shapely.box(0, 0, width, height).buffer(-PRINTERS_BORDER).contains(shapely.multipoints(as_xy(ink)))


def test_all_that_is_read_prints_on_a4_and_letter(large):
    for name in ("guide", "placard", "floor-mark"):
        for page in pdf_sheets(large.folder / f"paper/{name}.pdf"):
            assert_prints_on_a4_and_letter(page)


def test_the_guide_is_the_net_without_its_sheets(large):
    net, sheets = pdf_texts(large.folder / "paper/net.pdf"), large.report["paper"]["pages"]
    assert pdf_texts(large.folder / "paper/guide.pdf") == net[:1] + net[1 + sheets :]
    assert f"The pieces are on page{'s' * (sheets > 1)} 2" in net[0] and "floor-mark.pdf" in net[0]


def test_a_map_of_each_sheet_names_its_pieces_where_they_lie(large):
    pages = svg_sheets(large.folder)
    named = set()
    for page in pages:
        for frame in (shape.points for shape in page.shapes if shape.role == "sheet-edge"):
            inside = shapely.Polygon(as_xy(frame))
            for words in page.words:
                if words.role == "sheet-name" and shapely.contains_xy(inside, *as_xy(words.at)):
                    sheet = pages[int(re.match(r"\d+", words.text)[0]) - 1]
                    at = (words.at + 0.33j * words.size - frame[0]) * sheet.size / (frame[2] - frame[0])
                    cuts = [shapely.Polygon(as_xy(shape.points)) for shape in sheet.shapes if shape.role == "cut"]
                    (own_name,) = (each for each in sheet.saying(words.text) if each.role == "piece")
                    (piece,) = (cut for cut in cuts if shapely.contains_xy(cut, *as_xy(own_name.at)))
                    has_leader = any(
                        s.role == "leader" and abs(s.points[0] - words.at) < words.size for s in page.shapes
                    )
                    assert shapely.contains_xy(piece, *as_xy(at)) or has_leader
                    named.add(words.text)
    assert len(named) == large.report["paper"]["pieces"]


def test_the_machine_engraves_every_label_and_which_way_each_fold_goes(large):
    for path in sorted(large.folder.glob("paper/cutter/*.dxf")):
        sheet = svg_sheet(large.folder / "paper" / f"{path.stem}.svg")
        layers, drawn = dxf_layers(path)[0], svg_layers(path.with_suffix(".svg"))
        for (points, _), (same, _) in zip(layers["engrave"], drawn["engrave"], strict=True):
            assert np.allclose(points, same[: len(points)], atol=0.01)
        kept = shapely.union_all([shapely.Polygon(points) for points, _ in layers["cut"]])
        assert kept.buffer(0.01).contains(shapely.MultiLineString([points for points, _ in layers["engrave"]]))

        others = engraving_besides_labels(path, sheet, (*LABELS, "note"))
        lines = [shape.points for shape in sheet.shapes if shape.role in ("glue", "underline", "arrow")]
        lines += [shape.points for shape in sheet.shapes if shape.role == "flat"]
        assert all(abs(stroke - line).max() < 0.01 for stroke, line in zip(others[: len(lines)], lines, strict=True))

        folds = [shape for shape in sheet.shapes if shape.role in ("mountain", "valley")]
        fold_lines = [shapely.LineString(as_xy(fold.points)) for fold in folds]
        labels = shapely.STRtree([shapely.LineString(points) for points, _ in layers["engrave"]])
        unmarked = set(range(len(folds)))
        for kind, strokes in fold_letters(others[len(lines) :]):
            letter = shapely.MultiLineString([as_xy(stroke) for stroke in strokes])
            nearest = int(shapely.distance(fold_lines, letter.centroid).argmin())
            assert folds[nearest].role == kind and not letter.intersects(fold_lines[nearest])
            assert len(labels.query(letter, "intersects")) == len(strokes), "it covers something else"
            unmarked.remove(nearest)
        # Tabs in pairs all fold back, and only their seam has a letter.
        tabs = [shape.points for shape in sheet.shapes if shape.role == "tab"]
        for fold in unmarked:
            edge = shapely.Point(as_xy(folds[fold].points.mean())).buffer(0.1)
            (tab,) = (tab for tab in shapely.polygons(as_xy(np.array(tabs))) if tab.intersects(edge))
            assert any(words.role == "turn" and shapely.contains_xy(tab, *as_xy(words.at)) for words in sheet.words)


def fold_letters(strokes):
    """A v is two straight strokes. An m is one straight stroke and two arches."""
    while strokes:
        kind, lengths = ("valley", [2, 2]) if len(strokes[1]) == 2 else ("mountain", [2, 7, 7])
        letter, strokes = strokes[: len(lengths)], strokes[len(lengths) :]
        assert list(map(len, letter)) == lengths
        yield kind, letter


def test_labels_grow_with_the_model_but_stay_small_where_they_are_seen(large):
    edge, tiles = large.report["edge_mm"], large.report["tiles"]
    is_front = large.report["paper"]["side"] == "front"
    seen, hidden = [], []
    for sheet in svg_sheets(large.folder)[1 : 1 + large.report["paper"]["pages"]]:
        faces = [shape for shape in sheet.shapes if shape.role == "face" and int(shape.face) < tiles and is_front]
        picture = shapely.union_all([shapely.Polygon(as_xy(face.points)) for face in faces])
        for words in sheet.words:
            if words.role in LABELS:
                (seen if shapely.intersects_xy(picture, *as_xy(words.at)) else hidden).append(words.size)
    assert all(size <= max(2.9, edge / 24) for size in seen)
    assert max(hidden) >= min(10, edge / 15)
    assert min(hidden) >= 6 or large.report["paper"]["tab_mm"] < 20


def test_two_tapes_from_the_model_meet_under_the_eye(large):
    plan, mark = (" ".join(text.split()) for text in pdf_texts(large.folder / "paper/floor-mark.pdf"))
    rows = ("From A to E", "From B to E", "as a check", "edge, above the floor", "eye, above the floor")
    from_a, from_b, apart, base, eye_height = (
        int(re.search(rf"{row} ([\d,]+) mm", plan)[1].replace(",", "")) for row in rows
    )
    points, faces = obj_faces(large.folder / "paper/assembled.obj")
    corners = points[np.unique(np.concatenate(faces))]
    up, eye = np.array(large.report["paper"]["up"]), np.array(large.report["eye_mm"])
    is_on_support = corners @ up < (corners @ up).min() + 0.01
    assert ("Hang the model" in plan) == (up[1] < 0.5) and "Stand here" in mark

    # The teacher finds the outermost corners by eye. Seen from above, with the visitor at the bottom, A is on the left.
    support = corners[is_on_support] @ [1, 0, -1j]
    a, b = support[[support.real.argmin(), support.real.argmax()]]
    a, b = (max(support[abs(support.real - end.real) < 0.01], key=lambda corner: -corner.imag) for end in (a, b))
    along = (from_a**2 - from_b**2 + apart**2) / (2 * apart)
    found = a + (b - a) / abs(b - a) * complex(along, -np.sqrt(from_a**2 - along**2))
    assert abs(b - a) == pytest.approx(apart, abs=0.5)
    assert abs(found - eye @ [1, 0, -1j]) < 0.005 * eye[2]  # the lengths are rounded to millimetres
    assert base + eye[1] - corners[:, 1].min() == pytest.approx(eye_height, abs=1)

    placard = " ".join(pdf_texts(large.folder / "paper/placard.pdf")[0].split())
    assert f"Stand {eye[2] / 1000:g} m" in placard
    assert float(re.search(r"to ([\d.]+) m high", placard)[1]) == pytest.approx(eye_height / 1000, abs=0.006)


def test_the_placards_words_take_effect_or_get_a_note(make):
    settings = {"tiles": 3, "products": "paper", "formats": "svg", "page": "A2", "exhibit__text": "Ρόμβοι <&>"}
    shown, plain = make(eye="2 m", **settings), make(**settings)
    assert "Ρόμβοι <&>" in svg_sheet(shown.folder / "paper/placard.svg").prose and not shown.report["warnings"]
    assert not list(plain.folder.glob("paper/placard*")) and "has no effect" in plain.report["warnings"][0]


@pytest.mark.parametrize("page", ["A3", "Ledger"])
def test_office_paper_keeps_one_file(make, page):
    result = make(tiles=3, products="paper", formats="pdf", page=page, eye="2 m")
    assert [path.name for path in (result.folder / "paper").iterdir()] == ["net.pdf"]


def test_a_roll_has_its_true_length_in_units_that_acrobat_shows(make):
    result = make(tiles=6, products="paper", formats="pdf,svg,obj", page="610x10000", side="back")
    assert_cover(result, svg_sheets(result.folder))
    on_maps = {words.text for page in svg_sheets(result.folder) for words in page.words if words.role == "sheet-name"}
    assert len(on_maps) == result.report["paper"]["pieces"]
    data = (result.folder / "paper/net.pdf").read_bytes()
    cover, sheet, *_ = pdf_sheets(result.folder / "paper/net.pdf")  # this reader takes no notice of the unit
    (unit,) = map(int, re.findall(rb"/UserUnit (\d+)", data))
    assert data.startswith(b"%PDF-1.6") and sheet.size.imag <= 5080 and abs(unit * sheet.size - (610 + 10_000j)) < 0.01
    cut = next(shape.points for shape in svg_sheets(result.folder)[1].shapes if shape.role == "cut")
    assert any(abs(unit * shape.points[:3] - cut[:3]).max() < 0.01 for shape in sheet.shapes if len(shape.points) > 2)
    assert_prints_on_a4_and_letter(cover)
    assert len(pdf_texts(result.folder / "paper/duplex.pdf")) == 2 and "1/2 of that" in result.report["warnings"][0]


def test_the_page_offers_each_document(large):
    names = [path.relative_to(large.folder).as_posix() for path in large.files]
    offered = {offer.name for offer in offers(names)}
    assert {f"paper/{name}.pdf" for name in ("net", "guide", "placard", "floor-mark")} <= offered
