"""What the page calls a setting and its choices, and messages reworded to use those names."""

import re
from typing import Literal, get_args, get_origin

from fabricate.project.loading import FIELDS

from .command_line import FLAGS, SWITCH_FLAGS

# Only the choices whose own word, with a capital, would not do.
CHOICE_LABELS = {
    "products": {"paper": "Paper model", "print": "3D print", "viewer": "Viewer file"},
    "tiling.method": {"pentagrid": "True Penrose", "grow": "Grown outwards", "random": "Shuffled"},
    "surface.projection": {"mu": "μ-projection", "1,2": "(1,2)-projection", "wieringa": "Wieringa roof"},
    "paper.tabs": {"one": "On one side", "both": "On both sides", "none": "None, for tape"},
    "paper.effort": {"normal": "Quick", "best": "Thorough"},
    "cutter.folds": {"score": "Scored", "perforate": "Perforated"},
    "print.inlays": {"narrow": "In narrow tiles", "wide": "In wide tiles"},
    "exhibit.edges": {"mitre": "Mitred"},
    "exhibit.mount": {"floor": "On the floor", "wall": "On a wall", "table": "On a table"},
    "exhibit.brackets": {"cut": "Cut from the sheet", "printed": "3D printed"},
}
_SWITCH_WORDS = {"true": "on", "false": "off"}
_KEY_OF_FLAG = {flag: key for key, flag in (FLAGS | SWITCH_FLAGS).items()}

# A key without a section, such as "title", is also a plain word. It is a key only where a sentence is about it.
_BARE_KEY = rf"(?:{'|'.join(key for key in FIELDS if '.' not in key)})(?= = | ha(?:s|ve) no effect| is given twice)"
_DOTTED_KEY = "|".join(re.escape(key) for key in FIELDS if "." in key)
_NAME = rf"(?<![\w./'\"-])(?P<name>{_BARE_KEY}|{_DOTTED_KEY}|{'|'.join(_KEY_OF_FLAG)})(?![\w-]|\.\w)"
_WORD = r'true\b|false\b|"[^"]*"'
_ADVICE = re.compile(rf"\b(?P<verb>[Gg]ive|[Ss]et|[Oo]r|and) {_NAME} = (?P<word>{_WORD})?")
_FLAG_ADVICE = re.compile(rf"\b(?P<verb>Give|Leave out) (?P<name>{'|'.join(SWITCH_FLAGS.values())})\b")
_FLAG_VERBS = {"Give": "Turn on", "Leave out": "Turn off"}
_OPENING = re.compile(rf"^{_NAME} = (?=['\"])")
_MENTION = re.compile(rf"{_NAME}(?:(?P<link> = | is not | is | are | to )(?P<word>{_WORD}))?")


def label_of(key: str) -> str:
    """A setting's title, or for one that has none, its name made readable."""
    return FIELDS[key].title or readable(key.rpartition(".")[2])


def choice_label(key: str, value: str) -> str:
    if key == "formats":
        return value.upper()
    return CHOICE_LABELS.get(key, {}).get(value, readable(value))


def readable(name: str) -> str:
    """A name as words: groove_width becomes "Groove width"."""
    return re.sub("[_-]", " ", name).capitalize()


def in_labels(message: str) -> str:
    """A refusal or a note with the form's labels in place of setting keys and command-line flags.

    `Give print.vase = false.` becomes `Turn “Vase mode” off.`
    """
    message = _OPENING.sub(lambda match: f"{_quoted_label(match)}: ", message)
    message = _FLAG_ADVICE.sub(lambda match: f"{_FLAG_VERBS[match['verb']]} {_quoted_label(match)}", message)
    message = _ADVICE.sub(_advice, message)
    return _MENTION.sub(_mention, message)


def _advice(match: re.Match[str]) -> str:
    """Advice to give a setting a value, as something to do in the form."""
    if match["word"] in _SWITCH_WORDS:
        action = f"turn {_quoted_label(match)} {_shown_word(match)}"
    else:
        action = f"set {_quoted_label(match)} to {_shown_word(match)}"
    if match["verb"].lower() in ("or", "and"):
        return f"{match['verb']} {action}"
    return action[0].upper() + action[1:] if match["verb"].istitle() else action


def _mention(match: re.Match[str]) -> str:
    return _quoted_label(match) + (match["link"] or "") + _shown_word(match)


def _key_in(match: re.Match[str]) -> str:
    return _KEY_OF_FLAG.get(match["name"], match["name"])


def _quoted_label(match: re.Match[str]) -> str:
    return f"“{label_of(_key_in(match))}”"


def _shown_word(match: re.Match[str]) -> str:
    """The value that follows a key, as the form shows it. A number is no part of the match, and stays as it is."""
    word = match["word"] or ""
    if word in _SWITCH_WORDS:
        return _SWITCH_WORDS[word]
    value = word.strip('"')
    if value in choices_of(_key_in(match)):
        return f"“{choice_label(_key_in(match), value)}”"
    return word


def choices_of(key: str) -> tuple[str, ...]:
    """The words from which a setting takes one or several. A setting that is typed freely has none."""
    kind = FIELDS[key].annotation
    if get_origin(kind) is tuple:
        kind = get_args(kind)[0]
    return get_args(kind) if get_origin(kind) is Literal else ()
