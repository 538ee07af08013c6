"""Masks, patterns, markers and filters, which are not applied: finding those that could change which tiles are seen."""

import re
from collections import Counter
from xml.etree.ElementTree import Element

from ..tracing.find_tiles import Stroke, could_draw_tiles
from . import UNKNOWN_CONTENTS
from .coordinates import Ruler
from .paint import split_link
from .placement import Placement
from .style import MARKERS, Style
from .tree import SHAPES

_TAKES_MARKERS = {"path", "polygon", "polyline", "line"}
_REDRAWS = {"feTile", "feImage", "feDisplacementMap"}
_FADED_OUT = re.compile(r"opacity\(\s*0*\.?0*%?\s*\)")


class Unapplied:
    """Hatching, arrowheads and shadows cannot matter, and are passed over."""

    def __init__(self, placement: Placement) -> None:
        self._placement = placement
        self._tree = placement.tree
        self._holds_tiles: dict[Element, bool] = {}
        self._hides_or_moves: dict[str, bool] = {}
        self._found: set[Element] = set()
        self._masks: set[str] = set()

    def counts(self) -> Counter[str]:
        """How many of each kind could matter."""
        kinds = Counter(definition.tag for definition in self._found)
        return kinds + Counter(filter=sum(self._hides_or_moves.values()), mask=len(self._masks))

    def check_paint(self, shape: Element, style: Style, strokes: list[Stroke], ruler: Ruler) -> None:
        """A pattern or a marker matters if it holds tiles, unless it is only the paint on a tile."""
        for name in ("fill", "stroke", *MARKERS):
            link, _ = split_link(style.get(name, ""))
            definition = self._tree.find(link) if link else None
            if definition is None or definition in self._found:
                continue
            if name in MARKERS:
                is_used = definition.tag == "marker" and shape.tag in _TAKES_MARKERS
            else:
                is_used = definition.tag == "pattern"
            if not is_used or not self._has_tiles(definition, ruler):
                continue
            if name in MARKERS or not could_draw_tiles(strokes):
                self._found.add(definition)

    def check_mask(self, value: str) -> None:
        if value != "none":
            self._masks.add(value)

    def check_filter(self, value: str) -> None:
        if value != "none" and value not in self._hides_or_moves:
            link, _ = split_link(value)
            definition = self._tree.find(link) if link else None
            is_filter = definition is not None and definition.tag == "filter"
            steps = [step for step in definition if step.tag.startswith("fe")] if definition is not None else []
            self._hides_or_moves[value] = _changes_shapes(steps) if is_filter else bool(_FADED_OUT.search(value))

    def _has_tiles(self, definition: Element, ruler: Ruler) -> bool:
        if definition not in self._holds_tiles:
            shapes = [element for element in self._contents(definition) if element.tag in SHAPES]
            runs = [run for shape in shapes for run in self._placement.outline(shape, ruler, follow_curves=False)]
            strokes = [run.points for run in runs if not run.is_curved and len(run.points) > 1]
            self._holds_tiles[definition] = UNKNOWN_CONTENTS in definition.attrib or could_draw_tiles(strokes)
        return self._holds_tiles[definition]

    def _contents(self, definition: Element) -> list[Element]:
        """All that is in it or that it links to, each once."""
        found = [definition]
        known = {definition}
        for element in found:
            further = [each for each in (*element, *self._tree.copied_by(element)) if each not in known]
            known.update(further)
            found += further
        return found


def _changes_shapes(steps: list[Element]) -> bool:
    """Whether a filter hides, moves or repeats what it is given. A blurred or black copy is only a shadow."""
    tags = [step.tag for step in steps]
    if not steps or tags[-1] == "feFlood" or _REDRAWS.intersection(tags):
        return True
    is_shadow = "feGaussianBlur" in tags or any(step.get("in") == "SourceAlpha" for step in steps)
    return "feOffset" in tags and not is_shadow
