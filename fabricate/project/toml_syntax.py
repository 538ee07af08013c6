"""A project file's text as a table. Curly quotes are straightened, and any other slip is named with its line."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from fabricate.errors import FabricateError

from .values.numerals import QUOTES, TWO_WAYS, unquoted

MOST_MENDED_LINES = 200  # more than there are settings; the file is parsed again after each
LONGEST_LINE_SHOWN = 80  # characters
BACKSLASH = "In double quotes a backslash begins a code, such as \\n for a new line"

_ASSIGNMENT = re.compile(r"([^=:]*)[=:](.*)")
_CURLY = QUOTES.lstrip("\"'")


def parse_project(text: str, path: Path, notes: list[str]) -> dict[str, Any]:
    """The table that the text of a project file holds. Raises a FabricateError that says how to mend a bad line."""
    lines = [_with_plain_spaces(line) for line in text.split("\n")]
    mended: list[int] = []
    while True:
        try:
            table = tomllib.loads("\n".join(lines), parse_float=_float_or_text)
            break
        except tomllib.TOMLDecodeError as error:
            number = _line_of(error, lines)
            line = lines[number - 1]
            straight = _straightened(line)
            if straight == line or number in mended or len(mended) == MOST_MENDED_LINES:
                raise FabricateError(f"{path}, line {number}: {_advice(line.strip(), str(error))}") from None
            lines[number - 1] = straight
            mended.append(number)
        except (RecursionError, ValueError):
            raise FabricateError(f"{path} holds a value too long or too deeply nested to read. Take it out.") from None
    if mended:
        notes.append(f"The curly quotes in {path.name}, from line {mended[0]} on, were read as straight ones.")
    return table


def _with_plain_spaces(line: str) -> str:
    """Text copied from a web page has no-break spaces round its keys."""
    return re.sub(r"^[^=\"']*=\s*", lambda match: match[0].replace("\xa0", " "), line)


def _float_or_text(numeral: str) -> float | str:
    """1.200 stays text, since its last zero hints that 1200 was meant, and a float would forget it."""
    return numeral if TWO_WAYS.fullmatch(numeral) and numeral.endswith("0") else float(numeral)


def _line_of(error: tomllib.TOMLDecodeError, lines: list[str]) -> int:
    """Counted from 1. A quote or a bracket that is never closed is only missed at the end of the file."""
    place = re.search(r"\(at line (\d+), column \d+\)$", str(error))
    if place:
        return int(place[1])
    for number, line in enumerate(lines, 1):
        if "=" in line and not _is_valid(line):
            return number
    return len(lines)


def _is_valid(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (RecursionError, ValueError):
        return False
    return True


def _straightened(line: str) -> str:
    """The line with straight quotes round its value, or round the items of its list."""
    if set(line).isdisjoint(_CURLY):
        return line
    key, equals, value = line.partition("=")
    if not equals or value.strip().startswith("["):
        return re.sub(f"[{_CURLY}]", '"', line)
    quoted = re.fullmatch(rf"[{QUOTES}](.*?)[{QUOTES}]\s*(#.*)?", value.strip())
    return f"{key}= {json.dumps(quoted[1], ensure_ascii=False)}" if quoted else line


def _advice(line: str, fault: str) -> str:
    """What is wrong with a line, and what to write. `fault` is the parser's own message."""
    shown = line[:LONGEST_LINE_SHOWN]
    if fault.startswith(("Cannot overwrite", "Cannot declare", "Cannot redefine", "Duplicate")):
        return f"{shown} repeats a name from further up. Keep one of them."
    if line.startswith("["):
        return f"{shown} is not a section's heading. Write one on a line of its own, as in [paper]."
    assignment = _ASSIGNMENT.fullmatch(line)
    if not assignment or not re.fullmatch(r"[\w.-]+", assignment[1].strip(), re.ASCII):
        return f"{shown!r} is not a setting. Write key = value, as in tiles = 20, or begin a comment with #."

    key = assignment[1].strip()[:LONGEST_LINE_SHOWN]
    value = re.split(r"\s#\s", assignment[2])[0].strip()[: 2 * LONGEST_LINE_SHOWN]
    if not value:
        return f"{key} has no value. Give it one, or take the line out."
    if value.lower() in ("true", "false"):
        return f"{shown} cannot be read. In lower case, write {value.lower()}: {key} = {value.lower()}"
    if "\\" in value:
        return f"{BACKSLASH}. Write / for it: {key} = {_quoted(value.replace(chr(92), '/'))}"
    if value.startswith("["):
        return f'{shown} is not a whole list. Write each item in quotes, as in ["paper", "viewer"].'
    if _is_valid(f"{key} = {value}"):
        return f"{shown} cannot be read. Write {key} = {value}"
    return f"Text and units need a pair of straight quotes. Write {key} = {_quoted(value)}"


def _quoted(value: str) -> str:
    return json.dumps(unquoted(value).lstrip(QUOTES), ensure_ascii=False)
