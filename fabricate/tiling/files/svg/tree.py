"""An SVG's XML, held to limits.

Entities and <use> copies let a small file stand for a vast drawing, so both are counted before
anything is expanded. Nothing outside the text is read.
"""

import re
from collections import Counter
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fabricate.errors import FabricateError

DEEPEST = 60  # groups, <use> copies and clip paths within one another
TOO_DEEP = f"{DEEPEST} levels of nesting"
MOST_SHAPES = 500_000  # once every <use> is expanded; a long path counts for its length
CHARACTERS_A_SHAPE = 150
MOST_ENTITY_CHARACTERS = 1_000_000

SHAPES = {"path", "polygon", "polyline", "line", "rect", "circle", "ellipse"}
GROUPS = {"svg", "g", "a", "switch", "symbol", "use"}
_ENTITY_USE = re.compile(r"&([^;&\s]{1,200});")


class SvgTree:
    """The elements of an SVG that is safe to expand."""

    def __init__(self, text: str) -> None:
        parser = _Parser(text.lstrip())
        self.root = parser.parse()
        self.elements = parser.elements
        self.levels = parser.levels
        self.most_siblings = max(map(len, self.root.iter()))
        if self.root.tag != "svg":
            raise FabricateError(f"The file is <{self.root.tag}>, not SVG. Save the drawing as plain SVG.")
        self._by_link: dict[str, Element] = {}
        for element in self.root.iter():
            if element.get("id"):
                self._by_link.setdefault(f"#{element.get('id')}", element)
        if _Expansion(self).measure(self.root, depth=0).shapes > MOST_SHAPES:
            raise over_limit(f"{MOST_SHAPES:,} shapes, counting every <use> copy")

    def find(self, link: str) -> Element | None:
        """The element of this drawing that a link such as "#star" points at."""
        return self._by_link.get(link) if link in self._by_link else self._by_link.get(unquote(link.strip()))

    def copied_by(self, use: Element) -> list[Element]:
        """What a <use> copies: one element, or none if it points at nothing in this drawing."""
        original = self.find(use.get("href", ""))
        return [] if original is None else [original]


def over_limit(what: str) -> FabricateError:
    return FabricateError(f"The SVG is over the limit of {what}. Flatten it, or save a smaller part as plain SVG.")


class _Parser:
    """Reads XML without its namespaces, which drawing programs often get wrong."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.builder = TreeBuilder()
        self.entity_uses = Counter(_ENTITY_USE.findall(text))
        self.entity_characters = 0
        self.depth = 0
        self.levels = 0
        self.elements = 0

    def parse(self) -> Element:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self.builder.data
        parser.EntityDeclHandler = self._declare_entity
        try:
            parser.Parse(self.text, True)
        except expat.ExpatError as error:
            raise FabricateError(f"The SVG is damaged or cut off: {error}. Save or download it again.") from None
        return self.builder.close()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        self.levels = max(self.levels, self.depth)
        self.elements += 1
        if self.depth > DEEPEST:
            raise over_limit(TOO_DEEP)
        if self.elements > MOST_SHAPES:
            raise over_limit(f"{MOST_SHAPES:,} elements")
        for name in list(attributes):
            if name.endswith(":href"):
                attributes.setdefault("href", attributes[name])
        self.builder.start(_without_prefix(tag), attributes)

    def _end(self, tag: str) -> None:
        self.depth -= 1
        self.builder.end(_without_prefix(tag))

    def _declare_entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        self.entity_characters += len(value or "") * self.entity_uses[name]
        is_plain = value is not None and not is_parameter and "&" not in value
        if not is_plain or self.entity_characters > MOST_ENTITY_CHARACTERS:
            raise over_limit(f"{MOST_ENTITY_CHARACTERS:,} characters from plain entities, none nested or external")


def _without_prefix(tag: str) -> str:
    return tag.rpartition(":")[2]


class _Size(NamedTuple):
    """What an element comes to once it is expanded."""

    shapes: float
    levels: int


class _Expansion:
    """Counts what the <use> elements would make, without making it: each element is measured only once."""

    def __init__(self, tree: SvgTree) -> None:
        self.tree = tree
        self.sizes: dict[Element, _Size] = {}

    def measure(self, element: Element, depth: int) -> _Size:
        known = self.sizes.get(element)
        deepest = depth + known.levels if known else depth
        if deepest > DEEPEST:
            raise over_limit(f"{TOO_DEEP}, or a <use> copies itself")
        if known:
            return known

        parts = [child for child in element if child.tag in SHAPES or child.tag in GROUPS or child.tag == "defs"]
        if element.tag == "use":
            parts += self.tree.copied_by(element)
        characters = len(element.get("d", "")) + len(element.get("points", ""))
        shapes = max(1.0, characters / CHARACTERS_A_SHAPE)
        levels_below = 0
        for part in parts:
            size = self.measure(part, depth + 1)
            shapes += size.shapes
            levels_below = max(levels_below, size.levels)
        self.sizes[element] = _Size(shapes, levels_below + 1)
        return self.sizes[element]
