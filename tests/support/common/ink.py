"""What is on a written page, from SVG or from PDF alike. Points are complex, in mm from the lower left corner."""

import cmath
import ctypes
import math
import re
from dataclasses import dataclass, field
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import shapely
from pypdfium2 import raw

MM_PER_POINT = 25.4 / 72


@dataclass(eq=False)
class Shape:
    points: np.ndarray
    stroke: str | None
    fill: str | None
    dash: tuple
    role: str | None = None  # PDF has no roles or face numbers
    face: str | None = None
    width: float | None = None  # read from SVG only
    dash_offset: float = 0.0

    @property
    def look(self):
        return self.stroke, self.fill, self.dash


@dataclass(eq=False)
class Words:
    text: str
    at: complex  # on the baseline
    size: float
    direction: complex
    anchor: str = "start"
    role: str | None = None
    middle: complex | None = None  # of the ink, which only PDF knows
    colour: str | None = None  # read from SVG only


@dataclass
class Sheet:
    size: complex
    shapes: list = field(default_factory=list)
    words: list = field(default_factory=list)
    has_image: bool = False  # read from SVG only

    def saying(self, pattern):
        return [words for words in self.words if re.fullmatch(pattern, words.text)]

    @property
    def prose(self):
        return " ".join(words.text for words in self.words)


def as_xy(points):
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def svg_sheet(path):
    root = ElementTree.parse(path).getroot()
    width, height = (float(root.get(name).removesuffix("mm")) for name in ("width", "height"))
    assert [float(n) for n in root.get("viewBox").split()] == [0, 0, width, height]
    sheet = Sheet(complex(width, height))
    for element in root.iter():
        kind, get = element.tag.split("}")[1], element.get
        if kind == "text":
            turn = float(re.fullmatch(r"rotate\((\S+) \S+ \S+\)", get("transform", "rotate(0 0 0)"))[1])
            at = complex(float(get("x")), height - float(get("y")))
            direction = cmath.rect(1, -math.radians(turn))
            size = float(get("font-size"))
            anchor, role = get("text-anchor"), get("class")
            sheet.words.append(Words(element.text or "", at, size, direction, anchor, role, colour=get("fill")))
        elif kind == "image":
            sheet.has_image = True
        elif kind in ("line", "polyline", "polygon"):
            numbers = re.split("[ ,]", get("points")) if get("points") else [get(n) for n in ("x1", "y1", "x2", "y2")]
            points = np.array(numbers, float).reshape(-1, 2) @ [1, -1j] + 1j * height
            fill = None if get("fill") == "none" else get("fill")
            dash = tuple(float(length) for length in get("stroke-dasharray", "").split())
            stroke_width = float(get("stroke-width", 0))
            sheet.shapes.append(Shape(points, get("stroke"), fill, dash, get("class"), get("data-face"), stroke_width))
            sheet.shapes[-1].dash_offset = float(get("stroke-dashoffset", 0))
    return sheet


def pdf_sheets(path):
    sheets = []
    for page in pypdfium2.PdfDocument(path.read_bytes()):
        sheet, text_page = Sheet(complex(*page.get_size()) * MM_PER_POINT), page.get_textpage()
        for item in page.get_objects():
            if item.type == raw.FPDF_PAGEOBJ_PATH:
                sheet.shapes.append(_pdf_shape(item))
            elif item.type == raw.FPDF_PAGEOBJ_TEXT:
                sheet.words.append(_pdf_words(item, text_page))
        sheets.append(sheet)
    return sheets


def _ask(function, subject, kind, count):
    """The values that one of PDFium's functions gives through its pointers."""
    values = [kind() for _ in range(count)]
    assert function(subject, *values)
    return [value.value for value in values]


def _placing(item):
    """An object's origin and x axis on the page. Nothing may be mirrored or stretched."""
    a, b, c, d, e, f = np.array(item.get_matrix().get()) * MM_PER_POINT
    assert abs(complex(a, b) * 1j - complex(c, d)) < 1e-3
    return complex(e, f), complex(a, b)


