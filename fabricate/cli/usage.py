"""A command line that cannot be parsed gets one line in our own words, like any other bad input."""

import os
import re
import sys
from typing import Any

import typer

from fabricate.errors import FabricateError
from fabricate.project.shells import is_windows

# The parser's class for bad usage. Some versions of typer take it from click, and some have their own.
_UsageError: Any = typer.BadParameter.__base__

# What the parser says, and what we say for it.
_WORDINGS = {
    r"No such command '(.*?)'\.": "There is no command {0}.",
    r"No such option:? '?([^\s']+)": "There is no option {0}. A setting without a flag is given as --set KEY=VALUE.",
    r"Option '(.*?)' requires": "{0} has no value. Write one after it.",
    r"Option '(.*?)' does not take": "{0} takes no value. Write it alone.",
    r"Missing (?:option|argument) '(.*?)'": "This command needs {0}.",
    r"Missing command": "No command is given.",
    r"Got unexpected extra argument\S* \((.*)\)": (
        'Nothing takes {0}. Put a value with spaces in double quotes, as in "2 cm".'
    ),
    r"Invalid value for '(.*?)'": "The value of {0} cannot be used.",
}


def run(app: typer.Typer) -> int:
    """Run the command line, and give its exit code."""
    try:
        return int(app(_arguments(), prog_name="fabricate", standalone_mode=False) or 0)
    except _UsageError as error:
        if not sys.argv[1:]:
            print(error.format_message(), file=sys.stderr)  # which is the help
            return int(error.exit_code)
        command = error.ctx.command_path if error.ctx else "fabricate"
        raise FabricateError(f"{_reworded(error.format_message())} See `{command} --help`.") from None


def _arguments() -> list[str]:
    """Left to fetch these itself on Windows, the parser would expand *, $NAME and %NAME% in them, even in a title."""
    words = sys.argv[1:]
    if not is_windows():
        return words
    # The shells of Windows leave it to the program to find the home folder.
    return [os.path.expanduser(word) if word.startswith(("~/", "~\\")) else word for word in words]  # noqa: PTH111


def _reworded(message: str) -> str:
    near = re.search(r"(?:Did you mean|Possible options:) '?([\w-]+)", message)
    hint = f" Did you mean {near[1]}?" if near else ""
    for pattern, wording in _WORDINGS.items():
        found = re.match(pattern, message, re.DOTALL)
        if found:
            return wording.format(*found.groups()) + hint
    return "The command line cannot be read."
