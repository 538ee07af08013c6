"""A page as SVG, one unit to the millimetre. Only text carries a transform.

svgwrite writes the document, with its layers, texts and images. Shapes are far more numerous, so each run of them is
formatted in bulk, and spliced in where svgwrite has written a stand-in for it.

Text stays text. So that it lies as in the PDF whatever fonts a machine has, each line states its length, and the page
carries what it uses of the user's own font.
"""

import base64
import cmath
import hashlib
import html
import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import svgwrite

from fabricate.drawing.arcs import segments
from fabricate.drawing.page import Image, Item, Page, Shape, Style, Text
from fabricate.drawing.text.wrapping import reads_leftwards
from fabricate.geometry.arrays import Point, as_xy, rounded

if TYPE_CHECKING:
    from fabricate.drawing.text.fonts import Typeface

FONT_FAMILY = "'Source Sans Pro', 'Source Sans 3', Arial, Helvetica, sans-serif"
INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
STAND_IN = re.compile(r'<use xlink:href="#(\d+)" />')  # no text can look like this, since its "<" is escaped
DIGITS = 4  # after the point, of a length
COORDINATE = "%.12g"  # writes a rounded length in full, with no zeros at its end
PAIR = f"{COORDINATE},{COORDINATE}"
LINE = f'line x1="{COORDINATE}" y1="{COORDINATE}" x2="{COORDINATE}" y2="{COORDINATE}"'
# SVG finds an arc's centre from its ends and its radius. Near half a turn, rounding those would move it visibly.
WIDEST_ARC = math.pi / 2
# A net has thousands of labels of up to this many letters. Each has room for a wider font, so states no length.
LONGEST_LABEL = 3
LEFTWARD_ANCHORS = {"start": "end", "middle": "middle", "end": "start"}  # in SVG, such text starts at its right


def svg_bytes(page: Page, typeface: "Typeface | None" = None) -> bytes:
    """The page as a file. Without a typeface, its texts take whatever room the reader's font gives them."""
    width, height = _number(page.width), _number(page.height)
    svg = svgwrite.Drawing(size=(f"{width}mm", f"{height}mm"), viewBox=f"0 0 {width} {height}", debug=False)
    svg.update({"font-family": FONT_FAMILY, "stroke-linejoin": "round"})
    if typeface and typeface.own_path:
        _embed_own_font(svg, page, typeface)
    if page.title:
        svg.set_desc(title=page.title)
    groups = {"": svg}
    for name in page.layers:
        svg["xmlns:inkscape"] = INKSCAPE
        groups[name] = svg.add(svg.g(id=name))
        groups[name].update({"inkscape:groupmode": "layer", "inkscape:label": name})

    runs: list[list[Shape]] = []  # of shapes that follow one another on the same layer
    previous: Item | None = None
    for item in page.items:
        if isinstance(item, Text):
            svg.add(_text(svg, item, page.height, typeface))
        elif isinstance(item, Image):
            svg.add(_image(svg, item, page.height))
        elif isinstance(previous, Shape) and previous.layer == item.layer:
            runs[-1].append(item)
        else:
            groups[item.layer].add(svg.use(f"#{len(runs)}"))
            runs.append([item])
        previous = item

    body = svg.tostring().replace("><", ">\n<")
    body = STAND_IN.sub(lambda stand_in: _shapes(runs[int(stand_in[1])], page.height), body)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'.encode()


def _number(value: float) -> str:
    return f"{value:z.{DIGITS}f}".rstrip("0").rstrip(".")


def _shapes(shapes: list[Shape], height: float) -> str:
    """The shapes as elements. All their coordinates are filled in at once, which is quicker than one by one."""
    formats = []
    points: list[Point] = []
    for shape in shapes:
        outline, its_points = _path(shape) if any(shape.bulges) else _straight_outline(shape)
        formats.append(f"<{outline} {_attributes(shape.style, shape.role, shape.data)} />")
        points += its_points
    xy = as_xy(points)
    xy[:, 1] = height - xy[:, 1]
    return "\n".join(formats) % tuple(rounded(xy.ravel(), DIGITS))


