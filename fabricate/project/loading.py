"""Project files and templates: reading them into settings, and writing settings out."""

import difflib
import json
import os
import sys
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from fabricate.errors import FabricateError
from fabricate.messages import Entry, Key, Message

from .ambiguity import notes_on_readings
from .bad_values import refusal
from .catalogue import DEFAULT_TEMPLATE, template_files
from .repeats import Repeated
from .settings import DEFAULT_EDGE, PROJECT_VERSION, RIVALS, SECTIONS, Settings
from .toml_syntax import BACKSLASH, parse_project
from .user_files import decode, read_bytes
from .values.field_types import ShownUnit
from .values.numerals import unquoted

LARGEST_PROJECT_MB = 1
UNSET = ("", "none")  # the words that take a setting's value away
HELP_WIDTH = 100  # characters
HEADER = '# A fabricate project. A bare length is in mm; or write "2 cm", "1.5 m", "1 in".'


def _all_fields() -> dict[str, FieldInfo]:
    fields = {name: field for name, field in Settings.model_fields.items() if name not in SECTIONS}
    for section, model in SECTIONS.items():
        for name, field in model.model_fields.items():
            fields[f"{section}.{name}"] = field
    return fields


FIELDS = _all_fields()  # by full key, such as "paper.page"
FILE_KEYS = [key for key, field in FIELDS.items() if Path in get_args(field.annotation)]
# The user's own words, which are the settings with a greatest length.
TEXT_KEYS = [key for key, field in FIELDS.items() if any(hasattr(limit, "max_length") for limit in field.metadata)]


def load(
    source: str | Path = DEFAULT_TEMPLATE, overrides: Mapping[str, object] | None = None, notes: list[str] | None = None
) -> Settings:
    """The settings of a template or project file, with `overrides` such as {"paper.page": "Letter"}."""
    _check_arguments(source, overrides)
    notes = [] if notes is None else notes
    path = _locate(source)
    values = stated = _layer(_parse(path, notes), path.parent, f" in {path.name}", notes)
    changes = _layer(overrides or {}, Path(), "", notes)
    for rivals in RIVALS:
        if not changes.keys().isdisjoint(rivals):
            values = {key: value for key, value in values.items() if key not in rivals}
    values = values | changes
    replaced = {key: value for key, value in stated.items() if values.get(key) != value}
    return _settled(values, notes, replaced)


def load_without_files(path: Path, notes: list[str]) -> tuple[Settings, dict[str, str]]:
    """A project file's settings but for its files, which are not even looked for; and their names, by full key."""
    where = f" in {path.name}"
    others = {}
    names = {}
    for typed, value in _flatten(_parse(path, notes)):
        key = _full_key(typed, where)
        if key not in FILE_KEYS:
            others[typed] = value
        elif isinstance(value, str) and value.strip().lower() not in UNSET:
            names[key] = value
    return _settled(_layer(others, Path(), where, notes), notes, replaced={}), names


def _settled(values: dict[str, object], notes: list[str], replaced: Mapping[str, object]) -> Settings:
    if values.get("surface.edge") is None and values.get("surface.width") is None:
        values["surface.edge"] = DEFAULT_EDGE
    settings = _validate(values, replaced)
    notes += notes_on_readings(values)
    return settings


def by_full_key(overrides: Mapping[str, object]) -> dict[str, object]:
    """Settings as a caller typed them, under their full keys: {"page": "A3"} becomes {"paper.page": "A3"}."""
    return _layer(overrides, Path(), "", [])


def left_to_template(source: str | Path, overrides: Mapping[str, object] | None) -> set[str]:
    """The keys that a template sets and the caller does not. A project file has none: all of it is the user's."""
    path = _locate(source)
    if path not in template_files().values():
        return set()
    return _stated_in(path).keys() - by_full_key(overrides or {}).keys()


def usual_settings(source: str | Path) -> Settings:
    """What holds where the user has chosen nothing: a template's values, or else the defaults."""
    return load(source) if _locate(source) in template_files().values() else Settings()


def can_be_read_again(source: str | Path) -> bool:
    """A pipe cannot."""
    return _locate(source).is_file()


def chosen_by_user(source: str | Path, overrides: Mapping[str, object] | None) -> list[str]:
    """The keys to which the user gave a value: not a template's own, nor those that a file only restates."""
    path = _locate(source)
    values = by_full_key(overrides or {})
    if path not in template_files().values() and can_be_read_again(path):
        stated = _stated_in(path)
        restated = _restated_in(path, stated)
        values = {key: value for key, value in stated.items() if key not in restated} | values
    return [key for key in FIELDS if values.get(key) is not None]


