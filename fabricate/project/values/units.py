"""Lengths and sheet sizes as people type them."""

import math
import re

from .numerals import LONGEST_VALUE, NUMERAL, plain, value_of_numeral
from .printers import PRINTERS, printer_named, squashed

_UNITS = {
    0.001: "μm um micron microns micrometre micrometres micrometer micrometers",
    25.4 / 72: "pt point points",
    1.0: "mm millimetre millimetres millimeter millimeters",
    10.0: "cm cms centimetre centimetres centimeter centimeters",
    25.4: 'in ins inch inches "',
    304.8: "ft foot feet '",
    914.4: "yd yds yard yards",
    1000.0: "m metre metres meter meters",
}
MM_PER_UNIT = {name: mm for mm, names in _UNITS.items() for name in names.split()}
NOISE = 1e-9  # what arithmetic in floating point may be off by
LONGEST = 1e6  # mm; beyond this a length is a slip of the finger

PAGES = {
    "A0": (841.0, 1189.0),
    "A1": (594.0, 841.0),
    "A2": (420.0, 594.0),
    "A3": (297.0, 420.0),
    "A4": (210.0, 297.0),
    "A5": (148.0, 210.0),
    "B4": (250.0, 353.0),
    "B5": (176.0, 250.0),
    "Letter": (215.9, 279.4),
    "Legal": (215.9, 355.6),
    "Tabloid": (279.4, 431.8),
    "Ledger": (431.8, 279.4),
    "mat-12x12": (304.8, 304.8),
    "mat-12x24": (304.8, 609.6),
}

_PAGE_NAMES = {squashed(name): name for name in PAGES} | {"ansia": "Letter", "ansib": "Tabloid"}
_WAY_UP = re.compile("landscape|portrait")
USUAL_PAGE = "A4"

# One number with its unit. A length may be several, as in 6 ft 2 in.
_TERM = re.compile(rf"""(?P<numeral>{NUMERAL})(?:[ -]?(?P<unit>[a-zμ]+|["'])\.?)?(?:,? and |[ ,-]*)""")
_NOT_A_LENGTH = 'is not a length; give a finite number with ft, mm, cm, m or in, such as "2 cm"'


def parse_length(value: object, default_unit: str = "mm") -> float:
    """Millimetres from 20, "2,5 cm", "1 1/2 in" or "6 ft 2 in". A bare number is in `default_unit`."""
    text = plain(value)
    length = 0.0
    larger_unit = math.inf
    for numeral, unit in _terms(re.sub(r"^[-+]", "", text)):
        if unit:
            mm_per_unit = MM_PER_UNIT[unit]
        elif larger_unit == MM_PER_UNIT["ft"]:
            mm_per_unit = MM_PER_UNIT["in"]  # as in 6'2
        elif larger_unit == math.inf:
            mm_per_unit = MM_PER_UNIT[default_unit]
        else:
            raise ValueError(_NOT_A_LENGTH)
        if mm_per_unit >= larger_unit:
            raise ValueError(_NOT_A_LENGTH)
        thousands = "," if mm_per_unit == 1 else ""  # 1,200 mm is not 1.2 mm, but 1,200 m is 1.2 m
        length += value_of_numeral(numeral, thousands) * mm_per_unit
        larger_unit = mm_per_unit
    if not math.isfinite(length) or length > LONGEST:
        raise ValueError("is too long; give less than 1000 m")
    return round(-length if text.startswith("-") else length, 9)


def _terms(text: str) -> list[tuple[str, str]]:
    """Each number in a plain text, with its unit. Only the last may lack one."""
    if not text or len(text) > LONGEST_VALUE or text.endswith("-"):
        raise ValueError(_NOT_A_LENGTH)
    terms = []
    while text:
        term = _TERM.match(text)
        if not term:
            raise ValueError(_NOT_A_LENGTH)
        text = text[term.end() :]
        is_bare_and_last = not term["unit"] and not text
        if term["unit"] not in MM_PER_UNIT and not is_bare_and_last:
            raise ValueError(_NOT_A_LENGTH)
        terms.append((term["numeral"], term["unit"] or ""))
    return terms


