"""The straight lines that a browser shows for an SVG.

The tree is walked as a browser paints it, handing down the transform, the inherited style and the clips. Strokes are
in the units of the root's viewBox, in which errors name places, but with y up.
"""

from collections import Counter
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Point

from ..tracing.find_tiles import FARTHEST, Stroke
from .clip_shapes import clip_shape
from .clipping import Clip, Opening, View
from .coordinates import IDENTITY, Affine, Rect, Ruler, fit, parse_view_box
from .paint import is_filled, is_invisible, is_stroked, is_zero, split_link
from .paths import along_path
from .placement import ORNAMENTS, VIEWPORTS, Placement, drawn_children
from .style import Style, inherit
from .tree import DEEPEST, MOST_SHAPES, SHAPES, TOO_DEEP, SvgTree, over_limit
from .unapplied import Unapplied

PARALLELOGRAM = 0.05  # in sides; how far four corners may be from a parallelogram's
WINDOW = Ruler(1920, 1080)  # a common screen, for the percentages of a drawing that gives no size at all
MOST_CLIP_CORNERS = 10 * MOST_SHAPES
Y_UP = Affine(y_axis=-1j)


class ClippedStroke(NamedTuple):
    """A run of straight lines, and what it is seen through."""

    stroke: Stroke
    view: View


class _Place(NamedTuple):
    """What an element takes from those round it."""

    to_drawing: Affine
    ruler: Ruler
    style: Style
    view: View
    hidden: bool = False


