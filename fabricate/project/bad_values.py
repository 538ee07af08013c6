"""Why a value is refused, in our own words and not the validator's."""

import difflib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from fabricate.errors import FabricateError
from fabricate.messages import Advice, Entry, Message, joined

from .ambiguity import other_reading
from .settings import RIVALS
from .values.field_types import listed
from .values.units import PAGES

LONGEST_SHOWN = 80  # characters of a value

# By the start of the validator's name for the fault. The braces are filled from what it knows of the limit.
_REASONS = {
    "value_error": "{error}",
    "greater_than_equal": "should be at least {ge}",
    "greater_than": "should be above {gt}",
    "less_than_equal": "should be at most {le}",
    "less_than": "should be below {lt}",
    "literal_error": "is not a choice; give {expected}",
    "string_too_long": "is too long; give at most {max_length} characters",
    "too_long": "is too long; give at most {max_length} characters",
    "too_short": "is empty; name at least one",
    "bool": "is neither true nor false; write true or false",
    "int": "is not a whole number; give one such as 20",
    "float": "is not a number; give one such as 2 or 1.5",
    "finite": "is not a finite number; give one such as 2 or 1.5",
    "string": "is not text; write it in quotes",
    "path": "is not a file's name; write one in quotes",
    "tuple": 'is not a list; write one as in ["a", "b"]',
}
# A page's name may stand for these. No printer is guessed: one whose name is a letter away has another bed.
_PAGE_KEYS = ("paper.page", "exhibit.sheet")

Values = Mapping[str, object]  # by their full keys


def refusal(
    error: ValidationError, values: Values, fields: Mapping[str, FieldInfo], replaced: Values
) -> FabricateError:
    """The first fault in these values. Its cure is the nearest value, or the one that it replaced, or the default."""
    fault = error.errors()[0]
    key = ".".join(part for part in fault["loc"] if isinstance(part, str))
    value = values.get(key)
    wording = next((words for kind, words in _REASONS.items() if fault["type"].startswith(kind)), "cannot be used")
    limits = {name: _in_figures(limit) for name, limit in fault.get("ctx", {}).items()}
    entry = Entry(key, f"{value!r:.{LONGEST_SHOWN}}")
    message = Message("{entry} {reason}.", entry=entry, reason=wording.format_map(limits))

    other = other_reading(key, value)
    if other:
        return FabricateError(joined(" ", [message, f"It {other.words}"]), setting=key, cure={key: other.value})
    usual = _as_typed(replaced.get(key, fields[key].default))
    if fault["type"] == "greater_than":  # no value is the nearest to such a limit
        words = Message("{message} {usual}, or another such value.", message=message, usual=Advice(key, usual, "Give"))
        return FabricateError(words, cure={key: usual})
    nearest = _nearest_allowed(key, value, fault.get("ctx", {}), fields[key])
    if nearest is not None:
        return FabricateError(message, cure={key: nearest})
    # A bad edge has also put the template's width aside.
    rivals = [rival for pair in RIVALS if key in pair for rival in pair if rival != key and replaced.get(rival)]
    if rivals and usual is None:
        return FabricateError(message, cure={key: None, rivals[0]: _as_typed(replaced[rivals[0]])})
    return FabricateError(message, cure={key: usual})


def _as_typed(value: object) -> object:
    """A cure goes into JSON, which has lists and texts."""
    if isinstance(value, Path):
        return str(value)
    return list(value) if isinstance(value, tuple) else value


def _nearest_allowed(key: str, value: object, limits: Mapping[str, Any], field: FieldInfo) -> object:
    """The limit that the value is beyond, what it misspells, or as much of it as there is room for; or else None."""
    if key in _PAGE_KEYS:
        return _misspelt(value, PAGES)
    if "max_length" in limits and isinstance(value, str):
        return value[: limits["max_length"]]
    if "expected" not in limits:
        return limits.get("ge", limits.get("le"))
    if get_origin(field.annotation) is not tuple:
        return _misspelt(value, [choice for choice in get_args(field.annotation) if isinstance(choice, str)])
    words = listed(value)
    choices = get_args(get_args(field.annotation)[0])
    meant = [_misspelt(word, choices) for word in words] if isinstance(words, list) else []
    return list(dict.fromkeys(filter(None, meant))) or None


def _misspelt(word: object, choices: Iterable[str]) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(str(word)[:LONGEST_SHOWN].lower(), by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None


def _in_figures(limit: Any) -> str:
    if isinstance(limit, float):
        return f"{limit:g}"
    return f"{limit:,}" if isinstance(limit, int) else str(limit)