def _pdf_shape(item):
    origin, axis = _placing(item)
    segments = [raw.FPDFPath_GetPathSegment(item, n) for n in range(raw.FPDFPath_CountSegments(item))]
    points = [complex(*_ask(raw.FPDFPathSegment_GetPoint, segment, ctypes.c_float, 2)) for segment in segments]
    if len(points) > 2 and points[0] == points[-1]:
        points.pop()
    filled, stroked = _ask(raw.FPDFPath_GetDrawMode, item, ctypes.c_int, 2)
    stroke, fill = (
        "#" + bytes(_ask(function, item, ctypes.c_uint, 4)[:3]).hex()
        for function in (raw.FPDFPageObj_GetStrokeColor, raw.FPDFPageObj_GetFillColor)
    )
    lengths = (ctypes.c_float * raw.FPDFPageObj_GetDashCount(item))()
    raw.FPDFPageObj_GetDashArray(item, lengths, len(lengths))
    dash = tuple(round(length * abs(axis), 3) for length in lengths) if stroked else ()
    (phase,) = _ask(raw.FPDFPageObj_GetDashPhase, item, ctypes.c_float, 1)
    paint = stroke if stroked else None, fill if filled else None, dash
    return Shape(origin + axis * np.array(points), *paint, dash_offset=phase * abs(axis) if dash else 0.0)


def _pdf_words(item, text_page):
    origin, axis = _placing(item)
    letters = (ctypes.c_ushort * 1000)()
    length = raw.FPDFTextObj_GetText(item, text_page, letters, ctypes.sizeof(letters))
    text = bytes(letters)[:length].decode("utf-16-le").strip("\0 ")
    (size,) = _ask(raw.FPDFTextObj_GetFontSize, item, ctypes.c_float, 1)
    left, bottom, right, top = _ask(raw.FPDFPageObj_GetBounds, item, ctypes.c_float, 4)
    middle = complex(left + right, bottom + top) / 2 * MM_PER_POINT
    return Words(text, origin, size * abs(axis), axis / abs(axis), middle=middle)


def assert_same_ink(pdf, svg):
    """A PDF page shows what an SVG page does, so what is proved of one holds for the other."""
    assert abs(pdf.size - svg.size) < 0.01
    visible = [shape for shape in svg.shapes if shape.stroke or shape.fill]
    for one, other in zip(pdf.shapes, visible, strict=True):
        assert one.look == other.look and abs(one.dash_offset - other.dash_offset) < 0.01
        assert abs(one.points - other.points).max() < 0.01
    for one, other in zip(pdf.words, [words for words in svg.words if words.text], strict=True):
        assert one.text.split() == other.text.split()
        assert abs(one.size - other.size) < 0.01 and abs(one.direction - other.direction) < 0.01
        anchor, middle = ((point - one.at) / one.direction for point in (other.at, one.middle))
        assert abs(anchor.imag) < 0.05
        wanted = {"start": 0, "middle": middle.real, "end": 2 * middle.real}[other.anchor]
        assert abs(anchor.real - wanted) < 0.25 * one.size, one.text


def arrow_direction(points):
    """From an outline's centre to its tip, which is the one corner on its axis of symmetry."""
    points = points - points.mean()
    ways = [point / abs(point) for point in points]
    (way,) = [way for way in ways if abs((points / way)[:, None] - (points / way).conj()).min(axis=1).max() < 0.02]
    return way


def map_to_view(shapes, seen):
    """The function from a map's page to the view. The map must show the tiles `seen`, upright and not mirrored."""
    drawn = np.array([shape.points for shape in shapes if shape.fill and len(shape.points) == 4][: len(seen)])
    seen = seen @ [1, 1j]
    scale = np.ptp(seen.real) / np.ptp(drawn.real)

    def in_view(points):
        return (points - drawn.mean()) * scale + seen.mean()

    assert abs(in_view(drawn).mean(axis=1)[:, None] - seen.mean(axis=1)).min(axis=0).max() < 0.05
    return in_view


def tile_under(point, seen):
    (tile,) = np.flatnonzero(shapely.contains_xy(shapely.polygons(seen), point.real, point.imag))
    return tile
