"""Pages written as DXF, SVG and PDF, and read back by other libraries."""

import ctypes
import io
import re
from itertools import pairwise
from xml.etree import ElementTree

import ezdxf
import ezdxf.recover
import numpy as np
import pypdfium2
import pytest
import svgelements
from ezdxf.math import ConstructionArc, bulge_to_arc
from hypothesis import given, settings
from hypothesis import strategies as st

from fabricate.drawing.page import Page, Shape, Style, Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.dxf import dxf_bytes
from fabricate.formats.pdf import pdf_bytes
from fabricate.formats.svg import svg_bytes

HEIGHT = 200
ALONG = np.linspace(0, 1, 9)
quick = settings(max_examples=20, deadline=None, derandomize=True, database=None)


def page_of(*shapes):
    return Page(300, HEIGHT, [shape._replace(layer="cut") for shape in shapes], layers={"cut": "#ff0000"})


def read_dxf(page):
    return ezdxf.read(io.StringIO(dxf_bytes(page).decode()))


def dxf_trace(page):
    """Points along the page's one shape."""
    (polyline,) = read_dxf(page).modelspace()
    points = []
    for part in polyline.virtual_entities():
        if part.dxftype() == "ARC":
            points += part.vertices(part.angles(len(ALONG)))
        else:
            points += [part.dxf.start.lerp(part.dxf.end, share) for share in ALONG]
    return np.array([complex(point.x, point.y) for point in points])


def svg_trace(page):
    (element,) = ElementTree.fromstring(svg_bytes(page)).findall(".//{*}path")
    assert set(re.findall("[A-Za-z]", element.get("d"))) <= set("MLAZ")
    points = [part.point(share) for part in svgelements.Path(element.get("d"))[1:] for share in ALONG]
    return np.array([complex(point.x, HEIGHT - point.y) for point in points])


def pdf_trace(page):
    raw = pypdfium2.raw
    sheet = pypdfium2.PdfDocument(pdf_bytes([page], Typeface(), ""))[0]
    (path,) = sheet.get_objects()
    points, controls = [], []
    for index in range(raw.FPDFPath_CountSegments(path)):
        step = raw.FPDFPath_GetPathSegment(path, index)
        x, y = ctypes.c_float(), ctypes.c_float()
        raw.FPDFPathSegment_GetPoint(step, x, y)
        controls.append(complex(x.value, y.value))
        if raw.FPDFPathSegment_GetType(step) == raw.FPDF_SEGMENT_LINETO or len(controls) == 4:
            curve = controls
            while len(curve) > 1:  # de Casteljau's construction
                curve = [a + (b - a) * ALONG for a, b in pairwise(curve)]
            points += list(curve[0])
            controls = controls[-1:]
    return np.array(points)


TRACES = pytest.mark.parametrize("trace", [dxf_trace, svg_trace, pdf_trace])


@TRACES
@quick
@given(radius=st.floats(1, 90), start=st.floats(0, 7), turn=st.floats(0.1, 5.5), way=st.sampled_from([1, -1]))
def test_an_arc_follows_its_circle_from_end_to_end(trace, radius, start, turn, way):
    centre = 120 + 95j
    ends = centre + radius * np.exp(1j * np.array([start, start + way * turn]))
    arc = Shape(ends.tolist(), closed=False, bulges=[np.tan(way * turn / 4), 0.7])  # the last starts no segment
    from_centre = trace(page_of(arc)) - centre
    assert abs(from_centre) == pytest.approx(radius, abs=0.002)
    from_middle = np.angle(from_centre / np.exp(1j * (start + way * turn / 2)))
    assert (from_middle.min(), from_middle.max()) == pytest.approx((-turn / 2, turn / 2), abs=0.002)


@TRACES
def test_a_slot_has_straight_sides_and_round_ends(trace):
    radius = 20.00006  # rounds up, while the distance between an arc's ends rounds down
    corners = [50 + 40j, 90 + 40j, 90 + (40 + 2 * radius) * 1j, 50 + (40 + 2 * radius) * 1j]
    points = trace(page_of(Shape(corners, bulges=[0, 1, 0, 1])))
    on_axis = points.real.clip(50, 90) + 60j
    assert abs(points - on_axis) == pytest.approx(20, abs=0.002)
    for expected in (30 + 60j, 110 + 60j, 70 + 40j, 70 + 80j):
        assert abs(points - expected).min() < 0.002


@TRACES
def test_two_points_make_a_circle(trace):
    points = trace(page_of(Shape([40 + 50j, 60 + 50j], bulges=[-1, -1])))
    assert abs(points - (50 + 50j)) == pytest.approx(10, abs=0.002)
    assert np.ptp(points.imag) == pytest.approx(20, abs=0.002)