def _stated_in(path: Path) -> dict[str, object]:
    return _layer(_parse(path, []), path.parent, "", [])


def _restated_in(path: Path, stated: Mapping[str, object]) -> set[str]:
    """A file that we wrote lists every default, and the values of a template: the one that it agrees with most."""
    defaults = {key for key, value in stated.items() if _is_same(value, FIELDS[key].default)}
    if not decode(read_bytes(path, LARGEST_PROJECT_MB)).startswith(HEADER):
        return defaults
    agreements = []
    for name in template_files():
        template = load(name)
        agreements.append({key for key, value in stated.items() if _is_same(value, value_of(template, key))})
    return defaults | max(agreements, key=len)


def _is_same(stated: object, value: object) -> bool:
    return stated == (list(value) if isinstance(value, tuple) else value)


def with_changes(settings: Settings, changes: Mapping[str, object]) -> Settings:
    """These settings with other values, given by full key."""
    values = {key: value_of(settings, key) for key in FIELDS}
    return _validate(values | dict(changes), replaced={})


def _check_arguments(source: object, overrides: object) -> None:
    if not isinstance(source, str | os.PathLike):
        raise FabricateError(
            f"source is a {type(source).__name__}. Give a template's name or a project file's path, "
            "and give any settings as settings={...}."
        )
    if overrides and not isinstance(overrides, Mapping):
        raise FabricateError(f'settings is a {type(overrides).__name__}. Give a dict, such as {{"tiling.tiles": 60}}.')


def _locate(source: str | Path) -> Path:
    known = template_files()
    if isinstance(source, str) and source.lower() in known:
        return known[source.lower()]
    if not Path(source).suffix and not os.path.isfile(source):  # noqa: PTH113 (Path raises for a long name)
        raise FabricateError(
            f"There is no template {str(source)!r}.{_suggest(str(source), list(known))} "
            f"Give one of {', '.join(known)}, or a project file."
        )
    return Path(source)


def _parse(path: Path, notes: list[str]) -> dict[str, Any]:
    text = decode(read_bytes(path, LARGEST_PROJECT_MB), notes)
    table = parse_project(text, path, notes)
    version = table.get("version")
    if isinstance(version, int) and PROJECT_VERSION < version < sys.maxsize:
        raise FabricateError(
            f"{path} has format version {version}, and this release reads up to {PROJECT_VERSION}. Upgrade fabricate.",
            setting="version",
        )
    return table


def _flatten(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, Mapping) and prefix.count(".") < 2:  # no setting lies deeper
            yield from _flatten(value, f"{prefix}{key}.")
            continue
        for each in value.values if isinstance(value, Repeated) else [value]:
            yield f"{prefix}{key}".strip().lower(), each


def _layer(table: Mapping[str, object], folder: Path, where: str, notes: list[str]) -> dict[str, object]:
    """Values by their full keys, with file names made relative to `folder`."""
    values: dict[str, object] = {}
    for typed, value in _flatten(table):
        key = _full_key(typed, where)
        value = _tidied(key, value, folder)
        if key in values:
            note = "{key} is given twice{where}: {used:.80} was used, and not {earlier:.80}."
            notes.append(Message(note, key=Key(key), where=where, used=str(value), earlier=str(values[key])))
        values[key] = value
    for first, second in RIVALS:
        if values.get(first) is not None and values.get(second) is not None:
            words = "Both {first} and {second} are set{where}. Keep one of them."
            raise FabricateError(Message(words, first=Key(first), second=Key(second), where=where), setting=second)
    return values


def _tidied(key: str, value: object, folder: Path) -> object:
    try:
        word = str(value).strip().lower()
    except (ValueError, RecursionError):  # Python will not write out thousands of digits, or of brackets
        message = Message("{key} has a value too long to read. Give a shorter one.", key=Key(key))
        raise FabricateError(message, setting=key) from None
    can_be_unset = FIELDS[key].default is None
    if can_be_unset and word in UNSET:
        return None
    if key in FILE_KEYS and isinstance(value, str | Path):
        return _file_named(key, str(value), folder)
    if key not in TEXT_KEYS and isinstance(value, str):
        return unquoted(value)
    return value