def _straight_outline(shape: Shape) -> tuple[str, Sequence[Point]]:
    """An element's name and geometry, with %-places for coordinates; and the points that fill them."""
    if len(shape.points) == 2:
        return LINE, shape.points
    name = "polygon" if shape.closed else "polyline"
    pairs = " ".join([PAIR] * len(shape.points))
    return f'{name} points="{pairs}"', shape.points


def _path(shape: Shape) -> tuple[str, Sequence[Point]]:
    """The same for a shape with arcs."""
    commands = [f"M {PAIR}"]
    points = [shape.points[0]]
    for segment in segments(shape):
        if segment.is_arc:
            radius = _number(segment.radius)
            clockwise = int(segment.bulge < 0)
            for part in segment.parts(WIDEST_ARC):
                commands.append(f"A {radius} {radius} 0 0 {clockwise} {PAIR}")
                points.append(part.end)
        else:
            commands.append(f"L {PAIR}")
            points.append(segment.end)
    if shape.closed:
        commands.append("Z")
    return f'path d="{" ".join(commands)}"', points


@lru_cache(maxsize=256)  # most shapes look like one shortly before them
def _attributes(style: Style, role: str, data: tuple[tuple[str, int | str], ...]) -> str:
    """All of an element's attributes but its geometry, escaped for XML and for the %-format that they go into."""
    attributes = {"class": role} if role else {}
    for key, value in data:
        attributes[f"data-{key}"] = str(value)
    attributes |= _paint(style)
    text = " ".join(f'{name}="{html.escape(value)}"' for name, value in attributes.items())
    return text.replace("%", "%%")


def _paint(style: Style) -> dict[str, str]:
    paint = {"fill": style.fill or "none"}
    if style.stroke:
        paint |= {"stroke": style.stroke, "stroke-width": _number(style.width)}
    if style.dash:
        paint["stroke-dasharray"] = " ".join(map(_number, style.dash))
    return paint


def _embed_own_font(svg: Any, page: Page, typeface: "Typeface") -> None:
    texts = {item.text for item in page.items if isinstance(item, Text)}
    using_it = [text for text in texts if typeface.font_for(text) == typeface.own_path]
    if not using_it:
        return
    subset = typeface.shaper.fonts[0].subset(" ".join(using_it))
    family = "own-" + hashlib.sha256(subset).hexdigest()[:8]  # pages that are pasted into one document must not clash
    source = f"data:font/otf;base64,{base64.b64encode(subset).decode()}"
    svg.embed_stylesheet(f"@font-face {{ font-family: {family}; src: url({source}) }}")
    svg["font-family"] = f"{family}, {FONT_FAMILY}"


def _text(svg: Any, text: Text, height: float, typeface: "Typeface | None") -> Any:
    x, y = _number(text.at.real), _number(height - text.at.imag)
    element = svg.text(text.text, x=[x], y=[y], font_size=_number(text.size), fill=text.colour)
    element.attribs |= {"class": text.role or None, "text-anchor": text.anchor}
    if reads_leftwards(text.text):
        element.attribs |= {"direction": "rtl", "text-anchor": LEFTWARD_ANCHORS[text.anchor]}
    if typeface and len(text.text) > LONGEST_LABEL:
        length = typeface.width(text.text, text.size)
        element.attribs |= {"textLength": f"{length:.2f}", "lengthAdjust": "spacingAndGlyphs"}
    if "  " in f" {text.text} ":  # SVG drops spaces that are doubled or at an end
        element["xml:space"] = "preserve"
    turn = round(-math.degrees(cmath.phase(text.direction)), 2)  # clockwise, since SVG's y points down
    if turn:
        element["transform"] = f"rotate({turn} {x} {y})"
    return element


def _image(svg: Any, image: Image, height: float) -> Any:
    kind = "png" if image.data.startswith(b"\x89PNG") else "jpeg"
    return svg.image(
        f"data:image/{kind};base64,{base64.b64encode(image.data).decode()}",
        insert=(_number(image.corner.real), _number(height - image.corner.imag - image.size.imag)),
        size=(_number(image.size.real), _number(image.size.imag)),
        preserveAspectRatio="none",
    )
