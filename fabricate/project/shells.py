"""Commands that can be pasted into the user's shell.

On Windows one spelling must serve cmd.exe and PowerShell, since we cannot know which the user will open. Both take
double quotes, but have no common way to escape a letter inside them. So `--set KEY:=VALUE` reads escapes of its own.
"""

import contextlib
import re
import shlex
import sys
import tomllib
from collections.abc import Iterable

from fabricate.errors import FabricateError

# A flag, or a word that neither of the Windows shells looks into. PowerShell splits `a,b`, and `-a.b` too.
BARE_ON_WINDOWS = re.compile(r"--?[a-z][a-z-]*|\w[\w./\\=+-]*", re.ASCII)
# Inside double quotes, cmd.exe expands %, and PowerShell expands $ and `, and takes curly quotes for straight ones.
ACTIVE_IN_QUOTES = '"%$`“”„'
# PowerShell takes the quotes off a word that has no space. If it starts a batch file, cmd.exe then acts on these.
OPERATORS = frozenset("&|<>^")


def is_windows() -> bool:
    return sys.platform == "win32"


def command_of(words: Iterable[str]) -> str:
    """The words as one line for this system's shells."""
    if not is_windows():
        return shlex.join(words)
    return " ".join(word if BARE_ON_WINDOWS.fullmatch(word) else f'"{word}"' for word in words)


def can_be_quoted(word: str) -> bool:
    """Whether the word stays on one line in `command_of`, and reaches the program as it is."""
    if not is_windows():
        return "\n" not in word
    if " " not in word and not OPERATORS.isdisjoint(word):
        return False
    # Windows PowerShell drops an empty word, and a backslash at the end would escape the closing quote.
    return bool(word) and not word.endswith("\\") and not any(map(_is_active, word))


def escaped(text: str) -> str:
    """The inside of a TOML string, with an escape for each letter that a shell might act on."""
    also = {"\\", *OPERATORS}
    return "".join(_escape(letter) if _is_active(letter) or letter in also else letter for letter in text)


def unescaped(text: str) -> str:
    """The text that the inside of a TOML string stands for."""
    if '"' not in text:  # which would end the string early
        with contextlib.suppress(ValueError):
            return str(tomllib.loads(f'value = "{text}"')["value"])
    raise FabricateError(
        f"The value {text:.80} after := cannot be read. Write \\u0022 for a double quote, \\u005C for a backslash "
        "and \\n for a new line; or write = for :=, to give the value as it stands."
    )


def _is_active(letter: str) -> bool:
    return letter in ACTIVE_IN_QUOTES or not letter.isprintable()


def _escape(letter: str) -> str:
    if letter == "\n":
        return r"\n"
    code = ord(letter)
    return rf"\u{code:04X}" if code <= 0xFFFF else rf"\U{code:08X}"
