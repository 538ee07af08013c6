"""Redrawing a PDF's pages as plain SVG: their paths, whether each is filled, stroked or hidden, and their clips."""

from ctypes import addressof, c_int
from dataclasses import dataclass, replace
from itertools import groupby

from pypdfium2 import PdfPage, raw

from ..svg import UNKNOWN_CONTENTS
from .limits import MOST_PATHS, MOST_POINTS, TooMuch
from .outlines import Outline, coincide, outline_of, path_data, surely_encloses, top_and_bottom
from .page_objects import PageObject, objects_on
from .redrawn import PICTURES
from .trial_paint import has_mask, hidden_layers, patterned

LEFT_OUT = {raw.FPDF_PAGEOBJ_TEXT: "text", raw.FPDF_PAGEOBJ_IMAGE: PICTURES}
SHAPED_BY_A_CLIP = (raw.FPDF_PAGEOBJ_SHADING, raw.FPDF_PAGEOBJ_IMAGE)
PATTERN = f'<pattern id="pattern" {UNKNOWN_CONTENTS}=""/>'  # these two stand for all, so that the SVG reader notes them
MASK = '<g mask="url(#mask)"/>'


@dataclass
class Budget:
    """The paths and points that have been met so far, on any page."""

    paths: int = 0
    points: int = 0

    def spend(self, paths: int, points: int) -> None:
        self.paths += paths
        self.points += points
        if self.paths > MOST_PATHS:
            raise TooMuch(f"{MOST_PATHS:,} paths")
        if self.points > MOST_POINTS:
            raise TooMuch(f"{MOST_POINTS:,} points")


@dataclass
class Sheet:
    """One page as SVG elements, and the outlines that run off its top and its bottom."""

    elements: str
    width: float
    height: float
    paths: int
    left_out: list[str]
    cut_at_top: list[Outline]
    cut_at_bottom: list[Outline]


@dataclass
class _Shape:
    """One that is neither filled nor stroked is hidden."""

    item: PageObject
    outline: Outline
    filled: bool
    stroked: bool
    clips: tuple[int, ...]
    has_pattern: bool = False

    def completes(self, other: "_Shape") -> bool:
        """Whether one is the fill and the other the stroke of the same shape, which many programs draw apart."""
        paints = {(self.filled, self.stroked), (other.filled, other.stroked)}
        return paints == {(True, False), (False, True)} and coincide(self.outline, other.outline)

    def element(self) -> str:
        data = path_data(self.outline, close_all=not self.stroked)
        fill = "" if self.filled else ' fill="none"'
        if self.has_pattern:
            fill = ' fill="url(#pattern)"'
        stroke = ' stroke="black"' if self.stroked else ""
        hidden = "" if self.filled or self.stroked else ' display="none"'
        return f'<path d="{data}"{fill}{stroke}{hidden}/>'


class _Clips:
    """The outlines that a page's objects are clipped to, numbered so that each is written once."""

    def __init__(self, page_number: int, budget: Budget) -> None:
        self.outlines: list[Outline] = []
        self._spans: list[tuple[float, float]] = []
        self._page_number = page_number
        self._numbers: dict[tuple[int, tuple[float, ...]], int] = {}
        self._budget = budget

    def of(self, item: PageObject) -> tuple[int, ...]:
        """The clips of its forms, and then its own."""
        numbers = []
        for clipped in (*item.forms, item):
            clip = raw.FPDFPageObj_GetClipPath(clipped.handle)
            numbers += [self._number(clipped, clip, path) for path in range(raw.FPDFClipPath_CountPaths(clip))]
        return tuple(numbers)

    def name(self, number: int) -> str:
        return f"clip-{self._page_number}-{number}"

    def span(self, numbers: tuple[int, ...], page_height: float) -> tuple[float, float]:
        """The top and the bottom of what can be seen through these clips."""
        tops, bottoms = zip((0, page_height), *(self._spans[number] for number in numbers))
        return max(tops), min(bottoms)

    def surely_show(self, item: PageObject, point: complex) -> bool:
        return all(surely_encloses(self.outlines[number], point) for number in self.of(item))

    def elements(self) -> list[str]:
        """PDFium does not tell a clip's rule. Even-odd is right for any outline that does not overlap itself."""
        paths = [f'<path clip-rule="evenodd" d="{path_data(outline, close_all=True)}"/>' for outline in self.outlines]
        return [f'<clipPath id="{self.name(number)}">{path}</clipPath>' for number, path in enumerate(paths)]

    def _number(self, item: PageObject, clip: raw.FPDF_CLIPPATH, path: int) -> int:
        first_point = raw.FPDFClipPath_GetPathSegment(clip, path, 0)
        address = addressof(first_point.contents) if first_point else 0  # objects under one clip share its points
        key = (address, item.to_page.get())
        if key not in self._numbers:
            count = raw.FPDFClipPath_CountPathSegments(clip, path)
            self._budget.spend(1, count)
            segments = (raw.FPDFClipPath_GetPathSegment(clip, path, index) for index in range(count))
            self._numbers[key] = len(self.outlines)
            self.outlines.append(outline_of(segments, item.to_page))
            self._spans.append(top_and_bottom(self.outlines[-1]))
        return self._numbers[key]


