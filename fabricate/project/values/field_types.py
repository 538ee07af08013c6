"""The kinds of value that settings hold, such as a length or a colour, and how each is read from what was typed."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from .numerals import QUOTES, parse_count, parse_number, parse_ratio, parse_share
from .printers import printer_named
from .units import bed_size, page_name, page_size, parse_length, sheet_size

# What colours = "orientation" stands for: five warm tints for wide tiles, then five cool ones for narrow tiles.
BY_ORIENTATION = (
    *("#fadb96", "#f4a582", "#fff3b0", "#e8b04f", "#f7c6c7"),
    *("#86b6dc", "#a6dba0", "#c2a5cf", "#6cc5bd", "#cfe3f5"),
)


def listed(value: object) -> object:
    items = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(items, list | tuple):
        return items
    return [str(item).strip().strip(f"[]{QUOTES}").lower() for item in items]


def _page(name: str) -> str:
    page_size(name)
    return page_name(name)


def _bed(name: str) -> str:
    bed_size(name)
    return printer_named(name) or name.strip().lower()


def _sheet(size: str) -> str:
    if min(sheet_size(size)) < 100:
        raise ValueError('is too small; give sides of at least 100 mm, such as "2440x1220"')
    return size.strip()


def _printable(text: str) -> str:
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\t", " "))
    if any(unicodedata.category(letter) in ("Cc", "Cs") and letter != "\n" for letter in text):
        raise ValueError("holds a control character, as a backslash in double quotes can make; take it out")
    return text.strip()


def _known_figures(text: str) -> str:
    for name in re.findall(r"\{[^{}]*\}", text):
        if name not in ("{distance}", "{height}"):
            raise ValueError(f"holds {name:.40}, which is no figure; write {{distance}} or {{height}}")
    return text


def _colour(name: str) -> str:
    if re.fullmatch("#[0-9a-f]{6}", name):
        return name
    from PIL import ImageColor

    try:
        return "#" + bytes(ImageColor.getrgb(name.strip())[:3]).hex()
    except ValueError:
        raise ValueError('is not a colour; give a name such as "red", or a code such as "#ff0000"') from None


def _palette(value: object) -> object:
    """Two, five or ten colours as #rrggbb, from a list or from words with commas or spaces between them."""
    if isinstance(value, str):
        value = re.findall(r"[^\s,(]+(?:\([^)]*\))?", value)  # "rgb(0, 0, 128)" is one word
    names = listed(value)
    if names == ["orientation"]:
        return BY_ORIENTATION
    if not isinstance(names, list) or len(names) not in (2, 5, 10):
        raise ValueError('is not 2, 5 or 10 colours; give a list such as ["gold", "#335577"], or "orientation"')
    colours = []
    for name in names:
        try:
            colours.append(_colour(name))
        except ValueError as error:
            raise ValueError(f"holds {name!r:.40}, which {error}") from None
    return colours


def _number_in(*units: str, thousands: str = ",") -> BeforeValidator:
    """A number that may be followed by its unit, in any of these spellings."""
    return BeforeValidator(lambda value: parse_number(value, units, thousands))


def _grammage(value: object) -> object:
    """Pounds are not converted, since each grade of paper has its own."""
    if isinstance(value, str) and re.search(r"\d ?(lb|pound|#)", value.lower()):
        raise ValueError("is in pounds; give the g/m² on the pack, such as 176 for 65 lb cover or 199 for 110 lb index")
    return parse_number(value, ("gsm", "g/m²", "g/m2", "g"), ",")


@dataclass(frozen=True)
class ShownUnit:
    """What a bare number means. The web page shows it beside the field."""

    symbol: str


Length = Annotated[float, BeforeValidator(lambda value: parse_length(value)), ShownUnit("mm")]
Count = Annotated[int, BeforeValidator(parse_count)]
Ratio = Annotated[float, BeforeValidator(parse_ratio)]
Share = Annotated[float, BeforeValidator(parse_share)]
Grammage = Annotated[float, BeforeValidator(_grammage), ShownUnit("g/m²")]
Degrees = Annotated[float, _number_in("°", "degrees", "deg"), ShownUnit("°")]
Density = Annotated[float, _number_in("g/cm³", "g/cm3", "g/cc", thousands=""), ShownUnit("g/cm³")]
Newtons = Annotated[float, _number_in("newtons", "n"), ShownUnit("N")]
Kilograms = Annotated[float, _number_in("kilograms", "kilos", "kg"), ShownUnit("kg")]
Colour = Annotated[str, AfterValidator(_colour)]
Words = Annotated[str, AfterValidator(_printable)]
PageName = Annotated[str, AfterValidator(_page)]
Bed = Annotated[str, AfterValidator(_bed)]
SheetSize = Annotated[str, AfterValidator(_sheet)]
WordsWithFigures = Annotated[Words, AfterValidator(_known_figures)]
Palette = Annotated[tuple[str, ...], BeforeValidator(_palette)]