def _file_named(key: str, name: str, folder: Path) -> Path:
    # Unlike Path's own, these functions leave ~cat.jpg alone, and raise nothing for a name that no file can have.
    path = folder / (name if "\0" in name else os.path.expanduser(name))  # noqa: PTH111
    if os.path.exists(path):  # noqa: PTH110
        return path
    if any(letter < " " for letter in name):
        words = "{entry} holds a control character. {why}. Write / for each backslash."
        raise FabricateError(Message(words, entry=Entry(key, f"{name!r:.80}"), why=BACKSLASH), setting=key)
    return path if unquoted(name) == name.strip() else folder / unquoted(name)


def _full_key(key: str, where: str) -> str:
    """A key may leave out its section if only one section has it."""
    key = key.replace("color", "colour").replace("-", "_")
    if key in FIELDS:
        return key
    alike = [known for known in FIELDS if _short_key(known) == _short_key(key)]
    if len(alike) == 1 and "." not in key:
        return alike[0]
    hint = f" Did you mean {' or '.join(alike)}?" if alike else _suggest(key, list(FIELDS))
    raise FabricateError(f"Unknown setting {key:.80}{where}.{hint} `fabricate init` writes a file with every setting.")


def _short_key(key: str) -> str:
    return key.rpartition(".")[2]


def _suggest(word: str, known: list[str]) -> str:
    """A sentence that offers the known name nearest to a mistyped one, if any is near."""
    meanings = {name: name for name in known}
    if "." not in word:
        for name in known:
            meanings.setdefault(_short_key(name), name)
    close = difflib.get_close_matches(word, meanings, n=1)
    return f" Did you mean {meanings[close[0]]}?" if close else ""


def _validate(values: Mapping[str, object], replaced: Mapping[str, object]) -> Settings:
    """`replaced` holds the values of the template or the file that the caller has overridden."""
    nested: dict[str, Any] = {}
    for key, value in values.items():
        section, _, name = key.rpartition(".")
        table = nested.setdefault(section, {}) if section else nested
        table[name] = value
    try:
        return Settings.model_validate(nested)
    except ValidationError as error:
        raise refusal(error, values, FIELDS, replaced) from None


def value_of(settings: Settings, key: str) -> Any:
    section, _, name = key.rpartition(".")
    owner = getattr(settings, section) if section else settings
    return getattr(owner, name)


def least_value(key: str) -> float:
    """The lower limit of a setting that has one, below which no cure may go."""
    return float(next(limit.ge for limit in FIELDS[key].metadata if hasattr(limit, "ge")))


def unit_of(key: str) -> str:
    """What a bare number means for this setting, such as "mm"; or nothing."""
    return next((mark.symbol for mark in marks_of(FIELDS[key]) if isinstance(mark, ShownUnit)), "")


def marks_of(field: FieldInfo) -> list[object]:
    """All that a setting's type is annotated with. In `Length | None` the marks lie one level down."""
    marks = list(field.metadata)
    for member in get_args(field.annotation):
        if get_origin(member) is Annotated:
            marks += get_args(member)[1:]
    return marks


def help_for(field: FieldInfo) -> str:
    """A setting's description, with its choices if it has any."""
    kind = field.annotation
    if get_origin(kind) is tuple:
        member = get_args(kind)[0]
        return f"{field.description} Any of: {', '.join(get_args(member))}."
    if get_origin(kind) is Literal:
        return f"{field.description} One of: {', '.join(get_args(kind))}."
    return f"{field.description}"


def to_toml(settings: Settings, files: Mapping[str, str] | None = None) -> str:
    """A project file with every setting and its help. `files` are the names to give for input files."""
    lines = [HEADER]
    section = ""
    for key, field in FIELDS.items():
        heading, _, name = key.rpartition(".")
        if heading != section:
            lines += ["", f"[{heading}]"]
            section = heading
        value = (files or {}).get(key, value_of(settings, key))
        if any(key == first and value_of(settings, second) is not None for first, second in RIVALS):
            value = None
        lines.append("")
        lines += textwrap.wrap(help_for(field), HELP_WIDTH, initial_indent="# ", subsequent_indent="# ")
        if value is None:
            lines.append(f'# {name} = ""')
        else:
            # JSON writes numbers, texts and lists as TOML does.
            lines.append(f"{name} = {json.dumps(value, ensure_ascii=False, default=str)}")
    return "\n".join(lines) + "\n"