@pytest.mark.parametrize("write", [dxf_bytes, svg_bytes, lambda page: pdf_bytes([page], Typeface(), "")])
def test_each_point_needs_a_bulge(write):
    with pytest.raises(ValueError):
        write(page_of(Shape([0, 9, 9j], bulges=[1])))


def test_a_dxf_passes_the_audit_and_every_handle_is_its_own():
    page = page_of(*[Shape([n, n + 9, 9j], closed=n % 2 == 0) for n in range(300)])
    document, auditor = ezdxf.recover.read(io.BytesIO(dxf_bytes(page)))
    assert not auditor.has_errors and not auditor.has_fixes
    assert [polyline.closed for polyline in document.modelspace()] == [True, False] * 150

    lines = [line.strip() for line in dxf_bytes(page).decode().splitlines()]
    tags = list(zip(lines[::2], lines[1::2]))
    seed, *handles = [int(value, 16) for code, value in tags if code in ("5", "105")]
    assert len(set(handles)) == len(handles)
    assert seed > max(handles)
    owners = {tags[n + 2] for n, tag in enumerate(tags) if tag == ("0", "LWPOLYLINE")}
    assert owners == {("330", document.block_records.get("*Model_Space").dxf.handle)}


def extents(document):
    return (*document.header["$EXTMIN"][:2], *document.header["$EXTMAX"][:2])


@pytest.mark.parametrize(
    ("shapes", "box"),
    [
        ([Shape([10 + 20j, 150 + 25j]), Shape([30 + 5j, 40 + 45j])], (10, 5, 150, 45)),
        ([Shape([0, 9, 70j])], (0, 0, 9, 70)),
        ([], (0, 0, 300, HEIGHT)),
    ],
)
def test_a_dxf_opens_on_what_is_drawn(shapes, box):
    page = page_of(*shapes)
    page.items.append(Shape([-50, 500j]))  # on no layer, so not in the file
    document = read_dxf(page)
    assert extents(document) == box
    left, bottom, right, top = box
    (view,) = document.viewports.get("*Active")
    assert view.dxf.center.isclose(((left + right) / 2, (bottom + top) / 2))
    assert 1 < view.dxf.height / max(right - left, top - bottom) < 1.5


@quick
@given(direction=st.floats(0, 7), bulge=st.floats(0.05, 4), way=st.sampled_from([1, -1]))
def test_the_extents_take_in_an_arc(direction, bulge, way):
    start, end = 100 + 100j, 100 + 100j + 30 * np.exp(1j * direction)
    document = read_dxf(page_of(Shape([start, end], closed=False, bulges=[way * bulge, 0])))
    centre, first, last, radius = bulge_to_arc((start.real, start.imag), (end.real, end.imag), way * bulge)
    box = ConstructionArc(centre, radius, np.degrees(first), np.degrees(last)).bounding_box
    assert extents(document) == pytest.approx((*box.extmin, *box.extmax), abs=0.001)


def test_a_width_becomes_the_nearest_lineweight():
    page = page_of(*[Shape([0, 9], Style(width=width)) for width in (0.001, 0.1, 0.2, 0.34, 5)])
    assert [polyline.dxf.lineweight for polyline in read_dxf(page).modelspace()] == [0, 9, 20, 35, 211]


def test_svg_numbers_lose_only_their_idle_zeros():
    shape = Shape([100 + 200j, -0.00001 + 190j, 10.05 + 99.9999j, 0.5 - 800j])
    polygon = ElementTree.fromstring(svg_bytes(page_of(shape))).find(".//{*}polygon")
    assert polygon.get("points") == "100,0 0,10 10.05,100.0001 0.5,1000"


def test_svg_keeps_the_order_of_its_items_and_layers():
    items = [Shape([0, 9]), Text("a", 0), Shape([0, 9, 9j], layer="b"), Shape([0, 9, 9j], closed=False), Text("b", 0)]
    items += [Shape([0, 9], layer="a"), Shape([0, 9], layer="b")]
    root = ElementTree.fromstring(svg_bytes(Page(90, 90, items, layers={"a": "#ff0000", "b": "#0000ff"})))
    names = [element.tag.partition("}")[2] for element in root.iter()]
    assert " ".join(names) == "svg defs g line g polygon line line text polyline text"


def test_text_stays_text_in_svg():
    words = '"><b a="1.500">&amp; 100% {0} Łódź <use xlink:href="#0" />'
    page = Page(90, 90, [Shape([0, 9, 9j], data=(("part", words),)), Text(words, 9j)], title=words)
    title, polygon, text = (
        ElementTree.fromstring(svg_bytes(page)).find(f"{{*}}{tag}") for tag in ("title", "polygon", "text")
    )
    assert title.text == polygon.get("data-part") == text.text == words