def _parse_size(text: str, example: str, names: str = "") -> tuple[float, ...]:
    """Lengths joined by x, as many as the example has. A unit on the last length serves for all."""
    refusal = ValueError(f'is not a size; give {names}a size such as "{example}"')
    parts = [part.strip() for part in re.split(r"[x×✕*]|by", plain(text))]
    if len(parts) != example.count("x") + 1:
        raise refusal
    try:
        _, last_unit = _terms(parts[-1].lstrip("+-"))[0]
    except ValueError:
        raise refusal from None
    size = tuple(parse_length(part, last_unit or "mm") for part in parts)
    if min(size) <= 0:
        raise ValueError(f'has a side that is not above zero; give a size such as "{example}"')
    return size


def _page_and_way_up(text: str) -> tuple[str, str]:
    """A page's name in PAGES, or its size as it was typed; and "landscape", "portrait" or nothing."""
    way_up = _WAY_UP.search(plain(text))
    page = text.strip()
    if way_up:
        page = plain(text).replace(way_up[0], "", 1).strip(" ,-_()") or USUAL_PAGE
    bare_name = re.sub(r"^(us|din|iso)|(paper|size)$", "", squashed(page))
    return _PAGE_NAMES.get(bare_name, page), way_up[0] if way_up else ""


def page_name(text: str) -> str:
    """A page as it is written in reports: "Letter landscape" for "US letter, Landscape"."""
    return " ".join(_page_and_way_up(text)).strip()


def page_size(text: str) -> tuple[float, float]:
    page, way_up = _page_and_way_up(text)
    width, height = PAGES.get(page) or _parse_size(page, "210x297 mm", f"one of {', '.join(PAGES)}, or ")
    short, long = sorted((width, height))
    return {"landscape": (long, short), "portrait": (short, long)}.get(way_up, (width, height))


def fits_office_printer(size: tuple[float, float]) -> bool:
    """Whether a page of this size is no larger than A3 or Tabloid, either way up."""
    short, long = sorted(size)
    return any(short <= width and long <= height for width, height in (PAGES["A3"], PAGES["Tabloid"]))


def sheet_size(text: str) -> tuple[float, float]:
    """A laser's stock is often sold by a page's name, such as A2."""
    page, way_up = _page_and_way_up(text)
    if page in PAGES or way_up:
        return page_size(text)
    width, height = _parse_size(text, "2440x1220 mm")
    return width, height


def bed_size(text: str) -> tuple[float, ...]:
    printer = printer_named(text)
    if printer:
        return PRINTERS[printer]
    return _parse_size(text, "180x180x180", f"one of {', '.join(PRINTERS)}, or its width, depth and height as ")


def round_down(length: float) -> float:
    """A value to suggest as an upper limit: three figures, never above the true one."""
    step = _third_figure(length)
    return round(math.floor(length / step) * step, 9)


def round_up(length: float) -> float:
    """A value to suggest as a lower limit: three figures, never below the true one."""
    step = _third_figure(length)
    return round(math.ceil(length / step - NOISE) * step, 9)


def _third_figure(length: float) -> float:
    """What 1 in the third significant figure is worth: 10 for 4,321."""
    power = math.floor(math.log10(max(length, NOISE)))
    return 10.0 ** (power - 2)


def plural(count: int, noun: str) -> str:
    """A count as people read it: "1 tile", "1,000 tiles"."""
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def in_a_list(words: list[str]) -> str:
    """As in "2a, 2b and 3a"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def duration(hours: float) -> str:
    """In minutes or in hours, whichever is easier to take in."""
    if hours < 1.5:
        return plural(max(round(60 * hours), 1), "minute")
    return f"{round(hours, 1):g} hours" if hours < 10 else f"{hours:,.0f} hours"
