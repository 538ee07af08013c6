"""Where an SVG's elements lie: the outline of a shape, the contents of a group, and the transform of either."""

from collections import Counter
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fabricate.geometry.arrays import Point

from .coordinates import IDENTITY, NOTHING, Affine, Rect, Ruler, fit, parse_position, parse_transform, parse_view_box
from .paths import PenRun, along_path, rounded_box, through_points
from .style import Cascade
from .tree import GROUPS, SHAPES, SvgTree

ORNAMENTS = {"text": "text", "image": "image", "foreignObject": "embedded object"}  # as notes name them
VIEWPORTS = ("svg", "symbol")
LANGUAGE = "en"  # of the browser, for a <switch>; it is fixed so that a file gives one tiling everywhere

_DRAWN = (SHAPES | GROUPS | set(ORNAMENTS)) - {"symbol"}  # a symbol is drawn only by a <use>
_EXTENSIONS = {"http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML"}  # those that browsers have
_ACROSS = {"x", "x1", "x2", "cx", "rx", "width"}
_SINGLE_TRANSFORMS = ("translate", "rotate", "scale")  # properties of their own, which CSS applies in this order
_TRANSFORMS = {"transform", *_SINGLE_TRANSFORMS}
_OWN_BOXES = ("fill-box", "content-box", "stroke-box", "border-box")  # the width of a stroke is left out


class Contents(NamedTuple):
    """What a group holds."""

    elements: list[Element]
    ruler: Ruler
    to_group: Affine = IDENTITY
    viewport: Rect | None = None  # outside which nothing is seen