class DrawnLines:
    """An SVG's straight lines.

    Attributes:
        painted: The lines that a browser draws, in view or not.
        unpainted: Those that lack only a stroke or a fill to be drawn.
        ignored: Everything else, counted by kind.
        unapplied: The masks, patterns, markers and filters that could change which tiles are seen.
        stretch: How much more the root enlarges heights than widths. The lines are not stretched.
    """

    def __init__(self, text: str) -> None:
        self.painted: list[ClippedStroke] = []
        self.unpainted: list[ClippedStroke] = []
        self.ignored: Counter[str] = Counter()
        self.stretch = 1.0
        self._tree = SvgTree(text)
        self._placement = Placement(self._tree, self.ignored)
        self.unapplied = Unapplied(self._placement)
        self._clips: dict[tuple[Element, Affine, Ruler, Affine], View] = {}
        self._open_clip_paths: list[Element] = []
        self._clip_corners = 0
        self._visit(self._tree.root, _Place(Y_UP, self._root_ruler(), {}, ()), parent=None)

    def _root_ruler(self) -> Ruler:
        box = self._root_view_box() or self._root_size()
        return Ruler(box.width, box.height) if box else WINDOW

    def _root_view_box(self) -> Rect | None:
        """An empty one is passed over, since a script that saves a drawing may fail to measure it."""
        box = parse_view_box(self._tree.root.get("viewBox", ""))
        return None if box is None or box.is_empty else box

    def _root_size(self) -> Rect | None:
        """The size of the picture, unless it depends on the browser's window."""
        root = self._tree.root
        declared = root.attrib | self._placement.styles[root]
        no_window = Ruler(0, 0)
        with suppress(ValueError):
            size = no_window.point(declared.get("width", ""), declared.get("height", ""))
            if size.real > 0 and size.imag > 0:
                return Rect(0, size.real, size.imag)
        return None

    def _root_viewport(self) -> Rect | None:
        """What the picture shows. That is more or less than its viewBox if their proportions differ."""
        root = self._tree.root
        size = self._root_size()
        view_box = self._root_view_box()
        if not size or not view_box:
            return size or view_box
        to_picture = fit(view_box, size, root.get("preserveAspectRatio", ""))
        across, down = to_picture.x_axis.real, to_picture.y_axis.imag
        self.stretch = down / across
        corner = complex(-to_picture.origin.real / across, -to_picture.origin.imag / down)
        return Rect(corner, size.width / across, size.height / down)

    def _visit(self, element: Element, outer: _Place, parent: Element | None) -> None:
        place = self._enter(element, outer)
        if element.tag in SHAPES:
            self._add_shape(element, place)
        elif element.tag not in ORNAMENTS:
            self._visit_contents(element, place, parent)
        elif not place.hidden:
            self.ignored[ORNAMENTS[element.tag]] += 1

    def _enter(self, element: Element, outer: _Place) -> _Place:
        """The place with the element's own transform, style and clip path. A hidden one is walked only to count."""
        placement = self._placement
        declared = placement.styles[element]
        if outer.hidden or not placement.is_displayed(element) or is_zero(declared.get("opacity")):
            return outer._replace(hidden=True)
        self.unapplied.check_mask(declared.get("mask", "none"))
        self.unapplied.check_filter(declared.get("filter", "none"))
        ruler = placement.ruler(element, outer.ruler)
        to_drawing = outer.to_drawing @ placement.transform(element, ruler)
        view = outer.view
        if element.tag not in VIEWPORTS:  # whose clip paths are in the coordinates of their viewBox
            view += self._clip_of(element, to_drawing, ruler)
        return _Place(to_drawing, ruler, inherit(outer.style, declared), view, _is_flat(to_drawing))

    def _visit_contents(self, group: Element, place: _Place, parent: Element | None) -> None:
        if group is self._tree.root:
            children, ruler, to_group, viewport = drawn_children(group), place.ruler, IDENTITY, self._root_viewport()
        else:
            children, ruler, to_group, viewport = self._placement.contents(group, place.ruler, parent)
        if group.tag == "use" and not children:
            self.ignored["link"] += 1
        view, hidden = place.view, place.hidden
        if viewport:
            opening = Opening([_placed(viewport.corners(), place.to_drawing)])
            view += (Clip([opening]),)
            hidden = hidden or viewport.is_empty
        to_drawing = place.to_drawing @ to_group
        if group.tag in VIEWPORTS and not hidden:
            view += self._clip_of(group, to_drawing, ruler)
        inside = _Place(to_drawing, ruler, place.style, view, hidden)
        for child in children:
            self._visit(child, inside, group)
        if group.tag == "switch":
            for child in drawn_children(group):
                if child not in children:
                    self._visit(child, inside._replace(hidden=True), group)

    def _add_shape(self, shape: Element, place: _Place) -> None:
        """Keep a shape's runs of straight lines. A run with a curve in it is left out whole."""
        if place.hidden or is_invisible(place.style):
            self.ignored["hidden shape"] += 1
            return
        strokes = []
        for run in self._placement.outline(shape, place.ruler, follow_curves=False):
            if run.is_curved:
                self.ignored["curved shape"] += 1
            elif len(run.points) > 1:
                strokes.append(_placed(run.points, place.to_drawing))

        self.unapplied.check_paint(shape, place.style, strokes, place.ruler)
        filled = is_filled(place.style, self._tree)
        stroked = is_stroked(place.style, self._tree)
        only_filled = filled and not stroked
        for stroke in strokes:
            is_tile = _is_unclosed_tile(stroke) and (len(strokes) == 1 or only_filled)
            is_triangle = only_filled and len(set(stroke)) == len(stroke) == 3
            if is_tile or is_triangle:
                stroke.append(stroke[0])
            has_area = len(set(stroke)) > 2
            lines = self.painted if stroked or (filled and has_area) else self.unpainted
            lines.append(ClippedStroke(stroke, place.view))

    def _clip_of(self, element: Element, to_drawing: Affine, ruler: Ruler) -> View:
        """The clips that an element's clip-path stands for. A browser passes over one that is missing or circular."""
        value = self._placement.styles[element].get("clip-path", "none")
        if value == "none":
            return ()
        link, _ = split_link(value)
        if not link:
            return self._clip_by_shape(value, element, to_drawing, ruler)
        clip_path = self._tree.find(link)
        if clip_path is None or clip_path.tag != "clipPath" or clip_path in self._open_clip_paths:
            self.ignored["unreadable clip path"] += 1
            return ()
        if len(self._open_clip_paths) > DEEPEST:
            raise over_limit(TOO_DEEP)

        self._open_clip_paths.append(clip_path)
        units = IDENTITY
        if clip_path.get("clipPathUnits") == "objectBoundingBox":
            units = self._placement.bounds(element, ruler).from_unit_square()
        key = (clip_path, to_drawing, ruler, units)  # some programs give every shape the same clip path
        if key not in self._clips:
            inside = to_drawing @ self._placement.transform(clip_path, ruler) @ units
            place = _Place(inside, ruler, inherit({}, self._placement.styles[clip_path]), ())
            own = Clip(self._openings(drawn_children(clip_path), place))
            self._clips[key] = (own, *self._clip_of(clip_path, to_drawing, ruler))
        self._open_clip_paths.pop()
        return self._clips[key]

    def _clip_by_shape(self, value: str, element: Element, to_drawing: Affine, ruler: Ruler) -> View:
        box = Rect(0, ruler.width, ruler.height) if "view-box" in value else self._placement.bounds(element, ruler)
        try:
            data, even_odd = clip_shape(value, Ruler(box.width, box.height, ruler.font_size))
        except ValueError:
            self.ignored["unreadable clip path"] += 1
            return ()
        from_box = to_drawing @ Affine(origin=box.corner)
        rings = [_placed(run.points, from_box) for run in along_path(data, self.ignored, follow_curves=True)]
        clip = Clip([Opening(rings, even_odd)])
        self._count_clip_corners(clip.corners)
        return (clip,)

    def _openings(self, elements: list[Element], outer: _Place) -> list[Opening]:
        """The shapes of a clip path. It may hold copies of shapes, but no groups."""
        placement = self._placement
        openings = []
        for element in filter(placement.is_displayed, elements):
            to_drawing = outer.to_drawing @ placement.transform(element, outer.ruler)
            view = outer.view + self._clip_of(element, to_drawing, outer.ruler)
            style = inherit(outer.style, placement.styles[element])
            self._count_clip_corners(1 + sum(clip.corners for clip in view))
            if element.tag == "use":
                shapes = [copied for copied in self._tree.copied_by(element) if copied.tag in SHAPES]
                openings += self._openings(shapes, _Place(to_drawing, outer.ruler, style, view))
            elif element.tag in SHAPES and not is_invisible(style):
                runs = placement.outline(element, outer.ruler, follow_curves=True)
                rings = [_placed(run.points, to_drawing) for run in runs]
                self._count_clip_corners(sum(map(len, rings)))
                openings.append(Opening(rings, style.get("clip-rule") == "evenodd", view))
        return openings

    def _count_clip_corners(self, count: int) -> None:
        """Clip paths that clip one another multiply as <use> copies do."""
        self._clip_corners += count
        if self._clip_corners > MOST_CLIP_CORNERS:
            raise over_limit(f"{MOST_CLIP_CORNERS:,} corners in clip paths, counting every use of one")


def _placed(points: list[Point], to_drawing: Affine) -> list[Point]:
    placed = to_drawing.apply(points)
    in_range = all(abs(point) < FARTHEST for point in placed)  # false for NaN too
    if not in_range:
        raise FabricateError(
            "A point of the SVG is too far out to measure. Delete the shape, or scale the drawing down."
        )
    return placed


def _is_flat(transform: Affine) -> bool:
    """Whether it squeezes everything onto a line, as scale(0) does. A browser then draws nothing."""
    return (transform.x_axis * transform.y_axis.conjugate()).imag == 0


def _is_unclosed_tile(stroke: Stroke) -> bool:
    """A filled outline of four corners shows as a tile even if it was not closed."""
    if len(stroke) != 4:
        return False
    a, b, c, d = stroke
    return abs(a + c - b - d) < PARALLELOGRAM * abs(b - a)
