"""The form, read from the declaration of the settings, so that a new setting needs no work here."""

from pathlib import Path
from typing import Literal, TypedDict, get_args, get_origin

from pydantic.fields import FieldInfo

from fabricate.project.loading import FIELDS, marks_of, unit_of, value_of
from fabricate.project.settings import MAIN_KEYS, RIVALS, Settings
from fabricate.project.values.field_types import Colour, Words

from .labels import choice_label, choices_of, in_labels, label_of, readable

Kind = Literal["text", "words", "choice", "choices", "switch", "colour", "file"]

# Each section's heading, in the order shown, and the products that it matters to. Any other is always shown.
HEADINGS: dict[str, tuple[str, list[str]]] = {
    "paper": ("Paper model", ["paper"]),
    "": ("Project", []),
    "tiling": ("Tiling", []),
    "surface": ("Size and viewpoint", []),
    "picture": ("Picture", ["paper", "exhibit"]),
    "print": ("3D print", ["print"]),
    "exhibit": ("Exhibit", ["exhibit"]),
    "placard": ("Placard and viewpoint", ["paper", "exhibit"]),
    "cutter": ("Cutting machine", ["paper", "exhibit"]),
}
# Both the paper model and the exhibit take these, so they must not vanish with either.
PLACARD_NAMES = ("eye_height", "text", "side_caption", "front_caption", "directions")
PICTURE_KEYS = ("paper.picture", "paper.picture_zoom", "paper.picture_right", "paper.picture_up")
MOVED = dict.fromkeys(PICTURE_KEYS, "picture") | {f"exhibit.{name}": "placard" for name in PLACARD_NAMES}
HIDDEN = {"version"}  # it describes a project file, not a model


class Choice(TypedDict):
    value: str
    label: str


class FormField(TypedDict):
    key: str
    label: str
    help: str
    unit: str
    main: bool
    kind: Kind
    choices: list[Choice]  # for a text, suggestions
    rival: str | None  # the setting that this one stands in for


class FormSection(TypedDict):
    label: str
    products: list[str]
    fields: list[FormField]


def sections() -> list[FormSection]:
    """All that the page needs to draw its form."""
    by_name = {name: FormSection(label=label, products=shown, fields=[]) for name, (label, shown) in HEADINGS.items()}
    for key, field in FIELDS.items():
        if key in HIDDEN:
            continue
        name = MOVED.get(key, key.rpartition(".")[0])
        section = by_name.setdefault(name, FormSection(label=readable(name), products=[], fields=[]))
        section["fields"].append(_form_field(key, field))
    return list(by_name.values())


def values_of(settings: Settings) -> dict[str, str]:
    """Every setting by its full key, as it would be typed into the form."""
    return {key: as_text(value_of(settings, key)) for key in FIELDS}


def as_text(value: object) -> str:
    """A value as it would be typed into the form."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if isinstance(value, tuple | list):
        return ",".join(value)
    return str(value)


def _form_field(key: str, field: FieldInfo) -> FormField:
    choices = [Choice(value=value, label=choice_label(key, value)) for value in choices_of(key)]
    suggestions = [Choice(value=value, label=value) for value in field.examples or []]
    return FormField(
        key=key,
        label=label_of(key),
        help=in_labels(field.description or ""),
        unit=unit_of(key),
        main=key in MAIN_KEYS,
        kind=_kind(key, field),
        choices=choices or suggestions,
        rival=_rival(key),
    )


def _kind(key: str, field: FieldInfo) -> Kind:
    if choices_of(key):
        return "choices" if get_origin(field.annotation) is tuple else "choice"
    if field.annotation is bool:
        return "switch"
    if Path in get_args(field.annotation):
        return "file"
    if _is_declared_as(field, Colour):
        return "colour"
    return "words" if _is_declared_as(field, Words) else "text"


def _is_declared_as(field: FieldInfo, alias: object) -> bool:
    """Pydantic keeps only the marks of an alias such as Colour, so it is known by them."""
    _, *marks = get_args(alias)
    return all(mark in marks_of(field) for mark in marks)


def _rival(key: str) -> str | None:
    for first, second in RIVALS:
        if key in (first, second):
            return second if key == first else first
    return None