class Placement:
    """Measures the elements of a tree. Values that cannot be read are counted in `ignored`."""

    def __init__(self, tree: SvgTree, ignored: Counter[str]) -> None:
        self.tree = tree
        self.ignored = ignored
        self._cascade = Cascade(tree, ignored)
        self.styles = self._cascade.styles
        self._outlines: dict[tuple[Element, Ruler, bool], list[PenRun]] = {}
        self._bounds: dict[tuple[Element, Ruler, Element | None], Rect] = {}

    def is_displayed(self, element: Element) -> bool:
        return self.styles[element].get("display") != "none" and _meets_conditions(element)

    def ruler(self, element: Element, outer: Ruler) -> Ruler:
        """The ruler with the element's own font size."""
        font_size = self.styles[element].get("font-size")
        if font_size:
            with suppress(ValueError):
                return outer._replace(font_size=outer.length(font_size, outer.font_size))
        return outer

    def length(self, element: Element, name: str, ruler: Ruler, default: float = 0.0) -> float:
        text = element.get(name, "")
        if element.tag in SHAPES:
            text = self.styles[element].get(name, text)
        if text in ("", "auto"):
            return default
        whole = ruler.width if name in _ACROSS else ruler.height
        try:
            return ruler.length(text, ruler.diagonal if name == "r" else whole)
        except ValueError:
            self.ignored["unreadable length"] += 1
            return default

    def _point(self, element: Element, x: str, y: str, ruler: Ruler) -> Point:
        return complex(self.length(element, x, ruler), self.length(element, y, ruler))

    def transform(self, element: Element, ruler: Ruler) -> Affine:
        """From the element's own coordinates to its parent's."""
        transform = IDENTITY
        if "transform" in element.attrib or not _TRANSFORMS.isdisjoint(self.styles[element]):
            transform = self._declared_transform(element, ruler)
        if element.tag == "use":
            transform @= Affine(origin=self._point(element, "x", "y", ruler))
        return transform

    def _declared_transform(self, element: Element, ruler: Ruler) -> Affine:
        style = self.styles[element]
        pivot = 0j
        if style.get("transform-box") in _OWN_BOXES:
            pivot, width, height = self.bounds(element, ruler)
            ruler = Ruler(width, height, ruler.font_size)
        if "transform-origin" in style:
            try:
                pivot += parse_position(style["transform-origin"], ruler)
            except ValueError:
                self.ignored["unreadable transform origin"] += 1

        whole = IDENTITY
        for name in _SINGLE_TRANSFORMS:
            if style.get(name, "none") != "none":
                function = f"{name}({','.join(style[name].split())})"
                whole @= self._parsed(function, ruler, in_css=True) or IDENTITY
        from_css = self._parsed(style["transform"], ruler, in_css=True) if "transform" in style else None
        whole @= from_css or self._parsed(element.get("transform", ""), ruler, in_css=False) or IDENTITY
        return whole.about(pivot) if pivot else whole

    def _parsed(self, transform: str, ruler: Ruler, in_css: bool) -> Affine | None:
        try:
            return parse_transform(transform, ruler, in_css)
        except ValueError:
            self.ignored["unreadable transform"] += 1
            return None

    def contents(self, group: Element, ruler: Ruler, parent: Element | None) -> Contents:
        """What is in a group. If its parent is a <use>, that may give it a size."""
        if group.tag == "use":
            originals = [each for each in self.tree.copied_by(group) if each.tag in _DRAWN or each.tag == "symbol"]
            return Contents([self._cascade.copy_of(original) for original in originals], ruler)
        children = drawn_children(group)
        if group.tag == "switch":
            return Contents([child for child in children if _meets_conditions(child)][:1], ruler)
        if group.tag not in VIEWPORTS:
            return Contents(children, ruler)

        width = self.length(group, "width", ruler, ruler.width)
        height = self.length(group, "height", ruler, ruler.height)
        if parent is not None and parent.tag == "use":
            width = self.length(parent, "width", ruler, width)
            height = self.length(parent, "height", ruler, height)
        viewport = Rect(self._point(group, "x", "y", ruler), width, height)
        view_box = parse_view_box(group.get("viewBox", ""))
        to_group = Affine(origin=viewport.corner)
        if view_box and view_box.is_empty:
            to_group = NOTHING
        elif view_box:
            to_group = fit(view_box, viewport, group.get("preserveAspectRatio", ""))
            _, width, height = view_box
        overflows = self.styles[group].get("overflow") in ("visible", "auto")
        return Contents(children, Ruler(width, height, ruler.font_size), to_group, None if overflows else viewport)

    def outline(self, shape: Element, ruler: Ruler, follow_curves: bool) -> list[PenRun]:
        """A shape's runs, in its own coordinates. Without `follow_curves`, a rectangle keeps sharp corners."""
        key = (shape, ruler, follow_curves)
        if key not in self._outlines:
            self._outlines[key] = self._outline(shape, ruler, follow_curves)
        return self._outlines[key]

    def _outline(self, shape: Element, ruler: Ruler, follow_curves: bool) -> list[PenRun]:
        if shape.tag in ("polygon", "polyline"):
            return through_points(shape.get("points", ""), closed=shape.tag == "polygon")
        if shape.tag == "path":
            data = self.styles[shape].get("d", shape.get("d", ""))
            data = data.removeprefix("path(").strip("\"') ")
            return [] if data == "none" else along_path(data, self.ignored, follow_curves)
        if shape.tag == "line":
            run = PenRun([self._point(shape, "x1", "y1", ruler)])
            run.line_to(self._point(shape, "x2", "y2", ruler))
            return [run]

        if shape.tag == "circle":
            rx = ry = self.length(shape, "r", ruler)
        else:  # either radius stands in for the other
            rx = self.length(shape, "rx", ruler, self.length(shape, "ry", ruler))
            ry = self.length(shape, "ry", ruler, rx)
        if shape.tag == "rect":
            corner = self._point(shape, "x", "y", ruler)
            box = Rect(corner, self.length(shape, "width", ruler), self.length(shape, "height", ruler))
        else:
            box = Rect(self._point(shape, "cx", "cy", ruler) - complex(rx, ry), 2 * rx, 2 * ry)
        if box.is_empty:
            return []
        if follow_curves and rx > 0 and ry > 0:
            data = rounded_box(*box, min(rx, box.width / 2), min(ry, box.height / 2))
            return along_path(data, self.ignored, follow_curves)
        return [PenRun([*box.corners(), box.corner], is_curved=shape.tag != "rect")]

    def bounds(self, element: Element, ruler: Ruler, parent: Element | None = None) -> Rect:
        """An element's bounding box, in the coordinates of what it holds. A group's holds its children's boxes."""
        key = (element, ruler, parent)
        if key in self._bounds:
            return self._bounds[key]
        points: list[Point] = []
        if element.tag in SHAPES:
            for run in self.outline(element, ruler, follow_curves=True):
                points += run.points
        elif element.tag in GROUPS:
            contents = self.contents(element, ruler, parent)
            for child in filter(self.is_displayed, contents.elements):
                box = self.bounds(child, contents.ruler, element)
                if box.width or box.height:
                    to_element = self.transform(child, contents.ruler)
                    if child.tag in VIEWPORTS:
                        to_element @= self.contents(child, contents.ruler, element).to_group
                    points += to_element.apply(box.corners())
        self._bounds[key] = _box_round(points or [0j])
        return self._bounds[key]


def drawn_children(group: Element) -> list[Element]:
    return [child for child in group if child.tag in _DRAWN]


def _box_round(points: list[Point]) -> Rect:
    xs = [point.real for point in points]
    ys = [point.imag for point in points]
    return Rect(complex(min(xs), min(ys)), max(xs) - min(xs), max(ys) - min(ys))


def _meets_conditions(element: Element) -> bool:
    """Browsers no longer look at the third condition, requiredFeatures."""
    extensions = element.get("requiredExtensions")
    if extensions is not None and not _EXTENSIONS.issuperset(extensions.split() or [""]):
        return False
    languages = element.get("systemLanguage")
    return languages is None or LANGUAGE in [tag.strip().lower().partition("-")[0] for tag in languages.split(",")]
