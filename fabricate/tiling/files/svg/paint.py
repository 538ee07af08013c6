"""Whether a style leaves anything to see. The colour itself never matters."""

import re
from functools import lru_cache

from tinycss2.color4 import parse_color

from .style import Style
from .tree import SvgTree

REMEMBERED_PAINTS = 1024
_LINK = re.compile(r"""url\(\s*["']?([^"')]*)["']?\s*\)(.*)""", re.DOTALL)
_ZERO = re.compile(r"(-[\d.]+|\+?(0+\.?0*|\.0+))(e[-+]?\d+)?[a-z%]*")  # or less
_OPAQUE = re.compile(r"#\w{3}|#\w{6}|(rgb|hsl)\([^,/]*,[^,/]*,[^,/]*\)")


def is_zero(value: str | None) -> bool:
    """Whether an opacity or a width is given, and leaves nothing to see."""
    return value is not None and _ZERO.fullmatch(value) is not None


def is_invisible(inherited: Style) -> bool:
    return inherited.get("visibility") in ("hidden", "collapse")


def split_link(value: str) -> tuple[str, str]:
    """The address in a value such as "url(#sky) blue", and what follows. Without one, the address is empty."""
    parts = _LINK.match(value)
    return (parts[1], parts[2].strip()) if parts else ("", value)


def is_filled(inherited: Style, tree: SvgTree) -> bool:
    paint = inherited.get("fill", "black")
    return _shows(paint, inherited, tree) and not is_zero(inherited.get("fill-opacity"))


def is_stroked(inherited: Style, tree: SvgTree) -> bool:
    paint = inherited.get("stroke", "none")
    has_vanished = is_zero(inherited.get("stroke-opacity")) or is_zero(inherited.get("stroke-width"))
    return _shows(paint, inherited, tree) and not has_vanished


def _shows(paint: str, inherited: Style, tree: SvgTree) -> bool:
    link, colour = split_link(paint)
    if link and tree.find(link) is not None:
        return True
    if colour == "currentcolor":
        colour = inherited.get("color", "black")
    return not _is_clear(colour)


@lru_cache(REMEMBERED_PAINTS)
def _is_clear(colour: str) -> bool:
    """A colour that cannot be read counts as paint, so that no spelling of one loses a tile."""
    if colour in ("", "none"):
        return True
    if _OPAQUE.fullmatch(colour):  # spares the parser the usual spellings
        return False
    try:
        return getattr(parse_color(colour), "alpha", 1) == 0
    except (ValueError, ArithmeticError):
        return False