def redraw(page: PdfPage, number: int, budget: Budget) -> Sheet:
    """The page as it is shown, in points. Everything is counted before anything is read, so as to refuse quickly."""
    objects = []
    for item in objects_on(page):
        objects.append(item)
        if item.kind == raw.FPDF_PAGEOBJ_PATH:
            budget.spend(1, raw.FPDFPath_CountSegments(item.handle))

    clips = _Clips(number, budget)
    shapes = _shapes_of(objects, clips, hidden_layers(page, objects))
    width, height = page.get_size()
    elements = clips.elements() + _unapplied(page, objects, shapes, clips)
    for numbers, alike in groupby(shapes, key=lambda shape: shape.clips):
        elements += [f'<g clip-path="url(#{clips.name(clip)})">' for clip in numbers]
        elements += [shape.element() for shape in alike]
        elements += ["</g>"] * len(numbers)

    paths = sum(item.kind == raw.FPDF_PAGEOBJ_PATH for item in objects)
    kinds = {item.kind for item in objects}
    left_out = [name for kind, name in LEFT_OUT.items() if kind in kinds]
    if raw.FPDFPage_GetAnnotCount(page):
        left_out.append("annotations")
    return Sheet("".join(elements), width, height, paths, left_out, *_cut_outlines(shapes, clips, height))


def _unapplied(page: PdfPage, objects: list[PageObject], shapes: list[_Shape], clips: _Clips) -> list[str]:
    """The elements that stand for the page's patterns and masks. The shapes that have a pattern are marked."""
    paths = [shape for shape in shapes if shape.item.kind == raw.FPDF_PAGEOBJ_PATH and (shape.filled or shape.stroked)]
    filled = [shape for shape in paths if shape.filled]
    for index in patterned(page, [(shape.item, shape.outline) for shape in filled]):
        filled[index].has_pattern = True
    is_masked = has_mask(page, objects, [(shape.item, shape.outline) for shape in paths], clips.surely_show)
    return [PATTERN, MASK] if is_masked else [PATTERN]


def _cut_outlines(shapes: list[_Shape], clips: _Clips, height: float) -> tuple[list[Outline], list[Outline]]:
    """Those that cross the top of their view, and those that cross its bottom."""
    at_top, at_bottom = [], []
    for shape in shapes:
        view_top, view_bottom = clips.span(shape.clips, height)
        top, bottom = top_and_bottom(shape.outline)
        if top < view_top < bottom:
            at_top.append(shape.outline)
        if top < view_bottom < bottom:
            at_bottom.append(shape.outline)
    return at_top, at_bottom


def _shapes_of(objects: list[PageObject], clips: _Clips, layers_off: set[tuple[str, ...]]) -> list[_Shape]:
    shapes: list[_Shape] = []
    for item in objects:
        if item.kind == raw.FPDF_PAGEOBJ_PATH:
            shape = _path(item, clips.of(item))
        elif item.kind in SHAPED_BY_A_CLIP and (numbers := clips.of(item)):  # a gradient or texture fills its clip
            shape = _Shape(item, clips.outlines[numbers[-1]], filled=True, stroked=False, clips=numbers[:-1])
        else:
            continue
        if item.layers in layers_off or any(form.is_transparent() for form in item.forms):
            shape.filled = shape.stroked = False
        if shapes and shape.completes(shapes[-1]):
            earlier = shapes.pop()
            fill, stroke = (earlier, shape) if shape.stroked else (shape, earlier)
            shape = replace(stroke, item=fill.item, filled=True)
        shapes.append(shape)
    return shapes


def _path(item: PageObject, clips: tuple[int, ...]) -> _Shape:
    count = raw.FPDFPath_CountSegments(item.handle)
    segments = (raw.FPDFPath_GetPathSegment(item.handle, index) for index in range(count))
    fill_rule, has_stroke = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(item.handle, fill_rule, has_stroke)
    filled = fill_rule.value != raw.FPDF_FILLMODE_NONE and not item.is_transparent()
    stroked = bool(has_stroke.value) and not item.is_transparent(stroke=True)
    return _Shape(item, outline_of(segments, item.own_to_page), filled, stroked, clips)
